//! Boolean circuits, for the formulas that nobody wrote: they fold constants, and keep no shape.

use ltlf_problem::{Formula, Node};
use rustc_hash::FxHashMap;

use super::evaluator::{Evaluator, Outcome};

pub(super) fn constant(holds: bool) -> Formula {
    if holds { Formula::TRUE } else { Formula::FALSE }
}

/// The low bits of `number` in two's complement, the least significant first.
pub(super) fn constant_bits(number: i128, width: usize) -> Vec<Formula> {
    (0..width)
        .map(|at| constant(number >> at & 1 == 1))
        .collect()
}

impl Evaluator<'_> {
    pub(super) fn not(&mut self, a: Formula) -> Outcome<Formula> {
        match self.expansion.formulas[a] {
            Node::Not(inner) => Ok(inner),
            _ => self.add(Node::Not(a)),
        }
    }

    pub(super) fn and(&mut self, a: Formula, b: Formula) -> Outcome<Formula> {
        match (a, b) {
            (Formula::FALSE, _) | (_, Formula::FALSE) => Ok(Formula::FALSE),
            (Formula::TRUE, other) | (other, Formula::TRUE) => Ok(other),
            _ if a == b => Ok(a),
            _ => self.add(Node::And(a, b)),
        }
    }

    pub(super) fn or(&mut self, a: Formula, b: Formula) -> Outcome<Formula> {
        match (a, b) {
            (Formula::TRUE, _) | (_, Formula::TRUE) => Ok(Formula::TRUE),
            (Formula::FALSE, other) | (other, Formula::FALSE) => Ok(other),
            _ if a == b => Ok(a),
            _ => self.add(Node::Or(a, b)),
        }
    }

    pub(super) fn iff(&mut self, a: Formula, b: Formula) -> Outcome<Formula> {
        match (a, b) {
            (Formula::TRUE, other) | (other, Formula::TRUE) => Ok(other),
            (Formula::FALSE, other) | (other, Formula::FALSE) => self.not(other),
            _ if a == b => Ok(Formula::TRUE),
            _ => self.add(Node::Iff(a, b)),
        }
    }

    fn xor(&mut self, a: Formula, b: Formula) -> Outcome<Formula> {
        let same = self.iff(a, b)?;
        self.not(same)
    }

    pub(super) fn if_else(
        &mut self,
        test: Formula,
        high: Formula,
        low: Formula,
    ) -> Outcome<Formula> {
        if high == low {
            return Ok(high);
        }
        let fails = self.not(test)?;
        let (then, otherwise) = (self.and(test, high)?, self.and(fails, low)?);
        self.or(then, otherwise)
    }

    /// The one of `choices` whose position `code` gives. `None` is a code that never occurs.
    pub(super) fn choose(
        &mut self,
        code: &[Formula],
        mut choices: Vec<Option<Formula>>,
    ) -> Outcome<Formula> {
        self.spend(choices.len() / 4)?;
        for &bit in code {
            let mut known = FxHashMap::default();
            let mut merge = |pair: &[Option<Formula>]| match *pair {
                [Some(low), Some(high)] => Ok(Some(match known.get(&(low, high)) {
                    Some(&merged) => merged,
                    None => *known
                        .entry((low, high))
                        .or_insert(self.if_else(bit, high, low)?),
                })),
                _ => Ok(pair.iter().find_map(|&only| only)),
            };
            choices = choices.chunks(2).map(&mut merge).collect::<Outcome<_>>()?;
        }
        Ok(choices.first().copied().flatten().unwrap_or(Formula::FALSE))
    }

    /// The low `width` bits of the sum of two codes.
    pub(super) fn add_bits(
        &mut self,
        a: &[Formula],
        b: &[Formula],
        width: usize,
    ) -> Outcome<Vec<Formula>> {
        let mut carry = Formula::FALSE;
        let digit = |at: usize| {
            let [a, b] = [a, b].map(|code| code.get(at).copied().unwrap_or(Formula::FALSE));
            let differ = self.xor(a, b)?;
            let digit = self.xor(differ, carry)?;
            carry = self.majority(a, b, carry)?;
            Ok(digit)
        };
        (0..width).map(digit).collect()
    }

    /// It mentions `last` once, so that a chain of these stays short when it is written out.
    fn majority(&mut self, a: Formula, b: Formula, last: Formula) -> Outcome<Formula> {
        if a.min(b) <= Formula::TRUE {
            return match a.min(b) {
                Formula::TRUE => self.or(a.max(b), last),
                _ => self.and(a.max(b), last),
            };
        }
        let (both, either) = (self.and(a, b)?, self.or(a, b)?);
        let carried = self.and(either, last)?;
        self.or(both, carried)
    }

    /// For codes of one width.
    pub(super) fn equal_bits(&mut self, a: &[Formula], b: &[Formula]) -> Outcome<Formula> {
        a.iter().zip(b).try_fold(Formula::TRUE, |all, (&a, &b)| {
            let same = self.iff(a, b)?;
            self.and(all, same)
        })
    }

    /// For codes of one width.
    pub(super) fn less_bits(&mut self, a: &[Formula], b: &[Formula]) -> Outcome<Formula> {
        a.iter().zip(b).try_fold(Formula::FALSE, |less, (&a, &b)| {
            let unset = self.not(a)?;
            self.majority(unset, b, less)
        })
    }

    /// Joins `parts` pair by pair, which keeps a sum short when it is written out.
    pub(super) fn balanced<T>(
        &mut self,
        mut parts: Vec<T>,
        join: impl Fn(&mut Self, T, T) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        while parts.len() > 1 {
            let mut rest = std::mem::take(&mut parts).into_iter();
            while let Some(first) = rest.next() {
                parts.push(match rest.next() {
                    Some(second) => join(self, first, second)?,
                    None => first,
                });
            }
        }
        Ok(parts.pop())
    }
}
