//! Formulas as decision diagrams that can be moved along a trace, one step at a time.
//!
//! Each signal and each temporal subformula has a *promise* variable: "this holds in the next
//! step". Two kinds of diagram are built from them. A *residual* reads only promises, and says what
//! the rest of the trace must satisfy. *Unfolding* it gives a *step*, which also reads the present
//! signals and whether the trace ends here.

use std::hash::{DefaultHasher, Hash, Hasher};

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, SignalId};
use rustc_hash::FxHashMap;

use super::Values;
use super::atoms::{self, combine};
use crate::Budget;
use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};

/// The variable that says that the trace ends with this step.
const END: Var = 0;

/// The diagrams of one problem.
pub(crate) struct Tableau {
    pub(crate) diagrams: Diagrams,
    /// The problem's formulas, and those that are derived from them.
    pub(super) formulas: Formulas,
    signal_vars: Vec<Var>,
    signals_by_var: FxHashMap<Var, SignalId>,
    /// The step that each promise stands for once its time has come.
    unfoldings: Vec<(Var, Bdd)>,
    unfolding: Substitution,
    residuals: FxHashMap<Formula, Bdd>,
    satisfiable: FxHashMap<Bdd, bool>,
    hidden: Bdd,
    signals: Bdd,
    future: Bdd,
}

impl Tableau {
    pub(super) fn new(problem: &Problem, formulas: Formulas, budget: &Budget) -> Limited<Tableau> {
        let mut diagrams = Diagrams::new(budget);
        let atoms = atoms::placed(problem);
        // A signal sits beside its promise, because specifications relate the two so often.
        let first_unused = 2 * atoms.len() as Var + 1;
        let mut signal_vars: Vec<Var> = (first_unused..).take(problem.signals.len()).collect();
        let end = diagrams.variable(END)?;
        let (mut steps, mut residuals) = (FxHashMap::default(), FxHashMap::default());
        let mut unfoldings = Vec::new();
        for (atom, place) in atoms {
            let var = 2 * (place as Var + 1);
            let promise = diagrams.variable(var)?;
            let (weak, strong) = (diagrams.or(end, promise)?, diagrams.and(!end, promise)?);
            let d = &mut diagrams;
            let mut now = |d: &mut Diagrams, f| combine(d, &formulas, &mut steps, f);
            let step = match formulas[atom] {
                Node::Signal(signal) => {
                    signal_vars[signal.index()] = var - 1;
                    d.variable(var - 1)?
                }
                node @ (Node::WeakNext(a) | Node::StrongNext(a)) => {
                    let next = combine(d, &formulas, &mut residuals, a)?;
                    d.ite(end, Bdd::constant(matches!(node, Node::WeakNext(_))), next)?
                }
                Node::Eventually(a) => now(d, a).and_then(|a| d.or(a, strong))?,
                Node::Always(a) => now(d, a).and_then(|a| d.and(a, weak))?,
                node @ (Node::Until(a, b) | Node::WeakUntil(a, b)) => {
                    let (a, b) = (now(d, a)?, now(d, b)?);
                    let must_come = matches!(node, Node::Until(..));
                    let waiting = d.and(a, if must_come { strong } else { weak })?;
                    d.or(b, waiting)?
                }
                Node::Release(a, b) => {
                    let (a, b) = (now(d, a)?, now(d, b)?);
                    let released = d.or(a, weak)?;
                    d.and(b, released)?
                }
                node => unreachable!("{node:?} is not an atom"),
            };
            steps.insert(atom, step);
            residuals.insert(atom, promise);
            unfoldings.push((var, step));
        }
        let hidden = problem.signals_with(Role::Hidden);
        let promises = unfoldings.iter().map(|&(var, _)| var);
        let ids = (0..).map(SignalId);
        Ok(Tableau {
            hidden: diagrams.var_set(hidden.map(|signal| signal_vars[signal.index()]))?,
            signals: diagrams.var_set(signal_vars.iter().copied())?,
            future: diagrams.var_set(promises.chain([END]))?,
            unfolding: diagrams.substitution(unfoldings.iter().copied()),
            signals_by_var: signal_vars.iter().copied().zip(ids).collect(),
            satisfiable: FxHashMap::default(),
            diagrams,
            formulas,
            signal_vars,
            unfoldings,
            residuals,
        })
    }

