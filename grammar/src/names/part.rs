//! The `.part` file: lines such as `.inputs: a b`.

use std::ops::Range;

use super::ListKind;
use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Location, Report, Source};
use crate::encoding::DecodeError;
use crate::limits::FILE_BYTES;
use crate::lines::line_end;
use crate::syntax::lexer::is_space;
use crate::syntax::list;

const KEYWORDS: [(&str, ListKind); 9] = [
    ("inputs", ListKind::Inputs),
    ("input", ListKind::Inputs),
    ("outputs", ListKind::Outputs),
    ("output", ListKind::Outputs),
    ("unobservables", ListKind::Hidden),
    ("unobservable", ListKind::Hidden),
    ("unobservable-ins", ListKind::Hidden),
    ("unobservable-inputs", ListKind::Hidden),
    ("unobservable_inputs", ListKind::Hidden),
];

pub(super) struct Line {
    pub(super) kind: ListKind,
    /// From the keyword to the last entry.
    pub(super) span: Range<usize>,
    pub(super) entries: Vec<Range<usize>>,
}

pub(super) fn lines(text: &str, report: &mut Report) -> Vec<Line> {
    let at = |span| Location {
        source: Source::Part,
        span,
    };
    if text.len() > FILE_BYTES {
        report.push(Diagnostic::new(
            Code::LimitExceeded,
            at(0..0),
            DecodeError::TooLarge.to_string(),
        ));
        return Vec::new();
    }
    let mut lines = Vec::new();
    let mut rest = text.trim_start_matches(is_space);
    while !rest.is_empty() && report.has_room_for(Code::InvalidPart) {
        let start = text.len() - rest.len();
        let end = line_end(text, start);
        rest = text[end..].trim_start_matches(is_space);
        let line = &text[start..end];
        if line.starts_with('#') || line.starts_with("//") {
            continue;
        }
        let undotted = line.strip_prefix('.').unwrap_or(line);
        let word = undotted
            .split(|c| is_space(c) || c == ':' || c == '#')
            .next()
            .unwrap_or_default();
        let word_span = end - undotted.len()..end - undotted.len() + word.len();
        let Some(&(_, kind)) = KEYWORDS
            .iter()
            .find(|(keyword, _)| keyword.eq_ignore_ascii_case(word))
        else {
            let message = format!(
                "a line starts with `.inputs`, `.outputs` or `.unobservables`, not with {}",
                quote(word)
            );
            let meant = closest(word, KEYWORDS.map(|(keyword, _)| keyword));
            report.push(
                Diagnostic::new(Code::InvalidPart, at(word_span), message).with_suggestion(meant),
            );
            continue;
        };
        let after_word = &text[word_span.end..end];
        let after_colon = after_word.trim_start_matches(is_space).strip_prefix(':');
        let first = end - after_colon.unwrap_or(after_word).len();
        let entries = list::entries(text, first..end);
        let span = start..entries.last().map_or(first, |last| last.end);
        lines.push(Line {
            kind,
            span,
            entries,
        });
    }
    lines
}
