//! Tokens. White space is the gap between them; comments are tokens.

use ltlf_problem::Quantifier;

use super::Span;
use super::operator::{BigOp, BinaryOp, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
    /// A line ends between the last token of this item that is no comment, and this one.
    pub(crate) on_new_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    LineComment,
    BlockComment,
    /// A block comment that runs to the end of the file.
    UnclosedComment,
    /// In `.ltlf`, perhaps with operators glued on, as in `GFa`.
    Name,
    /// A string in TLSF, a name in `.ltlf`.
    Quoted,
    UnclosedQuote,
    Number,
    /// A pattern such as `01*` in an enumeration.
    Bits,
    Bool(bool),
    Last,
    Otherwise,
    Wildcard,
    Enum,
    Unary(UnaryOp),
    Binary(BinaryOp),
    Big(BigOp),
    Quantifier(Quantifier),
    OpenParen,
    /// A `(` after a name, in TLSF.
    OpenCall,
    CloseParen,
    /// A `[` after a name.
    OpenIndex,
    CloseIndex,
    /// A `[` after an operator.
    OpenBounds,
    CloseBounds,
    OpenBrace,
    CloseBrace,
    /// The bars of `|set|`.
    OpenBar,
    CloseBar,
    Comma,
    Colon,
    Semicolon,
    Equals,
    DotDot,
    Invalid,
    /// Stands in no text: it tells the TLSF parser what to expect.
    Start(Entry),
}

/// What an entry of a TLSF section is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Info,
    Signal,
    Definition,
    Formula,
}

impl TokenKind {
    pub(crate) fn is_comment(self) -> bool {
        use TokenKind::*;
        matches!(self, LineComment | BlockComment | UnclosedComment)
    }

    fn is_atom(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Name | Quoted | UnclosedQuote | Number | Bool(_) | Last | Otherwise | Wildcard
        )
    }

    pub(crate) fn starts_operand(self) -> bool {
        use TokenKind::*;
        self.is_atom()
            || matches!(self, Unary(_) | Big(_) | Quantifier(_))
            || matches!(self, OpenParen | OpenBrace | OpenBar)
    }

    pub(crate) fn ends_operand(self) -> bool {
        use TokenKind::*;
        self.is_atom() || matches!(self, CloseParen | CloseIndex | CloseBrace | CloseBar)
    }

    /// The token that closes this one, if this one opens a bracket.
    pub(crate) fn closer(self) -> Option<TokenKind> {
        use TokenKind::*;
        match self {
            OpenParen | OpenCall => Some(CloseParen),
            OpenIndex => Some(CloseIndex),
            OpenBounds => Some(CloseBounds),
            OpenBrace => Some(CloseBrace),
            OpenBar => Some(CloseBar),
            _ => None,
        }
    }

    pub(crate) fn is_closer(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            CloseParen | CloseIndex | CloseBounds | CloseBrace | CloseBar
        )
    }
}
