//! Follows all hidden histories at once along a sequence of observations.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use ltlf_problem::{Clause, ClauseId, Formula, Goal, Problem, Role, Section, SignalId};
use rustc_hash::FxHashMap;

use super::tableau::Truths;
use super::worlds::{Requirements, Worlds};
use super::{Breach, Knowledge, Tableau, Values, value_of};
use crate::Budget;
use crate::bdd::{Bdd, Limited};

/// The most valuations of the hidden signals that are listed as candidates.
const MOST_CANDIDATES: usize = 32;

/// Everything that follows from the steps observed so far.
#[derive(Clone)]
pub(crate) struct Situation {
    /// The residual of the assumptions, under some hidden history.
    pub(crate) assumed: Bdd,
    /// The residual of the specification's negation, under some hidden history. Its own negation
    /// is the belief state that the solver works with.
    pub(crate) violated: Bdd,
    pub(crate) worlds: Worlds,
    past: Vec<Rc<PastStep>>,
}

/// One step, with its observed signals fixed and its hidden ones still open.
struct PastStep {
    observed: Values,
    assumed: Bdd,
    violated: Bdd,
}

/// Derives situations from one another, and answers questions about them.
pub(crate) struct Tracker<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) tableau: Tableau,
    /// The assumptions that tell possible worlds from impossible ones.
    pub(super) premises: Vec<Formula>,
    pub(super) hidden: Vec<SignalId>,
    pub(super) requirements: Requirements,
    whole: Formula,
}

