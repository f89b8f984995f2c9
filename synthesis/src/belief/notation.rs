//! Signals as the values that their author thinks of.

use std::fmt;

use ltlf_problem::{Domain, Problem, Role, SignalId, Value, Variable};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Values;

/// How to read the signals of a problem. It covers each signal once, except the auxiliary ones.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Notation {
    /// In order of declaration.
    pub quantities: Vec<Quantity>,
}

/// Signals of one role that are read together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Quantity {
    /// The name in JSON: `pan_0`.
    pub name: String,
    /// The name as the specification writes it: `pan[0]`.
    pub label: String,
    /// Who sets it and who sees it.
    pub role: Role,
    /// Its signals; those of a bus in order of index.
    pub bits: Vec<SignalId>,
    /// What the bits mean.
    pub coding: Coding,
    /// Whether it is hidden, and was shown never to change while the assumptions are kept.
    pub constant: bool,
    /// Whether it is a visible Boolean input beside hidden ones, and was shown never to hold then.
    #[serde(default)]
    pub silent: bool,
}

/// What the bits of a [`Quantity`] mean.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Coding {
    /// A single Boolean signal.
    Flag,
    /// A number or a name, as declared.
    Declared(Variable),
    /// A bus with one bit set while the promises are kept, or if it is `optional`, at most one.
    Index {
        /// Whether no bit may be set.
        optional: bool,
    },
    /// A bus that is a row of indices, each of this many bits.
    Indices(usize),
    /// Any other bus.
    Set,
}

/// The value of a [`Quantity`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reading {
    /// Of a single signal.
    Flag(bool),
    /// A declared value or an index; the name `none` for an optional index.
    Value(Value),
    /// A row of indices.
    Row(Vec<usize>),
    /// The positions of the bits that are set: of a plain bus, or of bits that stand for no value.
    Set(Vec<usize>),
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |all: &[usize]| Vec::from_iter(all.iter().map(usize::to_string)).join(",");
        match self {
            Reading::Flag(holds) => holds.fmt(f),
            Reading::Value(value) => value.fmt(f),
            Reading::Row(indices) => write!(f, "({})", joined(indices)),
            Reading::Set(positions) => write!(f, "{{{}}}", joined(positions)),
        }
    }
}

impl Quantity {
    /// The value that the bits stand for. Bits that do not fit the coding are read as a set.
    pub fn read(&self, mut holds: impl FnMut(SignalId) -> bool) -> Reading {
        let set: Vec<usize> = (0..self.bits.len())
            .filter(|&at| holds(self.bits[at]))
            .collect();
        match (&self.coding, &set[..]) {
            (Coding::Flag, _) => Reading::Flag(!set.is_empty()),
            (Coding::Declared(variable), _) => {
                (variable.decode(holds)).map_or(Reading::Set(set), Reading::Value)
            }
            (Coding::Index { .. }, &[only]) => Reading::Value(Value::Integer(only as i64)),
            (Coding::Index { optional: true }, []) => Reading::Value(Value::Name("none".into())),
            (&Coding::Indices(width), _)
                if set
                    .iter()
                    .map(|at| at / width)
                    .eq(0..self.bits.len() / width) =>
            {
                Reading::Row(set.iter().map(|at| at % width).collect())
            }
            _ => Reading::Set(set),
        }
    }

    /// The value in a step, in which a signal that is left out is false.
    pub fn read_in(&self, values: &[(SignalId, bool)]) -> Reading {
        self.read(|bit| super::value_of(values, bit) == Some(true))
    }

    /// Values of the bits that are read as `reading`, if there are any.
    pub fn encode(&self, reading: &Reading) -> Option<Values> {
        let set = match (&self.coding, reading) {
            (Coding::Declared(variable), Reading::Value(value)) => {
                let mut values = variable.encode(value)?;
                values.sort_unstable();
                return Some(values);
            }
            (_, Reading::Flag(true)) => vec![0],
            (_, &Reading::Value(Value::Integer(index))) => vec![index.try_into().ok()?],
            (Coding::Indices(width), Reading::Row(row)) => {
                (row.iter().enumerate().map(|(at, index)| at * width + index)).collect()
            }
            (_, Reading::Set(set)) => set.clone(),
            _ => Vec::new(),
        };
        let bits = self.bits.iter().enumerate();
        let mut values: Values = bits.map(|(at, &bit)| (bit, set.contains(&at))).collect();
        values.sort_unstable();
        (self.read_in(&values) == *reading).then_some(values)
    }

