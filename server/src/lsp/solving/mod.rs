//! Decides what to solve for a document, and keeps what comes of it.

mod attempt;
mod cache;
mod champion;
mod pool;
mod solution;

use std::sync::Arc;
use std::time::Duration;

use ltlf_grammar::{Diagnostic, Specification};
use ltlf_problem::Problem;
use ltlf_synthesis::{Machine, Translation, Verdict};
use tower_lsp::lsp_types::Url;

use super::session::Session;
use super::snapshot::Snapshot;
use crate::explanation::Explainer;
use crate::worker::{Event, Limits, Task};
pub(super) use attempt::{Activity, Attempt};
pub(super) use cache::Cache;
use champion::Champion;
pub(super) use pool::{Pool, Priority};
pub(super) use solution::{Solution, Stage};

pub(super) const VERDICT: Task = Task::Verdict {
    translation: Translation::OnTheFly,
};

/// The solving of one document.
#[derive(Default)]
pub(super) struct Solving {
    /// `None` while the document has errors, or is about infinite traces.
    pub(super) main: Option<Attempt>,
    /// The problem with a plain `X` read the other way, and the warning if that changes the verdict.
    other_reading: Option<(Attempt, Diagnostic)>,
    /// The verdict on the last problem that got one before the present problem.
    pub(super) previous: Option<Verdict>,
    champion: Option<Champion>,
}

impl Solving {
    /// Turns to what the document now says. Work on a problem that it no longer states is killed.
    pub(super) fn aim(&mut self, session: &Session, specification: Option<&Specification>) {
        let main = self.main.take();
        if let Some(old) = &main {
            self.previous = old.solution.verdict().or(self.previous);
            self.champion = Champion::of(old).or(self.champion.take());
        }
        let specification = specification.filter(|s| s.is_finite());
        self.main =
            specification.map(|s| Attempt::aim(main, s.problem(), Stage::Explained, session));
        self.aim_at_other_reading(session, specification);
    }

    /// That reading has to be expanded from scratch, so it waits until there is a verdict to doubt.
    pub(super) fn aim_at_other_reading(
        &mut self,
        session: &Session,
        specification: Option<&Specification>,
    ) {
        let old = self.other_reading.take().map(|(attempt, _)| attempt);
        let specification = specification.filter(|_| self.verdict().is_some());
        self.other_reading = specification
            .and_then(Specification::other_reading)
            .map(|reading| {
                let attempt = Attempt::aim(old, &reading.problem, Stage::Verdict, session);
                (attempt, reading.warning)
            });
    }

    /// Starts, after `pause`, whatever is unfinished and stands a chance under `limits`.
    pub(super) fn start(
        &mut self,
        session: &Arc<Session>,
        uri: &Url,
        limits: Limits,
        pause: Duration,
    ) {
        if let Some(main) = &mut self.main
            && main.is_worth_starting(limits)
        {
            let (known, champion) = (main.solution.strategy.clone(), self.champion.clone());
            let tasks = move |problem: &Problem| {
                let recall = known.map(|strategy| Task::Recall(Machine::clone(&strategy)));
                let head_start = recall.or_else(|| champion?.retry(problem));
                head_start
                    .into_iter()
                    .chain([VERDICT, Task::Explain])
                    .collect()
            };
            main.start(session, uri, tasks, limits, pause);
        }
        if let Some((other, _)) = &mut self.other_reading
            && other.is_worth_starting(limits)
        {
            other.start(session, uri, |_| vec![VERDICT], limits, pause);
        }
    }

    /// Forgets what ran out of time, and stops work under other limits, so that [`start`](Self::start) tries
    /// again with `limits`.
    pub(super) fn reset(&mut self, limits: Limits) {
        for attempt in self.attempts() {
            if attempt.work().is_none_or(|work| work.limits != limits) {
                attempt.activity = Activity::Idle;
                let explanation = attempt.solution.explanation.as_ref();
                attempt.solution.explained &= explanation.is_some_and(|e| e.complete);
            }
        }
    }

    pub(super) fn cancel(&mut self) {
        for attempt in self.attempts().filter(|attempt| !attempt.is_finished()) {
            if !matches!(attempt.activity, Activity::Failed(..)) {
                attempt.activity = Activity::Cancelled;
            }
        }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        let activity = self.main.as_ref().map(|main| &main.activity);
        matches!(activity, Some(Activity::Cancelled))
    }

    /// Takes in an event of the job `id`, or its end, unless that job has been given up.
    pub(super) fn hear(&mut self, session: &Session, id: u64, event: Option<Event>) {
        let is_running = |a: &&mut Attempt| a.work().is_some_and(|work| work.id == id);
        if let Some(attempt) = self.attempts().find(is_running) {
            attempt.hear(session, event);
        }
    }

    /// What is known of the present problem.
    pub(super) fn solution(&self) -> Option<&Solution> {
        self.main.as_ref().map(|main| &main.solution)
    }

    /// What puts the present verdict into the words and places of `snapshot`.
    pub(super) fn explainer<'a>(&'a self, snapshot: &'a Snapshot) -> Option<Explainer<'a>> {
        let explanation = self.solution()?.explanation.as_ref()?;
        let text = snapshot.analysis.document().text();
        Some(Explainer::new(snapshot.specification()?, text, explanation))
    }

    pub(super) fn verdict(&self) -> Option<Verdict> {
        self.solution()?.verdict()
    }

    /// What the document is likely to cost: the time of its last strategy or its present verdict.
    pub(super) fn effort(&self) -> Duration {
        let answer = self.solution().and_then(|solution| solution.answer);
        let present = Duration::from_secs_f64(answer.map_or(0.0, |answer| answer.seconds));
        present.max(self.champion.as_ref().map_or(Duration::ZERO, |c| c.effort))
    }

    /// The limits of the work that is under way, if any is.
    pub(super) fn limits_in_use(&self) -> Option<Limits> {
        let other = self.other_reading.iter().map(|(attempt, _)| attempt);
        let work = self.main.iter().chain(other).find_map(Attempt::work);
        work.map(|work| work.limits)
    }

    pub(super) fn is_working(&self) -> bool {
        self.limits_in_use().is_some()
    }

    /// The warning that the verdict depends on how a plain `X` is read, if it does.
    pub(super) fn ambiguity(&self) -> Option<&Diagnostic> {
        let (other, warning) = self.other_reading.as_ref()?;
        (other.solution.verdict()? != self.verdict()?).then_some(warning)
    }

    fn attempts(&mut self) -> impl Iterator<Item = &mut Attempt> {
        let other = self.other_reading.iter_mut().map(|(attempt, _)| attempt);
        self.main.iter_mut().chain(other)
    }
}