impl<'a> Tracker<'a> {
    pub(crate) fn new(problem: &'a Problem, budget: &Budget) -> Limited<Tracker<'a>> {
        let (formulas, whole) = problem.whole_formula();
        let mut tableau = Tableau::new(problem, formulas, budget)?;
        // A misreading may break what the main goal assumes of the readings. The backup goal is
        // there for that very case, so it must not make every world impossible.
        let has_backup = problem.clauses.iter().any(|c| c.goal == Goal::Backup);
        let is_premise = |clause: &&Clause| {
            clause.section.is_assumption()
                && (!has_backup || clause.goal == Goal::Backup || reads_hidden(problem, clause))
        };
        let premises = problem.clauses.iter().filter(is_premise);
        Ok(Tracker {
            problem,
            premises: premises.map(|clause| clause.formula).collect(),
            hidden: problem.signals_with(Role::Hidden).collect(),
            requirements: Requirements::new(problem, &mut tableau)?,
            tableau,
            whole,
        })
    }

    /// The situation before the first step, from which at most `most_worlds` will be followed.
    pub(crate) fn start(&mut self, most_worlds: usize) -> Limited<Situation> {
        let premise = self.tableau.formulas.all(self.premises.iter().copied());
        let assumed = self.tableau.residual(premise)?;
        Ok(Situation {
            assumed,
            violated: !self.tableau.residual(self.whole)?,
            worlds: Worlds::start(assumed, &self.requirements, most_worlds),
            past: Vec::new(),
        })
    }

    /// The situation after one more step, in which all inputs and outputs were `observed`.
    pub(crate) fn advance(&mut self, from: &Situation, observed: &Values) -> Limited<Situation> {
        let tableau = &mut self.tableau;
        let cube = tableau.cube(observed)?;
        let unfolding = tableau.unfolding_under(cube)?;
        let step = PastStep {
            observed: observed.clone(),
            assumed: tableau.diagrams.compose(from.assumed, &unfolding)?,
            violated: tableau.diagrams.compose(from.violated, &unfolding)?,
        };
        Ok(Situation {
            assumed: tableau.some_hidden(tableau.if_continuing(step.assumed))?,
            violated: tableau.some_hidden(tableau.if_continuing(step.violated))?,
            worlds: (from.worlds).advance(tableau, &self.hidden, observed, &unfolding)?,
            past: from.past.iter().cloned().chain([Rc::new(step)]).collect(),
        })
    }

    /// A hash of the belief state together with `context`.
    pub(crate) fn identity(&self, situation: &Situation, context: impl Hash) -> u64 {
        let mut seen = FxHashMap::default();
        let residuals = [situation.assumed, situation.violated];
        let hashes = residuals.map(|f| self.tableau.fingerprint(f, &mut seen));
        let mut hasher = DefaultHasher::new();
        (hashes, context).hash(&mut hasher);
        hasher.finish()
    }

    /// What can be told of the hidden signals in the latest step of `situation`.
    pub(crate) fn knowledge(&mut self, situation: &Situation) -> Limited<Knowledge> {
        let step = situation.past.last().map_or(Bdd::TRUE, |step| step.assumed);
        let consistent = self.tableau.is_viable(step)?;
        let mut known = Vec::new();
        let mut candidates = Some(Vec::from_iter(consistent.then(|| (Vec::new(), step))));
        let mut constrained = self.tableau.signals_in(step);
        constrained.sort_unstable();
        for signal in constrained {
            if let [(value, _)] = self.viable_values(step, signal)?[..] {
                known.push((signal, value));
            }
            let Some(shorter) = candidates.take() else {
                continue;
            };
            let mut longer = Vec::new();
            for (values, rest) in shorter {
                for (value, rest) in self.viable_values(rest, signal)? {
                    longer.push(([&values[..], &[(signal, value)]].concat(), rest));
                }
            }
            candidates = (longer.len() <= MOST_CANDIDATES).then_some(longer);
        }
        Ok(Knowledge {
            consistent,
            known,
            candidates: candidates.map(|all| all.into_iter().map(|(values, _)| values).collect()),
        })
    }

    /// The values of `signal` that keep `step` viable, each with what it leaves of `step`.
    fn viable_values(&mut self, step: Bdd, signal: SignalId) -> Limited<Vec<(bool, Bdd)>> {
        let mut viable = Vec::new();
        for value in [true, false] {
            let literal = self.tableau.cube(&[(signal, value)])?;
            let rest = self.tableau.diagrams.restrict(step, literal)?;
            if self.tableau.is_viable(rest)? {
                viable.push((value, rest));
            }
        }
        Ok(viable)
    }

    /// A hidden history that breaks the specification if the trace ends in `situation`.
    pub(crate) fn breach(&mut self, situation: &Situation) -> Limited<Option<Breach>> {
        // What holds in a step follows from its signals and from what holds in the next. So a
        // history is read off backwards, and the first choice never leads into a dead end.
        let tableau = &mut self.tableau;
        let mut history = Vec::new();
        let mut later: Option<Truths> = None;
        for step in situation.past.iter().rev() {
            let choices = match &later {
                None => tableau.if_ending(step.violated),
                Some(truths) => tableau.given(tableau.if_continuing(step.violated), truths)?,
            };
            let Some(chosen) = tableau.pick(choices) else {
                return Ok(None);
            };
            let complete = |&signal: &SignalId| (signal, value_of(&chosen, signal) == Some(true));
            let hidden: Values = self.hidden.iter().map(complete).collect();
            let signals = [&step.observed[..], &hidden].concat();
            later = Some(tableau.truths(&signals, later.as_ref()));
            history.push(hidden);
        }
        history.reverse();
        let Some(at_start) = later else {
            return Ok(None);
        };
        let broken = self.broken_requirements(&at_start)?;
        Ok(Some(Breach { history, broken }))
    }

    fn broken_requirements(&mut self, at_start: &Truths) -> Limited<Vec<ClauseId>> {
        let mut false_clauses = Vec::new();
        for (id, clause) in (0..).map(ClauseId).zip(&self.problem.clauses) {
            if !self.tableau.holds(clause.formula, at_start)? {
                false_clauses.push((id, clause));
            }
        }
        let (assumptions, requirements): (Vec<_>, Vec<_>) =
            (false_clauses.into_iter()).partition(|(_, clause)| clause.section.is_assumption());
        let excuses = |assumption: &Clause, requirement: &Clause| {
            assumption.goal == requirement.goal
                && (assumption.section == Section::Initially
                    || requirement.section == Section::Guarantee)
        };
        let unexcused = (requirements.into_iter())
            .filter(|(_, requirement)| !assumptions.iter().any(|(_, a)| excuses(a, requirement)));
        Ok(unexcused.map(|(id, _)| id).collect())
    }
}

pub(super) fn reads_hidden(problem: &Problem, clause: &Clause) -> bool {
    let signals = problem.formulas.signals([clause.formula]);
    (signals.iter()).any(|signal| problem.signals[signal.index()].role == Role::Hidden)
}
