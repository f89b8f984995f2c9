//! What an expression stands for.

use std::rc::Rc;

use ltlf_problem::Formula;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Value {
    Number(i64),
    /// Also the result of a comparison, which is `true` or `false`.
    Formula(Formula),
    Set(SetId),
    /// The bus that the item at this position declares.
    Bus {
        item: u32,
        width: u32,
    },
    /// A value of the enumeration that the item at this position declares.
    Variant {
        item: u32,
        index: u32,
    },
}

impl Value {
    pub(super) fn truth(holds: bool) -> Value {
        Value::Formula(if holds { Formula::TRUE } else { Formula::FALSE })
    }

    pub(super) fn as_truth(self) -> Option<bool> {
        match self {
            Value::Formula(Formula::TRUE) => Some(true),
            Value::Formula(Formula::FALSE) => Some(false),
            _ => None,
        }
    }

    pub(super) fn width(self) -> Option<u32> {
        match self {
            Value::Bus { width, .. } => Some(width),
            _ => None,
        }
    }

    /// Its kind, for a message.
    pub(super) fn kind(self) -> &'static str {
        match self {
            Value::Number(_) => "a number",
            Value::Formula(_) => "a formula",
            Value::Set(_) => "a set",
            Value::Bus { .. } => "a bus",
            Value::Variant { .. } => "a value of an enumeration",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SetId(u32);

/// Stores each set once, so that sets of sets are compared and dropped without recursion.
#[derive(Default)]
pub(super) struct Sets {
    elements: Vec<Rc<[Value]>>,
    ids: FxHashMap<Rc<[Value]>, SetId>,
}

impl Sets {
    pub(super) fn add(&mut self, mut elements: Vec<Value>) -> SetId {
        elements.sort();
        elements.dedup();
        *self
            .ids
            .entry(elements.into())
            .or_insert_with_key(|elements| {
                self.elements.push(Rc::clone(elements));
                SetId(self.elements.len() as u32 - 1)
            })
    }

    /// In ascending order.
    pub(super) fn elements(&self, set: SetId) -> Rc<[Value]> {
        Rc::clone(&self.elements[set.0 as usize])
    }
}
