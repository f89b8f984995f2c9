//! Printing that stops at a given length, since a formula with shared parts can be vast as text.

use std::fmt::{self, Write};

/// A string that refuses any piece that would take it past its limit.
pub(crate) struct Bounded {
    text: String,
    limit: usize,
}

impl Bounded {
    pub(crate) fn new(limit: usize) -> Bounded {
        let text = String::new();
        Bounded { text, limit }
    }

    pub(crate) fn into_string(self) -> String {
        self.text
    }
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if self.text.len() + piece.len() > self.limit {
            return Err(fmt::Error);
        }
        self.text.write_str(piece)
    }
}
