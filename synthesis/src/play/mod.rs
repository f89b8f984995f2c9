//! Plays against the winner's strategy, with the controller's knowledge at each step.
//!
//! A play is determined by the loser's moves. So there is no session to keep: a step is one more
//! move, a step back is one fewer, and after an edit the same moves are simply replayed.

mod board;
mod telling;

use ltlf_problem::Problem;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::bdd::Bdd;
use crate::belief::{Belief, Breach, Knowledge, Tableau, Values};
use crate::{Budget, Exhausted, Machine, Player};
use board::Board;
pub(crate) use telling::{duel, telling_play};

/// The most worlds that a play follows.
const MOST_WORLDS: usize = 10_000;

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
    /// Why the controller may not stop after this step; `None` if it may.
    pub breach: Option<Breach>,
}

/// The belief states one step further on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Successors {
    /// One for each distinct belief state; those that keep the assumptions come first.
    pub moves: Vec<Successor>,
    /// Whether there may be others, left out.
    pub more: bool,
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
    Tableau::with_stack(problem, || {
        let mut board = Board::new(problem, strategy, budget)?;
        let mut position = board.start(MOST_WORLDS)?;
        let mut play = board.begin_play(&position)?;
        for chosen in moves {
            let Some(next) = board.play(&position, chosen)? else {
                break;
            };
            board.record(&mut play, &next)?;
            position = next;
        }
        Ok(play)
    })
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
    Tableau::with_stack(problem, || {
        let mut board = Board::new(problem, strategy, budget)?;
        let mut found = Successors {
            moves: Vec::new(),
            more: false,
        };
        let mut position = board.start(MOST_WORLDS)?;
        for chosen in moves {
            match board.play(&position, chosen)? {
                Some(next) => position = next,
                None => return Ok(found),
            }
        }
        let choices = board.choices(&position, Bdd::TRUE, limit)?;
        found.more = choices.more;
        let mut seen = FxHashSet::default();
        for when in choices.moves {
            if let Some(next) = board.play(&position, &when)?
                && seen.insert(next.id)
            {
                let (step, over) = (board.step(&next)?, next.is_over());
                found.moves.push(Successor { when, step, over });
            }
        }
        Ok(found)
    })
}
