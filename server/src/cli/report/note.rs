//! Diagnostics with their places worked out, ready for any format.

use std::ops::Range;

use ltlf_grammar::{Diagnostic, Fix, LineIndex, Location, Severity, Source};

use crate::cli::input::{Input, Typed};

/// The characters of a long line to keep on each side of a place, and of the place itself.
const CONTEXT: usize = 80;

/// A stretch of a file.
pub(super) struct Place {
    pub(super) file: String,
    /// Line and column, from 1, in characters.
    pub(super) start: (usize, usize),
    /// Just after the last character.
    pub(super) end: (usize, usize),
    /// The line on which the stretch starts; generated files have lines too long to show whole.
    pub(super) excerpt: String,
    /// The bytes of the excerpt to underline.
    pub(super) marked: Range<usize>,
}

/// A diagnostic, or the reason why a file cannot be read.
pub(in crate::cli) struct Note {
    pub(in crate::cli) severity: Severity,
    pub(super) code: &'static str,
    pub(super) message: String,
    /// `None` if it is about an option or a whole file.
    pub(super) place: Option<Place>,
    /// Lines for a reader of text, who does not get the data that they are made from.
    pub(super) details: Option<String>,
    pub(super) related: Vec<(Place, String)>,
    pub(super) fixes: Vec<Remedy>,
}

/// A fix, with its places worked out.
pub(super) struct Remedy {
    pub(super) title: String,
    /// What to put in each place. Empty unless all of them are in files as they were typed.
    pub(super) edits: Vec<(Place, String)>,
}

impl Note {
    /// A note that points at nothing.
    pub(super) fn new(severity: Severity, code: &'static str, message: String) -> Note {
        Note {
            severity,
            code,
            message,
            place: None,
            details: None,
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }
}

/// Finds places in the texts of one input.
pub(super) struct Locator<'a> {
    specification: File<'a>,
    part: Option<File<'a>>,
    typed: Option<&'a Typed>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(input: &'a Input) -> Locator<'a> {
        let part = input.part.as_ref();
        let typed = input.typed.as_ref();
        let text = typed.map_or(input.analysis.document().text(), |typed| &typed.text);
        Locator {
            specification: File::new(&input.name, text, input.lines_before),
            typed,
            part: part.map(|part| File::new(&part.name, &part.text, 0)),
        }
    }

    pub(super) fn place(&self, location: &Location) -> Option<Place> {
        Some(match (location.source, self.typed) {
            (Source::Specification, Some(typed)) => {
                self.specification.place(&typed.span(&location.span))
            }
            (Source::Specification, None) => self.specification.place(&location.span),
            (Source::Part, _) => self.part.as_ref()?.place(&location.span),
            (Source::Options, _) => return None,
        })
    }

    fn remedy(&self, fix: &Fix) -> Remedy {
        let edits = fix.edits.iter();
        let edits = edits.map(|edit| Some((self.place(&edit.location)?, edit.text.clone())));
        let edits = edits
            .collect::<Option<_>>()
            .filter(|_| self.typed.is_none());
        Remedy {
            title: fix.title.clone(),
            edits: edits.unwrap_or_default(),
        }
    }

    pub(super) fn note(&self, diagnostic: &Diagnostic) -> Note {
        let related = diagnostic.related.iter();
        let related = related.filter_map(|r| Some((self.place(&r.location)?, r.message.clone())));
        Note {
            severity: diagnostic.severity,
            code: diagnostic.code.as_str(),
            message: diagnostic.message.clone(),
            place: self.place(&diagnostic.location),
            details: None,
            related: related.collect(),
            fixes: diagnostic
                .fixes
                .iter()
                .map(|fix| self.remedy(fix))
                .collect(),
        }
    }
}

struct File<'a> {
    name: &'a str,
    text: &'a str,
    lines: LineIndex<'a>,
    lines_before: usize,
}

impl<'a> File<'a> {
    fn new(name: &'a str, text: &'a str, lines_before: usize) -> File<'a> {
        let lines = LineIndex::new(text);
        File {
            name,
            text,
            lines,
            lines_before,
        }
    }

    fn place(&self, span: &Range<usize>) -> Place {
        let position = |offset: usize| {
            let (line, column) = self.lines.position(offset);
            (self.lines_before + line, column)
        };
        let line = self.lines.line_span(self.lines.line(span.start));
        let [from, to] = [span.start, span.end].map(|offset| offset.min(line.end));
        let before = last_characters(&self.text[line.start..from]);
        let inside = first_characters(&self.text[from..to]);
        let after = first_characters(&self.text[to..line.end]);
        Place {
            file: self.name.to_owned(),
            start: position(span.start),
            end: position(span.end),
            marked: before.len()..before.len() + inside.len(),
            excerpt: before + &inside + &after,
        }
    }
}

fn first_characters(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

fn last_characters(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("…{}", &text[cut..]),
        None => text.to_owned(),
    }
}
