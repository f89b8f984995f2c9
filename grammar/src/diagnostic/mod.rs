//! What is wrong, where, and how to mend it.

mod code;
mod report;
pub(crate) mod wording;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use code::Code;
pub(crate) use report::Report;

/// How much a diagnostic matters. Only errors keep a file from being solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Severity {
    /// The file has no meaning until this is mended.
    Error,
    /// The file probably does not mean what its author thinks.
    Warning,
    /// How the file was read.
    Information,
    /// The file could be clearer.
    Hint,
}

impl Severity {
    /// The name in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
            Severity::Hint => "hint",
        }
    }
}

/// One of the texts that make up a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Source {
    /// The `.tlsf` or `.ltlf` file.
    Specification,
    /// The `.part` file.
    Part,
    /// The other [`Overrides`](crate::Overrides). They have no text, so their spans are `0..0`.
    Options,
}

/// A stretch of one of the texts.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Location {
    /// Which text.
    pub source: Source,
    /// Byte offsets into it.
    pub span: Range<usize>,
}

impl Location {
    pub(crate) const OPTIONS: Location = Location {
        source: Source::Options,
        span: 0..0,
    };
}

/// A stretch of the specification.
impl From<Range<usize>> for Location {
    fn from(span: Range<usize>) -> Self {
        let source = Source::Specification;
        Location { source, span }
    }
}

/// Replaces a stretch of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TextEdit {
    /// What to replace; empty to insert.
    pub location: Location,
    /// What to put there.
    pub text: String,
}

impl TextEdit {
    /// Puts `text` in place of what is at `location`.
    pub fn replace(location: impl Into<Location>, text: impl Into<String>) -> TextEdit {
        TextEdit {
            location: location.into(),
            text: text.into(),
        }
    }

    /// Puts `text` at `offset` of the specification.
    pub fn insert(offset: usize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(offset..offset, text)
    }

    /// Puts `edits` in the order of the texts. Editors want an insertion before a replacement that
    /// starts at the same place.
    pub(crate) fn sort(edits: &mut [TextEdit]) {
        edits.sort_by_key(|TextEdit { location: at, .. }| (at.source, at.span.start, at.span.end));
    }

    /// `text` after `edits`, which are in its order and do not overlap.
    pub fn apply<'a>(text: &str, edits: impl IntoIterator<Item = &'a TextEdit>) -> String {
        let (mut edited, mut done) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            edited.extend([&text[done..edit.location.span.start], &edit.text]);
            done = edit.location.span.end;
        }
        edited + &text[done..]
    }
}

/// A change that can be offered to the user.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, for a menu.
    pub title: String,
    /// Edits that do not overlap, all in offsets of the unchanged texts.
    pub edits: Vec<TextEdit>,
}

impl Fix {
    /// A fix of these edits, in any order.
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Fix {
        let (title, mut edits) = (title.into(), Vec::from_iter(edits));
        TextEdit::sort(&mut edits);
        Fix { title, edits }
    }

    pub(crate) fn change_to(location: impl Into<Location>, text: &str) -> Fix {
        let edit = TextEdit::replace(location, text);
        Fix::new(format!("Change to {}", wording::quote(text)), [edit])
    }
}

/// Another place that helps to understand a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Related {
    /// The place.
    pub location: Location,
    /// Its part in the matter.
    pub message: String,
}

/// A mistake, or a remark on how the file was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// The cause, in plain words.
    pub message: String,
    /// The place.
    pub location: Location,
    /// Other places involved.
    pub related: Vec<Related>,
    /// Ways to mend it, the likeliest first.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// A diagnostic with the usual severity of `code`.
    pub fn new(code: Code, at: impl Into<Location>, message: impl Into<String>) -> Self {
        Diagnostic {
            code,
            severity: code.severity(),
            message: message.into(),
            location: at.into(),
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// Whether it is an error other than a missing role, which the command line may yet give.
    pub(crate) fn is_error_in_text(&self) -> bool {
        self.severity == Severity::Error && self.code != Code::MissingRole
    }

    /// Adds another place that is involved.
    pub fn with_related(mut self, at: impl Into<Location>, message: &str) -> Self {
        self.related.push(Related {
            location: at.into(),
            message: message.to_owned(),
        });
        self
    }

    /// Adds ways to mend it.
    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    /// Ends the message with "did you mean", and offers to put `suggestion` in the place.
    pub(crate) fn with_suggestion(mut self, suggestion: Option<&str>) -> Self {
        if let Some(name) = suggestion {
            self.message += &format!("; did you mean {}?", wording::quote(name));
            if self.location.source != Source::Options {
                self.fixes.push(Fix::change_to(self.location.clone(), name));
            }
        }
        self
    }

    /// The same diagnostic for an item that starts `offset` bytes into the specification.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        let related = self.related.iter_mut().map(|related| &mut related.location);
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
        let edits = edits.map(|edit| &mut edit.location);
        for location in related.chain(edits).chain([&mut self.location]) {
            location.span = location.span.start + offset..location.span.end + offset;
        }
        self
    }
}
