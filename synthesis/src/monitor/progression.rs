//! Moves formulas along a run, as decision diagrams.
//!
//! Each signal and each temporal term has a *promise* variable: "this holds in the next step". A
//! *state* says what the rest of the trace must satisfy. It reads promises, and whether the trace
//! has ended. *Unfolding* a state gives a *step*, which also reads the signals that were not given.

use std::cmp::Reverse;

use ltlf_problem::{Problem, Role, SignalId, Traces};
use rustc_hash::FxHashMap;

use super::order::{Meaning, placed};
use super::terms::{Side, Term, TermId, Terms, deeper};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::budget::Budget;

/// A variable that is left to the caller, and that stays as it is from step to step.
pub(super) const SPARE: Var = 0;
/// The trace has ended.
const ENDED: Var = 1;
/// The same and its opposite, for the feared side. No variable of that side is ever negated, so
/// what holds with all of them false holds whatever follows.
const FEARED_ENDED: Var = 2;
const FEARED_GOES_ON: Var = 3;
const FIRST_OTHER: Var = 4;

pub(super) struct Progression {
    pub(super) diagrams: Diagrams,
    pub(super) is_finite: bool,
    terms: Vec<(Term, Side)>,
    /// Of the variables from [`FIRST_OTHER`] on.
    meanings: Vec<Meaning>,
    signal_vars: Vec<Var>,
    /// By term. A junction has none until it is asked for.
    promises: Vec<Option<Bdd>>,
    /// Sets of variables, for quantifiers.
    pub(super) hidden: Bdd,
    pub(super) auxiliary: Bdd,
    pub(super) signals: Bdd,
    pub(super) future: Bdd,
    nothing_feared: Bdd,
}

/// One step, with some of its signals given, and what has been worked out about it.
pub(super) struct Moment {
    given: Vec<Option<bool>>,
    steps: Vec<Option<Bdd>>,
    unfolded: FxHashMap<Bdd, Bdd>,
    /// The promise that may not be put off in this step.
    due: Option<Var>,
}

impl Moment {
    /// Does `work` with the promise `due` to be kept at once.
    pub(super) fn hurrying<T>(&mut self, due: Var, work: impl FnOnce(&mut Moment) -> T) -> T {
        let unhurried = std::mem::take(&mut self.unfolded);
        self.due = Some(due);
        let result = work(self);
        (self.unfolded, self.due) = (unhurried, None);
        result
    }
}

impl Progression {
    pub(super) fn new(problem: &Problem, terms: Terms, budget: &Budget) -> Limited<Progression> {
        let (terms, mut diagrams) = (terms.all, Diagrams::new(budget));
        let meanings = placed(problem, &terms);
        let mut signal_vars = vec![0; problem.signals.len()];
        let mut promises = vec![None; terms.len()];
        let mut future = vec![SPARE, ENDED];
        let mut feared = vec![FEARED_ENDED, FEARED_GOES_ON];
        let mut literal_promises = FxHashMap::default();
        for (var, &meaning) in (FIRST_OTHER..).zip(&meanings) {
            let term = match meaning {
                Meaning::Promise(term) => term,
                Meaning::Signal(signal) => {
                    signal_vars[signal.index()] = var;
                    continue;
                }
            };
            let promise = *promises[term].insert(diagrams.variable(var)?);
            match terms[term] {
                (_, Side::Feared) => feared.push(var),
                (Term::Literal(signal, value), _) => {
                    literal_promises.insert(signal, promise.negated_if(!value));
                    future.push(var);
                }
                _ => future.push(var),
            }
        }
        for (id, term) in terms.iter().enumerate() {
            if let (Term::Literal(signal, value), Side::Hoped) = *term {
                promises[id] = Some(literal_promises[&signal].negated_if(!value));
            }
        }
        let hidden = || problem.signals_with(Role::Hidden);
        let auxiliary = hidden().filter(|signal| problem.signals[signal.index()].auxiliary);
        let var_of = |signal: SignalId| signal_vars[signal.index()];
        Ok(Progression {
            is_finite: problem.traces == Traces::Finite,
            hidden: diagrams.var_set(hidden().map(var_of))?,
            auxiliary: diagrams.var_set(auxiliary.map(var_of))?,
            signals: diagrams.var_set(signal_vars.iter().copied())?,
            future: diagrams.var_set(future)?,
            nothing_feared: diagrams.cube(feared.into_iter().map(|var| (var, false)))?,
            diagrams,
            terms,
            meanings,
            signal_vars,
            promises,
        })
    }

