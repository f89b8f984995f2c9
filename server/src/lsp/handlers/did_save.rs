//! A document is saved.

use tower_lsp::lsp_types::DidSaveTextDocumentParams;

use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = shape::IN_DOCUMENT;

pub(super) async fn handle(session: &Session, params: DidSaveTextDocumentParams) {
    session.save(&params.text_document.uri);
}
