//! The formatter. It changes white space and nothing else.
//!
//! [`layout`] decides the gap before each token, with [`spacing`] inside a line and [`indent`] at
//! its start; [`columns`] lines up what the author had lined up; [`render`] turns the gaps into
//! edits; and [`guard`] reads the result again before anyone sees it.
//!
//! Lines are broken where the author broke them, and never wrapped: other tools read each line of
//! an `.ltlf` file as a formula of its own.

mod columns;
mod guard;
mod indent;
mod layout;
mod piece;
mod render;
mod spacing;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::diagnostic::{Diagnostic, TextEdit};
use crate::document::Analysis;

/// A formatted specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatted {
    /// The new text.
    pub text: String,
    /// What turns the old text into the new one, in order. Empty if they are the same.
    pub edits: Vec<TextEdit>,
}

/// Why a specification was left as it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// It has errors.
    #[error("it has errors")]
    Invalid,
    /// The result would pass the limit on the size of a file.
    #[error("the result would be larger than the limit on the size of a file")]
    TooLarge,
    /// The result would not have the same tokens.
    #[error("the result would read differently, which is a bug in the formatter")]
    Unfaithful,
}

impl Analysis {
    /// The specification in the standard layout, with its own kind of line end.
    pub fn format(&self) -> Result<Formatted, FormatError> {
        self.format_range(0..self.document().text().len())
    }

    /// Like [`format`](Self::format), but changes only the white space that touches `range`.
    pub fn format_range(&self, range: Range<usize>) -> Result<Formatted, FormatError> {
        if self.diagnostics().iter().any(Diagnostic::is_error_in_text) {
            return Err(FormatError::Invalid);
        }
        let document = self.parsed();
        let mut pieces = layout::pieces(document);
        columns::align(document.text(), &mut pieces);
        let edits = render::edits(document.text(), &pieces, range);
        let text = TextEdit::apply(document.text(), &edits);
        guard::check(document, &text)?;
        Ok(Formatted { text, edits })
    }
}
