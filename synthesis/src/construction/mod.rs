//! The constructions that build a whole automaton before they solve the game on it.
//!
//! They are slower than the on-the-fly solver, and serve as a baseline and a second opinion.

pub(crate) mod automaton;
mod explore;
mod game;
mod subset;

use ltlf_problem::Problem;

pub use self::automaton::{BeliefAutomaton, Transition};
use self::explore::Explored;
use crate::bdd::{self, Limited};
use crate::finite::turn_ordered_arena;
use crate::{Budget, Verdict};

/// The verdict from the whole belief automaton, built by observable progression.
pub(crate) fn restricted(problem: &Problem, budget: &Budget) -> Limited<Verdict> {
    with_stack_for(problem, || {
        let mut arena = turn_ordered_arena(problem, budget)?;
        let beliefs = Explored::progression(&mut arena)?;
        game::verdict(&mut arena, &beliefs)
    })
}

/// The verdict from the subsets of a DFA over all signals.
pub(crate) fn subset(problem: &Problem, budget: &Budget) -> Limited<Verdict> {
    with_stack_for(problem, || subset::verdict(problem, budget))
}

fn with_stack_for<T>(problem: &Problem, work: impl FnOnce() -> Limited<T>) -> Limited<T> {
    bdd::with_stack(problem.formulas.count() + problem.signals.len(), work)
}
