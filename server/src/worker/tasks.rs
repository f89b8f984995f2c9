//! Carries out a job's tasks, inside the worker.

use std::time::Instant;

use ltlf_problem::Problem;
use ltlf_synthesis::{Budget, Machine, Verdict};

use super::{Event, Failure, Job, Task};

/// Answers each task of `job` through `send`.
pub(super) fn run(job: &Job, unhurried: &Budget, send: &dyn Fn(&Event)) -> Result<(), Failure> {
    let started = Instant::now();
    let deadline = job.limits.time.and_then(|time| started.checked_add(time));
    let mut run = Run {
        problem: &job.problem,
        budget: deadline.map_or(unhurried.clone(), |end| unhurried.with_deadline(end)),
        send,
        started,
        verdict: None,
        strategy: None,
    };
    job.tasks.iter().try_for_each(|task| run.answer(task))
}

/// What the tasks of a job have found so far.
struct Run<'a> {
    problem: &'a Problem,
    budget: Budget,
    send: &'a dyn Fn(&Event),
    started: Instant,
    verdict: Option<Verdict>,
    strategy: Option<Machine>,
}

impl Run<'_> {
    fn answer(&mut self, task: &Task) -> Result<(), Failure> {
        match task {
            Task::Verdict => {
                if self.verdict.is_none() {
                    self.announce(ltlf_synthesis::solve(self.problem, &self.budget)?);
                }
            }
            Task::Strategy => {
                let strategy = self.strategy()?.clone();
                (self.send)(&Event::Strategy(strategy));
            }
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

    fn strategy(&mut self) -> Result<&Machine, Failure> {
        let strategy = match self.strategy.take() {
            Some(strategy) => strategy,
            None => ltlf_synthesis::synthesize(self.problem, &self.budget)?,
        };
        self.announce(strategy.player.into());
        Ok(self.strategy.insert(strategy))
    }
}
