//! Terms as diagrams: the progression rules, applied once to every subterm.

use rustc_hash::FxHashMap;

use super::order::Variable;
use super::term::{Shape, Term, Terms};
use crate::bdd::{Bdd, Diagrams, Limited, Var};

/// The three ways to read a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    /// As a state: a Boolean function of state variables.
    State,
    /// If another step follows: a function of this step's signals and of the next state.
    GoingOn,
    /// If this step is the last: a function of its signals.
    Stopping,
}

pub(super) struct Encoder<'a> {
    terms: &'a Terms,
    diagrams: &'a mut Diagrams,
    vars: FxHashMap<Variable, Var>,
    done: FxHashMap<(Term, Reading), Bdd>,
    /// The state variables that have been used, in order of first use.
    pub(super) state_variables: Vec<(Var, Term)>,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(terms: &'a Terms, order: &[Variable], diagrams: &'a mut Diagrams) -> Self {
        Encoder {
            terms,
            diagrams,
            vars: order.iter().copied().zip(0..).collect(),
            done: FxHashMap::default(),
            state_variables: Vec::new(),
        }
    }

    pub(super) fn read(&mut self, term: Term, reading: Reading) -> Limited<Bdd> {
        let reading = match reading {
            Reading::GoingOn if self.terms.is_propositional(term) => Reading::Stopping,
            _ => reading,
        };
        let key = (term.positive(), reading);
        let positive = match self.done.get(&key) {
            Some(&known) => known,
            None => {
                let built = stacker::maybe_grow(self.stack_need(), 4 * self.stack_need(), || {
                    self.build(key.0, reading)
                })?;
                self.done.insert(key, built);
                built
            }
        };
        Ok(positive.negated_if(term.is_negated()))
    }

    fn stack_need(&self) -> usize {
        crate::bdd::stack_need(self.vars.len()) / 2
    }

    fn build(&mut self, term: Term, reading: Reading) -> Limited<Bdd> {
        use Reading::*;
        self.diagrams.step()?;
        let terms = self.terms;
        match (&terms[term], reading) {
            (Shape::True, _) => Ok(Bdd::TRUE),
            (Shape::And(parts), _) => self.read_all(parts.iter().copied(), reading, Bdd::TRUE),
            (&Shape::Xor([a, b]), _) => {
                let (a, b) = (self.read(a, reading)?, self.read(b, reading)?);
                self.diagrams.xor(a, b)
            }
            (&Shape::Until([_, goal]), State) => {
                // Spelling out what an invariant says about the coming step makes states equal
                // that differ only where it is broken.
                let pending = self.state_variable(term)?;
                if super::knob("NOINV", 0) == 1 {
                    return Ok(pending);
                }
                Ok(!self.read_all(self.plain_conjuncts(!goal, true), State, !pending)?)
            }
            (_, State) => self.state_variable(term),
            (&Shape::Signal(signal), _) => {
                self.diagrams.variable(self.vars[&Variable::Now(signal)])
            }
            (&Shape::StrongNext(operand), GoingOn) => self.read(operand, State),
            (Shape::StrongNext(_), Stopping) => Ok(Bdd::FALSE),
            (Shape::AtEnd(_), GoingOn) => self.read(term, State),
            (&(Shape::AtEnd(goal) | Shape::Until([_, goal])), Stopping) => {
                self.read(goal, Stopping)
            }
            (&Shape::Until([hold, goal]), GoingOn) => {
                let (hold, again) = (self.read(hold, GoingOn)?, self.read(term, State)?);
                let deferred = self.diagrams.and(hold, again)?;
                let context =
                    self.read_all(self.plain_conjuncts(!goal, true), GoingOn, !deferred)?;
                Ok(!self.read_all(self.plain_conjuncts(!goal, false), GoingOn, context)?)
            }
        }
    }

    /// The conjuncts of `term` that have no temporal operator, or the others.
    fn plain_conjuncts(&self, term: Term, plain: bool) -> impl Iterator<Item = Term> + use<> {
        let mut parts = self.terms.conjuncts(&term).to_vec();
        parts.retain(|&part| self.terms.is_propositional(part) == plain);
        parts.into_iter()
    }

    fn state_variable(&mut self, term: Term) -> Limited<Bdd> {
        let var = self.vars[&Variable::Later(term)];
        self.state_variables.push((var, term));
        self.diagrams.variable(var)
    }

    /// The conjunction of `parts` and `context`.
    ///
    /// Parts are joined in a balanced tree. A result that outgrows the context is cut down by it
    /// at once, since constraints such as "one of these at a time" prune most of what would follow.
    fn read_all(
        &mut self,
        parts: impl Iterator<Item = Term>,
        reading: Reading,
        context: Bdd,
    ) -> Limited<Bdd> {
        let mut layer = parts
            .map(|part| self.read(part, reading))
            .collect::<Limited<Vec<Bdd>>>()?;
        let diagrams = &mut *self.diagrams;
        let context_size = if layer.len() > 2 {
            diagrams.size(context)
        } else {
            usize::MAX
        };
        while layer.len() > 1 {
            let mut joined = Vec::with_capacity(layer.len().div_ceil(2));
            for pair in layer.chunks(2) {
                let before = diagrams.node_count();
                let mut both = diagrams.and(pair[0], pair[pair.len() - 1])?;
                if diagrams.node_count() - before > context_size {
                    both = diagrams.and(both, context)?;
                }
                joined.push(both);
            }
            layer = joined;
        }
        diagrams.and(layer.pop().unwrap_or(Bdd::TRUE), context)
    }
}
