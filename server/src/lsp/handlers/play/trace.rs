//! A run that no strategy made, as a play: the trace of a claim, or a log. It needs no verdict.

use std::sync::Arc;

use ltlf_problem::Problem;
use ltlf_synthesis::{Explanation, Play, Verdict};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use crate::explanation::Explainer;
use crate::explorer::{self, Cursor};
use crate::log;
use crate::lsp::life::{Chore, Topic};
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::report::view::View;
use crate::lsp::session::{Session, Solved, off_thread};
use crate::worker::{Event, Job, Task};

pub(in crate::lsp::handlers) const PARAMS: Shape = Shape::Object(&[
    shape::URI,
    Field::IfPresent("claim", Shape::Count),
    Field::IfPresent("log", Shape::Text),
    Field::OrElse("name", Shape::Text, r#""The log""#),
]);

/// Each step of a play holds hidden histories from the start, so its size is quadratic.
const MOST_STEPS: usize = 100;

#[derive(Deserialize)]
pub(in crate::lsp::handlers) struct Params {
    uri: Url,
    claim: Option<usize>,
    log: Option<String>,
    name: String,
}

struct Recording {
    view: View,
    play: Play,
    /// The number of steps, with those that the play leaves out.
    length: usize,
    /// The step that matters most, if it is not the last.
    decisive: Option<usize>,
    sentences: Vec<String>,
}

pub(in crate::lsp::handlers) async fn handle(session: &Session, params: Params) -> Result<Value> {
    let recording = match (params.claim, params.log) {
        (Some(claim), None) => of_claim(session, &params.uri, claim).await?,
        (None, Some(log)) => of_log(session, &params.uri, log, &params.name).await?,
        _ => return Err(Error::invalid_params("give either `claim` or `log`")),
    };
    off_thread(|| recording.into_json()).await?
}

async fn of_claim(session: &Session, uri: &Url, index: usize) -> Result<Recording> {
    let checked = |view: &View| {
        view.standing
            .chores
            .claims
            .as_ref()?
            .claims
            .get(index)
            .cloned()
    };
    let is_settled = |view: &View| match view.standing.chores.of(Topic::Claims) {
        Chore::Working(_) => checked(view).is_some_and(|claim| claim.holds.is_some()),
        _ => view.status.is_some(),
    };
    let view = session.view_where(uri, is_settled).await?;
    view.snapshot.valid()?;
    let claim = view.status.as_ref().and_then(|s| s.claims.get(index));
    let claim = claim.ok_or_else(|| errors::failed("The file no longer has this claim."))?;
    let sentence = claim.message.clone();
    let Some(mut example) = checked(&view).and_then(|claim| claim.trace) else {
        let message = format!("This claim has no trace to show. {sentence}");
        return Err(errors::failed(message));
    };
    let length = example.steps.len();
    example.steps.truncate(MOST_STEPS);
    let task = Task::Observe(example.steps);
    let mut play = compute(session, &view, task, Solved::pick_play).await?;
    play.loop_start = example.loop_start.filter(|_| length <= MOST_STEPS);
    Ok(Recording {
        view,
        play,
        length,
        decisive: None,
        sentences: vec![sentence],
    })
}

async fn of_log(session: &Session, uri: &Url, text: String, name: &str) -> Result<Recording> {
    let view = session.view_where(uri, |_| true).await?;
    let specification = view.snapshot.valid()?;
    let shown = MOST_STEPS;
    let pick = |event| match event {
        Event::Audited(audit) => Some(audit),
        _ => None,
    };
    let audit = compute(session, &view, Task::Audit { text, shown }, pick).await?;
    let audit = audit.map_err(|fault| errors::failed(format!("{name}, {fault}")))?;
    let mut sentences = vec![log::sentence(&audit.judgement, specification)];
    sentences.extend(log::remarks(&audit.judgement));
    Ok(Recording {
        view,
        length: audit.judgement.steps,
        decisive: audit.judgement.step,
        play: audit.play,
        sentences,
    })
}

/// Has a worker do `task` on the problem of `view`, unless an edit changes that problem.
async fn compute<T>(
    session: &Session,
    view: &View,
    task: Task,
    pick: impl FnMut(Event) -> Option<T>,
) -> Result<T> {
    let attempt = view.standing.attempt.as_ref().ok_or_else(errors::bug)?;
    let (problem, limits) = (
        Arc::clone(&attempt.problem),
        session.services.settings().limits,
    );
    let job = move || Job {
        problem: Problem::clone(&problem),
        limits,
        tasks: vec![task.clone()],
    };
    let (uri, work) = (
        &view.snapshot.file.uri,
        session.services.pool.ask(job, pick),
    );
    let (found, _) = session.while_same(uri, &attempt.problem, work).await?;
    found.map_err(|failure| session.no_result(failure))
}

impl Recording {
    fn into_json(mut self) -> Result<Value> {
        let (snapshot, shown) = (&self.view.snapshot, self.play.steps.len());
        if shown < self.length {
            let all = self.length;
            (self.sentences).push(format!("The first {shown} of {all} steps are shown."));
        }
        let cursor = Cursor {
            version: snapshot.file.version.unwrap_or_default(),
            selected: self.decisive.map_or(shown, |step| step.min(shown)),
            dropped: 0,
        };
        // The words for a recording come from its play, and none of them from the verdict.
        let mut wording = Explanation::new(Verdict::Realizable);
        wording.play = Some(self.play.clone());
        let (specification, text) = (snapshot.valid()?, snapshot.analysis.document().text());
        let explainer = Explainer::new(specification, text, &wording);
        let range = |span| snapshot.file.text.range(span);
        let explorer = explorer::View::new(specification, &explainer, range);
        let mut json = explorer.play(&self.play, cursor);
        json["note"] = self.sentences.join(" ").into();
        Ok(json)
    }
}
