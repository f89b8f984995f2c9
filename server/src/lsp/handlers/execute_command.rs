//! The server's commands.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Error;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, ExecuteCommandOptions, ExecuteCommandParams, ServerCapabilities, Url,
};

use super::play;
use super::target::{TARGET, Target};
use crate::export::{self, StrategyFormat};
use crate::lsp::life;
use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::commands::{
    self, APPLY, CANCEL, EXPAND, EXPORT, LOG, SOLVE, SOLVE_LONGER,
};
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;
use crate::worker::{Event, Task};

pub(super) const PARAMS: Shape = Shape::Object(&[
    Field::Essential("command", Shape::Text),
    Field::OrElse("arguments", Shape::All(&Shape::Any), "[]"),
]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.execute_command_provider = Some(ExecuteCommandOptions {
        commands: commands::ALL.iter().map(ToString::to_string).collect(),
        ..Default::default()
    });
}

pub(super) async fn handle(
    session: &Session,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    let result = match params.command.as_str() {
        command @ (SOLVE | SOLVE_LONGER | CANCEL) => {
            control(session, command, parse(&TARGET, argument)?)
        }
        EXPAND => expand(session, parse(&TARGET, argument)?).await,
        EXPORT => export(session, parse(&Export::SHAPE, argument)?).await,
        LOG => play::save::handle(session, parse(&TARGET, argument)?).await,
        APPLY if session.services.support().apply_edit => {
            let edit = parse(&Shape::Any, argument)?;
            let params = ApplyWorkspaceEditParams { label: None, edit };
            session
                .services
                .peer
                .request::<ApplyWorkspaceEdit>(params)
                .await;
            Ok(Value::Null)
        }
        other => Err(Error::invalid_params(format!(
            "there is no command `{other}`"
        ))),
    };
    result.map(Some)
}

fn parse<T: DeserializeOwned>(shape: &Shape, argument: Value) -> Result<T> {
    let read = shape.read("params.arguments[0]", argument);
    let argument = read.map_err(|refusal| Error::invalid_params(refusal.to_string()))?;
    serde_json::from_value(argument).map_err(|error| Error::invalid_params(error.to_string()))
}

fn control(session: &Session, command: &str, Target { uri }: Target) -> Result<Value> {
    let mut limits = session.services.settings().limits;
    if command == SOLVE_LONGER {
        limits.time = limits.time.and_then(|time| time.checked_mul(10));
    }
    let wish = match command {
        CANCEL => life::Event::Cancel,
        _ => life::Event::Solve(limits),
    };
    let done = session.command(&uri, wish).map(|()| Value::Null);
    done.ok_or_else(|| errors::not_open(&uri))
}

async fn expand(session: &Session, Target { uri }: Target) -> Result<Value> {
    let expand = |snapshot: &Snapshot| match snapshot.valid()?.to_ltlf() {
        Ok(text) => Ok(json!({"text": text})),
        Err(error) => Err(errors::failed(error.to_string())),
    };
    let expanded = session.on_snapshot(&uri, move |snapshot| Some(expand(snapshot)));
    expanded.await?.ok_or_else(|| errors::not_open(&uri))?
}

#[derive(Deserialize)]
struct Export {
    uri: Url,
    format: StrategyFormat,
}

impl Export {
    const SHAPE: Shape = Shape::Object(&[shape::URI, Field::Essential("format", Shape::Text)]);
}

async fn export(session: &Session, Export { uri, format }: Export) -> Result<Value> {
    let (solved, _) = session.solved_where(&uri, |_| true).await?;
    let task = Task::Export(export::Request::new(format));
    let pick = |event| match event {
        Event::Exported(written) => Some(written),
        _ => None,
    };
    let written = solved.compute(&session.services, task, pick).await;
    let written = written.map_err(|failure| session.no_result(failure))?;
    let written =
        written.map_err(|error| errors::failed(format!("Nothing was exported: {error}.")))?;
    let mut result = json!({"text": written.text, "player": solved.strategy.player()});
    if let Some(caveat) = written.caveat {
        result["caveat"] = caveat.into();
    }
    Ok(result)
}
