//! Watching a run from outside, with only its visible signals.
//!
//! [`RunMonitor`] judges a run step by step, in memory that does not grow with its length.
//! [`AssumptionMonitor`] is a circuit that does a part of this beside a controller. Both move
//! diagrams along the run (`progression`), of formulas in a normal form (`terms`) that serves
//! finite and infinite traces alike, and both ask whether a run can still go on well (`viability`).

mod automaton;
mod circuit;
mod knowledge;
mod order;
mod progression;
mod run;
mod terms;
mod viability;
mod watched;
mod wiring;
mod worlds;

pub use circuit::AssumptionMonitor;
pub use knowledge::Known;
pub use run::{Judgement, RunMonitor, RunOutcome};
