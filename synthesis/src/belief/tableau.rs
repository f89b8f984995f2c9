//! The solver's encoding of each clause, moved along a trace one step at a time.
//!
//! Each signal and each temporal term has a *promise* variable: "this holds in the next
//! step". Two kinds of diagram are built from them. A *residual* reads only promises, and says what
//! the rest of the trace must satisfy. *Unfolding* it gives a *step*, which also reads the present
//! signals and whether the trace ends here.

use std::hash::{DefaultHasher, Hash, Hasher};

use indexmap::IndexMap;
use ltlf_problem::{Clause, ClauseId, Goal, Problem, Role, Section, SignalId, Traces};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Values;
use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::budget::{Budget, Exhausted};
use crate::encoding::encoder::{Encoder, Reading};
use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::{Shape, Term, Terms};

/// The variable that says that the trace ends with this step.
const END: Var = 0;
const FIRST_EFFORT: u64 = 100_000;
const EFFORT_PER_FORMULA: u64 = 20;

/// What a promise variable stands for.
pub(super) struct Promise {
    pub(super) term: Term,
    /// The step that it becomes once its time has come.
    pub(super) step: Bdd,
    /// If it waits for something on an infinite trace: the steps that do not put that off.
    pub(super) fair: Option<Bdd>,
}

/// The diagrams of one problem.
pub(crate) struct Tableau {
    pub(crate) diagrams: Diagrams,
    /// Whether traces are finite.
    pub(crate) ends: bool,
    pub(super) terms: Terms,
    /// The term of each clause.
    pub(super) roots: Vec<Term>,
    /// The residual of each clause before the first step.
    pub(super) clauses: Vec<Bdd>,
    pub(super) promises: IndexMap<Var, Promise, FxBuildHasher>,
    pub(super) satisfiable: FxHashMap<Bdd, bool>,
    /// From the signals to the spare variables just below them, and back.
    pub(super) freezing: Substitution,
    pub(super) thawing: Substitution,
    var_count: usize,
    signal_vars: Vec<Var>,
    signals_by_var: FxHashMap<Var, SignalId>,
    unfolding: Substitution,
    hidden: Bdd,
    signals: Bdd,
    future: Bdd,
}

impl Tableau {
    /// In the first of two variable orders that is built with the same work.
    pub(super) fn new(problem: &Problem, budget: &Budget) -> Limited<Tableau> {
        let mut effort = FIRST_EFFORT + EFFORT_PER_FORMULA * problem.formulas.count() as u64;
        loop {
            for layout in [Layout::Local, Layout::Indexed] {
                let attempt = Tableau::laid_out(problem, layout, &budget.with_work(effort));
                if let Some(mut tableau) = budget.unless_spent(attempt)? {
                    tableau.diagrams.set_budget(budget);
                    return Ok(tableau);
                }
            }
            effort = effort.saturating_mul(8);
        }
    }

    fn laid_out(problem: &Problem, layout: Layout, budget: &Budget) -> Limited<Tableau> {
        let ends = problem.traces == Traces::Finite;
        let (mut terms, mut done) = (
            Terms::over(problem.traces),
            vec![None; problem.formulas.count()],
        );
        let translate = |c: &Clause| terms.translate(&problem.formulas, c.formula, &mut done);
        let mut roots: Vec<Term> = problem.clauses.iter().map(translate).collect();
        let ids = || (0..problem.signals.len() as u32).map(SignalId);
        roots.extend(ids().map(|id| terms.intern(Shape::Signal(id))));
        let (mut order, mut signal_vars) = (vec![Variable::Spare], vec![0; problem.signals.len()]);
        for variable in order::variables(problem, &terms, &roots, layout) {
            order.push(variable);
            if let Variable::Now(signal) = variable {
                signal_vars[signal.index()] = order.len() as Var - 1;
                order.push(Variable::Spare);
            }
        }

        let mut encoder = Encoder::new(&order);
        encoder.diagrams.set_budget(budget);
        roots.truncate(problem.clauses.len());
        let clauses = (roots.iter())
            .map(|&root| encoder.read(&terms, root, Reading::State))
            .collect::<Limited<_>>()?;
        let end = encoder.diagrams.variable(END)?;
        let mut promises = IndexMap::default();
        for rule in encoder.rules(&terms)? {
            let (mut step, mut fair) = (rule.going_on, None);
            if ends {
                step = encoder.diagrams.ite(end, rule.stopping, step)?;
            } else if let Shape::Until([_, goal]) = terms[rule.term] {
                let reached = encoder.read(&terms, goal, Reading::GoingOn)?;
                fair = Some(encoder.diagrams.or(reached, !step)?);
            }
            let term = rule.term;
            promises.insert(rule.var, Promise { term, step, fair });
        }

        let mut diagrams = encoder.diagrams;
        let (mut freezing, mut thawing) = (Vec::new(), Vec::new());
        for &var in &signal_vars {
            freezing.push((var, diagrams.variable(var + 1)?));
            thawing.push((var + 1, diagrams.variable(var)?));
        }
        let hidden = problem.signals_with(Role::Hidden);
        Ok(Tableau {
            hidden: diagrams.var_set(hidden.map(|signal| signal_vars[signal.index()]))?,
            signals: diagrams.var_set(signal_vars.iter().copied())?,
            future: diagrams.var_set(promises.keys().copied().chain([END]))?,
            unfolding: diagrams.substitution(promises.iter().map(|(&var, p)| (var, p.step))),
            freezing: diagrams.substitution(freezing),
            thawing: diagrams.substitution(thawing),
            signals_by_var: signal_vars.iter().copied().zip(ids()).collect(),
            satisfiable: FxHashMap::default(),
            var_count: order.len(),
            diagrams,
            ends,
            terms,
            roots,
            clauses,
            signal_vars,
            promises,
        })
    }

