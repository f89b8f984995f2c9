//! The code actions that belong to a name rather than to a diagnostic.

use std::ops::Range;

use ltlf_grammar::{Fix, editing};
use tower_lsp::lsp_types::CodeActionKind;

use crate::lsp::snapshot::Snapshot;

pub(in crate::lsp) fn in_selection(
    snapshot: &Snapshot,
    selection: Range<usize>,
) -> impl Iterator<Item = (Fix, CodeActionKind)> {
    let declarations = editing::declarations(&snapshot.analysis, selection.clone()).into_iter();
    let role_changes = editing::role_changes(&snapshot.analysis, selection).into_iter();
    let declarations = declarations.map(|fix| (fix, CodeActionKind::QUICKFIX));
    declarations.chain(role_changes.map(|fix| (fix, CodeActionKind::REFACTOR_REWRITE)))
}
