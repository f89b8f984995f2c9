//! Judges a recorded run, one step at a time.

use std::borrow::Cow;
use std::sync::Arc;

use ltlf_problem::{ClauseId, Problem, SignalId};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::knowledge::{Inquiry, Known};
use super::progression::{Moment, Progression};
use super::viability::Viability;
use super::watched::{FITTING, Start, Watched};
use super::worlds::Worlds;
use crate::bdd::{self, Bdd, Limited};
use crate::belief::Values;
use crate::budget::{Budget, Exhausted};
use crate::quantified;

/// The work that following single hidden histories may take: at first, and more for each step.
const FORESIGHT: u64 = 20_000_000;
const FORESIGHT_PER_STEP: u64 = 5_000;
/// Everything that is remembered is dropped when it, or the garbage, has about this many words.
const MOST_REMEMBERED: usize = if cfg!(test) { 64 } else { 1 << 17 };

/// How a run stands. The first that applies counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RunOutcome {
    /// No hidden history fits: none keeps the assumptions, or can be continued so that it does.
    AssumptionBroken,
    /// The trace may end here: the specification then holds under every hidden history.
    Satisfied,
    /// For a hidden history that fits, no continuation that keeps the assumptions meets the requirements.
    Violated,
    /// None of the others.
    #[default]
    Undecided,
}

/// What the steps so far amount to. Steps are counted from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Judgement {
    /// How the run stands.
    pub outcome: RunOutcome,
    /// The number of steps.
    pub steps: usize,
    /// For a broken assumption or a violation: the step since which the run has stood so.
    pub step: Option<usize>,
    /// The assumptions that were broken in that step, each on its own; the requirements that have
    /// failed for good, of which there may be none yet; or those that keep a finite trace from ending.
    pub clauses: Vec<ClauseId>,
    /// If the run stood violated when an assumption was broken: since which step.
    pub violated_earlier: Option<usize>,
    /// Whether it is satisfied only because, should it end here, an assumption would be unmet.
    pub is_excused: bool,
    /// Whether there were too many hidden histories to look ahead in each. A violation is then
    /// still seen when a requirement fails, but perhaps not as soon as that cannot be avoided.
    pub is_shortsighted: bool,
}

/// The states of all that is watched.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Position {
    states: Vec<Bdd>,
    worlds: Worlds,
}

/// Where a step leads, and what it shows.
struct Arrival {
    position: Arc<Position>,
    outcome: RunOutcome,
    clauses: Vec<ClauseId>,
    is_excused: bool,
    known: Vec<Known>,
}

/// Follows a run of the visible signals, in memory that does not grow with its length.
pub struct RunMonitor {
    p: Progression,
    viability: Viability,
    watched: Watched,
    groups: Vec<Vec<SignalId>>,
    variables: usize,
    latest: Arc<Arrival>,
    judgement: Judgement,
    /// The work that is left for following single histories.
    foresight: u64,
    /// Long runs repeat themselves.
    arrivals: FxHashMap<(Arc<Position>, Values), Arc<Arrival>>,
    remembered: usize,
    live_nodes: usize,
}

impl RunMonitor {
    /// A monitor before the first step, which will say what is known of these `groups` of hidden signals.
    pub fn new(
        problem: &Problem,
        groups: Vec<Vec<SignalId>>,
        budget: &Budget,
    ) -> Result<RunMonitor, Exhausted> {
        let problem = match quantified::is_existential(problem) {
            true => Cow::Owned(quantified::eliminate(problem, budget)?),
            false => Cow::Borrowed(problem),
        };
        let variables = Progression::most_variables(&problem);
        let start = bdd::with_stack(variables, || Start::of(&problem, budget))?;
        let worlds = Worlds {
            states: vec![start.world],
            ..Worlds::default()
        };
        let states = start.states;
        Ok(RunMonitor {
            viability: Viability::new(&start.progression),
            p: start.progression,
            watched: start.watched,
            groups,
            variables,
            latest: Arc::new(Arrival::at(Position { states, worlds })),
            judgement: Judgement::default(),
            foresight: FORESIGHT,
            arrivals: FxHashMap::default(),
            remembered: 0,
            live_nodes: 0,
        })
    }

    /// What the steps so far amount to.
    pub fn judgement(&self) -> &Judgement {
        &self.judgement
    }

    /// What is known of each group in the latest step.
    pub fn known(&self) -> &[Known] {
        &self.latest.known
    }

    /// Takes one step, which gives a value to every observable input and every output.
    pub fn step(&mut self, values: &[(SignalId, bool)]) -> Result<(), Exhausted> {
        self.p.diagrams.step()?;
        if self.judgement.outcome == RunOutcome::AssumptionBroken {
            self.judgement.steps += 1;
            return Ok(());
        }
        self.foresight = self.foresight.saturating_add(FORESIGHT_PER_STEP);
        let key = (Arc::clone(&self.latest.position), values.to_vec());
        if let Some(arrival) = self.arrivals.get(&key) {
            self.latest = Arc::clone(arrival);
        } else {
            self.latest = Arc::new(bdd::with_stack(self.variables, || self.advance(values))?);
            self.remember(key);
        }
        self.record();
        Ok(())
    }

