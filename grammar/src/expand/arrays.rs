//! Buses and arrays: their elements, by a number or by a signal.

use std::ops::Range;
use std::rc::Rc;

use ltlf_problem::Formula;

use super::evaluator::{Evaluator, Outcome};
use super::layout::{Array, Declared, Source};
use super::term::Term;
use super::value::Value;
use crate::diagnostic::Code;
use crate::diagnostic::wording::quote;
use crate::syntax::Span;
use crate::syntax::tree::ExprId;

impl Evaluator<'_> {
    pub(super) fn array(&self, value: Value) -> Option<Rc<Array>> {
        match value {
            Value::Array(at) => Some(Rc::clone(&self.arrays[at as usize])),
            _ => None,
        }
    }

    fn add_array(&mut self, indices: Range<u32>, source: Source) -> Outcome<Value> {
        self.spend(8)?;
        self.arrays.push(Rc::new(Array { indices, source }));
        Ok(Value::Array(self.arrays.len() as u32 - 1))
    }

    /// An array like `model`, with other `elements`.
    pub(super) fn listed(&mut self, model: &Array, elements: Vec<Value>) -> Outcome<Value> {
        self.add_array(model.indices.clone(), Source::Listed(elements))
    }

    /// The part `name` of a declaration, which has `depth` indices.
    pub(super) fn part(
        &mut self,
        declared: &Rc<Declared>,
        name: &str,
        depth: usize,
    ) -> Outcome<Value> {
        let layout = &declared.layout;
        let bits = layout.width.filter(|_| depth == layout.dimensions.len());
        let indices = match (layout.dimensions.get(depth), bits, declared.range) {
            (Some(indices), ..) => indices.clone(),
            (None, Some(width), None) => 0..width,
            (None, Some(width), Some((low, high))) => {
                let bit =
                    |at| self.signal(&format!("{name}_{at}"), depth as u8 + 1, Span::default());
                let code = (0..width).map(bit).collect::<Outcome<_>>()?;
                return self.add_term(Term {
                    labels: Rc::clone(&declared.labels),
                    ..Term::new(low, high, code)
                });
            }
            (None, None, _) => {
                return self
                    .signal(name, depth as u8, Span::default())
                    .map(Value::Formula);
            }
        };
        let source = Source::Declared {
            declared: Rc::clone(declared),
            name: name.into(),
            depth,
        };
        self.add_array(indices, source)
    }

    fn element(&mut self, array: &Array, index: u32) -> Outcome<Value> {
        match &array.source {
            Source::Declared {
                declared,
                name,
                depth,
            } => self.part(declared, &format!("{name}_{index}"), depth + 1),
            Source::Listed(elements) => {
                self.spend(1)?;
                Ok(elements[(index - array.indices.start) as usize])
            }
        }
    }

    pub(super) fn elements(&mut self, array: &Array) -> Outcome<Vec<Value>> {
        array
            .indices
            .clone()
            .map(|at| self.element(array, at))
            .collect()
    }

    /// The formulas in a bus, in an array of buses or in a set; `None` if it holds anything else.
    pub(super) fn flattened(&mut self, value: Value) -> Outcome<Option<Vec<Formula>>> {
        let mut formulas = Vec::new();
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            self.spend(1)?;
            match (value, self.array(value)) {
                (Value::Formula(formula), _) => formulas.push(formula),
                (Value::Set(set), _) => pending.extend(self.sets.elements(set).iter().rev()),
                (_, Some(array)) => pending.extend(self.elements(&array)?.iter().rev()),
                _ => return Ok(None),
            }
        }
        Ok(Some(formulas))
    }

    /// `of[index]`
    pub(super) fn index(&mut self, id: ExprId, of: ExprId, index: ExprId) -> Outcome<Value> {
        let value = self.evaluate(of)?;
        let array = self
            .array(value)
            .ok_or_else(|| self.mismatch(of, "a bus", value))?;
        let position = self.evaluate(index)?;
        let fits = |at: i64| u32::try_from(at).is_ok_and(|at| array.indices.contains(&at));
        if let Value::Number(at) = position
            && fits(at)
        {
            return self.element(&array, at as u32);
        }
        let term = self.as_integer((index, position))?;
        if fits(term.low) && fits(term.high) {
            let choices = (term.low..=term.high).map(|at| self.element(&array, at as u32));
            let choices = choices.collect::<Outcome<Vec<_>>>()?;
            return self.select(&term, &choices);
        }
        let (Range { start, end }, noun) = (&array.indices, array.noun());
        let allowed = match end - start {
            0 => format!("which has no {noun}s"),
            1 => format!("whose only {noun} is {start}"),
            _ => format!("whose {noun}s are {start} to {}", end - 1),
        };
        let name = quote(&array.label().unwrap_or_else(|| self.text(of).to_owned()));
        let message = match position {
            Value::Number(at) => format!("index {at} is outside {name}, {allowed}"),
            _ => format!(
                "the index {} is {}, so it may be outside {name}, {allowed}",
                quote(self.text(index)),
                term.range()
            ),
        };
        Err(self.mistake_with_values(Code::IndexOutOfRange, id, &message))
    }

    /// The one of `choices`, which are all alike, that the code of `index` picks.
    fn select(&mut self, index: &Term, choices: &[Value]) -> Outcome<Value> {
        if let Some(first) = self.array(choices[0]) {
            let rows: Vec<Rc<Array>> = choices.iter().filter_map(|&row| self.array(row)).collect();
            let column = |at: u32| {
                let cells = rows.iter().map(|row| self.element(row, at));
                let cells = cells.collect::<Outcome<Vec<_>>>()?;
                self.select(index, &cells)
            };
            let elements = first.indices.clone().map(column).collect::<Outcome<_>>()?;
            return self.listed(&first, elements);
        }
        let pick = |this: &mut Self, bit: usize| {
            let formula = |&choice: &Value| match choice {
                Value::Formula(formula) => Some(formula),
                _ => Some(this.term(choice)?.code[bit]),
            };
            this.choose(&index.code, choices.iter().map(formula).collect())
        };
        let Some(first) = self.term(choices[0]).cloned() else {
            let picked = pick(self, 0)?;
            return self
                .needing_next_if(index.is_next, picked)
                .map(Value::Formula);
        };
        let code = (0..first.code.len())
            .map(|bit| pick(self, bit))
            .collect::<Outcome<_>>()?;
        self.add_term(Term {
            code,
            is_next: first.is_next || index.is_next,
            ..first
        })
    }
}
