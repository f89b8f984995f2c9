//! Sets, ranges and big operators.

use super::evaluator::{Evaluator, Outcome};
use super::operators::Operand;
use super::term::Term;
use super::value::Value;
use crate::diagnostic::Code;
use crate::syntax::operator::{BigOp, BinaryOp};
use crate::syntax::scope::{Domain, bound_variable};
use crate::syntax::tree::{ExprId, ListId};

/// An element is copied, sorted and hashed.
const STEPS_PER_ELEMENT: usize = 2;

/// A big operator at work.
struct Fold {
    id: ExprId,
    op: BinaryOp,
    body: ExprId,
    is_count: bool,
    result: Option<Value>,
    /// The parts of a sum that depend on signals.
    terms: Vec<Term>,
    /// The elements of a union so far, which would be quadratic to merge one set at a time.
    elements: Vec<Value>,
}

impl Evaluator<'_> {
    fn add_set(&mut self, elements: Vec<Value>) -> Outcome<Value> {
        self.spend(STEPS_PER_ELEMENT * (2 + elements.len()))?;
        Ok(Value::Set(self.sets.add(elements)))
    }

    pub(super) fn set_literal(&mut self, elements: ListId) -> Outcome<Value> {
        let elements = self.frame.item.tree.list(elements).iter();
        let values = elements
            .map(|&element| self.evaluate(element))
            .collect::<Outcome<_>>()?;
        self.add_set(values)
    }

    /// `{first, second .. last}`
    pub(super) fn range(
        &mut self,
        id: ExprId,
        first: ExprId,
        second: Option<ExprId>,
        last: ExprId,
    ) -> Outcome<Value> {
        let mut number = |id| self.number(id).map(i128::from);
        let first = number(first)?;
        let stride = second.map_or(Ok(first + 1), &mut number)? - first;
        let last = number(last)?;
        if stride == 0 {
            let message = "this range never ends: its first two elements are equal";
            return Err(self.mistake_with_values(Code::Arithmetic, id, message));
        }
        let length = (((last - first) * stride.signum()).div_euclid(stride.abs()) + 1).max(0);
        self.spend(usize::try_from(length).unwrap_or(usize::MAX))?;
        self.add_set(
            (0..length)
                .map(|n| Value::Number((first + n * stride) as i64))
                .collect(),
        )
    }

    pub(super) fn combine_sets(&mut self, op: BinaryOp, a: Operand, b: Operand) -> Outcome<Value> {
        let (a, b) = (self.as_set(a.0, a.1)?, self.as_set(b.0, b.1)?);
        self.spend(a.len() + b.len())?;
        let keep =
            |element: &Value| b.binary_search(element).is_ok() == (op == BinaryOp::Intersection);
        self.add_set(match op {
            BinaryOp::Union => [&a[..], &b[..]].concat(),
            _ => a.iter().copied().filter(keep).collect(),
        })
    }

    pub(super) fn big(
        &mut self,
        id: ExprId,
        op: BigOp,
        ranges: ListId,
        body: ExprId,
    ) -> Outcome<Value> {
        let is_count = op == BigOp::Count;
        let (op, neutral) = match op {
            BigOp::And => (BinaryOp::And, Some(Value::truth(true))),
            BigOp::Or => (BinaryOp::Or, Some(Value::truth(false))),
            BigOp::Sum | BigOp::Count => (BinaryOp::Add, Some(Value::Number(0))),
            BigOp::Product => (BinaryOp::Multiply, Some(Value::Number(1))),
            BigOp::Union => (BinaryOp::Union, None),
            BigOp::Intersection => (BinaryOp::Intersection, None),
        };
        let mut fold = Fold {
            id,
            op,
            body,
            is_count,
            result: None,
            terms: Vec::new(),
            elements: Vec::new(),
        };
        self.for_each(self.frame.item.tree.list(ranges), &mut fold)?;
        if op == BinaryOp::Union {
            return self.add_set(fold.elements);
        } else if !fold.terms.is_empty() {
            let rest = fold.result.map(|rest| self.as_integer((body, rest)));
            fold.terms.extend(rest.transpose()?);
            return self.sum(id, fold.terms);
        }
        let message = "an intersection of no sets has no value";
        fold.result
            .or(neutral)
            .ok_or_else(|| self.mistake_with_values(Code::Arithmetic, id, message))
    }

    /// Folds in the body for each choice of the variables of `ranges`.
    fn for_each(&mut self, ranges: &[ExprId], fold: &mut Fold) -> Outcome<()> {
        let Some((&range, inner)) = ranges.split_first() else {
            return self.fold_in(fold);
        };
        let Some((variable, domain)) = bound_variable(&self.frame.item.tree, range) else {
            let message = "expected a range such as `0 <= i < n` or `i IN set`";
            return Err(self.mistake(Code::Syntax, self.span(range), message));
        };
        for value in self.domain(domain)? {
            self.bind(variable, Some(value));
            self.nested(range, |this| this.for_each(inner, fold))?;
        }
        self.bind(variable, None);
        Ok(())
    }

    fn domain(&mut self, domain: Domain) -> Outcome<Box<dyn Iterator<Item = Value>>> {
        Ok(match domain {
            Domain::Set(set) => {
                let elements = self.set(set)?;
                Box::new((0..elements.len()).map(move |at| elements[at]))
            }
            Domain::Between { low, high } => {
                let first = i128::from(self.number(low.0)?) + i128::from(low.1);
                let last = i128::from(self.number(high.0)?) - i128::from(high.1);
                Box::new((first..=last).map(|number| Value::Number(number as i64)))
            }
        })
    }

    fn fold_in(&mut self, fold: &mut Fold) -> Outcome<()> {
        let (body, value) = (fold.body, self.evaluate(fold.body)?);
        match (fold.op, fold.result) {
            (BinaryOp::Union, _) => {
                let elements = self.as_set(body, value)?;
                self.spend(STEPS_PER_ELEMENT * elements.len())?;
                fold.elements.extend(elements.iter());
            }
            _ if fold.is_count => fold
                .terms
                .push(self.indicator(self.as_formula(body, value)?)),
            (BinaryOp::Add, _) if value.is_term() => {
                fold.terms.push(self.as_integer((body, value))?)
            }
            (op, Some(before)) => {
                fold.result = Some(self.apply_binary(fold.id, op, (body, before), (body, value))?)
            }
            (op, None) => {
                match op {
                    BinaryOp::And | BinaryOp::Or => _ = self.as_formula(body, value)?,
                    BinaryOp::Intersection => _ = self.as_set(body, value)?,
                    _ => _ = self.as_integer((body, value))?,
                }
                fold.result = Some(value);
            }
        }
        Ok(())
    }
}
