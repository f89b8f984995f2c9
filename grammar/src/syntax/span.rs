//! Positions inside an item.

use std::ops::Range;

use crate::diagnostic::Location;

/// Byte offsets from the start of an item, so that edits elsewhere leave them valid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The limit on the size of a file keeps offsets within 32 bits.
    pub(crate) fn new(start: usize, end: usize) -> Span {
        let (start, end) = (start as u32, end as u32);
        Span { start, end }
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.at(0)
    }

    /// The offsets in the file, for an item that starts at `item_start`.
    pub(crate) fn at(self, item_start: usize) -> Range<usize> {
        item_start + self.start()..item_start + self.end()
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span::new(self.start(), last.end())
    }
}

/// For the diagnostics that an item keeps, which are shifted when they are reported.
impl From<Span> for Location {
    fn from(span: Span) -> Location {
        span.range().into()
    }
}
