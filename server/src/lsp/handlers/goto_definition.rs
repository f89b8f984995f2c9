//! Where a name is declared.

use ltlf_grammar::editing;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    GotoDefinitionParams, GotoDefinitionResponse, OneOf, ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::AT_POSITION;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.definition_provider = Some(OneOf::Left(true));
}

pub(super) async fn handle(
    session: &Session,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    let place = params.text_document_position_params;
    let answer = move |subject: Subject| {
        let declaration = editing::definition(subject.analysis, subject.cursor(place.position))?;
        subject.snapshot.location(&declaration).map(Into::into)
    };
    session.on_subject(&place.text_document.uri, answer).await
}
