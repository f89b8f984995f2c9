//! LTLf synthesis under partial observability: from a problem to its verdict, a strategy for the
//! winner, and an explanation. This crate knows no files, source text or protocol.

mod bdd;
mod belief;
mod budget;
mod conditions;
mod construction;
mod diagnosis;
mod machine;
mod play;
mod solver;
mod verify;

pub use belief::{Belief, Breach, Knowledge, Left, Obligation, Standing, Values, World, value_of};
pub use budget::{Budget, Exhausted, Progress};
pub use construction::{BeliefAutomaton, Transition, Translation, belief_automaton, solve_by};
pub use diagnosis::{
    Assumption, Attempt, Conflict, Explanation, Failure, Reveal, Subset, Suspicion, explain,
};
pub use machine::{Edge, Machine, Move, Player, Reaction, ReactionId, Target};
pub use play::{Play, Step, Successor, Successors, replay, successors};
pub use solver::{Solution, Verdict, solve, synthesize};
pub use verify::{Flaw, verify};
