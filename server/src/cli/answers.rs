//! Waiting for a worker, and keeping what it finds.

use std::time::Instant;

use ltlf_synthesis::{Explanation, Flaw, Verdict};

use super::console::Meter;
use crate::export::{ExportError, Written};
use crate::review::{Nearest, Review};
use crate::worker::{Event, Failure, Job, Worker};

/// The answers to a job's tasks, as far as it came.
#[derive(Default)]
pub(super) struct Answers {
    pub(super) verdict: Option<Verdict>,
    /// The states explored until there was a verdict, or until the end if there is none.
    pub(super) states: u64,
    /// The time until then.
    pub(super) seconds: f64,
    /// The most steps that the controller takes, and whether that is proven to be the fewest.
    pub(super) steps: Option<(usize, bool)>,
    pub(super) exported: Option<Result<Written, ExportError>>,
    pub(super) review: Option<Review>,
    pub(super) nearest: Option<Nearest>,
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
        mut has_enough: impl FnMut(&Answers) -> bool,
        job: Job,
        mut meter: Meter<'_>,
    ) -> Answers {
        let started = Instant::now();
        let limits = job.limits;
        let mut answers = Answers::default();
        let mut worker = Worker::spawn(job);
        if let Some(time) = limits.time {
            worker.end_after(time);
        }
        for event in worker {
            if answers.verdict.is_none() {
                answers.seconds = started.elapsed().as_secs_f64();
            }
            match event {
                Event::Progress { states } => {
                    meter.show(answers.activity(), states);
                    if limits.time.is_none() && answers.review.is_none() {
                        meter.reassure(answers.activity(), started.elapsed());
                    }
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
                Event::Winning(winning) => {
                    answers.steps = winning.steps.map(|s| (s, winning.steps_is_minimal));
                }
                Event::Steps(steps) => answers.steps = steps,
                Event::Exported(written) => answers.exported = Some(written),
                Event::Review(review) => answers.review = Some(*review),
                Event::Nearest(nearest) => answers.nearest = Some(*nearest),
                Event::Verified(result) => answers.verification = Some(result),
                Event::Explanation(explanation) => answers.explanation = Some(*explanation),
                Event::Drawing(drawing) => answers.drawing = Some(drawing),

                Event::Failed(failure) => {
                    // The solver may have broken down on finding that it contradicts itself.
                    // From the review on, it works on other problems.
                    if matches!(failure, Failure::Crash(_)) && answers.review.is_none() {
                        answers.verdict = None;
                    }
                    answers.failure = Some(failure.reason(limits, "--timeout", "--memory"));
                }
                _ => {}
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
        match self.verdict {
            None => "solving",
            _ if self.explanation.is_some() => "solved; explaining",
            _ if self.review.is_some() => "solved; checking what the verdict means",
            Some(_) => "solved; working on the strategy",
        }
    }
}
