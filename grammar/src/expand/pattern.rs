//! The `~` of TLSF, which takes a formula apart.

use ltlf_problem::{Formula, Node};

use super::evaluator::{Evaluator, Outcome};
use super::temporal::connective;
use super::value::Value;
use crate::diagnostic::Code;
use crate::syntax::tree::{Expr, ExprId};

/// Stands for every operand when the operators of two formulas are compared.
const ANY: Formula = Formula::TRUE;

impl Evaluator<'_> {
    /// Whether `value` has the form of `pattern`, whose variables are bound to its parts.
    pub(super) fn matches(&mut self, value: Value, pattern: ExprId) -> Outcome<bool> {
        let tree = &self.frame.item.tree;
        let mut pending = vec![(value, pattern)];
        while let Some((value, pattern)) = pending.pop() {
            self.spend(1)?;
            let (shape, parts) = match tree[pattern] {
                Expr::Wildcard => continue,
                Expr::Local(_) => {
                    self.bind(pattern, Some(value));
                    continue;
                }
                Expr::Paren(inner) => {
                    pending.push((value, inner));
                    continue;
                }
                Expr::Bool(holds) => (
                    Some(if holds { Node::True } else { Node::False }),
                    [None, None],
                ),
                Expr::Unary(op, operand) => (
                    self.formula_operator(op).map(|node| node(ANY)),
                    [Some(operand), None],
                ),
                Expr::Binary(op, left, right) => (
                    connective(op).map(|node| node(ANY, ANY)),
                    [Some(left), Some(right)],
                ),
                _ => (None, [None, None]),
            };
            let Some(shape) = shape else {
                let message = "a pattern has only names, `_`, `true`, `false` and operators of LTL";
                return Err(self.mistake(Code::TypeMismatch, self.span(pattern), message));
            };
            let Value::Formula(formula) = value else {
                return Ok(false);
            };
            let node = self.expansion.formulas[formula];
            if node.map(|_| ANY) != shape {
                return Ok(false);
            }
            pending.extend(
                node.operands()
                    .map(Value::Formula)
                    .zip(parts.into_iter().flatten()),
            );
        }
        Ok(true)
    }
}
