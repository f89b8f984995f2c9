//! The verdict above the specification, what can be done about it, and a mark at each claim.

use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CodeLens, CodeLensOptions, CodeLensParams, Command, ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::commands::{self, CANCEL, EXPLORE, SHOW_WITNESS, SOLVE, SOLVE_LONGER};
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::claims::Claim;
use crate::lsp::report::status::{Cause, State, Status};
use crate::lsp::report::view::View;
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = shape::IN_DOCUMENT;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.code_lens_provider = Some(CodeLensOptions {
        resolve_provider: None,
    });
}

pub(super) async fn handle(
    session: &Session,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    session.on_view(&params.text_document.uri, lenses).await
}

fn lenses(view: &View) -> Option<Vec<CodeLens>> {
    crate::fault::panic_if_asked("code-lens");
    let (status, file) = (view.status.as_deref()?, &view.snapshot.file);
    let (uri, explorer) = (&file.uri, view.snapshot.client.explorer);
    let verdict = match status.has_verdict() && explorer {
        true => Command::new(status.title.clone(), EXPLORE.into(), Some(vec![json!(uri)])),
        false => commands::on_document(&status.title, SOLVE, uri),
    };
    let head = file.text.range(view.head.clone());
    let of_verdict = std::iter::once(verdict).chain(next_step(status));
    let of_claim = |(index, claim): (usize, &Claim)| {
        let (mark, arguments) = (claim.mark(explorer), vec![json!(uri), json!(index)]);
        let command = match claim.witness && explorer {
            true => Command::new(mark.into(), SHOW_WITNESS.into(), Some(arguments)),
            false => commands::on_document(mark, SOLVE, uri),
        };
        (claim.range, command)
    };
    let lens = |(range, command)| CodeLens {
        range,
        command: Some(command),
        data: None,
    };
    let of_claims = status.claims.iter().enumerate().map(of_claim);
    let all = of_verdict.map(|command| (head, command)).chain(of_claims);
    Some(all.map(lens).collect())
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
