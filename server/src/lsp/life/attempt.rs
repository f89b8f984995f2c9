//! One document's effort to solve one problem.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ltlf_problem::Problem;

use super::cache::Cache;
use super::solution::{Solution, Stage};
use super::work::Work;
use crate::worker::{Event, Failure, Limits};

#[derive(Clone)]
pub(in crate::lsp) struct Attempt {
    pub(in crate::lsp) problem: Arc<Problem>,
    pub(in crate::lsp) solution: Solution,
    pub(in crate::lsp) activity: Activity,
}

#[derive(Clone)]
pub(in crate::lsp) enum Activity {
    /// Finished, or not yet asked for.
    Idle,
    Working(Work),
    Cancelled,
    Failed(Failure, Limits),
}

impl Attempt {
    /// `old` if it is about `problem`, with its worker left running; otherwise a new attempt.
    pub(super) fn aim(old: Option<Attempt>, problem: Arc<Problem>, cache: &mut Cache) -> Attempt {
        let kept = old.filter(|old| old.problem == problem);
        kept.unwrap_or_else(|| Attempt {
            solution: cache.get(&problem),
            problem,
            activity: Activity::Idle,
        })
    }

    pub(in crate::lsp) fn work(&self) -> Option<&Work> {
        match &self.activity {
            Activity::Working(work) => Some(work),
            _ => None,
        }
    }

    fn is_finished(&self) -> bool {
        self.solution.stage() == Stage::Explained
    }

    /// Whether a job under `limits` might find out more than is known or under way.
    pub(super) fn is_worth_starting(&self, limits: Limits) -> bool {
        !self.is_finished()
            && match &self.activity {
                Activity::Working(_) => false,
                Activity::Failed(Failure::Time, tried) => tried
                    .time
                    .is_some_and(|tried| limits.time.is_none_or(|time| time > tried)),
                Activity::Failed(Failure::Memory, tried) => limits.memory_mib > tried.memory_mib,
                Activity::Idle | Activity::Cancelled | Activity::Failed(..) => true,
            }
    }

    /// Forgets what ran out of time, and gives up work under other limits than `limits`.
    pub(super) fn reset(&mut self, limits: Limits) {
        if self.work().is_none_or(|work| work.limits != limits) {
            self.activity = Activity::Idle;
            let explanation = self.solution.explanation.as_ref();
            self.solution.explained &= explanation.is_some_and(|e| e.complete);
        }
    }

    pub(super) fn cancel(&mut self) {
        if !self.is_finished() && !matches!(self.activity, Activity::Failed(..)) {
            self.activity = Activity::Cancelled;
        }
    }

    /// Takes in an event of the running job, or its end.
    pub(super) fn hear(&mut self, event: Option<Event>, cache: &mut Cache, now: Instant) {
        let Activity::Working(work) = &mut self.activity else {
            return;
        };
        match event {
            Some(Event::Progress { states }) => return work.states = Some(states),
            Some(Event::Failed(failure)) => {
                // A solver that breaks down between the verdict and the strategy may have
                // contradicted itself.
                if matches!(failure, Failure::Crash(_)) && self.solution.strategy.is_none() {
                    self.solution = Solution::default();
                    cache.forget(&self.problem);
                }
                self.activity = Activity::Failed(failure, work.limits);
            }
            Some(answer) => {
                match answer {
                    // The time that was spent in the queue says nothing about the problem.
                    Event::Verdict { seconds, .. } => {
                        let spent = Duration::from_secs_f64(seconds);
                        work.started = now.checked_sub(spent).unwrap_or(work.started);
                    }
                    Event::Winning(_) if self.solution.strategy.is_none() => {
                        self.solution.effort = now - work.started;
                    }
                    _ => {}
                }
                self.solution.record(answer);
            }
            None => (self.solution.explained, self.activity) = (true, Activity::Idle),
        }
        cache.put(&self.problem, &self.solution);
    }
}
