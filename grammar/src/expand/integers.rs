//! Exact arithmetic on numbers that depend on signals. Each has as many bits as its range needs.

use ltlf_problem::Formula;

use super::evaluator::{Evaluator, Outcome};
use super::gates::{constant, constant_bits};
use super::operators::{Operand, calculate};
use super::term::{Term, width};
use super::value::Value;
use crate::diagnostic::Code;
use crate::diagnostic::wording::{count, quote};
use crate::limits::PRODUCT;
use crate::syntax::operator::{BinaryOp, Comparison};
use crate::syntax::tree::ExprId;

/// A division by a constant with no more quotients than this tries them in turn, at any size.
const FEW_QUOTIENTS: i64 = 4;

impl Evaluator<'_> {
    pub(super) fn add_term(&mut self, term: Term) -> Outcome<Value> {
        self.spend(4 + term.code.len())?;
        let position = self.terms.len() as u32;
        let value = match term.labels.is_empty() {
            true => Value::Integer(position),
            false => Value::Named(position),
        };
        self.terms.push(term);
        Ok(value)
    }

    pub(super) fn term(&self, value: Value) -> Option<&Term> {
        match value {
            Value::Integer(at) | Value::Named(at) => Some(&self.terms[at as usize]),
            _ => None,
        }
    }

    pub(super) fn as_integer(&self, (id, value): Operand) -> Outcome<Term> {
        match value {
            Value::Number(number) => Ok(Term::constant(number)),
            Value::Integer(at) => Ok(self.terms[at as usize].clone()),
            _ => Err(self.mismatch(id, "a number", value)),
        }
    }

    /// `a op b`, where at least one depends on signals.
    pub(super) fn arithmetic(
        &mut self,
        id: ExprId,
        op: BinaryOp,
        a: Operand,
        b: Operand,
    ) -> Outcome<Value> {
        let (x, y) = (self.as_integer(a)?, self.as_integer(b)?);
        let is_next = x.is_next || y.is_next;
        let result = match op {
            BinaryOp::Add => self.plus(id, x, y)?,
            BinaryOp::Subtract => {
                let negative = self.negated(id, &y)?;
                self.plus(id, x, negative)?
            }
            BinaryOp::Multiply => self.times(id, &x, &y)?,
            _ if (y.low..=y.high).contains(&0) => {
                let message = match y.low == y.high {
                    true => "this divides by zero".to_owned(),
                    false => format!(
                        "this may divide by zero: {} is {}",
                        quote(self.text(b.0)),
                        y.range()
                    ),
                };
                return Err(self.mistake_with_values(Code::Arithmetic, id, &message));
            }
            _ => self.divided(id, op, &x, &y)?,
        };
        self.add_term(Term { is_next, ..result })
    }

    /// The sum of `terms`, which is a plain number if they all are.
    pub(super) fn sum(&mut self, id: ExprId, terms: Vec<Term>) -> Outcome<Value> {
        let is_plain = terms
            .iter()
            .all(|term| term.code.is_empty() && !term.is_next);
        match self.balanced(terms, |this, a, b| this.plus(id, a, b))? {
            Some(sum) if !is_plain => self.add_term(sum),
            sum => Ok(Value::Number(sum.map_or(0, |sum| sum.low))),
        }
    }

    /// 1 if `formula` holds, and otherwise 0.
    pub(super) fn indicator(&self, formula: Formula) -> Term {
        match Value::Formula(formula).as_truth() {
            Some(holds) => Term::constant(holds.into()),
            None => Term {
                is_next: self.facts[formula.index()].uses_next,
                ..Term::new(0, 1, vec![formula])
            },
        }
    }

    pub(super) fn compare(&mut self, op: Comparison, a: &Term, b: &Term) -> Outcome<Formula> {
        let (holds, is_wanted) = match op {
            Comparison::Equal => (self.equal_terms(a, b)?, true),
            Comparison::NotEqual => (self.equal_terms(a, b)?, false),
            Comparison::Less => (self.less(a, b)?, true),
            Comparison::GreaterOrEqual => (self.less(a, b)?, false),
            Comparison::Greater => (self.less(b, a)?, true),
            Comparison::LessOrEqual => (self.less(b, a)?, false),
        };
        if is_wanted {
            Ok(holds)
        } else {
            self.not(holds)
        }
    }

    fn equal_terms(&mut self, a: &Term, b: &Term) -> Outcome<Formula> {
        if a.high < b.low || b.high < a.low {
            return Ok(Formula::FALSE);
        }
        let base = if a.size() < b.size() { b.low } else { a.low };
        let width = width(a.low.min(b.low), a.high.max(b.high));
        let (a, b) = (self.above(a, base, width)?, self.above(b, base, width)?);
        self.equal_bits(&a, &b)
    }

    fn less(&mut self, a: &Term, b: &Term) -> Outcome<Formula> {
        if a.high < b.low || b.high <= a.low {
            return Ok(constant(a.high < b.low));
        }
        let base = a.low.min(b.low);
        let width = width(base, a.high.max(b.high));
        let (a, b) = (self.above(a, base, width)?, self.above(b, base, width)?);
        self.less_bits(&a, &b)
    }

    /// The low `width` bits of `term - base`.
    fn above(&mut self, term: &Term, base: impl Into<i128>, width: usize) -> Outcome<Vec<Formula>> {
        let offset = constant_bits(i128::from(term.low) - base.into(), width);
        self.add_bits(&term.code, &offset, width)
    }

    /// The least and the greatest of `ends`, and the bits that the numbers between them need.
    fn span_of(&self, id: ExprId, ends: &[Option<i64>]) -> Outcome<(i64, i64, usize)> {
        match (ends.iter().min(), ends.iter().max()) {
            (Some(&Some(low)), Some(&Some(high))) => Ok((low, high, width(low, high))),
            _ => {
                let message = "this overflows: the result may not fit in 64 bits";
                Err(self.mistake_with_values(Code::Arithmetic, id, message))
            }
        }
    }

    fn plus(&mut self, id: ExprId, a: Term, b: Term) -> Outcome<Term> {
        let ends = [a.low.checked_add(b.low), a.high.checked_add(b.high)];
        let (low, high, width) = self.span_of(id, &ends)?;
        Ok(Term {
            is_next: a.is_next || b.is_next,
            ..Term::new(low, high, self.add_bits(&a.code, &b.code, width)?)
        })
    }

    fn negated(&mut self, id: ExprId, a: &Term) -> Outcome<Term> {
        let (low, high, width) = self.span_of(id, &[a.low.checked_neg(), a.high.checked_neg()])?;
        let code = self.above(a, a.low, width)?.into_iter();
        let inverted = code.map(|bit| self.not(bit)).collect::<Outcome<Vec<_>>>()?;
        let size = constant_bits(i128::from(high) - i128::from(low) + 1, width);
        Ok(Term::new(
            low,
            high,
            self.add_bits(&inverted, &size, width)?,
        ))
    }

    fn times(&mut self, id: ExprId, a: &Term, b: &Term) -> Outcome<Term> {
        if a.size() < b.size() {
            return self.times(id, b, a);
        } else if b.size() > 1 {
            self.limit_pairs(id, a, b)?;
        }
        let corners = [a.low, a.high].map(|x| [b.low, b.high].map(|y| x.checked_mul(y)));
        let (low, high, width) = self.span_of(id, corners.as_flattened())?;
        // With `a` as `a.low + x` and `b` as `b.low + y`, there is a row for each bit of a code.
        let start = i128::from(a.low) * i128::from(b.low) - i128::from(low);
        let mut rows = vec![constant_bits(start, width)];
        let (a_low, b_low) = (
            constant_bits(a.low.into(), width),
            constant_bits(b.low.into(), width),
        );
        for (x, y) in [(&a.code, &b.code), (&a.code, &b_low), (&b.code, &a_low)] {
            for (shift, &bit) in y
                .iter()
                .enumerate()
                .filter(|(_, bit)| **bit != Formula::FALSE)
            {
                let shifted = std::iter::repeat_n(&Formula::FALSE, shift)
                    .chain(x)
                    .take(width);
                rows.push(
                    shifted
                        .map(|&other| self.and(other, bit))
                        .collect::<Outcome<_>>()?,
                );
            }
        }
        rows.retain(|row| row.iter().any(|&bit| bit != Formula::FALSE));
        let sum = self.balanced(rows, |this, a, b| this.add_bits(&a, &b, width))?;
        Ok(Term::new(
            low,
            high,
            self.add_bits(&sum.unwrap_or_default(), &[], width)?,
        ))
    }

    fn limit_pairs(&self, id: ExprId, a: &Term, b: &Term) -> Outcome<()> {
        if a.size().saturating_mul(b.size()) <= PRODUCT as u64 {
            return Ok(());
        }
        let message = format!(
            "the two sides are {} and {}, which is more than the limit of {} of values",
            a.range(),
            b.range(),
            count(PRODUCT, "pair")
        );
        Err(self.mistake_with_values(Code::LimitExceeded, id, &message))
    }

    /// `a / b` or `a % b`, where `b` is never zero.
    fn divided(&mut self, id: ExprId, op: BinaryOp, a: &Term, b: &Term) -> Outcome<Term> {
        if op == BinaryOp::Modulo && b.size() == 1 && b.low > 0 {
            let (first, last) = (a.low.div_euclid(b.low), a.high.div_euclid(b.low));
            if first < last && last.saturating_sub(first) < FEW_QUOTIENTS {
                return self.wrapped(a, b.low, first..=last);
            }
        }
        self.limit_pairs(id, a, b)?;
        let (a_width, b_width) = (width(a.low, a.high), width(b.low, b.high));
        let mut table = vec![None; 1 << (a_width + b_width)];
        let mut results = Vec::new();
        for (row, y) in (b.low..=b.high).enumerate() {
            for (column, x) in (a.low..=a.high).enumerate() {
                table[row << a_width | column] = calculate(op, x, y);
                results.push(table[row << a_width | column]);
            }
        }
        self.spend(table.len())?;
        let (low, high, width) = self.span_of(id, &results)?;
        let code = [
            self.above(a, a.low, a_width)?,
            self.above(b, b.low, b_width)?,
        ]
        .concat();
        let bit = |at: usize| {
            let of = |result: &Option<i64>| Some(constant((*result)?.abs_diff(low) >> at & 1 == 1));
            self.choose(&code, table.iter().map(of).collect())
        };
        Ok(Term::new(
            low,
            high,
            (0..width).map(bit).collect::<Outcome<_>>()?,
        ))
    }

    /// `a % modulus`, whose quotient is one of `quotients`.
    fn wrapped(
        &mut self,
        a: &Term,
        modulus: i64,
        quotients: std::ops::RangeInclusive<i64>,
    ) -> Outcome<Term> {
        let width = width(0, modulus - 1);
        let start = i128::from(*quotients.start()) * i128::from(modulus);
        let mut code = self.above(a, start, width)?;
        for threshold in quotients.skip(1).map(|quotient| quotient * modulus) {
            let is_below = self.less(a, &Term::constant(threshold))?;
            for (bit, reduced) in code.iter_mut().zip(self.above(a, threshold, width)?) {
                *bit = self.if_else(is_below, *bit, reduced)?;
            }
        }
        Ok(Term::new(0, modulus - 1, code))
    }
}
