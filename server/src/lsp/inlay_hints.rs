//! Inlay hints: the core, the step count, and the selected step of the current play.

use std::sync::Arc;

use tower_lsp::lsp_types::{InlayHint, InlayHintParams};

use super::session::Session;

pub(super) fn inlay_hints(
    session: &Arc<Session>,
    params: InlayHintParams,
) -> Option<Vec<InlayHint>> {
    session.with_document(&params.text_document.uri, |document| {
        let Some(explainer) = document.solving.explainer(&document.snapshot) else {
            return Vec::new();
        };
        let text = &document.snapshot.file.text;
        let source = document.snapshot.analysis.document().text();
        let visible = text.span(params.range);
        let (play, selected) = document.current_play().unzip();
        let mut hints = explainer.inlay_hints(play, selected.unwrap_or(0));
        hints.retain(|(offset, _)| (visible.start..=visible.end).contains(offset));
        let convert = |(offset, label): (usize, String)| InlayHint {
            // A hint about a requirement reads better after its semicolon.
            position: text
                .position(offset + usize::from(source.as_bytes().get(offset) == Some(&b';'))),
            label: label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        };
        hints.into_iter().map(convert).collect()
    })
}
