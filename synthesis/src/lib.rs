//! LTLf synthesis under partial observability: from a problem to its verdict, a strategy for the
//! winner, and an explanation. This crate knows no files, source text or protocol.

mod bdd;
mod budget;
mod machine;
mod solver;
mod verify;

pub use budget::{Budget, Exhausted, Progress};
pub use machine::{Edge, Machine, Move, Player, Reaction, ReactionId, Target};
pub use solver::{Verdict, solve, synthesize};
pub use verify::{Flaw, verify};
