//! One run of a subcommand: takes each problem from its source, through a worker, to a report.

use std::io;
use std::time::{Duration, Instant};

use ltlf_problem::Problem;
use ltlf_synthesis::{Translation, Verdict};

use super::answers::Answers;
use super::batch;
use super::console::Console;
use super::input::Reader;
use super::options::{Options, SolverOptions};
use super::report::{INFINITE_TRACES, Outcome, Report, Verification};
use super::source::Source;
use super::status::Status;
use crate::worker::{Job, Task};

/// The other reading of `X` may be far harder than the one that was asked for. It gets this long,
/// plus twice as long as that one took.
const OTHER_READING_TIME: Duration = Duration::from_secs(5);

/// How far a subcommand needs a problem solved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Verdict,
    /// The winner's strategy, if the winner is the controller.
    Controller,
    Strategy,
}

#[derive(Clone)]
pub(super) struct Session {
    pub(super) reader: Reader,
    pub(super) console: Console,
    options: SolverOptions,
}

impl Session {
    pub(super) fn new(options: &Options) -> Session {
        Session {
            reader: Reader::new(&options.problem),
            console: Console::default(),
            options: options.solver.clone(),
        }
    }

    /// Does `work` on the problems of this shard, several at once, and has the results printed in
    /// order. Returns the greatest status that `print` gave.
    pub(super) fn for_each<T: Send + Sync + 'static, R: Send + 'static>(
        &self,
        problems: Vec<T>,
        work: impl Fn(&Session, &T) -> R + Send + Sync + 'static,
        mut print: impl FnMut(R) -> io::Result<Status>,
    ) -> io::Result<Status> {
        let session = self.clone();
        let mut status = Status::Success;
        batch::in_order(
            self.options.shard.select(problems),
            self.options.jobs(),
            move |problem| work(&session, problem),
            |result| print(result).map(|printed| status = status.max(printed)),
        )?;
        Ok(status)
    }

    /// Reads `source`, without solving it.
    pub(super) fn read(&self, source: &Source) -> Report {
        match self.reader.read(source) {
            Ok(input) => Report::of(input),
            Err(message) => Report::unreadable(source.name(), message),
        }
    }

    /// Reads `source` and solves it.
    pub(super) fn solve(&self, source: &Source, need: Need) -> Report {
        let started = Instant::now();
        let mut report = self.read(source);
        report.seconds = started.elapsed().as_secs_f64();
        if self.options.verify {
            report.verification = Verification::Missing("there is no verdict".to_owned());
        }
        match report.specification() {
            Some(specification) if specification.is_finite() => {
                let answers = self.decide(&report.file, specification.problem(), need);
                report.record(answers);
                self.try_other_reading(&mut report);
            }
            Some(_) => report.outcome = Outcome::Unknown(INFINITE_TRACES.to_owned()),
            None => {}
        }
        report
    }

    /// A job within the limits of this run.
    pub(super) fn job(&self, problem: Problem, tasks: Vec<Task>) -> Job {
        let limits = self.options.limits();
        Job {
            problem,
            limits,
            tasks,
        }
    }

    fn decide(&self, name: &str, problem: &Problem, need: Need) -> Answers {
        let (translation, verify) = (self.options.translation(), self.options.verify);
        let mut tasks = vec![Task::Verdict { translation }];
        tasks.extend((need != Need::Verdict).then_some(Task::Strategy));
        tasks.extend(verify.then_some(Task::Verify));
        let has_enough = |answers: &Answers| {
            need == Need::Controller && !verify && answers.verdict == Some(Verdict::Unrealizable)
        };
        let job = self.job(problem.clone(), tasks);
        Answers::until(has_enough, job, self.console.meter(name))
    }

    /// Where nothing says what a plain `X` means, warns if it matters.
    fn try_other_reading(&self, report: &mut Report) {
        let Some((specification, verdict)) = report.solved() else {
            return;
        };
        let other = specification.other_reading();
        let Some(other) = other.filter(|other| !report.allows(other.warning.code)) else {
            return;
        };
        let translation = Translation::OnTheFly;
        let mut job = self.job(other.problem, vec![Task::Verdict { translation }]);
        let patience = OTHER_READING_TIME + Duration::from_secs_f64(2.0 * report.seconds);
        job.limits.time = Some(job.limits.time.map_or(patience, |time| time.min(patience)));
        let name = format!("{} with a strong X", report.file);
        match Answers::to(job, self.console.meter(&name)).verdict {
            Some(other_verdict) if other_verdict == verdict => {}
            Some(_) => report.add(&other.warning),
            None => report.add_doubt_about_next(&other.warning),
        }
    }
}
