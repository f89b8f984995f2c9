//! The uses of a name in the file that is in view.

use ltlf_grammar::editing::{self, Reference};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, OneOf, Position,
    ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::AT_POSITION;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.document_highlight_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let place = params.text_document_position_params;
    let answer = move |subject: Subject| Some(highlights(subject, place.position));
    session.on_subject(&place.text_document.uri, answer).await
}

fn highlights(subject: Subject, position: Position) -> Vec<DocumentHighlight> {
    let highlight = |reference: Reference| DocumentHighlight {
        range: subject.text.range(reference.location.span),
        kind: Some(match reference.is_declaration {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    };
    let mut all = editing::references(subject.analysis, subject.cursor(position));
    all.retain(|reference| reference.location.source == subject.source);
    all.into_iter().map(highlight).collect()
}
