//! `workspace/executeCommand`.

use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{ApplyWorkspaceEditParams, Command, ExecuteCommandParams, Url};

use super::errors;
use super::session::Session;
use super::solved::{self, Solved};
use crate::export::{self, StrategyFormat};

pub(super) const SOLVE: &str = "ltlf.server.solve";
pub(super) const SOLVE_LONGER: &str = "ltlf.server.solveLonger";
pub(super) const CANCEL: &str = "ltlf.server.cancel";
const EXPAND: &str = "ltlf.server.expand";
const EXPORT: &str = "ltlf.server.export";
pub(super) const APPLY: &str = "ltlf.server.apply";
pub(super) const ALL: [&str; 6] = [SOLVE, SOLVE_LONGER, CANCEL, EXPAND, EXPORT, APPLY];

/// The client's own command, if it has an explorer.
pub(super) const EXPLORE: &str = "ltlf.explore";

/// The parameters of whatever needs only a document.
#[derive(Deserialize)]
pub(super) struct Target {
    pub(super) uri: Url,
}

#[derive(Deserialize)]
struct Export {
    uri: Url,
    format: StrategyFormat,
}

/// `command`, ready to be run on the document at `uri`.
pub(super) fn on_document(title: &str, command: &str, uri: &Url) -> Command {
    Command::new(
        title.into(),
        command.into(),
        Some(vec![json!({"uri": uri})]),
    )
}

pub(super) async fn execute(session: &Arc<Session>, params: ExecuteCommandParams) -> Result<Value> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    match params.command.as_str() {
        command @ (SOLVE | SOLVE_LONGER | CANCEL) => control(session, command, parse(argument)?),
        EXPAND => expand(session, parse(argument)?),
        EXPORT => export(session, parse(argument)?).await,
        APPLY if session.support().apply_edit => {
            let edit = parse(argument)?;
            let params = ApplyWorkspaceEditParams { label: None, edit };
            session.peer.request::<ApplyWorkspaceEdit>(params).await;
            Ok(Value::Null)
        }
        other => Err(Error::invalid_params(format!(
            "there is no command `{other}`"
        ))),
    }
}

fn parse<T: DeserializeOwned>(argument: Value) -> Result<T> {
    serde_json::from_value(argument).map_err(|error| Error::invalid_params(error.to_string()))
}

fn control(session: &Arc<Session>, command: &str, Target { uri }: Target) -> Result<Value> {
    let mut limits = session.settings().limits;
    if command == SOLVE_LONGER {
        limits.time = limits.time.and_then(|time| time.checked_mul(10));
    }
    let done = session.with_document(&uri, |document| {
        // A status follows even if nothing changes, since the client may be waiting for one.
        document.publisher.status = None;
        match command {
            CANCEL => document.cancel(session),
            _ => document.solve_now(session, limits),
        }
        Value::Null
    });
    done.ok_or_else(|| errors::not_open(&uri))
}

fn expand(session: &Arc<Session>, Target { uri }: Target) -> Result<Value> {
    let snapshot = session
        .snapshot(&uri)
        .ok_or_else(|| errors::not_open(&uri))?;
    let specification = snapshot.specification();
    let specification = specification.ok_or_else(|| errors::invalid(&snapshot))?;
    match specification.to_ltlf() {
        Ok(text) => Ok(json!({"text": text})),
        Err(error) => Err(errors::failed(error.to_string())),
    }
}

async fn export(session: &Arc<Session>, Export { uri, format }: Export) -> Result<Value> {
    let Solved { problem, strategy } = solved::wait_for(session, &uri, Solved::of).await?;
    let player = strategy.player;
    // The size of an export is bounded, but it can take longer than a keystroke may wait.
    let written =
        tokio::task::spawn_blocking(move || export::strategy(format, &problem, &strategy));
    match written.await.map_err(|_| Error::internal_error())? {
        Ok(text) => Ok(json!({"text": text, "player": player})),
        Err(error) => Err(errors::failed(error.to_string())),
    }
}