    /// Enough variables for [`crate::bdd::with_stack`].
    pub(super) fn most_variables(problem: &Problem) -> usize {
        4 * problem.formulas.count() + problem.signals.len()
    }

    /// The conjunction of `parts` if `all`, and otherwise their disjunction.
    fn join(&mut self, all: bool, mut parts: Vec<Bdd>) -> Limited<Bdd> {
        // From the bottom up, so that the result only ever grows at its top.
        parts.sort_by_key(|&part| Reverse(self.diagrams.top(part)));
        let mut joined = Bdd::TRUE;
        for part in parts {
            joined = self.diagrams.and(joined, part.negated_if(!all))?;
        }
        Ok(joined.negated_if(!all))
    }

    /// The state that asks for `term` from the next step on, which is taken to exist.
    pub(super) fn promise(&mut self, term: TermId) -> Limited<Bdd> {
        if let Some(promise) = self.promises[term] {
            return Ok(promise);
        }
        let (junction, _) = &self.terms[term];
        let all = matches!(junction, Term::Junction { all: true, .. });
        let parts = junction.operands().into_iter();
        let parts = parts.map(|part| deeper(|| self.promise(part)));
        let parts = parts.collect::<Limited<_>>()?;
        let promise = self.join(all, parts)?;
        Ok(*self.promises[term].insert(promise))
    }

    pub(super) fn moment(&self, values: &[(SignalId, bool)]) -> Moment {
        let mut given = vec![None; self.signal_vars.len()];
        for &(signal, value) in values {
            given[signal.index()] = Some(value);
        }
        Moment {
            given,
            steps: vec![None; self.terms.len()],
            unfolded: FxHashMap::default(),
            due: None,
        }
    }

    /// What `state` asks of the step `moment` and of the rest of the trace.
    pub(super) fn unfold(&mut self, state: Bdd, moment: &mut Moment) -> Limited<Bdd> {
        if state.is_constant() {
            return Ok(state);
        } else if let Some(&step) = moment.unfolded.get(&state) {
            return Ok(step);
        }
        self.diagrams.step()?;
        let var = self.diagrams.top(state);
        let test = match (var, self.meaning(var)) {
            (_, Some(Meaning::Promise(term))) if moment.due == Some(var) => {
                self.step_with(term, Some(Bdd::FALSE), moment)?
            }
            (_, Some(Meaning::Promise(term))) => self.step_of(term, moment)?,
            (SPARE, _) => self.diagrams.variable(SPARE)?,
            _ => Bdd::constant(var == FEARED_GOES_ON),
        };
        let (low, high) = self.diagrams.children(state);
        let step = match test {
            Bdd::TRUE => self.unfold(high, moment)?,
            Bdd::FALSE => self.unfold(low, moment)?,
            _ => {
                let (high, low) = (self.unfold(high, moment)?, self.unfold(low, moment)?);
                self.diagrams.ite(test, high, low)?
            }
        };
        moment.unfolded.insert(state, step);
        Ok(step)
    }

    /// The state after `moment`, for some values of the hidden signals.
    pub(super) fn after(&mut self, state: Bdd, moment: &mut Moment) -> Limited<Bdd> {
        let step = self.unfold(state, moment)?;
        self.diagrams.exists(step, self.hidden)
    }

    fn step_of(&mut self, term: TermId, moment: &mut Moment) -> Limited<Bdd> {
        if let Some(step) = moment.steps[term] {
            return Ok(step);
        }
        let step = deeper(|| self.step_with(term, None, moment))?;
        moment.steps[term] = Some(step);
        Ok(step)
    }

    /// The step of `term`. If it waits, `later` replaces what it asks of the next step.
    fn step_with(&mut self, term: TermId, later: Option<Bdd>, moment: &mut Moment) -> Limited<Bdd> {
        match self.terms[term].0 {
            Term::Literal(signal, value) => match moment.given[signal.index()] {
                Some(given) => Ok(Bdd::constant(given == value)),
                None => Ok(self.diagrams.variable(self.var(signal))?.negated_if(!value)),
            },
            Term::Next { strong, body } => self.next(strong, body),
            Term::Junction { all, ref parts } => {
                let mut open = Vec::new();
                for part in parts.clone() {
                    match self.step_of(part, moment)? {
                        step if step == Bdd::constant(!all) => return Ok(step),
                        step => open.extend((!step.is_constant()).then_some(step)),
                    }
                }
                self.join(all, open)
            }
            Term::Waiting {
                until,
                strong,
                side,
                main,
            } => {
                let later = later.map_or_else(|| self.next(strong, term), Ok)?;
                let (side, main) = (self.step_of(side, moment)?, self.step_of(main, moment)?);
                let waiting = self.join(until, vec![side, later])?;
                self.join(!until, vec![main, waiting])
            }
        }
    }

