//! Past operators. Each is told by the present step and one [`Memory`] of the step before.

use ltlf_problem::Formula;

use super::evaluator::{Evaluator, Outcome};
use super::{Atom, Facts, Memory};
use crate::syntax::Span;
use crate::syntax::operator::{BinaryOp, UnaryOp};

impl Evaluator<'_> {
    pub(super) fn past(&mut self, op: UnaryOp, a: Formula) -> Outcome<Formula> {
        match op {
            UnaryOp::Previous => self.remembered(Formula::FALSE, a),
            UnaryOp::Once => self.since(Formula::TRUE, a),
            _ => {
                let dual = if op == UnaryOp::WeakPrevious {
                    UnaryOp::Previous
                } else {
                    UnaryOp::Once
                };
                let fails = self.not(a)?;
                let failed = self.past(dual, fails)?;
                self.not(failed)
            }
        }
    }

    /// `a S b` or `a T b`.
    pub(super) fn past_of_two(&mut self, op: BinaryOp, a: Formula, b: Formula) -> Outcome<Formula> {
        if op == BinaryOp::Since {
            return self.since(a, b);
        }
        let (a, b) = (self.not(a)?, self.not(b)?);
        let since = self.since(a, b)?;
        self.not(since)
    }

    fn since(&mut self, kept: Formula, started: Formula) -> Outcome<Formula> {
        let before = self.remembered(kept, started)?;
        let still = self.and(kept, before)?;
        self.or(started, still)
    }

    fn remembered(&mut self, kept: Formula, started: Formula) -> Outcome<Formula> {
        let memory = Memory { kept, started };
        if started == Formula::FALSE {
            return Ok(started);
        } else if let Some(&known) = self.memories.get(&memory) {
            return Ok(known);
        }
        let [kept, started] = [kept, started].map(|formula| self.facts[formula.index()]);
        let mut facts = Facts::leaf(
            (kept.fingerprint, 0, started.fingerprint.rotate_left(17)),
            None,
        );
        facts.uses_next = kept.uses_next || started.uses_next;
        // The definition of the signal has both operands twice.
        let size = kept.size.saturating_add(started.size).saturating_mul(2);
        self.size_of_memories = self.size_of_memories.saturating_add(size);
        let atom = Atom {
            name: Box::default(),
            indices: 0,
            span: Span::default(),
            memory: Some(memory),
        };
        let formula = self.add_atom(atom, facts)?;
        self.memories.insert(memory, formula);
        Ok(formula)
    }
}