    fn record(&mut self) {
        let (judgement, latest) = (&mut self.judgement, &self.latest);
        judgement.steps += 1;
        if latest.outcome != judgement.outcome {
            let is_broken = latest.outcome == RunOutcome::AssumptionBroken;
            judgement.violated_earlier = judgement.step.filter(|_| is_broken);
            let is_certain = is_broken || latest.outcome == RunOutcome::Violated;
            judgement.step = is_certain.then_some(judgement.steps);
        }
        judgement.outcome = latest.outcome;
        judgement.clauses.clone_from(&latest.clauses);
        judgement.is_excused = latest.is_excused;
        judgement.is_shortsighted = latest.position.worlds.is_partial;
    }

    fn remember(&mut self, key: (Arc<Position>, Values)) {
        let Position { states, worlds } = &*self.latest.position;
        let listed = self
            .latest
            .known
            .iter()
            .flat_map(|k| k.possible.iter().flatten());
        self.remembered += key.1.len() + states.len() + worlds.states.len();
        self.remembered += listed.map(|values| values.len() + 3).sum::<usize>() + 16;
        self.arrivals.insert(key, Arc::clone(&self.latest));
        let garbage = self
            .p
            .diagrams
            .node_count()
            .saturating_sub(4 * self.live_nodes);
        if self.remembered.max(garbage) > MOST_REMEMBERED {
            self.p
                .keep_only(states.iter().chain(&worlds.states).copied());
            self.viability = Viability::new(&self.p);
            self.arrivals.clear();
            (self.remembered, self.live_nodes) = (0, self.p.diagrams.node_count());
        }
    }

    fn advance(&mut self, values: &[(SignalId, bool)]) -> Limited<Arrival> {
        let (from, mut moment) = (Arc::clone(&self.latest.position), self.p.moment(values));
        let after = |&state: &Bdd| self.p.after(state, &mut moment);
        let states = from.states.iter().map(after).collect::<Limited<_>>()?;
        let worlds = self.look_ahead(&from.worlds, &mut moment)?;
        let mut arrival = Arrival::at(Position { states, worlds });
        self.assess(&mut arrival)?;
        if !self.groups.is_empty() {
            let step = self.p.unfold(from.states[FITTING], &mut moment)?;
            let mut inquiry = Inquiry::new(&mut self.p, &mut self.viability, step)?;
            let known = self.groups.iter().map(|group| inquiry.about(group));
            arrival.known = known.collect::<Limited<_>>()?;
        }
        Ok(arrival)
    }

    /// The worlds after `moment`, or none if they take more work than is left for them.
    fn look_ahead(&mut self, worlds: &Worlds, moment: &mut Moment) -> Limited<Worlds> {
        if worlds.states.is_empty() {
            return Ok(worlds.clone());
        }
        let (budget, started) = (self.p.diagrams.budget().clone(), self.p.diagrams.steps());
        self.p
            .diagrams
            .set_budget(&budget.with_work(self.foresight));
        let found = worlds.after(&mut self.p, &mut self.viability, moment);
        self.p.diagrams.set_budget(&budget);
        self.foresight = (self.foresight).saturating_sub(self.p.diagrams.steps() - started);
        match found {
            Err(Exhausted::Work) => Ok(Worlds {
                is_partial: true,
                ..Worlds::default()
            }),
            found => found,
        }
    }

    fn assess(&mut self, arrival: &mut Arrival) -> Limited<()> {
        let (p, viability, watched) = (&mut self.p, &mut self.viability, &self.watched);
        let Position { states, worlds } = &*arrival.position;
        if !viability.holds(p, states[FITTING])? {
            arrival.outcome = RunOutcome::AssumptionBroken;
            for &(clause, slot) in &watched.premises {
                let is_broken = !viability.holds(p, states[slot])?;
                arrival.clauses.extend(is_broken.then_some(clause));
            }
            return Ok(());
        }
        let (mut unmet, mut failed, mut is_excused) = (Vec::new(), Vec::new(), false);
        for requirement in &watched.requirements {
            let (failure, scope) = (states[requirement.failure], states[requirement.scope]);
            let applies = p.if_ending(scope) == Bdd::TRUE;
            is_excused |= !applies;
            if applies && p.if_ending(failure) == Bdd::TRUE {
                unmet.push(requirement.clause);
            }
            let fact = p.if_fears_are_facts(failure)?;
            if fact != Bdd::FALSE
                && !requirement.is_guessing
                && viability.holds(p, fact)?
                && viability.holds(p, scope)?
            {
                failed.push(requirement.clause);
            }
        }
        let (outcome, clauses) = match () {
            () if p.is_finite && unmet.is_empty() => (RunOutcome::Satisfied, unmet),
            () if worlds.is_doomed || !failed.is_empty() => (RunOutcome::Violated, failed),
            () => (RunOutcome::Undecided, unmet),
        };
        arrival.outcome = outcome;
        arrival.clauses = clauses.into_iter().flatten().collect();
        arrival.clauses.sort_unstable();
        arrival.is_excused = is_excused && outcome == RunOutcome::Satisfied;
        Ok(())
    }
}

impl Arrival {
    fn at(position: Position) -> Arrival {
        Arrival {
            position: Arc::new(position),
            outcome: RunOutcome::Undecided,
            clauses: Vec::new(),
            is_excused: false,
            known: Vec::new(),
        }
    }
}
