//! Boolean signals, and who sets them.

use serde::{Deserialize, Serialize};

/// A position in [`Problem::signals`](crate::Problem::signals).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SignalId(pub u32);

impl SignalId {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Who sets a signal, and whether the controller sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Set by the environment, seen by the controller.
    Input,
    /// Set by the environment, never seen by the controller.
    Hidden,
    /// Set by the controller.
    Output,
}

/// One Boolean signal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Signal {
    /// The name in JSON and exports: `coin_0` for a bit of a bus.
    pub name: String,
    /// The name as the specification writes it: `coin[0]`.
    pub label: String,
    /// Who sets it and who sees it.
    pub role: Role,
    /// For the hidden, real value of an unreliable input: the input as it is read.
    pub read_as: Option<SignalId>,
    /// A hidden signal that the user did not write, such as the memory of a past operator.
    /// [Implicit](crate::Clause::implicit) assumptions give it exactly one history on every trace.
    #[serde(default)]
    pub auxiliary: bool,
}

impl Signal {
    /// A signal that is written as it is named.
    pub fn new(name: impl Into<String>, role: Role) -> Signal {
        let name = name.into();
        Signal {
            label: name.clone(),
            name,
            role,
            read_as: None,
            auxiliary: false,
        }
    }
}
