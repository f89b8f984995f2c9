//! Operators on formulas, and how those that the solver lacks are spelt out.

use ltlf_problem::{Formula, Node};

use super::evaluator::{Evaluator, Outcome};
use super::value::Value;
use crate::diagnostic::Code;
use crate::diagnostic::wording::count;
use crate::limits::BOUND;
use crate::options::{Language, Next};
use crate::syntax::operator::{BinaryOp, UnaryOp};
use crate::syntax::tree::ExprId;

/// The node for `op`, if it has one of its own.
pub(super) fn connective(op: BinaryOp) -> Option<fn(Formula, Formula) -> Node> {
    Some(match op {
        BinaryOp::And => Node::And,
        BinaryOp::Or => Node::Or,
        BinaryOp::Implies => Node::Implies,
        BinaryOp::Iff => Node::Iff,
        BinaryOp::Until => Node::Until,
        BinaryOp::Release => Node::Release,
        BinaryOp::WeakUntil => Node::WeakUntil,
        _ => return None,
    })
}

impl Evaluator<'_> {
    /// The node for `op`, if it takes a formula.
    pub(super) fn formula_operator(&mut self, op: UnaryOp) -> Option<fn(Formula) -> Node> {
        Some(match op {
            UnaryOp::Not => Node::Not,
            UnaryOp::Next => self.plain_next(),
            UnaryOp::WeakNext => Node::WeakNext,
            UnaryOp::StrongNext => Node::StrongNext,
            UnaryOp::Eventually => Node::Eventually,
            UnaryOp::Always => Node::Always,
            _ => return None,
        })
    }

    pub(super) fn plain_next(&mut self) -> fn(Formula) -> Node {
        self.expansion.uses_plain_next = true;
        match self.environment.next {
            Next::Weak => Node::WeakNext,
            Next::Strong => Node::StrongNext,
        }
    }

    /// `a op b`, for a Boolean or temporal operator.
    pub(super) fn connect(&mut self, op: BinaryOp, a: Formula, b: Formula) -> Outcome<Formula> {
        let node = match connective(op) {
            Some(node) => node(a, b),
            None if op.is_past() => return self.past_of_two(op, a, b),
            None if op == BinaryOp::Xor => Node::Not(self.add(Node::Iff(a, b))?),
            // `a M b`
            None => Node::Until(b, self.add(Node::And(a, b))?),
        };
        self.add(node)
    }

    /// Joins `parts` with `op`, which is `And` or `Or`.
    pub(super) fn join(
        &mut self,
        op: BinaryOp,
        parts: impl IntoIterator<Item = Formula>,
    ) -> Outcome<Formula> {
        let mut parts = parts.into_iter();
        let neutral = if op == BinaryOp::And {
            Formula::TRUE
        } else {
            Formula::FALSE
        };
        let first = parts.next().unwrap_or(neutral);
        parts.try_fold(first, |joined, part| self.connect(op, joined, part))
    }

    /// `X[n] f` is `X … X f`, `F[1:2] f` is `X(f | X f)`, and `G[1:2] f` is `X(f & X f)`.
    /// Likewise `O[1:2] f` is `Y(f | Y f)`, and `H[1:2] f` is `Z(f & Z f)`.
    pub(super) fn bounded(
        &mut self,
        op: UnaryOp,
        strong: bool,
        bounds: (ExprId, ExprId),
        body: ExprId,
    ) -> Outcome<Value> {
        let (from, to) = (self.bound(bounds.0)?, self.bound(bounds.1)?);
        let is_universal = matches!(op, UnaryOp::Always | UnaryOp::Historically);
        if from > to {
            // Tools disagree on an empty `F`, and Spot on an empty `G` too.
            if is_universal && self.environment.language == Language::Tlsf {
                return Ok(Value::truth(true));
            }
            let message = format!("the range of steps from {from} to {to} is empty");
            return Err(self.mistake_with_values(Code::Arithmetic, bounds.1, &message));
        }
        let mut body = self.formula(body)?;
        if op == UnaryOp::Always {
            body = self.sparing_the_last_step(body)?;
        }
        let next = match (strong, op.is_past()) {
            (false, false) => self.plain_next(),
            _ => Node::StrongNext,
        };
        let join = if is_universal { Node::And } else { Node::Or };
        let mut formula = body;
        for step in (0..to).rev() {
            formula = match op {
                UnaryOp::Previous | UnaryOp::Once => self.past(UnaryOp::Previous, formula)?,
                _ if op.is_past() => self.past(UnaryOp::WeakPrevious, formula)?,
                _ => self.add(next(formula))?,
            };
            if step >= from {
                formula = self.add(join(body, formula))?;
            }
        }
        Ok(Value::Formula(formula))
    }

    fn bound(&mut self, id: ExprId) -> Outcome<usize> {
        let steps = self.number(id)?;
        let (code, message) = match usize::try_from(steps) {
            Ok(steps) if steps <= BOUND => {
                self.expansion.bounds.push((self.frame.item.id, id, steps));
                return Ok(steps);
            }
            _ if steps < 0 => (
                Code::Arithmetic,
                format!("a number of steps cannot be {steps}"),
            ),
            _ => (
                Code::LimitExceeded,
                format!(
                    "the bound {steps} is above the limit of {}",
                    count(BOUND, "step")
                ),
            ),
        };
        Err(self.mistake_with_values(code, id, &message))
    }
}
