//! Lines of text, ended by LF, CRLF or a bare CR.

use std::ops::Range;

/// The characters that end a line.
pub(crate) const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Turns byte offsets into lines and columns.
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> LineIndex<'a> {
    /// Indexes `text`.
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let later = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
        let starts = std::iter::once(0).chain(later).collect();
        LineIndex { text, starts }
    }

    /// The line of `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column of `offset`. Both count from 1, and columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        let start = self.starts[line - 1];
        let characters = self.text[start..].char_indices();
        let before = characters.take_while(|(at, _)| start + at < offset);
        (line, before.count() + 1)
    }

    /// The bytes of a line, counted from 1, without its line end. Empty past the last line.
    pub fn line_span(&self, line: usize) -> Range<usize> {
        let start = self.starts.get(line.saturating_sub(1));
        let start = start.copied().unwrap_or(self.text.len());
        start..line_end(self.text, start)
    }
}

/// Where the line that holds `offset` starts.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(LINE_ENDS).map_or(0, |at| at + 1)
}

/// Where the line that holds `offset` ends, before its line end.
pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    let length = text[offset..].find(LINE_ENDS);
    length.map_or(text.len(), |length| offset + length)
}

/// The line breaks in `gap`, counted up to two.
pub(crate) fn line_breaks(gap: &str) -> usize {
    let breaks = gap.match_indices(LINE_ENDS);
    let breaks = breaks.filter(|&(at, _)| !gap[at..].starts_with("\r\n"));
    breaks.take(2).count()
}

/// The line end that `text` uses first.
pub(crate) fn newline(text: &str) -> &'static str {
    match &text.as_bytes()[line_end(text, 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}
