//! The constructions that build a whole automaton before they solve the game on it.
//!
//! They are slower than the on-the-fly solver, and serve as a baseline and a second opinion.

mod automaton;
mod explore;
mod game;
mod subset;

use ltlf_problem::Problem;
use serde::{Deserialize, Serialize};

pub use self::automaton::{BeliefAutomaton, Transition, belief_automaton};
use self::explore::Explored;
use crate::bdd::{self, Limited};
use crate::solver::turn_ordered_arena;
use crate::{Budget, Exhausted, Verdict, solve};

/// A way from a formula to its game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Translation {
    /// Builds only the belief states that the game turns out to need.
    #[default]
    OnTheFly,
    /// Builds the whole belief automaton by observable progression.
    Restricted,
    /// Builds a DFA over all signals, and then the sets of its states that hidden inputs can reach.
    Subset,
}

/// Decides whether a controller exists, by the given construction.
pub fn solve_by(
    translation: Translation,
    problem: &Problem,
    budget: &Budget,
) -> Result<Verdict, Exhausted> {
    match translation {
        Translation::OnTheFly => solve(problem, budget),
        Translation::Restricted => with_stack_for(problem, || {
            let mut arena = turn_ordered_arena(problem, budget)?;
            let beliefs = Explored::progression(&mut arena)?;
            game::verdict(&mut arena, &beliefs)
        }),
        Translation::Subset => with_stack_for(problem, || subset::verdict(problem, budget)),
    }
}

fn with_stack_for<T>(problem: &Problem, work: impl FnOnce() -> Limited<T>) -> Limited<T> {
    bdd::with_stack(problem.formulas.count() + problem.signals.len(), work)
}
