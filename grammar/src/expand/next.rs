//! `NEXT` and `UNCHANGED`.
//!
//! What uses them is false in the last step, like `X[!]`, and carries a marker that says so. Under a
//! `G`, each conjunct with that marker is then rewritten to ask nothing of the last step.

use ltlf_problem::{Formula, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluator::{Evaluator, Outcome};
use super::gates::constant;
use super::operators::Operand;
use super::term::Term;
use super::value::Value;
use super::{Facts, Stop};
use crate::names::symbols::Builtin;
use crate::stack;
use crate::syntax::operator::{BinaryOp, Comparison};
use crate::syntax::tree::ExprId;

impl Evaluator<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[ExprId]) -> Outcome<Value> {
        let mut unchanged = Vec::new();
        for &id in arguments {
            let now = self.evaluate(id)?;
            let next = self.in_next_step((id, now))?;
            match builtin {
                Builtin::Next if arguments.len() == 1 => return Ok(next),
                Builtin::Next => return Err(Stop::Reported),
                Builtin::Unchanged => {
                    unchanged.push(self.comparison(id, Comparison::Equal, (id, next), (id, now))?)
                }
            }
        }
        if unchanged.is_empty() {
            return Err(Stop::Reported);
        }
        self.join(BinaryOp::And, unchanged).map(Value::Formula)
    }

    fn in_next_step(&mut self, (id, value): Operand) -> Outcome<Value> {
        if let Some(array) = self.array(value) {
            let elements = self.elements(&array)?.into_iter();
            let next = elements.map(|element| self.in_next_step((id, element)));
            let next = next.collect::<Outcome<_>>()?;
            return self.listed(&array, next);
        }
        let term = self.term(value).cloned();
        let mut next = |bit: Formula| match bit <= Formula::TRUE {
            true => Ok(bit),
            false => self.add(Node::StrongNext(bit)),
        };
        match (value, term) {
            (_, Some(term)) => {
                let code = term
                    .code
                    .iter()
                    .map(|&bit| next(bit))
                    .collect::<Outcome<_>>()?;
                self.add_term(Term {
                    code,
                    is_next: true,
                    ..term
                })
            }
            (Value::Formula(formula), _) => {
                let formula = next(formula)?;
                self.needing_next_if(true, formula).map(Value::Formula)
            }
            (Value::Set(_), _) => Err(self.mismatch(id, "a signal, a formula or a number", value)),
            _ => Ok(value),
        }
    }

    pub(super) fn uses_next(&self, value: Value) -> bool {
        match value {
            Value::Formula(formula) => self.facts[formula.index()].uses_next,
            _ => self.term(value).is_some_and(|term| term.is_next),
        }
    }

    /// "There is a next step", as `X[!] !false`. No text expands to that, since `!false` is folded.
    fn marker(&mut self) -> Outcome<Formula> {
        let always = self.expansion.formulas.add(Node::Not(Formula::FALSE));
        if always.index() == self.facts.len() {
            self.facts.push(Facts::leaf("!false", Some(true)));
        }
        let marker = self.add(Node::StrongNext(always))?;
        self.facts[marker.index()].uses_next = true;
        Ok(marker)
    }

    pub(super) fn needing_next_if(
        &mut self,
        uses_next: bool,
        formula: Formula,
    ) -> Outcome<Formula> {
        if !uses_next {
            return Ok(formula);
        }
        let marker = self.marker()?;
        self.add(Node::And(marker, formula))
    }

    /// `G body`
    pub(super) fn always(&mut self, body: Formula) -> Outcome<Formula> {
        let spared = self.sparing_the_last_step(body)?;
        let always = self.add(Node::Always(spared))?;
        self.facts[always.index()].uses_next |= spared != body;
        Ok(always)
    }

    /// `formula`, in which each conjunct that uses `NEXT` holds in the last step.
    pub(super) fn sparing_the_last_step(&mut self, formula: Formula) -> Outcome<Formula> {
        if !self.facts[formula.index()].uses_next {
            return Ok(formula);
        }
        let marker = self.marker()?;
        let (mut all, mut pending) = (Formula::TRUE, vec![formula]);
        let (mut seen, mut known) = (FxHashSet::default(), FxHashMap::default());
        while let Some(conjunct) = pending.pop() {
            let uses_next = self.facts[conjunct.index()].uses_next;
            let spared = match self.expansion.formulas[conjunct] {
                _ if !seen.insert(conjunct) => continue,
                Node::And(a, b) if uses_next && a != marker => {
                    pending.extend([b, a]);
                    continue;
                }
                _ if uses_next => {
                    let weak = self.with_weak_nexts(conjunct, true, marker, &mut known)?;
                    let is_last = self.add(Node::WeakNext(Formula::FALSE))?;
                    match self.facts[weak.index()].holds_in_last_step() {
                        true => weak,
                        false => self.or(is_last, weak)?,
                    }
                }
                _ => conjunct,
            };
            all = self.and(all, spared)?;
        }
        Ok(all)
    }

    /// What says, in any step but the last, that `formula` has the value `sign`. Its nexts are weak
    /// and never negated, as one would write a rule of change by hand.
    fn with_weak_nexts(
        &mut self,
        formula: Formula,
        sign: bool,
        marker: Formula,
        known: &mut FxHashMap<(Formula, bool), Formula>,
    ) -> Outcome<Formula> {
        let signed = |this: &mut Self, f| if sign { Ok(f) } else { this.not(f) };
        if formula == marker {
            return Ok(constant(sign));
        } else if !self.facts[formula.index()].starts_with_next {
            return signed(self, formula);
        } else if let Some(&result) = known.get(&(formula, sign)) {
            return Ok(result);
        }
        let mut part = |this: &mut Self, part, sign| {
            stack::with_room(|| this.with_weak_nexts(part, sign, marker, known))
        };
        let mut either = |this: &mut Self, (a, a_sign), (b, b_sign), both: bool| {
            let (a, b) = (part(this, a, a_sign)?, part(this, b, b_sign)?);
            if both { this.and(a, b) } else { this.or(a, b) }
        };
        let result = match self.expansion.formulas[formula] {
            Node::Not(a) => either(self, (a, !sign), (Formula::TRUE, true), true)?,
            Node::And(a, b) => either(self, (a, sign), (b, sign), sign)?,
            Node::Or(a, b) => either(self, (a, sign), (b, sign), !sign)?,
            Node::Implies(a, b) => either(self, (a, !sign), (b, sign), !sign)?,
            Node::Iff(a, b) => {
                let then = either(self, (a, false), (b, sign), false)?;
                let otherwise = either(self, (a, true), (b, !sign), false)?;
                self.and(then, otherwise)?
            }
            Node::WeakNext(a) | Node::StrongNext(a) => {
                let next = signed(self, a)?;
                self.add(Node::WeakNext(next))?
            }
            _ => signed(self, formula)?,
        };
        known.insert((formula, sign), result);
        Ok(result)
    }
}
