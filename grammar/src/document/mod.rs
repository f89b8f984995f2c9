//! The way in: a text that can be edited, and what is learnt about each version of it.

mod analysis;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use analysis::Analysis;

use crate::expand::SharedCache;
use crate::options::{Language, Overrides};
use crate::syntax::Parsed;

/// A parsed specification that can be edited. A clone is a cheap snapshot.
#[derive(Clone, Debug)]
pub struct Document {
    parsed: Parsed,
    cache: SharedCache,
}

impl Document {
    /// Parses `text`. Errors are reported by [`analyze`](Self::analyze).
    pub fn new(text: impl Into<String>, language: Language) -> Document {
        Document {
            parsed: Parsed::new(text, language),
            cache: SharedCache::default(),
        }
    }

    /// The text.
    pub fn text(&self) -> &str {
        self.parsed.text()
    }

    /// The language.
    pub fn language(&self) -> Language {
        self.parsed.language()
    }

    /// Replaces the bytes in `range`, and parses again only the items that this changes.
    ///
    /// An offset past the end, or inside a character, counts as the boundary before it.
    pub fn edit(&mut self, range: Range<usize>, replacement: &str) {
        self.parsed.edit(range, replacement);
    }

    /// Checks and expands the specification. Only what changed since the last call, on this
    /// document or a clone of it, is expanded again.
    pub fn analyze(&self, overrides: &Overrides) -> Analysis {
        Analysis::new(self, overrides)
    }
}
