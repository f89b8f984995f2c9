//! A document's text, and the only place where byte offsets and LSP positions are converted.

use std::ops::Range as Span;

use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// What the columns of a position count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::lsp) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// Text with the client's way of counting columns. A clone is cheap, and keeps its content.
#[derive(Clone, Debug)]
pub(in crate::lsp) struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub(in crate::lsp) fn new(text: &str, encoding: Encoding) -> Text {
        let rope = Rope::from_str(text);
        Text { rope, encoding }
    }

    pub(in crate::lsp) fn bytes(&self) -> usize {
        self.rope.len_bytes()
    }

    /// The byte offset of `position`. One outside the text, or inside a character, moves back to
    /// the nearest place that exists.
    pub(in crate::lsp) fn offset(&self, position: Position) -> usize {
        let line = position.line as usize;
        if line >= self.rope.len_lines() {
            return self.rope.len_bytes();
        }
        let start = self.units_before(self.rope.line_to_char(line));
        let end = self.units_before(self.line_end(line));
        let units = end.min(start.saturating_add(position.character as usize));
        self.rope.char_to_byte(match self.encoding {
            Encoding::Utf8 => self.rope.byte_to_char(units),
            Encoding::Utf16 => self.rope.utf16_cu_to_char(units),
            Encoding::Utf32 => units,
        })
    }

    /// The position of the byte at `offset`, or of the end of the text.
    pub(in crate::lsp) fn position(&self, offset: usize) -> Position {
        let char = self.rope.byte_to_char(offset.min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(char);
        let start = self.units_before(self.rope.line_to_char(line));
        let column = self.units_before(char.min(self.line_end(line))) - start;
        Position::new(line as u32, column as u32)
    }

    /// The bytes of `range`, whichever of its ends comes first.
    pub(in crate::lsp) fn span(&self, range: Range) -> Span<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub(in crate::lsp) fn range(&self, span: Span<usize>) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// Makes `change`. Returns the bytes that it replaced, and what it put there.
    pub(in crate::lsp) fn apply<'a>(
        &mut self,
        change: &'a TextDocumentContentChangeEvent,
    ) -> (Span<usize>, &'a str) {
        let (span, new) = match change.range {
            Some(range) => (self.span(range), change.text.as_str()),
            None => difference(&self.to_string(), &change.text),
        };
        let start = self.rope.byte_to_char(span.start);
        self.rope.remove(start..self.rope.byte_to_char(span.end));
        self.rope.insert(start, new);
        (span, new)
    }

    fn units_before(&self, char: usize) -> usize {
        match self.encoding {
            Encoding::Utf8 => self.rope.char_to_byte(char),
            Encoding::Utf16 => self.rope.char_to_utf16_cu(char),
            Encoding::Utf32 => char,
        }
    }

    /// The index of the character at which the break of `line` starts.
    fn line_end(&self, line: usize) -> usize {
        let start = self.rope.line_to_char(line);
        let mut end = self.rope.line_to_char(line + 1);
        while end > start && matches!(self.rope.char(end - 1), '\r' | '\n') {
            end -= 1;
        }
        end
    }
}

/// The smallest edit from `old` to `new`: the bytes to replace, and what to put there.
pub(in crate::lsp) fn difference<'a>(old: &str, new: &'a str) -> (Span<usize>, &'a str) {
    /// Whole blocks are compared first, since this runs on each keystroke in a long text.
    const BLOCK: usize = 1024;
    fn equal<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).count()
    }
    let (a, b) = (old.as_bytes(), new.as_bytes());
    let mut start = BLOCK * equal(a.chunks_exact(BLOCK), b.chunks_exact(BLOCK));
    start += equal(a[start..].iter(), b[start..].iter());
    while !old.is_char_boundary(start) {
        start -= 1;
    }
    let (a, b) = (&a[start..], &b[start..]);
    let mut end = BLOCK * equal(a.rchunks_exact(BLOCK), b.rchunks_exact(BLOCK));
    let (a, b) = (&a[..a.len() - end], &b[..b.len() - end]);
    end += equal(a.iter().rev(), b.iter().rev());
    while !old.is_char_boundary(old.len() - end) {
        end -= 1;
    }
    (start..old.len() - end, &new[start..new.len() - end])
}

impl std::fmt::Display for Text {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.rope.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = "\u{feff}a\r\né😀x\rb\u{2028}c\n";

    #[test]
    fn columns_follow_the_encoding() {
        let x = SOURCE.find('x').unwrap();
        for (encoding, column) in [
            (Encoding::Utf8, 6),
            (Encoding::Utf16, 3),
            (Encoding::Utf32, 2),
        ] {
            let text = Text::new(SOURCE, encoding);
            assert_eq!(text.position(x), Position::new(1, column));
            assert_eq!(text.offset(Position::new(1, column)), x);
        }
    }

    #[test]
    fn a_whole_new_text_is_narrowed_to_what_differs() {
        assert_eq!(difference("aéb", "aèb"), (1..3, "è"));
        assert_eq!(difference("aa", "aaa"), (2..2, "a"));
        assert_eq!(difference("ab", ""), (0..2, ""));
        assert_eq!(difference("é", "©"), (0..2, "©"));
        let long = "é".repeat(3000);
        let (old, new) = (format!("a{long}b{long}"), format!("a{long}cd{long}"));
        assert_eq!(difference(&old, &new), (6001..6002, "cd"));
    }

    #[test]
    fn only_cr_and_lf_break_lines() {
        let text = Text::new(SOURCE, Encoding::Utf16);
        let c = SOURCE.find('c').unwrap();
        assert_eq!(text.position(c), Position::new(2, 2));
    }

    #[test]
    fn places_that_do_not_exist_move_back() {
        let text = Text::new(SOURCE, Encoding::Utf16);
        let at = |line, column| text.offset(Position::new(line, column));
        assert_eq!(at(0, u32::MAX), SOURCE.find('\r').unwrap());
        assert_eq!(at(1, 2), SOURCE.find('😀').unwrap());
        assert_eq!(at(u32::MAX, 0), SOURCE.len());
        let inside_break = SOURCE.find('\n').unwrap();
        assert_eq!(text.position(inside_break), Position::new(0, 2));
    }
}
