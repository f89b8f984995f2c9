//! Questions to the solver about variants of a problem.

mod example;
mod oracle;
pub(crate) mod subset;
mod variant;

pub use example::Example;
pub use oracle::Oracle;
pub(crate) use variant::{
    Variant, assumptions_of, clauses_where, requirements_of, used_signals, without,
};
