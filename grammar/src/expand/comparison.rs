//! `==`, `<` and their kin, on whatever can be compared.

use std::mem::discriminant;

use ltlf_problem::{Formula, Node};

use super::Stop;
use super::evaluator::{Evaluator, Outcome};
use super::gates::constant;
use super::operators::Operand;
use super::term::Term;
use super::value::Value;
use crate::diagnostic::wording::{count, excerpt, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::operator::{BinaryOp, Comparison};
use crate::syntax::tree::{Expr, ExprId};

impl Evaluator<'_> {
    /// `a op b`. If it uses `NEXT`, it is false in the last step.
    pub(super) fn comparison(
        &mut self,
        id: ExprId,
        op: Comparison,
        a: Operand,
        b: Operand,
    ) -> Outcome<Formula> {
        let holds = match (op, a.1, b.1) {
            (_, Value::Number(a), Value::Number(b)) => return Ok(constant(op.holds(a, b))),
            (Comparison::Equal, ..) => self.equal(id, a, b)?,
            (Comparison::NotEqual, ..) => {
                let equal = self.equal(id, a, b)?;
                self.add(Node::Not(equal))?
            }
            _ => {
                let (a, b) = (self.as_integer(a)?, self.as_integer(b)?);
                self.compare(op, &a, &b)?
            }
        };
        let is_next = [a.1, b.1, Value::Formula(holds)].map(|value| self.uses_next(value));
        self.needing_next_if(is_next.contains(&true), holds)
    }

    /// `a IN set`
    pub(super) fn member(&mut self, id: ExprId, a: Operand, set: Operand) -> Outcome<Formula> {
        let elements = self.as_set(set.0, set.1)?;
        // Terms sort last.
        if !a.1.is_term() && !elements.last().is_some_and(|last| last.is_term()) {
            return Ok(constant(elements.binary_search(&a.1).is_ok()));
        }
        let mut holds = Formula::FALSE;
        for &element in elements.iter() {
            let equal = self.equal(id, a, (set.0, element))?;
            holds = self.or(holds, equal)?;
        }
        let is_next = elements
            .iter()
            .chain([&a.1])
            .any(|&value| self.uses_next(value));
        self.needing_next_if(is_next, holds)
    }

    fn equal(&mut self, id: ExprId, a: Operand, b: Operand) -> Outcome<Formula> {
        let (a, b) = if a.1 <= b.1 { (a, b) } else { (b, a) };
        let is_bus = |value| self.array(value).is_none_or(|array| array.is_bus());
        match (a.1, b.1) {
            (Value::Formula(x), Value::Formula(y))
                if self.uses_next(a.1) || self.uses_next(b.1) =>
            {
                self.add(Node::Iff(x, y))
            }
            (Value::Formula(_), Value::Formula(_))
                if !self.in_guard && a.1.as_truth().and(b.1.as_truth()).is_none() =>
            {
                // syfco would compare the two as text, which nobody who writes this means.
                Err(self.incomparable(
                    id,
                    "formulas are compared with `<->`, not with `==` or `!=`",
                ))
            }
            (Value::Formula(_) | Value::Array(_), Value::Variant { item, index })
                if is_bus(a.1) =>
            {
                let bits = self.flattened(a.1)?.unwrap_or_default();
                self.has_variant(id, &bits, item, index)
            }
            (Value::Formula(_) | Value::Array(_), Value::Array(_)) => self.equal_arrays(id, a, b),
            (Value::Number(_) | Value::Integer(_), Value::Integer(_)) => {
                let (x, y) = (self.as_integer(a)?, self.as_integer(b)?);
                self.warn_if_never_equal(id, a, (b.0, &y));
                self.compare(Comparison::Equal, &x, &y)
            }
            (Value::Label { .. }, Value::Named(at)) => {
                let term = self.terms[at as usize].clone();
                self.has_label(&term, a.1)?.ok_or_else(|| {
                    let (signal, label) = (quote(self.text(b.0)), quote(self.label_name(a.1)));
                    self.incomparable(
                        id,
                        format!("{signal} is never {label}: {}", self.values_of(&term)),
                    )
                })
            }
            (Value::Named(x), Value::Named(y)) => {
                let [x, y] = [x, y].map(|at| self.terms[at as usize].clone());
                self.equal_names(&x, &y)?.ok_or_else(|| {
                    let (a, b) = (quote(self.text(a.0)), quote(self.text(b.0)));
                    self.incomparable(id, format!("{a} and {b} have no value in common"))
                })
            }
            (x, y) if discriminant(&x) == discriminant(&y) => Ok(constant(x == y)),
            (x, y) => {
                let mut message = format!("cannot compare {} with {}", self.kind(y), self.kind(x));
                if let (Value::Named(_), Some(term)) = (y, self.term(y)) {
                    message += &format!("; {}", self.values_of(term));
                }
                Err(self.incomparable(id, message))
            }
        }
    }

    #[cold]
    pub(super) fn incomparable(&self, id: ExprId, message: impl Into<String>) -> Stop {
        self.mistake(Code::TypeMismatch, self.span(id), message)
    }

    /// Element by element. A single signal counts as a bus of one bit.
    fn equal_arrays(&mut self, id: ExprId, a: Operand, b: Operand) -> Outcome<Formula> {
        let mut side = |value: Value| match self.array(value) {
            Some(array) => Ok((self.elements(&array)?, array.noun())),
            None => Ok((vec![value], "bit")),
        };
        let ((left, left_noun), (right, right_noun)) = (side(a.1)?, side(b.1)?);
        if (left.len(), left_noun) != (right.len(), right_noun) {
            let (left, right) = (count(left.len(), left_noun), count(right.len(), right_noun));
            return Err(self.incomparable(id, format!("cannot compare {left} with {right}")));
        }
        let pairs = left.into_iter().zip(right).map(|pair| match pair {
            (Value::Formula(x), Value::Formula(y)) => self.add(Node::Iff(x, y)),
            (x, y) => self.comparison(id, Comparison::Equal, (a.0, x), (b.0, y)),
        });
        let pairs = pairs.collect::<Outcome<Vec<_>>>()?;
        self.join(BinaryOp::And, pairs)
    }

    /// `None` if `label` is none of the values of `term`.
    fn has_label(&mut self, term: &Term, label: Value) -> Outcome<Option<Formula>> {
        self.spend(term.labels.len() / 8)?;
        let position = term.labels.iter().position(|&own| own == label);
        let is_at = |at| self.compare(Comparison::Equal, term, &Term::constant(at as i64));
        position.map(is_at).transpose()
    }

    /// `None` if they have no value in common.
    fn equal_names(&mut self, a: &Term, b: &Term) -> Outcome<Option<Formula>> {
        if a.labels == b.labels {
            return self.compare(Comparison::Equal, a, b).map(Some);
        }
        let mut equal = None;
        for &label in a.labels.iter() {
            if let (Some(a), Some(b)) = (self.has_label(a, label)?, self.has_label(b, label)?) {
                let both = self.and(a, b)?;
                equal = Some(self.or(equal.unwrap_or(Formula::FALSE), both)?);
            }
        }
        Ok(equal)
    }

    pub(super) fn values_of(&self, term: &Term) -> String {
        let names: Vec<&str> = term.labels.iter().map(|&l| self.label_name(l)).collect();
        format!("its values are {}", excerpt(&names.join(", ")))
    }

    /// A number that a variable takes on its way through a range, as `i + 1` does, may well be
    /// outside at either end. One that is written down is a slip.
    fn warn_if_never_equal(
        &mut self,
        id: ExprId,
        number: Operand,
        (signal, term): (ExprId, &Term),
    ) {
        let Value::Number(value) = number.1 else {
            return;
        };
        if (term.low..=term.high).contains(&value) {
            return;
        }
        let item = self.frame.item;
        let written = self.span(number.0).range();
        let mut variables = item.scopes.mentions.iter().filter(|m| m.binder.is_some());
        let is_signal = matches!(
            item.tree[item.tree.unbracketed(signal)],
            Expr::Name | Expr::Index { .. } | Expr::Call { .. }
        );
        if is_signal && !variables.any(|variable| written.contains(&variable.span.start())) {
            let message = format!(
                "{} is never {value}: it is {}",
                quote(self.text(signal)),
                term.range()
            );
            self.warn(Diagnostic::new(Code::NeverEqual, self.span(id), message));
        }
    }
}
