//! Hovers. They are made of stored results, and never wait for the solver.

use std::ops::Range;

use ltlf_grammar::Source;
use ltlf_grammar::editing;
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Hover, HoverContents, HoverParams, Position, ServerCapabilities};

use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::commands::EXPLORE;
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::report::view::View;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;
use crate::lsp::snapshot::is_part;

pub(super) const PARAMS: Shape = shape::AT_POSITION;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.hover_provider = Some(true.into());
}

pub(super) async fn handle(session: &Session, params: HoverParams) -> Result<Option<Hover>> {
    let place = params.text_document_position_params;
    let (uri, position) = (place.text_document.uri, place.position);
    if is_part(&uri) {
        return session
            .on_subject(&uri, move |subject| hover(&subject, position, None))
            .await;
    }
    let answer = move |view: &View| {
        let subject = view.snapshot.subject(Source::Specification)?;
        hover(
            &subject,
            position,
            of_play(view, subject.text.offset(position)),
        )
    };
    session.on_view(&uri, answer).await
}

fn hover(
    subject: &Subject,
    position: Position,
    of_play: Option<(Range<usize>, String)>,
) -> Option<Hover> {
    let of_text = editing::hover(subject.analysis, subject.cursor(position));
    let (span, markdown) = joined(of_text, of_play)?;
    Some(Hover {
        contents: HoverContents::Markup(subject.snapshot.client.hover_content(markdown)),
        range: Some(subject.text.range(span)),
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
fn of_play(view: &View, offset: usize) -> Option<(Range<usize>, String)> {
    let (play, selected) = view.current_play()?;
    let (span, mut markdown) = view.explainer()?.hover(offset, play, selected)?;
    if view.snapshot.client.explorer && view.snapshot.client.markdown_hovers {
        let arguments = json!([view.snapshot.file.uri]).to_string();
        let query =
            percent_encoding::utf8_percent_encode(&arguments, percent_encoding::NON_ALPHANUMERIC);
        markdown += &format!("\n\n[Open the explorer](command:{EXPLORE}?{query})");
    }
    Some((span, markdown))
}
