//! A token, and the white space that is chosen for it.

use super::spacing::Place;
use crate::syntax::{Span, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    Spaces(u8),
    Break { blank_line: bool, level: u8 },
}

/// A token with the gap before it. The first piece of a file has a break that is not printed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) kind: TokenKind,
    /// Counted from the start of the file.
    pub(super) span: Span,
    pub(super) gap: Gap,
    pub(super) column: Option<Column>,
    /// The author put more than one space before it.
    pub(super) was_padded: bool,
}

/// The tokens that may be lined up, in the order in which they can follow each other on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Equals,
    /// The `:` after a guard.
    Guard,
    /// What follows the `:` in `INFO` or in an enumeration.
    Value,
    Comment,
}

impl Column {
    pub(super) const ALL: [Column; 4] = [
        Column::Equals,
        Column::Guard,
        Column::Value,
        Column::Comment,
    ];

    pub(super) fn of(previous: Option<TokenKind>, kind: TokenKind, place: Place) -> Option<Column> {
        match (previous, kind, place) {
            _ if kind.is_comment() => Some(Column::Comment),
            (_, TokenKind::Equals, _) => Some(Column::Equals),
            (_, TokenKind::Colon, Place::Expression) => Some(Column::Guard),
            (Some(TokenKind::Colon), _, Place::Info | Place::Enumeration) => Some(Column::Value),
            _ => None,
        }
    }
}
