//! Plays against the winner's strategy, with the controller's knowledge at each step.
//!
//! A play is determined by the loser's moves. So there is no session to keep: a step is one more
//! move, a step back is one fewer, and after an edit the same moves are simply replayed.

mod board;
pub(crate) mod duel;
mod lapse;
mod lasso;
mod longest;
mod opponent;
mod record;
pub(crate) mod runner;
mod tactics;

use ltlf_problem::{ClauseId, Problem, Role};
use serde::{Deserialize, Serialize};

pub use self::opponent::Opponent;
use self::runner::Runner;
use crate::belief::tableau::Tableau;
use crate::belief::tracker::Tracker;
use crate::belief::{Belief, Breach, Knowledge, Notation, Possible, Values, value_of};
use crate::budget::{Budget, Exhausted};
use crate::machine::{Machine, Player};

/// Some steps of the game, from its start.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Play {
    /// The player who follows a winning strategy.
    pub winner: Player,
    /// The belief state before the first step.
    pub start: Belief,
    /// The steps.
    pub steps: Vec<Step>,
    /// Whether the controller has stopped after the last step, and won.
    pub over: bool,
    /// The winner's move in the next step, if it moves first.
    pub opening: Option<Values>,
    /// How to read the signals. It is the same in every play of a problem.
    #[serde(default)]
    pub notation: Notation,
    /// What the assumptions alone tell of the hidden signals in the first step.
    #[serde(default)]
    pub initial: Option<Knowledge>,
    /// On infinite traces, if the play has come round: the position of the step that comes again
    /// after the last.
    #[serde(default)]
    pub loop_start: Option<usize>,
    /// What fails if that loop is repeated for ever, if anything does.
    #[serde(default)]
    pub endless_breach: Option<EndlessBreach>,
    /// Whether the steps were given to [`observe`], so that nobody follows a strategy and
    /// [`winner`](Self::winner) means nothing.
    #[serde(default)]
    pub recorded: bool,
    /// Whether beliefs, knowledge and breaches mean anything. They do not under `\exists`, where no
    /// single hidden history decides the formula.
    #[serde(default = "is_judged")]
    pub judged: bool,
}

fn is_judged() -> bool {
    true
}

/// An infinite trace that looks like a play with its loop, and on which the specification is false.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EndlessBreach {
    /// The value of every signal in each step. It may go round the play's loop several times.
    pub steps: Vec<Values>,
    /// The position of the step that comes again after the last.
    pub loop_start: usize,
    /// The requirements that fail although their assumptions hold; at least one.
    pub broken: Vec<Lapse>,
}

/// How a requirement fails on an infinite trace.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lapse {
    /// The requirement.
    pub clause: ClauseId,
    /// If it fails by waiting in vain: what is put off for ever.
    pub put_off: Option<Awaited>,
}

/// A part of a requirement that never has the value that it is waited to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Awaited {
    /// The part, in the problem's arena.
    pub formula: ltlf_problem::Formula,
    /// The value that it never has.
    pub value: bool,
    /// The position of the step from which on that is so.
    pub from: usize,
}

/// One step of a play.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// The value of every observable input.
    pub inputs: Values,
    /// The value of every output.
    pub outputs: Values,
    /// What the controller can tell of this step's hidden signals, having seen its inputs.
    pub knowledge: Knowledge,
    /// The belief state after this step.
    pub belief: Belief,
    /// Why the controller may not stop after this step; `None` if it may, and on infinite traces.
    pub breach: Option<Breach>,
    /// The promises that this step is the first to put beyond keeping, given the others: at most
    /// one assumption, and one of the controller's [rules](crate::Purpose::Rule).
    #[serde(default)]
    pub broken: Vec<ClauseId>,
    /// The positions in the [`Notation`] of some declared outputs whose values make no difference.
    #[serde(default)]
    pub idle: Vec<usize>,
}

/// The belief states one step further on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Successors {
    /// One for each distinct belief state; those that keep the loser's promises come first.
    pub moves: Vec<Successor>,
    /// Whether there may be others, left out.
    pub more: bool,
    /// How to read the signals.
    #[serde(default)]
    pub notation: Notation,
}

