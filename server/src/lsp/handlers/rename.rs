//! Renaming, in a specification and in its `.part` file.

use ltlf_grammar::editing;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{OneOf, Position, RenameParams, ServerCapabilities, WorkspaceEdit};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::errors;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = Shape::Object(&[
    shape::DOCUMENT,
    Field::Essential("position", shape::POSITION),
    Field::Essential("newName", Shape::Text),
]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.rename_provider.get_or_insert(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>> {
    let place = params.text_document_position;
    let answer =
        move |subject: Subject| Some(rename(subject, place.position, params.new_name.trim()));
    session
        .on_subject(&place.text_document.uri, answer)
        .await?
        .transpose()
}

fn rename(subject: Subject, position: Position, name: &str) -> Result<WorkspaceEdit> {
    // The old name might stay behind in a `.part` file that cannot be read.
    subject.snapshot.part.as_ref().map_err(errors::failed)?;
    let edits = editing::rename(subject.analysis, subject.cursor(position), name);
    let edits = edits.map_err(|refusal| errors::failed(refusal.to_string()))?;
    Ok(subject.snapshot.workspace_edit(&edits))
}
