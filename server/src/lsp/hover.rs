//! Hovers. They are made of stored results, and never wait for the solver.

use std::ops::Range;
use std::sync::Arc;

use ltlf_grammar::editing;
use serde_json::json;
use tower_lsp::lsp_types::{Hover, HoverContents, HoverParams};

use super::commands::EXPLORE;
use super::document::OpenDocument;
use super::editing::View;
use super::session::Session;

pub(super) fn hover(session: &Arc<Session>, params: HoverParams) -> Option<Hover> {
    let place = params.text_document_position_params;
    let (view, cursor) = View::at(session, &place)?;
    let of_play = session.with_document(&place.text_document.uri, |document| {
        of_play(session, document, cursor.offset)
    });
    let (span, markdown) = joined(editing::hover(view.analysis(), cursor), of_play.flatten())?;
    Some(Hover {
        contents: HoverContents::Markup(session.support().hover_content(markdown)),
        range: Some(view.text.range(span)),
    })
}

/// What the text says of a word, and then what the play says of it or of its requirement.
fn joined(
    of_text: Option<editing::Hover>,
    of_play: Option<(Range<usize>, String)>,
) -> Option<(Range<usize>, String)> {
    let Some(word) = of_text else {
        return of_play;
    };
    let parts = match of_play {
        // The play introduces its subject itself.
        Some((span, play)) if span == word.span => [word.description, Some(play), None],
        Some((_, play)) => [
            Some(word.summary),
            word.description,
            Some(format!("---\n\n{play}")),
        ],
        None => [Some(word.summary), word.description, None],
    };
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    Some((word.span, parts.join("\n\n")))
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
