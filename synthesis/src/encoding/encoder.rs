//! Terms as diagrams: the progression rules, applied once to every subterm.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::order::Variable;
use super::term::{Shape, Term, Terms};
use crate::Budget;
use crate::bdd::{Bdd, Diagrams, Limited, Var};

/// The three ways to read a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Reading {
    /// As a state: a Boolean function of state variables.
    State,
    /// If another step follows: a function of this step's signals and of the next state.
    GoingOn,
    /// If this step is the last: a function of its signals.
    Stopping,
}

/// What a state variable stands for once its step has come.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) var: Var,
    /// The signal or temporal term that the variable promises.
    pub(crate) term: Term,
    /// If another step follows: a function of this step's signals and of the next state.
    pub(crate) going_on: Bdd,
    /// If this step is the last: a function of its signals.
    pub(crate) stopping: Bdd,
}

/// Finished diagrams are remembered, so encoding can go on after it ran out of budget.
pub(crate) struct Encoder {
    pub(crate) diagrams: Diagrams,
    vars: FxHashMap<Variable, Var>,
    done: FxHashMap<(Term, Reading), Bdd>,
    /// The state variables that have been used, in order of first use.
    state_variables: IndexSet<(Var, Term)>,
}

impl Encoder {
    pub(crate) fn new(order: &[Variable]) -> Self {
        Encoder {
            diagrams: Diagrams::new(&Budget::default()),
            vars: order.iter().copied().zip(0..).collect(),
            done: FxHashMap::default(),
            state_variables: IndexSet::new(),
        }
    }

    pub(crate) fn read(&mut self, terms: &Terms, term: Term, reading: Reading) -> Limited<Bdd> {
        let reading = match reading {
            Reading::GoingOn if terms.is_propositional(term) => Reading::Stopping,
            _ => reading,
        };
        let key = (term.positive(), reading);
        let positive = match self.done.get(&key) {
            Some(&known) => known,
            None => {
                let built = stacker::maybe_grow(self.stack_need(), 4 * self.stack_need(), || {
                    self.build(terms, key.0, reading)
                })?;
                self.done.insert(key, built);
                built
            }
        };
        Ok(positive.negated_if(term.is_negated()))
    }

    /// The place of `variable` in the order, if it has one.
    pub(crate) fn var(&self, variable: Variable) -> Option<Var> {
        self.vars.get(&variable).copied()
    }

    /// The rules for every state variable that has been read, and for all that those lead to.
    pub(crate) fn rules(&mut self, terms: &Terms) -> Limited<Vec<Rule>> {
        let mut rules = Vec::new();
        while let Some(&(var, term)) = self.state_variables.get_index(rules.len()) {
            rules.push(Rule {
                var,
                term,
                going_on: self.read(terms, term, Reading::GoingOn)?,
                stopping: self.read(terms, term, Reading::Stopping)?,
            });
        }
        Ok(rules)
    }

    /// The stack that one more level of recursion over terms must leave.
    pub(crate) fn stack_need(&self) -> usize {
        crate::bdd::stack_need(self.vars.len()) / 2
    }

    fn build(&mut self, terms: &Terms, term: Term, reading: Reading) -> Limited<Bdd> {
        use Reading::*;
        self.diagrams.step()?;
        match (&terms[term], reading) {
            (Shape::True, _) => Ok(Bdd::TRUE),
            (Shape::And(parts), _) => {
                self.read_all(terms, parts.iter().copied(), reading, Bdd::TRUE)
            }
            (&Shape::Xor([a, b]), _) => {
                let (a, b) = (self.read(terms, a, reading)?, self.read(terms, b, reading)?);
                self.diagrams.xor(a, b)
            }
            (&Shape::Until([_, goal]), State) => {
                // Spelling out what an invariant says about the coming step makes states equal
                // that differ only where it is broken.
                let pending = self.state_variable(term)?;
                let unmet =
                    self.read_all(terms, plain_conjuncts(terms, !goal, true), State, Bdd::TRUE)?;
                self.diagrams.or(pending, !unmet)
            }
            (_, State) => self.state_variable(term),
            (&Shape::Signal(signal), _) => {
                self.diagrams.variable(self.vars[&Variable::Now(signal)])
            }
            (&Shape::StrongNext(operand), GoingOn) => self.read(terms, operand, State),
            (Shape::StrongNext(_), Stopping) => Ok(Bdd::FALSE),
            (Shape::AtEnd(_), GoingOn) => self.read(terms, term, State),
            (&(Shape::AtEnd(goal) | Shape::Until([_, goal])), Stopping) => {
                self.read(terms, goal, Stopping)
            }
            (&Shape::Until([hold, goal]), GoingOn) => {
                let (hold, again) = (
                    self.read(terms, hold, GoingOn)?,
                    self.read(terms, term, State)?,
                );
                let deferred = self.diagrams.and(hold, again)?;
                let context = self.read_all(
                    terms,
                    plain_conjuncts(terms, !goal, true),
                    GoingOn,
                    Bdd::TRUE,
                )?;
                let context = self.diagrams.and(context, !deferred)?;
                Ok(!self.read_all(
                    terms,
                    plain_conjuncts(terms, !goal, false),
                    GoingOn,
                    context,
                )?)
            }
        }
    }

    fn state_variable(&mut self, term: Term) -> Limited<Bdd> {
        let var = self.vars[&Variable::Later(term)];
        self.state_variables.insert((var, term));
        self.diagrams.variable(var)
    }

    /// The conjunction of `parts` and `context`.
    fn read_all(
        &mut self,
        terms: &Terms,
        parts: impl Iterator<Item = Term>,
        reading: Reading,
        context: Bdd,
    ) -> Limited<Bdd> {
        let parts = parts.map(|part| self.read(terms, part, reading));
        let parts = parts.collect::<Limited<Vec<Bdd>>>()?;
        self.diagrams.and_all(context, &parts)
    }
}

/// The conjuncts of `term` that have no temporal operator, or the others.
fn plain_conjuncts(terms: &Terms, term: Term, plain: bool) -> impl Iterator<Item = Term> + use<> {
    let mut parts = terms.conjuncts(&term).to_vec();
    parts.retain(|&part| terms.is_propositional(part) == plain);
    parts.into_iter()
}
