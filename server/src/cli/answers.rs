//! Waiting for a worker, and keeping what it finds.

use std::time::Instant;

use ltlf_synthesis::{Explanation, Flaw, Machine, Verdict};

use super::console::Meter;
use crate::export::ExportError;
use crate::worker::{Event, Failure, Job, Worker};

/// The answers to a job's tasks, as far as it came.
#[derive(Default)]
pub(super) struct Answers {
    pub(super) verdict: Option<Verdict>,
    /// The states explored until there was a verdict, or until the end if there is none.
    pub(super) states: u64,
    /// The time until then.
    pub(super) seconds: f64,
    pub(super) strategy: Option<Machine>,
    pub(super) verification: Option<Result<(), Flaw>>,
    /// The best so far.
    pub(super) explanation: Option<Explanation>,
    pub(super) drawing: Option<Result<String, ExportError>>,
    failure: Option<String>,
}

impl Answers {
    /// Runs `job` to its end.
    pub(super) fn to(job: Job, meter: Meter<'_>) -> Answers {
        Answers::until(|_| false, job, meter)
    }

    /// Runs `job` until it ends or the caller `has_enough`.
    pub(super) fn until(
        has_enough: impl Fn(&Answers) -> bool,
        job: Job,
        mut meter: Meter<'_>,
    ) -> Answers {
        let started = Instant::now();
        let limits = job.limits;
        let mut answers = Answers::default();
        for event in Worker::spawn(job) {
            if answers.verdict.is_none() {
                answers.seconds = started.elapsed().as_secs_f64();
            }
            match event {
                Event::Progress { states } => {
                    meter.show(answers.activity(), states);
                    if answers.verdict.is_none() {
                        answers.states = states;
                    }
                }
                Event::Verdict {
                    verdict, states, ..
                } => {
                    answers.verdict = Some(verdict);
                    answers.states = states;
                }
                Event::Strategy(machine) => answers.strategy = Some(machine),
                Event::Verified(result) => answers.verification = Some(result),
                Event::Explanation(explanation) => answers.explanation = Some(*explanation),
                Event::Drawing(drawing) => answers.drawing = Some(drawing),
                Event::Play(_) | Event::Successors(_) => {}
                Event::Failed(failure) => {
                    // The solver may have broken down on finding that it contradicts itself.
                    if matches!(failure, Failure::Crash(_)) {
                        answers.verdict = None;
                    }
                    answers.failure = Some(failure.reason(limits, "--timeout", "--memory"));
                }
            }
            if has_enough(&answers) {
                break;
            }
        }
        answers
    }

    /// Why an answer that was asked for is missing.
    pub(super) fn failure(&self) -> String {
        let failure = self.failure.as_deref();
        failure
            .unwrap_or("the solver's process ended without an answer")
            .to_owned()
    }

    fn activity(&self) -> &'static str {
        match (self.verdict, &self.strategy) {
            (None, None) => "solving",
            (Some(_), None) => "solved; building the strategy",
            (_, Some(_)) => "solved; examining the strategy",
        }
    }
}
