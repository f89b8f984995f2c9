//! Formulas with existential quantifiers in front, on finite traces.
//!
//! A universal quantifier is a hidden input, which every engine knows. With an existential one, the
//! transitions are quantified block by block (`automaton`), and the game is solved while its states
//! are discovered (`game`). For everything else that takes a problem there is a plain one (`plain`).

mod automaton;
mod game;
mod plain;

use ltlf_problem::{Problem, Quantifier};

pub(crate) use game::{Win, solve};
pub(crate) use plain::eliminate;

/// Whether `problem` needs this module.
pub(crate) fn is_existential(problem: &Problem) -> bool {
    let mut quantifiers = problem.quantifiers.iter();
    quantifiers.any(|&(quantifier, _)| quantifier == Quantifier::Exists)
}
