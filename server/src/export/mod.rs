//! Strategies and problems in the formats that people and other tools read.

mod aiger;
mod dot;
mod hoa;
mod json;
mod listing;
mod mona;
pub(crate) mod ports;
mod program;
pub(crate) mod spelling;
#[cfg(test)]
mod tests;
mod text;

use std::borrow::Cow;

use ltlf_problem::{Problem, Role, Traces};
use ltlf_synthesis::{Budget, Exhausted, Machine, Player, Strategy};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::aiger::Netlist;
pub(crate) use self::mona::mona;
use self::program::Program;

/// A format for a controller or a counter-strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StrategyFormat {
    /// Rules to read
    Text,
    /// States and edges, for scripts
    Json,
    /// A graph for Graphviz
    Dot,
    /// A Mealy machine in the Hanoi Omega-Automata format
    Hoa,
    /// An ASCII and-inverter circuit
    Aiger,
    /// The controller as a Python module
    Python,
    /// The controller in C99
    C,
}

/// How HOA and AIGER mark the end of a controller's finite trace.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Ending {
    /// A state, or a last output, called `stop`.
    #[default]
    Stop,
    /// As in Spot: the last step is a self-loop, and a first output of this name is 1 until it is over.
    Alive(String),
    /// HOA as in Spot. AIGER has both outputs, after the others, so that those keep their places.
    AliveAndStop,
    /// HOA as in Spot. AIGER does not mark the end.
    Unmarked,
}

impl Ending {
    /// Spot's name for the output.
    pub(crate) const ALIVE: &str = "__SigAlive__";
}

/// What to write.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) format: StrategyFormat,
    pub(crate) ending: Ending,
    /// Whether an AIGER circuit is drawn for Graphviz instead.
    pub(crate) draws_circuit: bool,
    /// Whether the caller has no use for a counter-strategy, which then need not be built.
    pub(crate) controller_only: bool,
    /// Names of signals, each with what to write in its place.
    pub(crate) spellings: Vec<(String, String)>,
}

impl Request {
    pub(crate) fn new(format: StrategyFormat) -> Request {
        Request {
            format,
            ending: Ending::default(),
            draws_circuit: false,
            controller_only: false,
            spellings: Vec::new(),
        }
    }
}

/// A finished export.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Written {
    /// JSON is one line, and the other formats end their last.
    pub(crate) text: String,
    /// What the user should know before relying on it.
    pub(crate) caveat: Option<String>,
}

/// Why nothing was exported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub(crate) enum ExportError {
    #[error(
        "the strategy is too large to list edge by edge (over {} million signal values); \
         the AIGER format holds it as a compact circuit",
        listing::LIMIT / 1_000_000
    )]
    StrategyTooLong,
    #[error(
        "the strategy is too large to list state by state (over {} moves); \
         the formats aiger, python and c hold it as a compact circuit",
        Strategy::MOST_LISTED_MOVES
    )]
    TooManyMoves,
    #[error("the specification is unrealizable, and only a controller can become a program")]
    NoController,
    #[error(
        "the result is too large to write out (over {} million signal names)",
        listing::LIMIT / 1_000_000
    )]
    TooLong,
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// `strategy`, which wins `problem`. Listing a circuit's states can use up any budget.
pub(crate) fn write(
    request: &Request,
    problem: &Problem,
    strategy: &Strategy,
    budget: &Budget,
) -> Result<Written, ExportError> {
    let problem = &*respelt(problem, &request.spellings);
    let listed = |list: &dyn Fn(&Problem, &Machine) -> Option<String>| {
        let machine = strategy.machine(budget)?.ok_or(ExportError::TooManyMoves)?;
        list(problem, &machine).ok_or(ExportError::StrategyTooLong)
    };
    let mut caveat = None;
    let mut programmed = |language: fn(&Program) -> String| {
        if strategy.player() != Player::Controller {
            return Err(ExportError::NoController);
        }
        let program = Program::of(problem, strategy, budget)?;
        caveat = program.caveat();
        Ok(language(&program))
    };
    let text = match request.format {
        StrategyFormat::Text => listed(&text::strategy)?,
        StrategyFormat::Json => listed(&json::strategy)?,
        StrategyFormat::Dot => listed(&dot::strategy)?,
        StrategyFormat::Hoa => listed(&|p, machine| hoa::strategy(p, machine, &request.ending))?,
        StrategyFormat::Aiger => {
            let netlist = Netlist::of(problem, &strategy.circuit(), &request.ending);
            match request.draws_circuit {
                true => dot::circuit(&netlist),
                false => netlist.to_aiger(),
            }
        }
        StrategyFormat::Python => programmed(program::python)?,
        StrategyFormat::C => programmed(program::c)?,
    };
    Ok(Written { text, caveat })
}

fn respelt<'a>(problem: &'a Problem, spellings: &[(String, String)]) -> Cow<'a, Problem> {
    let spellings: FxHashMap<&String, &String> = spellings.iter().map(|(a, b)| (a, b)).collect();
    let mut respelt = Cow::Borrowed(problem);
    for (at, signal) in problem.signals.iter().enumerate() {
        if let Some(spelling) = spellings.get(&signal.name) {
            respelt.to_mut().signals[at].name.clone_from(spelling);
        }
    }
    respelt
}

/// The whole belief automaton as a Graphviz graph. Building it can use up any budget.
pub(crate) fn belief_automaton(problem: &Problem, budget: &Budget) -> Result<String, ExportError> {
    let automaton = ltlf_synthesis::belief_automaton(problem, budget)?;
    dot::automaton(problem, &automaton).ok_or(ExportError::TooLong)
}

/// The role of the signals that `player` sets.
fn role_of(player: Player) -> Role {
    match player {
        Player::Controller => Role::Output,
        Player::Environment => Role::Input,
    }
}

/// What `player`'s strategy is called.
fn title(player: Player) -> &'static str {
    match player {
        Player::Controller => "controller",
        Player::Environment => "counter-strategy",
    }
}

/// Whether `player`'s strategy ends the trace.
fn stops(problem: &Problem, player: Player) -> bool {
    player == Player::Controller && problem.traces == Traces::Finite
}
