//! Folding ranges.

use std::cmp::Reverse;

use ltlf_grammar::editing::{self, Fold};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    FoldingRange, FoldingRangeKind, FoldingRangeParams, ServerCapabilities,
};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = shape::IN_DOCUMENT;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.folding_range_provider = Some(true.into());
}

pub(super) async fn handle(
    session: &Session,
    params: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    session.on_snapshot(&params.text_document.uri, folds).await
}

fn folds(snapshot: &Snapshot) -> Option<Vec<FoldingRange>> {
    let mut folds = editing::folds(&snapshot.analysis);
    if let Some(limit) = snapshot.client.folding_limit {
        folds.sort_by_key(|fold| Reverse(fold.span.len()));
        folds.truncate(limit);
        folds.sort_by_key(|fold| fold.span.start);
    }
    let whole_lines = |fold: Fold| {
        let range = snapshot.file.text.range(fold.span);
        FoldingRange {
            start_line: range.start.line,
            end_line: range.end.line,
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            ..Default::default()
        }
    };
    Some(folds.into_iter().map(whole_lines).collect())
}