    /// How many values fit the coding, or `u64::MAX` if there are more.
    pub fn size(&self) -> u64 {
        let bits = self.bits.len();
        match &self.coding {
            Coding::Declared(variable) => match &variable.domain {
                Domain::Integers { low, high } => high.abs_diff(*low).saturating_add(1),
                _ => self.readings(usize::MAX).len() as u64,
            },
            Coding::Index { optional } => bits as u64 + u64::from(*optional),
            Coding::Indices(width) => (*width as u64).saturating_pow((bits / width) as u32),
            Coding::Flag | Coding::Set => 2u64.saturating_pow(bits as u32),
        }
    }

    /// The first `limit` of the values that fit the coding.
    pub fn readings(&self, limit: usize) -> Vec<Reading> {
        let bits = self.bits.len();
        let number = |number: i64| Reading::Value(Value::Integer(number));
        let nth = |code: u64| match self.coding {
            Coding::Flag => Reading::Flag(code == 1),
            Coding::Index { .. } if code == bits as u64 => self.read(|_| false),
            Coding::Index { .. } => number(code as i64),
            Coding::Indices(width) => {
                let place = |at| (width as u64).saturating_pow(at as u32);
                let digit = |at| (code / place(at)) as usize % width;
                Reading::Row((0..bits / width).rev().map(digit).collect())
            }
            _ => Reading::Set((0..bits.min(64)).filter(|at| code >> at & 1 == 1).collect()),
        };
        let Coding::Declared(variable) = &self.coding else {
            return (0..self.size()).take(limit).map(nth).collect();
        };
        match &variable.domain {
            Domain::Integers { low, high } => (*low..=*high).take(limit).map(number).collect(),
            Domain::Names(names) => {
                let names: indexmap::IndexSet<_> = names.iter().map(|n| &n.name).collect();
                let named = |name: &String| Reading::Value(Value::Name(name.clone()));
                names.into_iter().take(limit).map(named).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Notation {
    /// What the declarations alone tell: no bus is known to be an index, and nothing to be constant.
    pub fn declared(problem: &Problem) -> Notation {
        let mut variable_of = FxHashMap::default();
        for variable in &problem.variables {
            variable_of.extend(variable.bits.iter().map(|&bit| (bit, variable)));
        }
        let mut quantities = Vec::new();
        let mut covered = 0;
        for (id, signal) in (0..).map(SignalId).zip(&problem.signals) {
            let quantity = |name: &str, label: &str, bits, coding| Quantity {
                name: name.to_owned(),
                label: label.to_owned(),
                role: signal.role,
                bits,
                coding,
                constant: false,
                silent: false,
            };
            if signal.auxiliary || id.index() < covered {
                continue;
            } else if let Some(&variable) = variable_of.get(&id) {
                if variable.bits.iter().min() == Some(&id) {
                    let (bits, coding) =
                        (variable.bits.clone(), Coding::Declared(variable.clone()));
                    quantities.push(quantity(&variable.name, &variable.label, bits, coding));
                }
            } else if let Some((label, bits)) = bus_from(problem, id)
                && !bits.iter().any(|bit| variable_of.contains_key(bit))
            {
                covered = id.index() + bits.len();
                let name = signal.name.strip_suffix("_0").unwrap_or(label);
                quantities.push(quantity(name, label, bits, Coding::Set));
            } else {
                let (name, label) = (&signal.name, &signal.label);
                quantities.push(quantity(name, label, vec![id], Coding::Flag));
            }
        }
        Notation { quantities }
    }

    /// The quantities with `role`, each with its position.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = (usize, &Quantity)> {
        (self.quantities.iter().enumerate()).filter(move |(_, quantity)| quantity.role == role)
    }

    /// The position of the quantity that `signal` is a bit of.
    pub fn position(&self, signal: SignalId) -> Option<usize> {
        (self.quantities.iter()).position(|quantity| quantity.bits.contains(&signal))
    }
}

/// The bus that starts at `first`, if it has several bits and all have one role. Signals `a_0`,
/// `a_1`, … in a row count as one too. The cells of a grid stay single signals.
fn bus_from(problem: &Problem, first: SignalId) -> Option<(&str, Vec<SignalId>)> {
    let head = &problem.signals[first.index()];
    let (stem, open, close) = match head.label.strip_suffix("[0]") {
        Some(stem) => (stem, "[", "]"),
        None => (head.label.strip_suffix("_0")?, "_", ""),
    };
    if stem.ends_with(']') {
        return None;
    }
    let following = problem.signals[first.index()..].iter().enumerate();
    let bus = following.take_while(|(at, bit)| bit.label == format!("{stem}{open}{at}{close}"));
    let roles: Vec<Role> = bus.map(|(_, bit)| bit.role).collect();
    let bits = (first.0..).map(SignalId).take(roles.len()).collect();
    (roles.len() > 1 && roles.iter().all(|&role| role == head.role)).then_some((stem, bits))
}
