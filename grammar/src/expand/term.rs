//! Numbers and named values that depend on signals.

use std::rc::Rc;

use ltlf_problem::Formula;

use super::value::Value;

/// A number from `low` to `high`, or the name at that position.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) low: i64,
    pub(super) high: i64,
    /// The number less `low`, with the least significant bit first.
    pub(super) code: Vec<Formula>,
    /// Empty for a number.
    pub(super) labels: Rc<[Value]>,
    /// Whether `NEXT` has a part in it.
    pub(super) is_next: bool,
}

/// The bits that the numbers from `low` to `high` need.
pub(super) fn width(low: i64, high: i64) -> usize {
    (u64::BITS - high.abs_diff(low).leading_zeros()) as usize
}

impl Term {
    pub(super) fn new(low: i64, high: i64, code: Vec<Formula>) -> Term {
        Term {
            low,
            high,
            code,
            labels: Rc::new([]),
            is_next: false,
        }
    }

    pub(super) fn constant(number: i64) -> Term {
        Term::new(number, number, Vec::new())
    }

    pub(super) fn size(&self) -> u64 {
        self.high.abs_diff(self.low).saturating_add(1)
    }

    /// Such as "0 to 7".
    pub(super) fn range(&self) -> String {
        match self.low == self.high {
            true => format!("only {}", self.low),
            false => format!("{} to {}", self.low, self.high),
        }
    }
}
