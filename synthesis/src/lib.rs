//! LTLf synthesis under partial observability: from a problem to its verdict, a strategy for the
//! winner, and an explanation. This crate knows no files, source text or protocol.

mod bdd;
mod belief;
mod budget;
mod circuit;
mod conditions;
mod construction;
mod diagnosis;
mod encoding;
mod finite;
mod infinite;
mod machine;
mod monitor;
mod play;
mod quantified;
mod question;
mod race;
mod solver;
mod strategy;
mod vacuity;
mod verify;

pub use belief::*;
pub use budget::*;
pub use circuit::*;
pub use construction::*;
pub use diagnosis::*;
pub use machine::*;
pub use monitor::*;
pub use play::*;
pub use question::*;
pub use solver::*;
pub use strategy::*;
pub use vacuity::*;
pub use verify::*;
