//! The semantic tokens of a whole file.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    SemanticTokensFullOptions, SemanticTokensOptions, SemanticTokensParams, SemanticTokensResult,
    ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::tokens;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::IN_DOCUMENT;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    let options = SemanticTokensOptions {
        legend: tokens::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    server.semantic_tokens_provider = Some(options.into());
}

pub(super) async fn handle(
    session: &Session,
    params: SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    let answer = |subject: Subject| Some(tokens::tokens(subject, None).into());
    session.on_subject(&params.text_document.uri, answer).await
}
