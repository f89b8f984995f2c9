//! The verdict above the specification, and what can be done about it.

use std::sync::Arc;

use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, Command, Url};

use super::commands::{self, CANCEL, EXPLORE, SOLVE, SOLVE_LONGER};
use super::session::Session;
use super::status::{Cause, State, Status};

pub(super) fn code_lenses(session: &Arc<Session>, uri: &Url) -> Option<Vec<CodeLens>> {
    session.with_document(uri, |document| {
        crate::fault::panic_if_asked("code-lens");
        let status = document.publisher.status.as_ref()?;
        let range = document
            .snapshot
            .file
            .text
            .range(document.publisher.head.clone());
        let verdict = if status.has_verdict() && session.support().explorer {
            Command::new(status.title.clone(), EXPLORE.into(), Some(vec![json!(uri)]))
        } else {
            commands::on_document(&status.title, SOLVE, uri)
        };
        let lens = |command| CodeLens {
            range,
            command: Some(command),
            data: None,
        };
        let commands = std::iter::once(verdict).chain(next_step(status));
        Some(commands.map(lens).collect())
    })?
}

/// The command that takes a document without a verdict further.
pub(super) fn next_step(status: &Status) -> Option<Command> {
    let (title, command) = match (status.state, status.cause) {
        (State::Solving, _) if status.seconds.is_some() => ("Cancel solving", CANCEL),
        (_, Some(Cause::Time)) => ("Solve with ten times the limit", SOLVE_LONGER),
        (_, Some(Cause::Waiting | Cause::Cancelled | Cause::Crash)) => ("Solve now", SOLVE),
        _ => return None,
    };
    Some(commands::on_document(title, command, &status.uri))
}