    /// Runs `work` with enough stack for the diagrams of `problem`.
    pub(crate) fn with_stack<T>(problem: &Problem, work: impl FnOnce() -> T) -> T {
        let variables = problem.formulas.count() + problem.signals.len();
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

    /// The residual that asks for `formula`, a Boolean combination of the problem's subformulas.
    pub(super) fn residual(&mut self, formula: Formula) -> Limited<Bdd> {
        combine(
            &mut self.diagrams,
            &self.formulas,
            &mut self.residuals,
            formula,
        )
    }

    pub(crate) fn unfold(&mut self, residual: Bdd) -> Limited<Bdd> {
        self.diagrams.compose(residual, &self.unfolding)
    }

    /// The unfolding for a step in which the signals of `cube` are fixed. Composing with it is
    /// much cheaper than unfolding first and fixing them afterwards.
    pub(crate) fn unfolding_under(&mut self, cube: Bdd) -> Limited<Substitution> {
        let diagrams = &mut self.diagrams;
        let fixed = |&(var, step): &(Var, Bdd)| Ok((var, diagrams.restrict(step, cube)?));
        let images: Vec<_> = self.unfoldings.iter().map(fixed).collect::<Limited<_>>()?;
        Ok(self.diagrams.substitution(images))
    }

    /// The signal values for which `step` is satisfied if the trace ends here.
    pub(crate) fn if_ending(&self, step: Bdd) -> Bdd {
        self.diagrams.cofactors(step, END).1
    }

    /// What `step` asks of the signals and the promises if the trace goes on.
    pub(super) fn if_continuing(&self, step: Bdd) -> Bdd {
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

    /// Whether some trace, of this step alone or longer, satisfies `step`.
    pub(super) fn is_viable(&mut self, mut step: Bdd) -> Limited<bool> {
        let (mut passed, mut seen) = (Vec::new(), Bdd::FALSE);
        let viable = loop {
            if self.if_ending(step) != Bdd::FALSE {
                break true;
            }
            let rest = self.if_continuing(step);
            let residual = self.diagrams.exists(rest, self.signals)?;
            if let Some(&answer) = self.satisfiable.get(&residual) {
                break answer;
            } else if self.diagrams.implies(residual, seen)? {
                break false;
            }
            passed.push(residual);
            seen = self.diagrams.or(seen, residual)?;
            step = self.unfold(residual)?;
        };
        let answers = passed.into_iter().map(|residual| (residual, viable));
        self.satisfiable.extend(answers);
        Ok(viable)
    }

    /// Which promises come true in a step with these `signals`, given those that come true in the
    /// next step; `next` is `None` at the end of the trace.
    pub(super) fn truths(&self, signals: &Values, next: Option<&Truths>) -> Truths {
        let mut values = match next {
            Some(next) => next.0.clone(),
            None => vec![false; 2 * self.unfoldings.len() + self.signal_vars.len() + 1],
        };
        values[END as usize] = next.is_none();
        for &(signal, value) in signals {
            values[self.var(signal) as usize] = value;
        }
        let mut truths = vec![false; values.len()];
        for &(var, step) in &self.unfoldings {
            truths[var as usize] = self.diagrams.eval(step, |var| values[var as usize]);
        }
        Truths(truths)
    }

    /// `f` with its promises decided by `truths`.
    pub(super) fn given(&mut self, f: Bdd, truths: &Truths) -> Limited<Bdd> {
        let promises = self.unfoldings.iter().map(|&(var, _)| var);
        let literals = promises.map(|var| (var, truths.0[var as usize]));
        let cube = self.diagrams.cube(literals)?;
        self.diagrams.restrict(f, cube)
    }

    /// Whether `formula` holds in the step that `truths` describes.
    pub(super) fn holds(&mut self, formula: Formula, truths: &Truths) -> Limited<bool> {
        let residual = self.residual(formula)?;
        Ok(self.diagrams.eval(residual, |var| truths.0[var as usize]))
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
