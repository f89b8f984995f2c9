//! Turns the chosen gaps into edits, about one for each line that changes.

use std::borrow::Cow;
use std::ops::Range;

use super::indent::INDENT;
use super::piece::{Gap, Piece};
use crate::diagnostic::TextEdit;
use crate::lines::{LINE_ENDS, newline};
use crate::syntax::TokenKind;
use crate::syntax::lexer::is_space;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The edits that lay out `pieces`, as far as they touch `range`.
pub(super) fn edits(text: &str, pieces: &[Piece], range: Range<usize>) -> Vec<TextEdit> {
    let newline = newline(text);
    let mut editor = Editor {
        text,
        range,
        edits: Vec::new(),
    };
    // Some editors send the mark as part of the text.
    let mut end = text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len();
    for (position, piece) in pieces.iter().enumerate() {
        let old_gap = end..piece.span.start();
        let mut token = Cow::Borrowed(&text[piece.span.range()]);
        let gap = match piece.gap {
            Gap::Spaces(spaces) => " ".repeat(spaces.into()),
            Gap::Break { blank_line, level } => {
                let indent = INDENT.repeat(level.into());
                if piece.kind == TokenKind::BlockComment {
                    let old_indent = text[old_gap.clone()].rsplit(LINE_ENDS).next();
                    token = moved(token, old_indent.unwrap_or_default(), &indent);
                }
                let breaks = usize::from(position > 0) + usize::from(blank_line);
                newline.repeat(breaks) + &indent
            }
        };
        editor.replace(old_gap, &gap);
        end = piece.span.end();
        if piece.kind == TokenKind::LineComment {
            end = piece.span.start() + token.trim_end_matches(is_space).len();
        } else {
            editor.replace(piece.span.range(), &token);
        }
    }
    editor.replace(end..text.len(), newline);
    editor.edits
}

/// A block comment whose later lines follow its first from one indentation to another. If they are
/// not all indented as far as the first, their shape is not ours to guess.
fn moved<'a>(comment: Cow<'a, str>, old_indent: &str, new_indent: &str) -> Cow<'a, str> {
    let mut lines = comment.split_inclusive(LINE_ENDS);
    let mut moved = lines.next().unwrap_or_default().to_owned();
    for line in lines {
        match line.strip_prefix(old_indent) {
            _ if line.trim().is_empty() => moved += line,
            Some(rest) => moved.extend([new_indent, rest]),
            None => return comment,
        }
    }
    moved.into()
}

struct Editor<'a> {
    text: &'a str,
    /// Only what touches this may change.
    range: Range<usize>,
    edits: Vec<TextEdit>,
}

impl Editor<'_> {
    fn replace(&mut self, span: Range<usize>, new: &str) {
        let is_selected = self.range.start <= span.end && span.start <= self.range.end;
        if !is_selected || self.text[span.clone()] == *new {
            return;
        }
        match self.edits.last_mut() {
            Some(last) if !self.text[last.location.span.end..span.end].contains(LINE_ENDS) => {
                last.text
                    .extend([&self.text[last.location.span.end..span.start], new]);
                last.location.span.end = span.end;
            }
            _ => self.edits.push(TextEdit::replace(span, new)),
        }
    }
}
