//! Checks a strategy against the formula as it was written.
//!
//! A mistake in the solver must not be able to vouch for itself, so this module shares only the
//! diagram kernel with it. It has its own normal form, progression, variable order and search.

mod cases;
mod circuit;
mod controller;
mod counter;
mod gates;
mod layout;
mod search;
mod shape;
mod step;
mod tableau;

use ltlf_problem::Problem;
use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Exhausted};
use crate::machine::{Machine, Player};
use crate::strategy::Strategy;

/// Why a machine or a circuit is not a winning strategy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The tables of the machine break the rules of [`Machine`].
    #[error("the machine is malformed")]
    Malformed,
    /// It reads the signal of this name, which its player cannot see or sets itself.
    #[error("the machine reads `{0}`, which is not an observable signal of its opponent")]
    Reads(String),
    /// It sets the signal of this name, which is not its player's to set.
    #[error("the machine sets `{0}`, which is not its to set")]
    Sets(String),
    /// Its player moves first, yet what it sets depends on the opponent's move in that step.
    #[error("the machine moves first, yet its move depends on its opponent's")]
    Peeks,
    /// The environment can keep the controller running for ever.
    #[error("the controller does not always stop")]
    NeverStops,
    /// The controller can stop on a trace that breaks the formula.
    #[error("the controller can stop on a trace that breaks the specification")]
    BreaksFormula,
    /// Against this counter-strategy, a controller can satisfy the formula.
    #[error("a controller can beat the counter-strategy")]
    Beaten,
    /// The controller can stop, although the problem's traces are infinite.
    #[error("the controller stops, but the traces are infinite")]
    Stops,
    /// The controller allows an infinite trace that breaks the formula.
    #[error("the controller allows a trace that breaks the specification")]
    AllowsViolation,
}

/// Whether `strategy` keeps the rules that hold whatever the formula says.
pub(crate) fn well_formed(problem: &Problem, strategy: &Strategy) -> Result<(), Flaw> {
    match strategy {
        Strategy::Machine(machine) => shape::check(problem, machine),
        Strategy::Circuit(circuit) => shape::check_circuit(problem, circuit),
    }
}

/// Whether `strategy` wins `problem` on finite traces, with every hidden signal universal.
pub(crate) fn strategy(
    problem: &Problem,
    strategy: &Strategy,
    budget: &Budget,
) -> Result<Result<(), Flaw>, Exhausted> {
    let circuit = match strategy {
        Strategy::Machine(listed) => return machine(problem, listed, budget),
        Strategy::Circuit(circuit) => circuit,
    };
    Ok(
        match (shape::check_circuit(problem, circuit), circuit.player) {
            (Err(flaw), _) => Err(flaw),
            (_, Player::Controller) if circuit.worst_case_steps(budget)?.is_none() => {
                Err(Flaw::NeverStops)
            }
            _ if circuit::wins(problem, circuit, budget)? => Ok(()),
            (_, Player::Controller) => Err(Flaw::BreaksFormula),
            (_, Player::Environment) => Err(Flaw::Beaten),
        },
    )
}

/// The same for a machine.
pub(crate) fn machine(
    problem: &Problem,
    machine: &Machine,
    budget: &Budget,
) -> Result<Result<(), Flaw>, Exhausted> {
    if let Err(flaw) = shape::check(problem, machine) {
        return Ok(Err(flaw));
    }
    let (wins, flaw) = match machine.player {
        Player::Controller => match machine.states_from_last() {
            Some(mut order) => {
                order.reverse();
                let wins = controller::wins(problem, machine, &order, budget)?;
                (wins, Flaw::BreaksFormula)
            }
            None => (false, Flaw::NeverStops),
        },
        Player::Environment => (counter::wins(problem, machine, budget)?, Flaw::Beaten),
    };
    Ok(if wins { Ok(()) } else { Err(flaw) })
}
