//! Strategies and problems in the formats that people and other tools read.

mod aiger;
mod dot;
mod hoa;
mod json;
mod listing;
mod mona;
#[cfg(test)]
mod tests;
mod text;

use ltlf_problem::{Problem, Role};
use ltlf_synthesis::{Budget, Exhausted, Machine, Player};
use serde::{Deserialize, Serialize};

pub(crate) use self::mona::mona;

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
        "the result is too large to write out (over {} million signal names)",
        listing::LIMIT / 1_000_000
    )]
    TooLong,
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

/// `machine`, a strategy for `problem`. JSON is one line, and the other formats end their last.
pub(crate) fn strategy(
    format: StrategyFormat,
    problem: &Problem,
    machine: &Machine,
) -> Result<String, ExportError> {
    let listed = match format {
        StrategyFormat::Text => text::strategy(problem, machine),
        StrategyFormat::Json => json::strategy(problem, machine),
        StrategyFormat::Dot => dot::strategy(problem, machine),
        StrategyFormat::Hoa => hoa::strategy(problem, machine),
        StrategyFormat::Aiger => Some(aiger::strategy(problem, machine)),
    };
    listed.ok_or(ExportError::StrategyTooLong)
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
