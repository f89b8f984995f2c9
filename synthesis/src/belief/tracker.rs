//! Follows all hidden histories at once along a sequence of observations.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use ltlf_problem::{Clause, ClauseId, Formulas, Problem, Role, Section, SignalId};
use rustc_hash::FxHashMap;

use super::idle::idle_outputs;
use super::knowledge::knowledge;
use super::notation::Notation;
use super::promises::{Promises, first_broken, has_worlds};
use super::tableau::{Tableau, Truths};
use super::worlds::{Requirements, Worlds};
use super::{Breach, Knowledge, Purpose, Values, purposes, value_of};
use crate::bdd::{Bdd, Limited};
use crate::budget::Budget;

/// Everything that follows from the steps observed so far.
#[derive(Clone)]
pub(crate) struct Situation {
    /// The residual of the assumptions, under some hidden history.
    pub(crate) assumed: Bdd,
    /// The residual of the controller's rules.
    pub(crate) ruled: Bdd,
    /// The residual of the specification's negation, under some hidden history. Its own negation
    /// is the belief state that the solver works with.
    pub(crate) violated: Bdd,
    /// The part of that in which the controller runs into a danger.
    harmed: Bdd,
    pub(crate) worlds: Worlds,
    past: Vec<Rc<PastStep>>,
}

/// One step, with its observed signals fixed and its hidden ones still open.
struct PastStep {
    observed: Values,
    /// The residuals that `assumed`, `ruled` and `violated` come from.
    before: [Bdd; 3],
    assumed: Bdd,
    ruled: Bdd,
    violated: Bdd,
    harmed: Bdd,
}

impl Situation {
    /// What was observed in each step.
    pub(crate) fn trace(&self) -> Vec<Values> {
        self.past.iter().map(|step| step.observed.clone()).collect()
    }
}

/// Derives situations from one another, and answers questions about them.
pub(crate) struct Tracker<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) tableau: Tableau,
    pub(super) promises: Promises,
    pub(super) purposes: Vec<Option<Purpose>>,
    pub(super) hidden: Vec<SignalId>,
    pub(super) requirements: Requirements,
    /// The problem's formulas, and what histories leave of them.
    pub(super) leftovers: Formulas,
}

