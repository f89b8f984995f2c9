//! Texts that differ a little from a specification, for a solver to compare with it.
//!
//! These are only candidates. Whoever can solve them decides which are worth a word.

mod bounds;
mod edit;
mod knobs;
mod operators;
mod readings;
mod rewrites;
mod words;

pub use bounds::{Bound, Moved, Parameter, bounds, parameters};
pub use edit::{edited, with_expectation};
pub use readings::{Reading, readings};
pub use rewrites::{Aim, Rewrite, rewrites, rewritten};
