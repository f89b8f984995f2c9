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
    /// A bus or an array, by its position in the evaluator's list of them.
    Array(u32),
    /// A value of the enumeration that the item at this position declares.
    Variant {
        item: u32,
        index: u32,
    },
    /// A named value, by the first item that declares it.
    Label {
        item: u32,
        index: u32,
    },
    /// A number that depends on signals, by its position in the evaluator's list of terms.
    Integer(u32),
    /// A named value that does.
    Named(u32),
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

    /// Whether only the signals of a step tell which number or name it is.
    pub(super) fn is_term(self) -> bool {
        matches!(self, Value::Integer(_) | Value::Named(_))
    }

    /// Its kind, for a message.
    pub(super) fn kind(self) -> &'static str {
        match self {
            Value::Number(_) => "a number",
            Value::Formula(_) => "a formula",
            Value::Set(_) => "a set",
            Value::Array(_) => "a bus",
            Value::Variant { .. } => "a value of an enumeration",
            Value::Label { .. } => "a named value",
            Value::Integer(_) => "a number that depends on signals",
            Value::Named(_) => "a named-value signal",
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
