//! Where a name is used.

use ltlf_grammar::editing;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Location, OneOf, ReferenceParams, ServerCapabilities};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = Shape::Object(&[
    shape::DOCUMENT,
    Field::Essential("position", shape::POSITION),
    Field::OrElse(
        "context",
        Shape::Object(&[Field::Essential("includeDeclaration", Shape::Flag)]),
        r#"{"includeDeclaration": true}"#,
    ),
]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.references_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    let place = params.text_document_position;
    let answer = move |subject: Subject| {
        let mut all = editing::references(subject.analysis, subject.cursor(place.position));
        all.retain(|found| params.context.include_declaration || !found.is_declaration);
        let locations = all
            .iter()
            .map(|found| subject.snapshot.location(&found.location));
        locations.collect()
    };
    session.on_subject(&place.text_document.uri, answer).await
}
