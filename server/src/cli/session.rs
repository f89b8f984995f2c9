//! One run of a subcommand: takes each problem from its source, through a worker, to a report.

use std::io;
use std::panic::resume_unwind;
use std::thread;
use std::time::{Duration, Instant};

use ltlf_problem::Problem;
use ltlf_synthesis::{Steps, Verdict};

use super::answers::Answers;
use super::batch;
use super::console::Console;
use super::input::Reader;
use super::options::{Options, SolverOptions};
use super::report::{Report, Verification};
use super::source::Source;
use super::status::Status;
use crate::export;
use crate::review::{self, Effort};
use crate::worker::{Job, Limits, Task};

/// An explanation solves many variants of the problem, and a partial one is of use. So unlike the
/// verdict it has a time limit even if the user gave none.
const EXPLANATION_TIME: Duration = Duration::from_secs(30);

/// How far a subcommand needs a problem solved.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Need {
    Verdict,
    /// The verdict, and if that is unrealizable the requirements in conflict.
    Core,
    Export(export::Request),
    Explanation,
}

#[derive(Clone)]
pub(super) struct Session {
    pub(super) reader: Reader,
    pub(super) console: Console,
    /// Whether to doubt a win, try other readings and check claims.
    pub(super) reviews: bool,
    options: SolverOptions,
}

impl Session {
    pub(super) fn new(options: &Options) -> Session {
        Session {
            reader: Reader::new(&options.problem),
            console: Console::default(),
            reviews: true,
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
        let mut report = match self.reader.read(source) {
            Ok(input) => Report::of(input),
            Err(message) => Report::unreadable(source.name(), message),
        };
        report.denied.clone_from(&self.options.deny);
        report
    }

    /// Reads `source` and solves it.
    pub(super) fn solve(&self, source: &Source, need: Need) -> Report {
        self.solve_and_tell(source, need, |_| {})
    }

    /// The same, showing the report to `tell` once the verdict stands, if a review is still to come.
    pub(super) fn solve_and_tell(
        &self,
        source: &Source,
        need: Need,
        tell: impl FnOnce(&Report),
    ) -> Report {
        let started = Instant::now();
        let mut report = self.read(source);
        report.reading_seconds = started.elapsed().as_secs_f64();
        if self.options.verify {
            report.verification = Verification::Missing("there is no verdict".to_owned());
        }
        let Some(specification) = report.specification() else {
            return report;
        };
        let job = self.job(specification.problem().clone(), self.tasks(&report, &need));
        let name = report.file.clone();
        let needs_core = need == Need::Core && !report.expects(Verdict::Unrealizable);
        let mut tell = Some(tell);
        let mut tell_once = |report: &mut Report, answers: &Answers| {
            if let Some(tell) = tell.take() {
                report.record_verdict(answers);
                tell(report);
            }
        };
        thread::scope(|scope| {
            // With a worker of their own, claims and the verdict never wait for each other.
            let check = |job| Answers::to(job, self.console.meter(&name));
            let claims = (self.claims_job(&report)).map(|job| scope.spawn(move || check(job)));
            let has_enough = |answers: &Answers| {
                if answers.review.is_some() {
                    tell_once(&mut report, answers);
                }
                let has_core = answers.explanation.as_ref().is_some_and(|found| {
                    (found.conflict.as_ref()).is_some_and(|conflict| conflict.core.minimal)
                });
                needs_core && has_core
            };
            let answers = Answers::until(has_enough, job, self.console.meter(&name));
            let claims = claims.map(|claims| {
                tell_once(&mut report, &answers);
                claims.join().unwrap_or_else(|panic| resume_unwind(panic))
            });
            report.record(answers, claims);
        });
        report
    }

    fn claims_job(&self, report: &Report) -> Option<Job> {
        let mut request =
            (self.reviews && report.has_claims()).then(|| report.review_request())??;
        request.topics.doubts = false;
        let verdict = None;
        // A review reads the text for itself.
        Some(self.job(Problem::default(), vec![Task::Review { request, verdict }]))
    }

    pub(super) fn limits(&self) -> Limits {
        self.options.limits()
    }

    /// A job within the limits of this run.
    pub(super) fn job(&self, problem: Problem, tasks: Vec<Task>) -> Job {
        Job {
            problem,
            limits: self.limits(),
            tasks,
        }
    }

    fn tasks(&self, report: &Report, need: &Need) -> Vec<Task> {
        let (options, translation) = (&self.options, self.options.translation());
        let mut tasks = vec![Task::Verdict { translation }];
        tasks.extend(options.shortest.then_some(Task::Steps(Steps::Fewest)));
        if let Need::Export(request) = need {
            tasks.push(Task::Export(request.clone()));
            tasks.extend((!request.controller_only).then_some(Task::Steps(Steps::Few)));
        }
        tasks.extend(options.verify.then_some(Task::Verify));
        let allowance = (self.limits().time.is_none()).then_some(Task::Allow(EXPLANATION_TIME));
        let request = report.review_request();
        let review = |effort| {
            let mut request: review::Request = request.clone().filter(|_| self.reviews)?;
            request.effort = effort;
            request.topics.claims = false;
            let verdict = None;
            (!options.verdict_only).then_some(Task::Review { request, verdict })
        };
        match need {
            Need::Explanation => {
                tasks.extend(allowance.into_iter().chain(review(Effort::Thorough)));
                tasks.push(Task::Diagnose(request));
            }
            Need::Core if !report.expects(Verdict::Unrealizable) => {
                tasks.extend(review(Effort::Brief).into_iter().chain(allowance));
                tasks.push(Task::Core);
            }
            _ => tasks.extend(review(Effort::Brief)),
        }
        tasks
    }
}
