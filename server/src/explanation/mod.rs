//! Puts an [`Explanation`] into words, for the command line and the editor alike.
//!
//! The solver's results hold ids, so that they can be cached by problem; the lines and the text
//! come from the specification at hand. Nothing here solves anything, so all of it is instant.

mod example;
mod findings;
mod hint;
mod hover;
mod inlay;
mod json;
mod names;
mod page;
mod phrase;
mod remedies;
mod report;
mod story;
#[cfg(test)]
mod tests;
mod values;

use std::cell::OnceCell;

use ltlf_grammar::Specification;
use ltlf_problem::Problem;
use ltlf_synthesis::Explanation;
use rustc_hash::FxHashSet;

pub(crate) use findings::Finding;

/// An explanation, with the specification whose problem it is about.
pub(crate) struct Explainer<'a> {
    specification: &'a Specification,
    problem: &'a Problem,
    source: &'a str,
    explanation: &'a Explanation,
    /// The lines on which more than one clause starts.
    crowded_lines: OnceCell<FxHashSet<usize>>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(
        specification: &'a Specification,
        source: &'a str,
        explanation: &'a Explanation,
    ) -> Explainer<'a> {
        Explainer {
            specification,
            problem: specification.problem(),
            source,
            explanation,
            crowded_lines: OnceCell::new(),
        }
    }
}
