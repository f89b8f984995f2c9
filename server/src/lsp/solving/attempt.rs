//! One document's effort to solve one problem.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use ltlf_problem::Problem;
use tower_lsp::lsp_types::Url;

use super::{Priority, Solution, Stage};
use crate::lsp::background::Background;
use crate::lsp::progress::Indicator;
use crate::lsp::session::Session;
use crate::worker::{Event, Failure, Job, Limits, Task};

pub(in crate::lsp) struct Attempt {
    pub(in crate::lsp) problem: Arc<Problem>,
    pub(in crate::lsp) solution: Solution,
    pub(in crate::lsp) activity: Activity,
    /// The stage at which it is finished.
    goal: Stage,
}

pub(in crate::lsp) enum Activity {
    /// Finished, or not yet asked for.
    Idle,
    Working(Work),
    Cancelled,
    Failed(Failure, Limits),
}

/// A job that is queued or running. Dropping it kills the worker.
pub(in crate::lsp) struct Work {
    /// Tells its events from those of an earlier job.
    pub(super) id: u64,
    pub(super) limits: Limits,
    pub(in crate::lsp) started: Instant,
    /// `None` until the worker has run for long enough to report.
    pub(in crate::lsp) states: Option<u64>,
    pub(in crate::lsp) indicator: Option<Indicator>,
    _task: Background,
}

impl Attempt {
    /// `old` if it is about `problem`, with its worker left running; otherwise a new attempt.
    pub(super) fn aim(
        old: Option<Attempt>,
        problem: &Problem,
        goal: Stage,
        session: &Session,
    ) -> Attempt {
        let kept = old.filter(|old| *old.problem == *problem);
        kept.unwrap_or_else(|| Attempt {
            problem: Arc::new(problem.clone()),
            solution: session.cache.lock().get(problem),
            activity: Activity::Idle,
            goal,
        })
    }

    pub(in crate::lsp) fn work(&self) -> Option<&Work> {
        match &self.activity {
            Activity::Working(work) => Some(work),
            _ => None,
        }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.solution.stage() >= self.goal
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

    /// Runs `tasks` after `pause`, and reports to the document at `uri`.
    pub(super) fn start(
        &mut self,
        session: &Arc<Session>,
        uri: &Url,
        tasks: impl FnOnce(&Problem) -> Vec<Task> + Send + 'static,
        limits: Limits,
        pause: Duration,
    ) {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        let id = STARTED.fetch_add(1, Relaxed);
        let priority = match self.goal {
            Stage::Explained => Priority::Foreground,
            _ => Priority::Background,
        };
        let (session, uri, problem) = (session.clone(), uri.clone(), self.problem.clone());
        let task = Background::spawn(async move {
            if !pause.is_zero() {
                tokio::time::sleep(pause).await;
            }
            let job = Job {
                problem: Problem::clone(&problem),
                limits,
                tasks: tasks(&problem),
            };
            let report = |event| {
                session.with_document(&uri, |document| document.hear(&session, id, event));
            };
            session.pool.run(priority, &job, |e| report(Some(e))).await;
            report(None);
        });
        self.activity = Activity::Working(Work {
            id,
            limits,
            started: Instant::now() + pause,
            states: None,
            indicator: None,
            _task: task,
        });
    }

    /// Takes in an event of the running job, or its end.
    pub(super) fn hear(&mut self, session: &Session, event: Option<Event>) {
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
                    session.cache.lock().forget(&self.problem);
                }
                self.activity = Activity::Failed(failure, work.limits);
            }
            Some(answer) => {
                match answer {
                    // The time that was spent in the queue says nothing about the problem.
                    Event::Verdict { seconds, .. } => {
                        work.started = Instant::now() - Duration::from_secs_f64(seconds);
                    }
                    Event::Strategy(_) if self.solution.strategy.is_none() => {
                        self.solution.effort = work.started.elapsed();
                    }
                    _ => {}
                }
                self.solution.record(answer);
            }
            None => {
                self.solution.explained = self.goal == Stage::Explained;
                self.activity = Activity::Idle;
            }
        }
        session.cache.lock().put(&self.problem, &self.solution);
    }
}
