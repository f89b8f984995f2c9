//! A document is closed.

use tower_lsp::lsp_types::DidCloseTextDocumentParams;

use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = shape::IN_DOCUMENT;

pub(super) async fn handle(session: &Session, params: DidCloseTextDocumentParams) {
    session.close(params.text_document.uri);
}