    /// The result of `attempt`, or `None` if it would take more than about `work`.
    pub(crate) fn within<T>(
        &mut self,
        work: u64,
        attempt: impl FnOnce(&mut Tableau) -> Limited<T>,
    ) -> Limited<Option<T>> {
        let whole = self.diagrams.budget().clone();
        self.diagrams.set_budget(&whole.with_work(work));
        let result = attempt(self);
        self.diagrams.set_budget(&whole);
        match result {
            Err(Exhausted::Work) => whole.spend(0, 0).map(|()| None),
            _ => result.map(Some),
        }
    }

    /// Runs `work` with enough stack for the diagrams of `problem`.
    pub(crate) fn with_stack<T>(problem: &Problem, work: impl FnOnce() -> T) -> T {
        let variables = problem.formulas.count() + 3 * problem.signals.len();
        crate::bdd::with_stack(variables, work)
    }

    pub(crate) fn var(&self, signal: SignalId) -> Var {
        self.signal_vars[signal.index()]
    }

    /// The diagram that holds where the signals have these values.
    pub(crate) fn cube(&mut self, values: &[(SignalId, bool)]) -> Limited<Bdd> {
        let literal =
            |&(signal, value): &(SignalId, bool)| (self.signal_vars[signal.index()], value);
        self.diagrams.cube(values.iter().map(literal))
    }

    /// Values of signals for which `f` can hold, preferring false ones.
    pub(crate) fn pick(&self, f: Bdd) -> Option<Values> {
        let literals = self.diagrams.pick(f)?.into_iter();
        let literal = |(var, value)| Some((*self.signals_by_var.get(&var)?, value));
        let mut values: Values = literals.filter_map(literal).collect();
        values.sort_unstable();
        Some(values)
    }

    /// The signals that `f` reads.
    pub(super) fn signals_in(&self, f: Bdd) -> Vec<SignalId> {
        let vars = self.diagrams.support(f).into_iter();
        vars.filter_map(|var| self.signals_by_var.get(&var).copied())
            .collect()
    }

    /// The residual that asks for all of `clauses`.
    pub(super) fn conjunction(&mut self, clauses: &[ClauseId]) -> Limited<Bdd> {
        let parts: Vec<Bdd> = clauses.iter().map(|id| self.clauses[id.index()]).collect();
        self.diagrams.and_all(Bdd::TRUE, &parts)
    }

    /// The residual that asks for the whole formula of `problem`.
    pub(super) fn whole(&mut self, problem: &Problem) -> Limited<Bdd> {
        use Section::*;
        let mut whole = Bdd::TRUE;
        for goal in [Goal::Main, Goal::Backup] {
            let mut rest = Bdd::TRUE;
            for section in [Guarantee, Assumption, Preset, Initially] {
                let all = (0..).map(ClauseId).zip(&problem.clauses);
                let own = all.filter(|(_, c)| (c.goal, c.section) == (goal, section));
                let part = self.conjunction(&Vec::from_iter(own.map(|(id, _)| id)))?;
                let otherwise = Bdd::constant(section.is_assumption());
                rest = self.diagrams.ite(part, rest, otherwise)?;
            }
            whole = self.diagrams.and(whole, rest)?;
        }
        Ok(whole)
    }

