//! Carries out a job's tasks, inside the worker.

use std::time::{Duration, Instant};

use ltlf_synthesis::{
    Budget, Exhausted, Explanation, Machine, Solution, Translation, Verdict, explain, replay,
    solve_by, successors, synthesize, verify,
};

use super::{Event, Failure, Job, Task};
use crate::export::{self, ExportError};

/// The time for an explanation when the job has no limit: some variants of an easy problem take
/// for ever.
const EXPLANATION_TIME: Duration = Duration::from_secs(10);

/// Answers each task of `job` through `send`. `untimed` holds the memory limit.
pub(super) fn run(job: &Job, untimed: &Budget, send: &dyn Fn(&Event)) -> Result<(), Failure> {
    crate::fault::panic_if_asked("worker");
    let mut run = Run {
        job,
        untimed,
        budget: from_now(job.limits.time, untimed),
        send,
        started: Instant::now(),
        verdict: None,
        search: None,
        strategy: None,
    };
    let outcome = job.tasks.iter().try_for_each(|task| run.answer(task));
    // The process is about to end, which frees a large search faster than dropping it would.
    std::mem::forget(run);
    Ok(outcome?)
}

/// `untimed`, ending when `time` has passed from now.
fn from_now(time: Option<Duration>, untimed: &Budget) -> Budget {
    let deadline = time.and_then(|t| Instant::now().checked_add(t));
    deadline.map_or_else(|| untimed.clone(), |end| untimed.with_deadline(end))
}

/// What the tasks of a job have found so far.
struct Run<'a> {
    job: &'a Job,
    untimed: &'a Budget,
    budget: Budget,
    send: &'a dyn Fn(&Event),
    started: Instant,
    verdict: Option<Verdict>,
    /// The search that gave the verdict, from which the strategy can be read.
    search: Option<Solution>,
    strategy: Option<Machine>,
}

impl Run<'_> {
    fn answer(&mut self, task: &Task) -> Result<(), Exhausted> {
        let (problem, budget, send) = (&self.job.problem, &self.budget.clone(), self.send);
        match task {
            Task::Retry { strategy, work } => {
                // It is not kept as the strategy, which must not depend on the order of edits.
                if verify(problem, strategy, &budget.with_work(*work)) == Ok(Ok(())) {
                    self.announce(strategy.player.into());
                }
            }
            Task::Recall(strategy) => {
                self.verdict = Some(strategy.player.into());
                self.strategy = Some(strategy.clone());
            }
            Task::Verdict { .. } if self.verdict.is_some() => {}
            Task::Verdict {
                translation: Translation::OnTheFly,
            } => {
                let search = Solution::find(problem, budget)?;
                self.announce(search.verdict());
                self.search = Some(search);
            }
            Task::Verdict { translation } => {
                self.announce(solve_by(*translation, problem, budget)?)
            }
            Task::Strategy => send(&Event::Strategy(self.strategy()?.clone())),
            Task::Verify => send(&Event::Verified(verify(problem, self.strategy()?, budget)?)),
            Task::Explain => self.explain()?,
            Task::Replay(moves) => {
                send(&Event::Play(replay(
                    problem,
                    self.strategy()?,
                    moves,
                    budget,
                )?));
            }
            Task::Successors { moves, limit } => {
                let found = successors(problem, self.strategy()?, moves, *limit, budget)?;
                send(&Event::Successors(found));
            }
            Task::BeliefAutomaton => match export::belief_automaton(problem, budget) {
                Err(ExportError::Exhausted(limit)) => return Err(limit),
                drawing => send(&Event::Drawing(drawing)),
            },
        }
        Ok(())
    }

    fn announce(&mut self, verdict: Verdict) {
        match self.verdict.replace(verdict) {
            Some(earlier) => assert_eq!(earlier, verdict, "two ways to the verdict disagree"),
            None => (self.send)(&Event::Verdict {
                verdict,
                states: self.budget.progress().states(),
                seconds: self.started.elapsed().as_secs_f64(),
            }),
        }
    }

    fn strategy(&mut self) -> Result<&Machine, Exhausted> {
        let strategy = match (self.strategy.take(), self.search.take()) {
            (Some(strategy), _) => strategy,
            (None, Some(search)) => search.into_strategy(&self.budget)?,
            (None, None) => synthesize(&self.job.problem, &self.budget)?,
        };
        self.announce(strategy.player.into());
        Ok(self.strategy.insert(strategy))
    }

    fn explain(&mut self) -> Result<(), Exhausted> {
        let send = self.send;
        let report = |found: &Explanation| send(&Event::Explanation(Box::new(found.clone())));
        let verdict = match self.strategy() {
            Ok(strategy) => {
                send(&Event::Strategy(strategy.clone()));
                strategy.player.into()
            }
            // A core and fixes can be found without a strategy.
            Err(exhausted) => {
                let verdict = self.verdict.ok_or(exhausted)?;
                report(&Explanation::new(verdict));
                verdict
            }
        };
        let time = self.job.limits.time.unwrap_or(EXPLANATION_TIME);
        let (problem, budget) = (&self.job.problem, from_now(Some(time), self.untimed));
        explain(problem, verdict, self.strategy.as_ref(), &budget, report);
        Ok(())
    }
}
