//! Hovers. They are made of stored results, and never wait for the solver.

use std::ops::Range;
use std::sync::Arc;

use serde_json::json;
use tower_lsp::lsp_types::{Hover, HoverContents, HoverParams};

use super::commands::EXPLORE;
use super::document::OpenDocument;
use super::session::Session;

pub(super) fn hover(session: &Arc<Session>, params: HoverParams) -> Option<Hover> {
    let place = params.text_document_position_params;
    session.with_document(&place.text_document.uri, |document| {
        let text = &document.snapshot.file.text;
        let (span, markdown) = of_play(session, document, text.offset(place.position))?;
        Some(Hover {
            contents: HoverContents::Markup(session.support().hover_content(markdown)),
            range: Some(text.range(span)),
        })
    })?
}

/// What the current play shows of the thing at `offset`.
fn of_play(
    session: &Session,
    document: &OpenDocument,
    offset: usize,
) -> Option<(Range<usize>, String)> {
    let (play, selected) = document.current_play()?;
    let explainer = document.solving.explainer(&document.snapshot)?;
    let (span, mut markdown) = explainer.hover(offset, play, selected)?;
    if session.support().explorer && session.support().markdown_hovers {
        let arguments = json!([document.snapshot.file.uri]).to_string();
        let query =
            percent_encoding::utf8_percent_encode(&arguments, percent_encoding::NON_ALPHANUMERIC);
        markdown += &format!("\n\n[Open the explorer](command:{EXPLORE}?{query})");
    }
    Some((span, markdown))
}
