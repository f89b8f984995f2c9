//! Folding and selection ranges.

use std::cmp::Reverse;
use std::sync::Arc;

use ltlf_grammar::editing::{self, Fold};
use tower_lsp::lsp_types::{
    FoldingRange, FoldingRangeKind, SelectionRange, SelectionRangeParams, Url,
};

use crate::lsp::session::Session;

pub(in crate::lsp) fn folding(session: &Arc<Session>, uri: &Url) -> Option<Vec<FoldingRange>> {
    let snapshot = session.snapshot(uri)?;
    let mut folds = editing::folds(&snapshot.analysis);
    if let Some(limit) = session.support().editing.folding_limit {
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

pub(in crate::lsp) fn selection(
    session: &Arc<Session>,
    params: SelectionRangeParams,
) -> Option<Vec<SelectionRange>> {
    let snapshot = session.snapshot(&params.text_document.uri)?;
    let text = &snapshot.file.text;
    let offsets: Vec<usize> = params
        .positions
        .iter()
        .map(|&position| text.offset(position))
        .collect();
    let chains = editing::selections(&snapshot.analysis, &offsets)
        .into_iter()
        .map(|spans| {
            spans
                .into_iter()
                .rfold(None, |parent: Option<SelectionRange>, span| {
                    Some(SelectionRange {
                        range: text.range(span),
                        parent: parent.map(Box::new),
                    })
                })
        });
    chains.collect()
}
