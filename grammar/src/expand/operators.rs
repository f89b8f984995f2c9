//! Unary and binary operators: which kinds of value each takes, arithmetic and comparisons.

use super::evaluator::{Evaluator, Outcome};
use super::value::Value;
use crate::diagnostic::Code;
use crate::syntax::operator::{BinaryOp, UnaryOp};
use crate::syntax::tree::{Expr, ExprId};

/// An expression and its value.
pub(super) type Operand = (ExprId, Value);

impl Evaluator<'_> {
    pub(super) fn unary(&mut self, id: ExprId, op: UnaryOp, operand: ExprId) -> Outcome<Value> {
        let value = self.evaluate(operand)?;
        self.apply_unary(id, op, (operand, value))
    }

    // Kept out of `unary`, whose frame is on the stack once for each level of nesting.
    #[inline(never)]
    fn apply_unary(
        &mut self,
        id: ExprId,
        op: UnaryOp,
        (operand, value): Operand,
    ) -> Outcome<Value> {
        match (op, self.formula_operator(op)) {
            (UnaryOp::Always, _) => {
                return self
                    .always(self.as_formula(operand, value)?)
                    .map(Value::Formula);
            }
            (_, Some(node)) => {
                return self
                    .add(node(self.as_formula(operand, value)?))
                    .map(Value::Formula);
            }
            _ if op.is_past() => {
                return self
                    .past(op, self.as_formula(operand, value)?)
                    .map(Value::Formula);
            }
            (UnaryOp::Negate, _) => {
                let zero = (operand, Value::Number(0));
                return self.apply_binary(id, BinaryOp::Subtract, zero, (operand, value));
            }
            (UnaryOp::Count, _) => {
                let bits = self
                    .flattened(value)?
                    .ok_or_else(|| self.mismatch(operand, "a bus", value))?;
                return self.sum(
                    id,
                    bits.into_iter().map(|bit| self.indicator(bit)).collect(),
                );
            }
            (UnaryOp::SizeOf, _) => {
                let array = self
                    .array(value)
                    .ok_or_else(|| self.mismatch(operand, "a bus", value))?;
                return Ok(Value::Number(array.indices.len() as i64));
            }
            _ => {}
        }
        let elements = self.as_set(operand, value)?;
        match (op, elements.first(), elements.last()) {
            (UnaryOp::Size, ..) => Ok(Value::Number(elements.len() as i64)),
            (UnaryOp::Min, Some(&least), Some(Value::Number(_))) => Ok(least),
            (_, _, Some(&greatest @ Value::Number(_))) => Ok(greatest),
            (_, _, Some(_)) => Err(self.mistake(
                Code::TypeMismatch,
                self.span(operand),
                "expected a set of numbers",
            )),
            _ => Err(self.mistake_with_values(
                Code::Arithmetic,
                id,
                "an empty set has no least or greatest element",
            )),
        }
    }

    /// Evaluates a binary operation. Chains lean to the left, so that side is a loop.
    pub(super) fn chain(&mut self, id: ExprId) -> Outcome<Value> {
        let tree = &self.frame.item.tree;
        let mut links = Vec::new();
        let mut leftmost = id;
        loop {
            leftmost = match tree[leftmost] {
                Expr::Paren(inner) => inner,
                Expr::Binary(op, left, right) => {
                    links.push((leftmost, op, left, right));
                    left
                }
                _ => break,
            };
            self.spend(1)?;
        }
        let mut value = self.evaluate(leftmost)?;
        for (id, op, left, right) in links.into_iter().rev() {
            value = match (op, value.as_truth().filter(|_| self.in_guard)) {
                (BinaryOp::And, Some(false)) | (BinaryOp::Or, Some(true)) => value,
                (BinaryOp::Implies, Some(false)) => Value::truth(true),
                (BinaryOp::Match, _) => Value::truth(self.matches(value, right)?),
                _ => {
                    let second = self.evaluate(right)?;
                    self.apply_binary(id, op, (left, value), (right, second))?
                }
            };
        }
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn apply_binary(
        &mut self,
        id: ExprId,
        op: BinaryOp,
        a: Operand,
        b: Operand,
    ) -> Outcome<Value> {
        use BinaryOp::*;
        match op {
            Compare(op) => self.comparison(id, op, a, b).map(Value::Formula),
            Member => self.member(id, a, b).map(Value::Formula),
            Union | Intersection | Difference => self.combine_sets(op, a, b),
            Add | Subtract | Multiply | Divide | Modulo => {
                let (Value::Number(a), Value::Number(b)) = (a.1, b.1) else {
                    return self.arithmetic(id, op, a, b);
                };
                calculate(op, a, b).map(Value::Number).ok_or_else(|| {
                    let message = match b {
                        0 => "this divides by zero",
                        _ => "this overflows: the result does not fit in 64 bits",
                    };
                    self.mistake_with_values(Code::Arithmetic, id, message)
                })
            }
            _ => {
                let (a, b) = (self.as_formula(a.0, a.1)?, self.as_formula(b.0, b.1)?);
                self.connect(op, a, b).map(Value::Formula)
            }
        }
    }
}

/// Division rounds down, so a remainder has the sign of its divisor: `(0 - 1) % 3` is 2.
pub(super) fn calculate(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    let rounds_up = || Some(a.checked_rem(b)? != 0 && (a < 0) != (b < 0));
    let number = match op {
        BinaryOp::Add => a.checked_add(b)?,
        BinaryOp::Subtract => a.checked_sub(b)?,
        BinaryOp::Multiply => a.checked_mul(b)?,
        BinaryOp::Divide => a.checked_div(b)? - i64::from(rounds_up()?),
        BinaryOp::Modulo => a.checked_rem(b)? + if rounds_up()? { b } else { 0 },
        _ => unreachable!("{op:?} takes no numbers"),
    };
    Some(number)
}