    fn next(&mut self, strong: bool, body: TermId) -> Limited<Bdd> {
        let promise = self.promise(body)?;
        let gate = match (self.terms[body].1, strong) {
            _ if !self.is_finite => return Ok(promise),
            (Side::Hoped, _) => self.diagrams.variable(ENDED)?.negated_if(strong),
            (Side::Feared, true) => self.diagrams.variable(FEARED_GOES_ON)?,
            (Side::Feared, false) => self.diagrams.variable(FEARED_ENDED)?,
        };
        self.join(strong, vec![gate, promise])
    }

    /// What is left of a state or a step if the trace ends here.
    pub(super) fn if_ending(&self, mut f: Bdd) -> Bdd {
        for (var, value) in [(ENDED, true), (FEARED_ENDED, true), (FEARED_GOES_ON, false)] {
            let (low, high) = self.diagrams.cofactors(f, var);
            f = if value { high } else { low };
        }
        if self.is_finite { f } else { Bdd::FALSE }
    }

    /// What is left of a hoped state if the trace goes on.
    pub(super) fn if_continuing(&self, state: Bdd) -> Bdd {
        self.diagrams.cofactors(state, ENDED).0
    }

    /// The hoped part of `state`, for the histories in which the feared part has come true.
    pub(super) fn if_fears_are_facts(&mut self, state: Bdd) -> Limited<Bdd> {
        self.diagrams.restrict(state, self.nothing_feared)
    }

    /// The promises in `state` that may not be put off for ever.
    pub(super) fn eventualities(&self, state: Bdd) -> Vec<Var> {
        let mut vars = self.diagrams.support(state);
        vars.retain(|&var| match self.meaning(var) {
            Some(Meaning::Promise(term)) => {
                matches!(self.terms[term].0, Term::Waiting { strong: true, .. })
            }
            _ => false,
        });
        vars
    }

    /// The distinct functions that `step` leaves once its signals are fixed, each with the values
    /// that lead to it, leaving out `false`. The flag says whether there were more than `limit`.
    pub(super) fn classes(&mut self, step: Bdd, limit: usize) -> Limited<(Vec<(Bdd, Bdd)>, bool)> {
        let mut read = self.diagrams.support(step);
        read.retain(|&var| self.signal_at(var).is_some());
        let (d, mut classes) = (&mut self.diagrams, Vec::new());
        let mut rest = d.exists(step, self.future)?;
        while rest != Bdd::FALSE && classes.len() < limit {
            let picked: FxHashMap<Var, bool> = d.pick(rest).into_iter().flatten().collect();
            let values = d.cube(
                read.iter()
                    .map(|var| (*var, picked.get(var) == Some(&true))),
            )?;
            let left = d.restrict(step, values)?;
            let more = d.and_exists(step, !left, self.future)?;
            let less = d.and_exists(!step, left, self.future)?;
            let same = d.and(!more, !less)?;
            rest = d.and(rest, !same)?;
            classes.push((same, left));
        }
        Ok((classes, rest != Bdd::FALSE))
    }

    fn meaning(&self, var: Var) -> Option<Meaning> {
        Some(self.meanings[var.checked_sub(FIRST_OTHER)? as usize])
    }

    pub(super) fn signal_at(&self, var: Var) -> Option<SignalId> {
        match self.meaning(var)? {
            Meaning::Signal(signal) => Some(signal),
            Meaning::Promise(_) => None,
        }
    }

    pub(super) fn var(&self, signal: SignalId) -> Var {
        self.signal_vars[signal.index()]
    }

    pub(super) fn cube(&mut self, values: &[(SignalId, bool)]) -> Limited<Bdd> {
        let vars = &self.signal_vars;
        let literals = values.iter().map(|&(s, value)| (vars[s.index()], value));
        self.diagrams.cube(literals)
    }

    /// Frees all the diagrams but `roots`. Every [`Moment`] becomes invalid.
    pub(super) fn keep_only(&mut self, roots: impl Iterator<Item = Bdd>) {
        let sets = [self.hidden, self.auxiliary, self.signals, self.future];
        let own = self.promises.iter().flatten().copied().chain(sets);
        let roots = own.chain([self.nothing_feared]).chain(roots);
        self.diagrams.collect_garbage(roots);
        // The cache grows with a task, and a log can be endless.
        self.diagrams.start_task();
    }
}
