//! `ltlf/check`: the verdict on a file, open or not, for a test runner.

use std::sync::Arc;
use std::time::Instant;

use ltlf_problem::Problem;
use ltlf_synthesis::Verdict;
use serde::Serialize;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Range;

use super::target::{TARGET, Target};
use crate::lsp::life::{Answer, Topic};
use crate::lsp::protocol::shape::Shape;
use crate::lsp::report::claims::{self, Claim};
use crate::lsp::report::status::{self, State};
use crate::lsp::session::{Session, jobs, off_thread};
use crate::lsp::settings;
use crate::lsp::snapshot::Snapshot;
use crate::review::Review;
use crate::worker::Event;

pub(super) const PARAMS: Shape = TARGET;

#[derive(Serialize)]
pub(super) struct CheckResult {
    state: State,
    expected: State,
    seconds: f64,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<Range>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    suspect: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unsettled: Vec<String>,
    claims: Vec<Claim>,
}

pub(super) async fn handle(session: &Session, Target { uri }: Target) -> Result<CheckResult> {
    let mut result = CheckResult {
        state: State::Invalid,
        expected: State::Realizable,
        seconds: 0.0,
        message: String::new(),
        range: None,
        suspect: Vec::new(),
        unsettled: Vec::new(),
        claims: Vec::new(),
    };
    let snapshot = match session.read(uri).await? {
        Ok(snapshot) => snapshot,
        Err(message) => return Ok(CheckResult { message, ..result }),
    };
    let own = Arc::clone(&snapshot);
    let link = move || Some(Arc::new(own.specification()?.problem().clone()));
    let Some(problem) = off_thread(link).await? else {
        let (message, range) = snapshot.first_error().unwrap_or_default();
        (result.message, result.range) = (message, Some(range));
        return Ok(result);
    };
    result.expected = State::expected(&snapshot);

    let started = Instant::now();
    let solved = solve(session, problem).await;
    result.seconds = started.elapsed().as_secs_f64();
    let answer = solved.as_ref().ok().copied();
    result.state = answer.map_or(State::Unknown, |answer| answer.verdict.into());
    result.message = solved.map_or_else(|reason| reason, |_| result.state.as_str().to_owned());
    if answer.is_some_and(|answer| answer.verdict == Verdict::Realizable) {
        let (doubts, _) = review(session, &snapshot, Topic::Doubts, answer).await;
        result.suspect = doubts.suspicions().map(|s| s.message.clone()).collect();
        result.unsettled = status::unsettled(&doubts);
    }
    if !Review::pending(&snapshot.analysis).claims.is_empty() {
        let (checked, obstacle) = review(session, &snapshot, Topic::Claims, None).await;
        result.claims = claims::of(&snapshot, Some(&checked), Some(&obstacle));
    }
    Ok(result)
}

/// The verdict, or the reason why there is none.
async fn solve(session: &Session, problem: Arc<Problem>) -> std::result::Result<Answer, String> {
    let (services, limits) = (&session.services, session.services.settings().limits);
    let mut solution = services.cache.lock().get(&problem);
    let mut reason = String::new();
    if solution.answer.is_none() {
        let own = Arc::clone(&problem);
        let job = move || jobs::deciding(&own, limits);
        let on_event = |event| match event {
            Event::Failed(failure) => reason = settings::reason(&failure, limits),
            event => solution.record(event),
        };
        services.pool.run(services.pool.back(), job, on_event).await;
        services.cache.lock().put(&problem, &solution);
    }
    solution.answer.ok_or(reason)
}

/// What a review finds, and why it has not found more.
async fn review(
    session: &Session,
    snapshot: &Arc<Snapshot>,
    topic: Topic,
    answer: Option<Answer>,
) -> (Review, String) {
    let (pool, limits) = (&session.services.pool, session.services.settings().limits);
    let mut found = Review::pending(&snapshot.analysis);
    let mut obstacle = claims::TOO_HARD.to_owned();
    let snapshot = Arc::clone(snapshot);
    let job = move || jobs::reviewing(&snapshot, topic, answer, limits);
    let on_event = |event| match event {
        Event::Review(review) => found = *review,
        Event::Failed(failure) => obstacle = settings::reason(&failure, limits),
        _ => {}
    };
    pool.run(pool.back(), job, on_event).await;
    (found, obstacle)
}
