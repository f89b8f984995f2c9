//! Formatting a part of a file.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{DocumentRangeFormattingParams, OneOf, ServerCapabilities, TextEdit};

use super::formatting::{OPTIONS, format};
use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = Shape::Object(&[
    shape::DOCUMENT,
    Field::Essential("range", shape::RANGE),
    OPTIONS,
]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.document_range_formatting_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let answer = move |snapshot: &Snapshot| format(snapshot, Some(params.range));
    let edits = session.on_snapshot(&params.text_document.uri, answer);
    edits.await?.transpose()
}
