//! The one way in which engines and explanations turn formulas into diagrams.
//!
//! A formula becomes a normal form (`term`, `translate`), gets a variable order (`order`), and is
//! read as diagrams (`encoder`). The verifier has its own way, on purpose.

pub(crate) mod encoder;
pub(crate) mod indices;
mod locality;
pub(crate) mod order;
pub(crate) mod term;
mod translate;
