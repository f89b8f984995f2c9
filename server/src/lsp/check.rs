//! `ltlf/check`: the verdict on a file, open or not, for a test runner.

use std::sync::Arc;

use ltlf_grammar::Document;
use ltlf_problem::Problem;
use serde::Serialize;
use tower_lsp::lsp_types::{Range, Url};

use super::session::Session;
use super::snapshot::{File, Snapshot};
use super::solving::{Priority, VERDICT};
use super::status::{INFINITE, State};
use super::text::Text;
use super::{part_files, settings, sync};
use crate::worker::{Event, Job};

#[derive(Serialize)]
pub(super) struct CheckResult {
    state: State,
    expected: State,
    seconds: f64,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<Range>,
}

pub(super) async fn check(session: &Arc<Session>, uri: Url) -> CheckResult {
    let mut result = CheckResult {
        state: State::Invalid,
        expected: State::Realizable,
        seconds: 0.0,
        message: String::new(),
        range: None,
    };
    let snapshot = match session
        .snapshot(&uri)
        .map_or_else(|| read(session, uri), Ok)
    {
        Ok(snapshot) => snapshot,
        Err(message) => return CheckResult { message, ..result },
    };
    result.expected = State::expected(&snapshot);
    match snapshot.specification() {
        None => {
            let (message, range) = snapshot.first_error().unwrap_or_default();
            (result.message, result.range) = (message, Some(range));
        }
        Some(specification) if !specification.is_finite() => {
            (result.state, result.message) = (State::Unknown, INFINITE.to_owned());
        }
        Some(specification) => {
            let started = std::time::Instant::now();
            (result.state, result.message) = solve(session, specification.problem()).await;
            result.seconds = started.elapsed().as_secs_f64();
        }
    }
    result
}

fn read(session: &Session, uri: Url) -> Result<Arc<Snapshot>, String> {
    let path = part_files::path_of(&uri).ok_or("it is neither open nor a file on disk")?;
    let text = part_files::read_text(&path)?;
    let file = File {
        text: Text::new(&text, session.support().encoding),
        version: None,
        uri,
    };
    let language = sync::language_of(&file.uri, &text);
    let syntax = Document::new(text, language);
    Ok(Arc::new(session.analyze(file, &syntax)))
}

async fn solve(session: &Session, problem: &Problem) -> (State, String) {
    let mut solution = session.cache.lock().get(problem);
    let mut reason = String::new();
    if solution.answer.is_none() {
        let job = Job {
            problem: problem.clone(),
            limits: session.settings().limits,
            tasks: vec![VERDICT],
        };
        let on_event = |event| match event {
            Event::Failed(failure) => reason = settings::reason(&failure, job.limits),
            event => solution.record(event),
        };
        session.pool.run(Priority::Background, &job, on_event).await;
        session.cache.lock().put(&Arc::new(job.problem), &solution);
    }
    match solution.verdict().map(State::from) {
        Some(state) => (state, state.as_str().to_owned()),
        None => (State::Unknown, reason),
    }
}
