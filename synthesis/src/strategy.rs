//! A strategy in whichever form the engine that won could give it.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::circuit::Circuit;
use crate::machine::{Machine, Player};

/// A controller, or the environment's counter-strategy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Strategy {
    /// With its states listed.
    Machine(Machine),
    /// With its states in latches.
    Circuit(Circuit),
}

impl Strategy {
    /// Whose strategy this is.
    pub fn player(&self) -> Player {
        match self {
            Strategy::Machine(machine) => machine.player,
            Strategy::Circuit(circuit) => circuit.player,
        }
    }

    /// The strategy as a circuit, which every strategy has.
    pub fn circuit(&self) -> Cow<'_, Circuit> {
        match self {
            Strategy::Machine(machine) => Cow::Owned(machine.into()),
            Strategy::Circuit(circuit) => Cow::Borrowed(circuit),
        }
    }
}
