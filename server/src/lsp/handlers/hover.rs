//! Hovers. They are made of stored results, and never wait for the solver.

use std::ops::Range;

use ltlf_grammar::Source;
use ltlf_grammar::editing;
use ltlf_problem::ClauseId;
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
/// With this many lines of text and table, one of which may wrap, a hover of VS Code has no room
/// for another paragraph.
const FULL_HOVER: usize = 9;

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

fn hover(subject: &Subject, position: Position, of_play: Option<OfPlay>) -> Option<Hover> {
    let of_text = editing::hover(subject.analysis, subject.cursor(position));
    let (span, markdown) = joined(of_text, of_play)?;
    Some(Hover {
        contents: HoverContents::Markup(subject.snapshot.client.hover_content(markdown)),
        range: Some(subject.text.range(span)),
    })
}

/// What the current play shows of a place.
struct OfPlay {
    span: Range<usize>,
    markdown: String,
    /// The link to the explorer, if the client has one.
    link: Option<String>,
    place: Place,
}

impl OfPlay {
    fn whole(&self) -> String {
        self.linked(&self.markdown)
    }

    /// The first paragraph.
    fn lead(&self) -> String {
        self.linked(self.markdown.split("\n\n").next().unwrap_or_default())
    }

    fn linked(&self, text: &str) -> String {
        // A line of its own would make a play of six steps scroll.
        let gap = if text.ends_with('|') { "\n\n" } else { " " };
        (self.link.as_ref()).map_or(text.to_owned(), |link| format!("{text}{gap}{link}"))
    }

    fn leaves_room(&self) -> bool {
        let lines = self.markdown.lines().filter(|line| !line.is_empty());
        lines.count() < FULL_HOVER
    }
}

enum Place {
    Signal,
    Requirement,
    /// A line that stands for the whole file.
    Head,
}

/// What the controller knows comes first. Of the rest, as much is kept as needs no scrolling.
fn joined(
    of_text: Option<editing::Hover>,
    of_play: Option<OfPlay>,
) -> Option<(Range<usize>, String)> {
    let Some(word) = of_text else {
        return of_play.map(|play| (play.span.clone(), play.whole()));
    };
    let (summary, rule) = (Some(word.summary), Some("---".to_owned()));
    let parts = match of_play {
        None => vec![summary, word.description],
        Some(play) => match play.place {
            Place::Signal | Place::Head if !play.leaves_room() => vec![Some(play.whole())],
            // The play introduces a signal itself.
            Place::Signal => vec![Some(play.whole()), word.description],
            Place::Head => vec![Some(play.whole()), rule, summary, word.description],
            // On a word of a formula, the question is as likely to be what the word means.
            Place::Requirement => vec![Some(play.lead()), rule, summary, word.description],
        },
    };
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    Some((word.span, parts.join("\n\n")))
}

fn of_play(view: &View, offset: usize) -> Option<OfPlay> {
    let (play, selected) = view.current_play()?;
    let (span, markdown) = view.explainer()?.hover(offset, play, selected)?;
    let client = &view.snapshot.client;
    let link = (client.explorer && client.markdown_hovers).then(|| {
        let arguments = json!([view.snapshot.file.uri]).to_string();
        let query =
            percent_encoding::utf8_percent_encode(&arguments, percent_encoding::NON_ALPHANUMERIC);
        format!("[Explore](command:{EXPLORE}?{query})")
    });
    let specification = view.snapshot.specification()?;
    let mut clauses = (0..specification.problem().clauses.len() as u32).map(ClauseId);
    let place = if specification.signals_at(offset).is_some() {
        Place::Signal
    } else if clauses.any(|id| specification.clause(id).span == span) {
        Place::Requirement
    } else {
        Place::Head
    };
    Some(OfPlay {
        span,
        markdown,
        link,
        place,
    })
}
