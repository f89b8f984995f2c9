//! The outline.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    DocumentSymbolParams, DocumentSymbolResponse, OneOf, ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::symbols;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = shape::IN_DOCUMENT;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.document_symbol_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let answer = |snapshot: &Snapshot| {
        crate::fault::stall_if_asked("outline");
        Some(symbols::outline(snapshot))
    };
    session.on_snapshot(&params.text_document.uri, answer).await
}