/// A move of the loser, and where it leads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Successor {
    /// The loser's move.
    pub when: Values,
    /// The step that it makes, with the winner's answer.
    pub step: Step,
    /// Whether the controller then stops.
    pub over: bool,
}

/// What the loser may do in the next step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// The first few moves that keep its promises.
    pub legal: Vec<Values>,
    /// Whether there are more.
    pub more: bool,
    /// For each of its quantities, the values that occur in some legal move.
    pub usable: Vec<Possible>,
    /// What [`Step::broken`] would be after the move that was asked about.
    pub broken: Vec<ClauseId>,
    /// How to read the signals.
    pub notation: Notation,
}

impl Step {
    /// The values of the inputs and the outputs together.
    pub fn observed(&self) -> Values {
        let mut all = [&self.inputs[..], &self.outputs].concat();
        all.sort_unstable();
        all
    }
}

impl Play {
    /// The loser's moves, from which [`replay`] gives this play again.
    pub fn moves(&self) -> Vec<Values> {
        let of_loser = |step: &Step| match self.winner {
            Player::Controller => step.inputs.clone(),
            Player::Environment => step.outputs.clone(),
        };
        self.steps.iter().map(of_loser).collect()
    }

    /// The belief state after `steps` steps, or after the last if there are fewer.
    pub fn belief_after(&self, steps: usize) -> &Belief {
        let last = self.steps[..steps.min(self.steps.len())].last();
        last.map_or(&self.start, |step| &step.belief)
    }

    /// If the play has come round in a circle, the number of steps after which it stood the same.
    pub fn repeats(&self) -> Option<usize> {
        let last = self.steps.last()?.belief.id;
        (0..self.steps.len()).find(|&steps| self.belief_after(steps).id == last)
    }
}

/// The play in which the loser makes `moves` against `strategy`, as far as they fit.
///
/// A signal that a move leaves out is false. A move fits if the controller has not stopped, and
/// every signal that it makes true is the loser's.
pub fn replay(
    problem: &Problem,
    strategy: &Machine,
    moves: &[Values],
    budget: &Budget,
) -> Result<Play, Exhausted> {
    let strategy = Runner::Machine(strategy);
    Opponent { problem, strategy }.replay(moves, budget)
}

/// Up to `limit` of the belief states that the loser can reach with one move after `moves`.
///
/// There are none if `moves` do not all fit, or end the play.
pub fn successors(
    problem: &Problem,
    strategy: &Machine,
    moves: &[Values],
    limit: usize,
    budget: &Budget,
) -> Result<Successors, Exhausted> {
    let strategy = Runner::Machine(strategy);
    Opponent { problem, strategy }.successors(moves, limit, budget)
}

/// The play with these `steps`, whoever chose them. It takes time quadratic in their number.
///
/// An input or output that a step leaves out is false. A hidden signal that it gives counts as seen.
pub fn observe(problem: &Problem, steps: &[Values], budget: &Budget) -> Result<Play, Exhausted> {
    Tableau::with_stack(problem, || {
        let tracker = &mut Tracker::new(problem, budget)?;
        let mut at = tracker.start(record::most_worlds(problem.traces))?;
        let id = tracker.identity(&at, ());
        let mut play = record::begin(tracker, Player::Controller, &at, id)?;
        play.recorded = true;
        for given in steps {
            let mut given = given.clone();
            given.sort_unstable();
            let signals = (0..).map(ltlf_problem::SignalId).zip(&problem.signals);
            let observed = signals.filter_map(|(id, signal)| {
                let otherwise = (signal.role != Role::Hidden).then_some(false);
                Some((id, value_of(&given, id).or(otherwise)?))
            });
            let observed = observed.collect();
            at = tracker.advance(&at, &observed)?;
            let id = tracker.identity(&at, ());
            let step = record::step(tracker, &play.notation, &observed, &at, id)?;
            play.steps.push(step);
        }
        Ok(play)
    })
}
