//! The `.part` file: a stream of words, in which headings such as `.inputs` start lists.

use std::ops::Range;

use ltlf_problem::Role;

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

/// What one line holds of a list.
pub(super) struct Line {
    pub(super) kind: ListKind,
    /// From the heading, if that is on this line, to the last entry.
    pub(super) span: Range<usize>,
    pub(super) entries: Vec<Range<usize>>,
}

/// The lists of a `.part` file in order, each with its entries as written, or else the first error.
/// A list that takes several lines is given line by line.
pub fn part_lists(text: &str) -> Result<Vec<(Role, Vec<String>)>, Diagnostic> {
    let mut report = Report::default();
    let lists = lines(text, &mut report).into_iter().map(|line| {
        let role = match line.kind {
            ListKind::Outputs => Role::Output,
            ListKind::Hidden => Role::Hidden,
            ListKind::Inputs | ListKind::Unreliable => Role::Input,
        };
        (
            role,
            line.entries
                .into_iter()
                .map(|entry| text[entry].to_owned())
                .collect(),
        )
    });
    let lists = lists.collect();
    report
        .finish(|_| false)
        .into_iter()
        .next()
        .map_or(Ok(lists), Err)
}

fn in_part(span: Range<usize>) -> Location {
    Location {
        source: Source::Part,
        span,
    }
}

pub(super) fn lines(text: &str, report: &mut Report) -> Vec<Line> {
    if text.len() > FILE_BYTES {
        report.push(Diagnostic::new(
            Code::LimitExceeded,
            in_part(0..0),
            DecodeError::TooLarge.to_string(),
        ));
        return Vec::new();
    }
    let mut reader = Reader {
        text,
        lines: Vec::new(),
        heading: None,
    };
    let mut rest = text.trim_start_matches(is_space);
    while !rest.is_empty() && report.has_room_for(Code::InvalidPart) {
        let start = text.len() - rest.len();
        let end = line_end(text, start);
        rest = text[end..].trim_start_matches(is_space);
        reader.line(start..end, report);
    }
    reader.lines
}

#[derive(Clone, Copy)]
struct Heading {
    /// `None` if it is misspelt.
    kind: Option<ListKind>,
    has_dot: bool,
}

struct Reader<'a> {
    text: &'a str,
    lines: Vec<Line>,
    /// The last one so far.
    heading: Option<Heading>,
}

impl Reader<'_> {
    fn line(&mut self, line: Range<usize>, report: &mut Report) {
        let mut at = line.start;
        while let Some(entry) = list::first_entry(self.text, at..line.end) {
            let starts_line = at == line.start;
            let Some((word, end)) = self.heading_at(entry.clone(), line.end, starts_line) else {
                at = entry.end;
                self.add(entry, starts_line);
                continue;
            };
            at = end;
            let (kind, has_dot) = (kind_of(&self.text[word.clone()]), word.start > entry.start);
            self.heading = Some(Heading { kind, has_dot });
            match kind {
                Some(kind) => self.lines.push(Line {
                    kind,
                    span: entry.start..end,
                    entries: Vec::new(),
                }),
                None => report.push(self.unknown_heading(word)),
            }
        }
    }

    /// If `entry` looks like a heading: its word, and where it ends after any `:`.
    fn heading_at(
        &self,
        entry: Range<usize>,
        line_end: usize,
        starts_line: bool,
    ) -> Option<(Range<usize>, usize)> {
        let written = &self.text[entry.clone()];
        let undotted = written.strip_prefix('.').unwrap_or(written);
        let word = undotted.split(':').next().unwrap_or_default();
        let span = entry.end - undotted.len()..entry.end - undotted.len() + word.len();
        let after = self.text[span.end..line_end].trim_start_matches(is_space);
        let colon_end = after.strip_prefix(':').map(|rest| line_end - rest.len());
        let is_bare = !written.starts_with(list::QUOTES) && !written.starts_with('/');
        let looks_like_one = match self.heading {
            None => true,
            _ if written.starts_with('.') => true,
            _ if colon_end.is_some() => {
                is_bare && (kind_of(word).is_some() || colon_end >= Some(entry.end))
            }
            _ if starts_line => {
                kind_of(word).is_some()
                    || word.chars().all(char::is_alphabetic) && meant(word).is_some()
            }
            // `input` and `output` are likely enough as signals, and so is any word beside `.inputs`.
            Some(last) => !last.has_dot && kind_of(word).is_some() && word.ends_with(['s', 'S']),
        };
        looks_like_one.then(|| (span.clone(), colon_end.unwrap_or(span.end)))
    }

    fn add(&mut self, entry: Range<usize>, starts_line: bool) {
        let Some(kind) = self.heading.and_then(|heading| heading.kind) else {
            return;
        };
        match self.lines.last_mut().filter(|_| !starts_line) {
            Some(line) => {
                line.span.end = entry.end;
                line.entries.push(entry);
            }
            None => self.lines.push(Line {
                kind,
                span: entry.clone(),
                entries: vec![entry],
            }),
        }
    }

    fn unknown_heading(&self, span: Range<usize>) -> Diagnostic {
        let word = &self.text[span.clone()];
        let message = format!(
            "a list starts with `.inputs`, `.outputs` or `.unobservables`, not with {}",
            quote(word)
        );
        Diagnostic::new(Code::InvalidPart, in_part(span), message).with_suggestion(meant(word))
    }
}

fn kind_of(word: &str) -> Option<ListKind> {
    let entry = KEYWORDS
        .iter()
        .find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
    entry.map(|&(_, kind)| kind)
}

fn meant(word: &str) -> Option<&'static str> {
    closest(word, KEYWORDS.map(|(keyword, _)| keyword))
}