impl<'a> Tracker<'a> {
    pub(crate) fn new(problem: &'a Problem, budget: &Budget) -> Limited<Tracker<'a>> {
        let mut tableau = Tableau::new(problem, budget)?;
        let requirements = match has_worlds(problem) {
            true => Requirements::new(problem, &mut tableau)?,
            false => Requirements::default(),
        };
        Ok(Tracker {
            problem,
            promises: Promises::of(problem),
            purposes: purposes(problem),
            hidden: problem.signals_with(Role::Hidden).collect(),
            requirements,
            tableau,
            leftovers: problem.formulas.clone(),
        })
    }

    /// Asks a `question` about the situation after `trace`, for which no worlds are listed.
    pub(crate) fn ask_after<T>(
        problem: &'a Problem,
        trace: impl IntoIterator<Item = Values>,
        budget: &Budget,
        question: impl FnOnce(&mut Tracker<'a>, &Situation) -> Limited<T>,
    ) -> Limited<T> {
        Tableau::with_stack(problem, || {
            let mut tracker = Tracker::new(problem, budget)?;
            let mut at = tracker.start(0)?;
            for observed in trace {
                at = tracker.advance(&at, &observed)?;
            }
            question(&mut tracker, &at)
        })
    }

    /// The situation before the first step, from which at most `most_worlds` will be followed.
    pub(crate) fn start(&mut self, most_worlds: usize) -> Limited<Situation> {
        let (problem, tableau) = (self.problem, &mut self.tableau);
        let assumed = tableau.conjunction(&self.promises.assumptions)?;
        let violated = match has_worlds(problem) {
            true => !tableau.whole(problem)?,
            false => Bdd::FALSE,
        };
        let safe = match tableau.ends {
            true => tableau.conjunction(&self.promises.dangers)?,
            false => Bdd::TRUE,
        };
        Ok(Situation {
            assumed,
            ruled: tableau.conjunction(&self.promises.rules)?,
            violated,
            harmed: tableau.diagrams.and(violated, !safe)?,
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
            before: [from.assumed, from.ruled, from.violated],
            assumed: tableau.diagrams.compose(from.assumed, &unfolding)?,
            ruled: tableau.diagrams.compose(from.ruled, &unfolding)?,
            violated: tableau.diagrams.compose(from.violated, &unfolding)?,
            harmed: tableau.diagrams.compose(from.harmed, &unfolding)?,
        };
        Ok(Situation {
            assumed: tableau.left_by(step.assumed)?,
            ruled: tableau.left_by(step.ruled)?,
            violated: tableau.left_by(step.violated)?,
            harmed: tableau.left_by(step.harmed)?,
            worlds: (from.worlds).advance(tableau, &self.hidden, observed, &unfolding)?,
            past: from.past.iter().cloned().chain([Rc::new(step)]).collect(),
        })
    }

    /// A hash of the belief state together with `context`.
    pub(crate) fn identity(&self, situation: &Situation, context: impl Hash) -> u64 {
        let mut seen = FxHashMap::default();
        let residuals = [situation.assumed, situation.ruled, situation.violated];
        let hashes = residuals.map(|f| self.tableau.fingerprint(f, &mut seen));
        let mut hasher = DefaultHasher::new();
        (hashes, context).hash(&mut hasher);
        hasher.finish()
    }

    /// What can be told of the hidden signals in the latest step of `situation`; at the start, of
    /// those in the first step.
    pub(crate) fn knowledge(&mut self, at: &Situation, notation: &Notation) -> Limited<Knowledge> {
        let Some(latest) = at.past.last() else {
            let first = self.tableau.unfold(at.assumed)?;
            return knowledge(&mut self.tableau, notation, first);
        };
        // A recorded step may show some hidden signals.
        let seen = self.tableau.cube(&latest.observed)?;
        let step = self.tableau.diagrams.and(latest.assumed, seen)?;
        knowledge(&mut self.tableau, notation, step)
    }

    /// What the hidden signals may be in the step after `at`, if the controller wins by stopping
    /// after that step whatever legal move it makes.
    pub(crate) fn if_won_by_waiting(
        &mut self,
        at: &Situation,
        notation: &Notation,
    ) -> Limited<Option<Knowledge>> {
        let tableau = &mut self.tableau;
        let mut steps = [at.assumed, at.ruled, at.violated];
        for step in &mut steps {
            *step = tableau.unfold(*step)?;
        }
        let [kept, legal, lost] = steps.map(|step| tableau.if_ending(step));
        let d = &mut tableau.diagrams;
        if d.implies(legal, !kept)? || !d.implies(legal, !lost)? {
            return Ok(None);
        }
        let step = d.and(steps[0], legal)?;
        knowledge(tableau, notation, step).map(Some)
    }

    /// Values of `outputs` with which the controller wins by stopping after the next step, in which
    /// some other signals are `given`, and with which the assumptions can hold.
    pub(crate) fn finishing_move(
        &mut self,
        at: &Situation,
        given: &Values,
        outputs: &[SignalId],
    ) -> Limited<Option<Values>> {
        let tableau = &mut self.tableau;
        let given = tableau.cube(given)?;
        let unfolding = tableau.unfolding_under(given)?;
        let mut moves = [at.assumed, at.violated];
        for residual in &mut moves {
            let step = tableau.diagrams.compose(*residual, &unfolding)?;
            *residual = tableau.only(tableau.if_ending(step), outputs)?;
        }
        let winning = tableau.diagrams.and(moves[0], !moves[1])?;
        Ok(tableau.pick(winning))
    }

    /// See [`Step::idle`](crate::Step::idle), for the latest step of `at`.
    pub(crate) fn idle(&mut self, at: &Situation, notation: &Notation) -> Limited<Vec<usize>> {
        let Some(latest) = at.past.last().filter(|_| has_worlds(self.problem)) else {
            return Ok(Vec::new());
        };
        let steps = [latest.assumed, latest.ruled, latest.violated];
        let moved = Vec::from_iter(latest.before.into_iter().zip(steps));
        idle_outputs(&mut self.tableau, notation, &latest.observed, &moved)
    }

    /// The assumption and the rule that the latest step of `situation` is the first to break.
    pub(crate) fn broken_promises(&mut self, situation: &Situation) -> Limited<Vec<ClauseId>> {
        let latest = || situation.past.iter().rev().take(2);
        let assumed: Vec<Bdd> = latest().map(|step| step.assumed).collect();
        let ruled: Vec<Bdd> = latest().map(|step| step.ruled).collect();
        let (
            Promises {
                assumptions, rules, ..
            },
            tableau,
        ) = (&self.promises, &mut self.tableau);
        let mut broken = Vec::new();
        for (promises, steps) in [(assumptions, assumed), (rules, ruled)] {
            let before = steps.get(1).copied().unwrap_or(Bdd::TRUE);
            if !tableau.is_viable(steps[0])? && tableau.is_viable(before)? {
                broken.extend(first_broken(
                    self.problem,
                    tableau,
                    promises,
                    &situation.trace(),
                )?);
            }
        }
        Ok(broken)
    }

    /// A hidden history that breaks the specification if the trace ends in `situation`: one in which
    /// the controller has run into a danger, if there is one.
    pub(crate) fn breach(&mut self, situation: &Situation) -> Limited<Option<Breach>> {
        match self.breach_within(situation, |step| step.harmed)? {
            None => self.breach_within(situation, |step| step.violated),
            found => Ok(found),
        }
    }

    fn breach_within(
        &mut self,
        situation: &Situation,
        part: fn(&PastStep) -> Bdd,
    ) -> Limited<Option<Breach>> {
        // What holds in a step follows from its signals and from what holds in the next. So a
        // history is read off backwards, and the first choice never leads into a dead end.
        let tableau = &mut self.tableau;
        let mut history = Vec::new();
        let mut later: Option<Truths> = None;
        for step in situation.past.iter().rev() {
            let choices = match &later {
                None => tableau.if_ending(part(step)),
                Some(truths) => tableau.given(tableau.if_continuing(part(step)), truths)?,
            };
            let Some(chosen) = tableau.pick(choices) else {
                return Ok(None);
            };
            let value = |signal| value_of(&step.observed, signal).or(value_of(&chosen, signal));
            let complete = |&signal: &SignalId| (signal, value(signal) == Some(true));
            let hidden: Values = self.hidden.iter().map(complete).collect();
            let signals = [&step.observed[..], &hidden].concat();
            later = Some(tableau.truths(&signals, later.as_ref()));
            history.push(hidden);
        }
        history.reverse();
        let Some(at_start) = later else {
            return Ok(None);
        };
        let broken = unexcused(self.problem, |clause| tableau.holds(clause, &at_start));
        Ok(Some(Breach { history, broken }))
    }
}

/// The requirements that fail on a trace although their assumptions hold. The user's come first.
pub(crate) fn unexcused(problem: &Problem, holds: impl Fn(ClauseId) -> bool) -> Vec<ClauseId> {
    let clauses = (0..).map(ClauseId).zip(&problem.clauses);
    let (assumptions, mut requirements): (Vec<_>, Vec<_>) = clauses
        .filter(|&(id, _)| !holds(id))
        .partition(|(_, clause)| clause.section.is_assumption());
    let excuses = |assumption: &Clause, requirement: &Clause| {
        assumption.goal == requirement.goal
            && (assumption.section == Section::Initially
                || requirement.section == Section::Guarantee)
    };
    requirements.retain(|(_, r)| !assumptions.iter().any(|(_, a)| excuses(a, r)));
    requirements.sort_by_key(|(_, requirement)| requirement.implicit);
    requirements.into_iter().map(|(id, _)| id).collect()
}