    pub(crate) fn unfold(&mut self, residual: Bdd) -> Limited<Bdd> {
        self.diagrams.compose(residual, &self.unfolding)
    }

    /// The unfolding for a step in which the signals of `cube` are fixed. Composing with it is
    /// much cheaper than unfolding first and fixing them afterwards.
    pub(crate) fn unfolding_under(&mut self, cube: Bdd) -> Limited<Substitution> {
        let diagrams = &mut self.diagrams;
        let fixed = |(&var, p): (&Var, &Promise)| Ok((var, diagrams.restrict(p.step, cube)?));
        let images: Vec<_> = self.promises.iter().map(fixed).collect::<Limited<_>>()?;
        Ok(self.diagrams.substitution(images))
    }

    /// The signal values for which `step` is satisfied if the trace ends here.
    pub(crate) fn if_ending(&self, step: Bdd) -> Bdd {
        match self.ends {
            true => self.diagrams.cofactors(step, END).1,
            false => Bdd::FALSE,
        }
    }

    /// What `step` asks of the signals and the promises if the trace goes on.
    pub(crate) fn if_continuing(&self, step: Bdd) -> Bdd {
        self.diagrams.cofactors(step, END).0
    }

    /// The signal values that do not refute `step` at once.
    pub(crate) fn unrefuted(&mut self, step: Bdd) -> Limited<Bdd> {
        self.diagrams.exists(step, self.future)
    }

    /// `f` for some values of the hidden signals.
    pub(crate) fn some_hidden(&mut self, f: Bdd) -> Limited<Bdd> {
        self.diagrams.exists(f, self.hidden)
    }

    /// `f & g` for some values of all the signals.
    pub(super) fn some_signals(&mut self, f: Bdd, g: Bdd) -> Limited<Bdd> {
        self.diagrams.and_exists(f, g, self.signals)
    }

    /// The residual that `step` leaves, for some values of the signals that it still reads.
    pub(crate) fn left_by(&mut self, step: Bdd) -> Limited<Bdd> {
        self.some_signals(self.if_continuing(step), Bdd::TRUE)
    }

    /// Which promises come true in a step with these `signals`, given those that come true in the
    /// next step; `next` is `None` at the end of the trace.
    pub(super) fn truths(&self, signals: &Values, next: Option<&Truths>) -> Truths {
        let mut values = match next {
            Some(next) => next.0.clone(),
            None => vec![false; self.var_count],
        };
        values[END as usize] = next.is_none();
        for &(signal, value) in signals {
            values[self.var(signal) as usize] = value;
        }
        let mut truths = vec![false; values.len()];
        for (&var, &Promise { step, .. }) in &self.promises {
            truths[var as usize] = self.diagrams.eval(step, |var| values[var as usize]);
        }
        Truths(truths)
    }

    /// `f` with its promises decided by `truths`.
    pub(super) fn given(&mut self, f: Bdd, truths: &Truths) -> Limited<Bdd> {
        let promises = self.promises.keys().copied();
        let literals = promises.map(|var| (var, truths.0[var as usize]));
        let cube = self.diagrams.cube(literals)?;
        self.diagrams.restrict(f, cube)
    }

    /// Whether `clause` holds in the step that `truths` describes.
    pub(super) fn holds(&self, clause: ClauseId, truths: &Truths) -> bool {
        (self.diagrams).eval(self.clauses[clause.index()], |var| truths.0[var as usize])
    }

    /// A hash of the function `f`. Unlike its handle, it does not depend on what was built before.
    pub(super) fn fingerprint(&self, f: Bdd, seen: &mut FxHashMap<Bdd, u64>) -> u64 {
        if f.is_constant() {
            return u64::from(f == Bdd::TRUE);
        } else if let Some(&hash) = seen.get(&f) {
            return hash;
        }
        let (low, high) = self.diagrams.children(f);
        let branches = [low, high].map(|branch| self.fingerprint(branch, seen));
        let mut hasher = DefaultHasher::new();
        (self.diagrams.top(f), branches).hash(&mut hasher);
        seen.insert(f, hasher.finish());
        hasher.finish()
    }
}

/// The truth of every signal and temporal subformula in one step of a known trace.
pub(super) struct Truths(Vec<bool>);
