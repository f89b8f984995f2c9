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

pub use belief::{
    AtLeast, Belief, Breach, Coding, Knowledge, Left, Notation, Obligation, Possible, Purpose,
    Quantity, Reading, Standing, Tally, Values, World, purposes, value_of,
};
pub use budget::{Budget, Exhausted, Progress};
pub use circuit::{Circuit, Gate, Tick, Wire};
pub use construction::{BeliefAutomaton, Transition};
pub use diagnosis::{
    Approach, Assumption, Attempt, Conflict, Explanation, Failure, Reveal, Subset, Suspicion, Twin,
    Twins, at_stake, explain, explain_with, recurrence,
};
pub use machine::{Edge, Machine, Move, Player, Reaction, ReactionId, Target};
pub use monitor::{AssumptionMonitor, Judgement, Known, RunMonitor, RunOutcome};
pub use play::{
    Awaited, EndlessBreach, Lapse, Opponent, Options, Play, Step, Successor, Successors, observe,
    replay, successors,
};
pub use question::{Example, Oracle};
pub use solver::{
    Solution, Translation, belief_automaton, solve, solve_by, synthesize, verify, verify_strategy,
};
pub use strategy::{Steps, Strategy, Verdict, Winning};
pub use vacuity::{
    Doubt, Examination, Guess, Pending, Pin, PinCause, Vacuity, counter_example, ruled_out_by,
    win_is_suspect, witness,
};
pub use verify::Flaw;
