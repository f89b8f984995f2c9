//! The `ltlf/play/*` requests, by which an explorer steps through the game.

mod current;
mod view;

use std::sync::Arc;

use ltlf_synthesis::Play;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::background::Background;
use super::document::OpenDocument;
use super::errors;
use super::session::Session;
use super::solved::{self, Solved};
use crate::worker::{Event, Task};
pub(super) use current::CurrentPlay;
use current::{Named, losers_role, steps_of};
use view::View;

/// The most successors that are listed for one belief state.
const MOST_SUCCESSORS: usize = 32;

#[derive(Deserialize)]
pub(super) struct StartParams {
    uri: Url,
    #[serde(default)]
    telling: bool,
}

#[derive(Deserialize)]
pub(super) struct StepParams {
    uri: Url,
    values: Named,
    after: Option<usize>,
}

#[derive(Deserialize)]
pub(super) struct PathParams {
    uri: Url,
    path: Vec<Named>,
}

#[derive(Deserialize)]
pub(super) struct SelectParams {
    uri: Url,
    step: usize,
}

pub(super) async fn get(session: &Arc<Session>, uri: Url) -> Result<Value> {
    let _turn = turn(session, &uri).await?;
    let (solved, _) = present(session, &uri).await?;
    solved.with_document(session, &uri, |document| view::current_play(document))
}

pub(super) async fn start(session: &Arc<Session>, params: StartParams) -> Result<Value> {
    let StartParams { uri, telling } = params;
    if !telling {
        return goto(session, PathParams { uri, path: vec![] }).await;
    }
    let turn = turn(session, &uri).await?;
    session.with_document(&uri, |document| {
        (document.play.chosen, document.play.selected) = (None, None);
    });
    session.refresh_inlay_hints();
    drop(turn);
    get(session, uri).await
}

pub(super) async fn step(session: &Arc<Session>, params: StepParams) -> Result<Value> {
    let _turn = turn(session, &params.uri).await?;
    let (solved, play) = present(session, &params.uri).await?;
    check_move(&solved, &params.values)?;
    let mut steps = steps_of(&solved.problem, &play);
    steps.truncate(params.after.unwrap_or(usize::MAX));
    if play.over && steps.len() == play.steps.len() {
        return Err(errors::failed(
            "The controller has stopped: the play is over.",
        ));
    }
    steps.push(params.values);
    choose(session, &params.uri, &solved, &steps).await
}

pub(super) async fn back(session: &Arc<Session>, uri: Url) -> Result<Value> {
    let _turn = turn(session, &uri).await?;
    let (solved, play) = present(session, &uri).await?;
    let mut steps = steps_of(&solved.problem, &play);
    steps.pop();
    choose(session, &uri, &solved, &steps).await
}

pub(super) async fn goto(session: &Arc<Session>, params: PathParams) -> Result<Value> {
    let _turn = turn(session, &params.uri).await?;
    let solved = solved::wait_for(session, &params.uri, Solved::of).await?;
    params
        .path
        .iter()
        .try_for_each(|m| check_move(&solved, m))?;
    choose(session, &params.uri, &solved, &params.path).await
}

pub(super) async fn select(session: &Arc<Session>, params: SelectParams) -> Result<()> {
    let _turn = turn(session, &params.uri).await?;
    session.with_document(&params.uri, |d| d.play.selected = Some(params.step));
    session.refresh_inlay_hints();
    Ok(())
}

pub(super) async fn next(session: &Arc<Session>, params: PathParams) -> Result<Value> {
    let solved = solved::wait_for(session, &params.uri, Solved::of).await?;
    params
        .path
        .iter()
        .try_for_each(|m| check_move(&solved, m))?;
    let task = Task::Successors {
        moves: current::moves(&solved.problem, solved.strategy.player, &params.path),
        limit: MOST_SUCCESSORS,
    };
    let pick = |event| match event {
        Event::Successors(successors) => Some(successors),
        _ => None,
    };
    let successors = solved.compute(session, task, pick).await?;
    solved.with_document(session, &params.uri, |document| {
        Some(View::of(document)?.successors(&successors))
    })
}

/// Starts to replay the user's steps, once an edited document has its new strategy.
pub(super) fn follow_edit(session: &Arc<Session>, document: &mut OpenDocument) {
    let Some(solved) = Solved::of(document).filter(|_| document.play.chosen.is_some()) else {
        return;
    };
    let replaying = &mut document.play.replaying;
    if !matches!(replaying, Some((problem, _)) if Arc::ptr_eq(problem, &solved.problem)) {
        let (session, uri) = (Arc::clone(session), document.snapshot.file.uri.clone());
        let task = Background::spawn(async move {
            if let Ok(_turn) = turn(&session, &uri).await {
                let _ = present(&session, &uri).await;
            }
        });
        *replaying = Some((solved.problem, task));
    }
}

/// Waits for the earlier requests about the play of this document.
async fn turn(session: &Arc<Session>, uri: &Url) -> Result<impl Send + use<>> {
    let turn = session.with_document(uri, |document| Arc::clone(&document.play.turn));
    Ok(turn
        .ok_or_else(|| errors::not_open(uri))?
        .lock_owned()
        .await)
}

/// The current play in the document's present problem, replayed if need be.
async fn present(session: &Arc<Session>, uri: &Url) -> Result<(Solved, Play)> {
    let look = |document: &OpenDocument| {
        let play = document.current_play().map(|(play, _)| play.clone());
        let chosen = document.play.chosen.clone();
        let telling_is_coming = play.is_none() && chosen.is_none() && document.solving.is_working();
        Some((
            Solved::of(document).filter(|_| !telling_is_coming)?,
            play,
            chosen,
        ))
    };
    let (solved, play, chosen) = solved::wait_for(session, uri, look).await?;
    if let Some(play) = play {
        return Ok((solved, play));
    }
    let steps = chosen.unwrap_or_default();
    let play = replay(session, &solved, &steps).await?;
    solved.with_document(session, uri, |document| {
        document.play.chosen = Some(steps);
        document.play.replayed = Some((Arc::clone(&solved.problem), play.clone()));
        Some(())
    })?;
    session.refresh_inlay_hints();
    Ok((solved, play))
}

/// Makes `steps` the current play.
async fn choose(
    session: &Arc<Session>,
    uri: &Url,
    solved: &Solved,
    steps: &[Named],
) -> Result<Value> {
    let play = replay(session, solved, steps).await?;
    solved.with_document(session, uri, |document| {
        document.play.chosen = Some(steps_of(&solved.problem, &play));
        document.play.replayed = Some((Arc::clone(&solved.problem), play));
        document.play.selected = None;
        session.refresh_inlay_hints();
        view::current_play(document)
    })
}

async fn replay(session: &Session, solved: &Solved, steps: &[Named]) -> Result<Play> {
    let moves = current::moves(&solved.problem, solved.strategy.player, steps);
    let pick = |event| match event {
        Event::Play(play) => Some(play),
        _ => None,
    };
    solved.compute(session, Task::Replay(moves), pick).await
}

fn check_move(solved: &Solved, values: &Named) -> Result<()> {
    let (problem, role) = (&solved.problem, losers_role(solved.strategy.player));
    let is_own = |name: &String| {
        problem
            .signals
            .iter()
            .any(|s| s.role == role && s.name == *name)
    };
    match values.keys().find(|name| !is_own(name)) {
        Some(name) => Err(Error::invalid_params(format!(
            "`{name}` is not a signal that you set in this play"
        ))),
        None => Ok(()),
    }
}
