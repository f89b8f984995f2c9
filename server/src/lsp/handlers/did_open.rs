//! A document is opened.

use tower_lsp::lsp_types::DidOpenTextDocumentParams;

use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[Field::Essential("textDocument", ITEM)]);

const ITEM: Shape = Shape::Object(&[
    shape::URI,
    shape::VERSION,
    Field::OrElse("languageId", Shape::Text, r#""""#),
    Field::Essential("text", Shape::Text),
]);

pub(super) async fn handle(session: &Session, params: DidOpenTextDocumentParams) {
    session.open(params.text_document);
}
