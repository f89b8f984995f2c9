//! The on-the-fly solver.
//!
//! A problem becomes a normal form (`term`), gets a variable order (`order`), and is encoded as
//! diagrams (`encode`) on a game board (`arena`). Several searches (`search`) then take turns
//! (`race`), some on an easier (`weaken`) or a harder problem (`strengthen`), until one settles the
//! game, from which the winner's machine is read (`extract`).

mod agenda;
pub(crate) mod arena;
mod encode;
mod extract;
mod graph;
mod guide;
mod locality;
pub(crate) mod merge;
mod order;
mod race;
mod search;
mod shortest;
pub(crate) mod signal_order;
mod strengthen;
mod term;
#[cfg(test)]
mod tests;
mod translate;
mod weaken;

use ltlf_problem::Problem;
use serde::{Deserialize, Serialize};

use self::arena::{Arena, Blueprint};
use self::search::Search;
use self::term::Terms;
use crate::bdd::{self, Limited};
use crate::{Budget, Exhausted, Machine, Player};

/// Whether a controller exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Some controller always stops on a trace that satisfies the formula.
    Realizable,
    /// The environment can prevent that.
    Unrealizable,
}

impl From<Player> for Verdict {
    fn from(winner: Player) -> Verdict {
        match winner {
            Player::Controller => Verdict::Realizable,
            Player::Environment => Verdict::Unrealizable,
        }
    }
}

/// Decides whether a controller exists.
pub fn solve(problem: &Problem, budget: &Budget) -> Result<Verdict, Exhausted> {
    Ok(Solution::find(problem, budget)?.verdict())
}

/// The winner's strategy: a controller, or a counter-strategy. See [`Solution::into_strategy`].
pub fn synthesize(problem: &Problem, budget: &Budget) -> Result<Machine, Exhausted> {
    Solution::find(problem, budget)?.into_strategy(budget)
}

/// A solved game, for callers that want the verdict first and the strategy after it.
pub struct Solution {
    search: Search,
    winner: Player,
}

impl Solution {
    /// Explores as much of the game as it takes to know the winner.
    pub fn find(problem: &Problem, budget: &Budget) -> Result<Solution, Exhausted> {
        let variables = order::most_variables(problem);
        let (search, winner) = bdd::with_stack(variables, || race::run(problem, budget))?;
        Ok(Solution { search, winner })
    }

    /// Whether a controller exists.
    pub fn verdict(&self) -> Verdict {
        self.winner.into()
    }

    /// The winner's strategy, with equivalent states merged. It is the same on every run.
    ///
    /// A controller has the fewest worst-case steps that a fixed amount of work could find.
    pub fn into_strategy(self, budget: &Budget) -> Result<Machine, Exhausted> {
        let Search {
            mut arena, graph, ..
        } = self.search;
        bdd::with_stack(arena.owners.len(), || {
            arena.diagrams.set_budget(budget);
            let mut machine =
                extract::machine(&mut arena, self.winner, |state| graph.successors(state))?;
            if let Some(steps) = machine.worst_case_steps() {
                machine = shortest::controller_below(&mut arena, steps, budget)?.unwrap_or(machine);
            }
            Ok(merge::merge_states(machine))
        })
    }
}

/// The game board with the signals in the order of play, above every state variable.
pub(crate) fn turn_ordered_arena(problem: &Problem, budget: &Budget) -> Limited<Arena> {
    let (terms, root) = Terms::of(problem);
    Blueprint::new(problem, &terms, root, order::Layout::Turns).build(&terms, budget)
}
