//! The semantic tokens of a part of a file.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    SemanticTokensRangeParams, SemanticTokensRangeResult, SemanticTokensServerCapabilities,
    ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::tokens;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::IN_RANGE;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    use SemanticTokensServerCapabilities::SemanticTokensOptions;
    if let Some(SemanticTokensOptions(options)) = &mut server.semantic_tokens_provider {
        options.range = Some(true);
    }
}

pub(super) async fn handle(
    session: &Session,
    params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    let answer = move |subject: Subject| Some(tokens::tokens(subject, Some(params.range)).into());
    session.on_subject(&params.text_document.uri, answer).await
}
