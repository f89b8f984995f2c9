//! Signals that together stand for one value.

use serde::{Deserialize, Serialize};

use crate::signal::SignalId;

/// An integer or a named value, held in Boolean signals that all have the same role.
///
/// The clauses alone define the problem. This tells how to show the bits, and which belong together.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variable {
    /// The name in JSON and exports: `pan_0` for an element of an array.
    pub name: String,
    /// The name as the specification writes it: `pan[0]`.
    pub label: String,
    /// Its bits, the least significant first.
    pub bits: Vec<SignalId>,
    /// What the bits mean.
    pub domain: Domain,
}

/// The values of a [`Variable`], and their codes. A code is the bits read as a binary number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Domain {
    /// The integers from `low` to `high`; the code is the value less `low`.
    Integers {
        /// The least value.
        low: i64,
        /// The greatest value.
        high: i64,
    },
    /// Named values. A name of a TLSF enumeration may have several patterns.
    Names(Vec<NamedCode>),
}

/// A name for the codes that equal `code` in the bits of `mask`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct NamedCode {
    /// The value, as the specification writes it.
    pub name: String,
    /// The code, with zeros outside the mask.
    pub code: u64,
    /// The bits that matter.
    pub mask: u64,
}

/// A value of a [`Variable`]. In JSON it is a number or a string.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    /// A number.
    Integer(i64),
    /// A name.
    Name(String),
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Value::Integer(number) => number.fmt(f),
            Value::Name(name) => name.fmt(f),
        }
    }
}

impl Variable {
    /// A variable of at most 64 bits that is written as it is named.
    pub fn new(name: impl Into<String>, bits: Vec<SignalId>, domain: Domain) -> Variable {
        let name = name.into();
        Variable {
            label: name.clone(),
            name,
            bits,
            domain,
        }
    }

    /// The value that the bits stand for, if any.
    pub fn decode(&self, mut holds: impl FnMut(SignalId) -> bool) -> Option<Value> {
        let bits = self.bits.iter().rev();
        let code = bits.fold(0, |code: u64, &bit| code << 1 | u64::from(holds(bit)));
        match &self.domain {
            Domain::Integers { low, high } => (low.checked_add_unsigned(code))
                .filter(|value| value <= high)
                .map(Value::Integer),
            Domain::Names(names) => (names.iter())
                .find(|named| code & named.mask == named.code)
                .map(|named| Value::Name(named.name.clone())),
        }
    }

    /// Values of the bits that stand for `value`, if it is one of this variable's.
    pub fn encode(&self, value: &Value) -> Option<Vec<(SignalId, bool)>> {
        let code = match (&self.domain, value) {
            (Domain::Integers { low, high }, Value::Integer(number)) => (low..=high)
                .contains(&number)
                .then(|| number.abs_diff(*low))?,
            (Domain::Names(names), Value::Name(name)) => {
                names.iter().find(|named| named.name == *name)?.code
            }
            _ => return None,
        };
        let bits = self.bits.iter().enumerate();
        Some(bits.map(|(at, &bit)| (bit, code >> at & 1 == 1)).collect())
    }
}
