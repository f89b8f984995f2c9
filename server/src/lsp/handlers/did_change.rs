//! A document is edited.

use tower_lsp::lsp_types::DidChangeTextDocumentParams;

use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[
    Field::Essential("textDocument", Shape::Object(&[shape::URI, shape::VERSION])),
    Field::Essential("contentChanges", Shape::All(&CHANGE)),
]);

const CHANGE: Shape = Shape::Object(&[
    Field::IfPresent("range", shape::RANGE),
    Field::Essential("text", Shape::Text),
]);

pub(super) async fn handle(session: &Session, params: DidChangeTextDocumentParams) {
    let document = params.text_document;
    session.edit(&document.uri, document.version, &params.content_changes);
}
