//! The name that a rename would change.

use ltlf_grammar::editing;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    OneOf, PrepareRenameResponse, RenameOptions, ServerCapabilities, TextDocumentPositionParams,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::AT_POSITION;

pub(super) fn announce(server: &mut ServerCapabilities, client: Support) {
    if client.prepare_rename {
        server.rename_provider = Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        }));
    }
}

pub(super) async fn handle(
    session: &Session,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let answer = move |subject: Subject| {
        let name = editing::rename_target(subject.analysis, subject.cursor(params.position))?;
        Some(PrepareRenameResponse::Range(subject.text.range(name.span)))
    };
    session.on_subject(&params.text_document.uri, answer).await
}
