//! The value of an expression or a name, as a few lines of text for a hover.

use std::fmt::{self, Write};

use ltlf_problem::{Brackets, SignalId};

use super::Environment;
use super::evaluator::{Evaluator, Outcome};
use super::value::Value;
use crate::bounded::Bounded;
use crate::diagnostic::wording::count;
use crate::names::spelling::{label, with_tlsf_operators};
use crate::options::Language;
use crate::syntax::tree::ExprId;
use crate::syntax::{Item, Span};

/// A hover has to be quick, so it gets far fewer steps than the file.
const STEPS: usize = 200_000;
const LONGEST: usize = 600;

impl<'a> Environment<'a> {
    /// What an expression of `item` expands to, with `X` weak and `X[!]` strong. `None` if it has
    /// errors, uses a local variable, or is too costly.
    pub(crate) fn describe(self, item: &'a Item, id: ExprId) -> Option<String> {
        self.describe_with(item, |evaluator| evaluator.evaluate(id))
    }

    /// The same for the name of the whole TLSF file that `item` has at `span`.
    pub(crate) fn describe_name(self, item: &'a Item, span: Span) -> Option<String> {
        self.describe_with(item, |evaluator| evaluator.global(item.text(span), span))
    }

    fn describe_with(
        self,
        item: &'a Item,
        evaluate: impl FnOnce(&mut Evaluator<'a>) -> Outcome<Value>,
    ) -> Option<String> {
        let mut evaluator = Evaluator::new(self, item, STEPS);
        let value = evaluate(&mut evaluator).ok()?;
        // Nobody wrote the bits of a number or the memory of the past, so nobody wants to read them.
        let is_lowered = !evaluator.terms.is_empty() || !evaluator.memories.is_empty();
        if matches!(value, Value::Formula(_))
            && (is_lowered || evaluator.facts.iter().any(|f| f.uses_next))
        {
            return None;
        }
        let mut out = Bounded::new(LONGEST);
        let ending = if evaluator.write(&mut out, value).is_ok() {
            ""
        } else {
            " …"
        };
        let text = out.into_string() + ending;
        Some(if self.language == Language::Tlsf {
            with_tlsf_operators(&text)
        } else {
            text
        })
    }
}

impl Evaluator<'_> {
    /// Each level of recursion writes something first, so the bound on `out` ends it.
    fn write(&self, out: &mut Bounded, value: Value) -> fmt::Result {
        match value {
            Value::Number(number) => write!(out, "{number}"),
            Value::Formula(formula) => {
                let name = |id: SignalId| {
                    let atom = &self.expansion.atoms[id.index()];
                    label(&atom.name, atom.indices)
                };
                write!(
                    out,
                    "{}",
                    self.expansion
                        .formulas
                        .display(formula, Brackets::Sparing, name)
                )
            }
            Value::Set(set) => {
                out.write_str("{")?;
                for (at, &element) in self.sets.elements(set).iter().enumerate() {
                    out.write_str(if at == 0 { "" } else { ", " })?;
                    self.write(out, element)?;
                }
                out.write_str("}")
            }
            Value::Array(at) => {
                let array = &self.arrays[at as usize];
                let size = count(array.indices.len(), array.noun());
                write!(
                    out,
                    "{} ({size})",
                    array.label().unwrap_or("an array".to_owned())
                )
            }
            Value::Variant { .. } | Value::Label { .. } => out.write_str(self.label_name(value)),
            Value::Integer(at) => write!(out, "a number, {}", self.terms[at as usize].range()),
            Value::Named(at) => write!(out, "a name; {}", self.values_of(&self.terms[at as usize])),
        }
    }
}
