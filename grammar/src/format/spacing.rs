//! Whether two tokens on one line have a space between them.

use crate::syntax::operator::{BigOp, UnaryOp};
use crate::syntax::tree::{Content, Expr};
use crate::syntax::{Item, TokenKind};

/// What surrounds a token, as far as it changes the look of punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// An entry of `INFO`.
    Info,
    Enumeration,
    /// The brackets of `X[2!]` or `F[1:4]`.
    Bounds,
    /// The declaration of a signal, or a formula with quantifiers.
    Declaration,
    Expression,
}

impl Place {
    /// For a token of `item` inside a bracket that follows the token `bracket`, or inside none.
    pub(super) fn of(item: &Item, bracket: Option<TokenKind>) -> Place {
        match (&item.content, bracket) {
            (Content::Info { .. }, _) => Place::Info,
            (Content::Enumeration { .. }, _) => Place::Enumeration,
            (_, Some(TokenKind::Unary(_))) => Place::Bounds,
            (Content::Signal { .. }, _) => Place::Declaration,
            (&Content::Formula(root), _) if matches!(item.tree[root], Expr::Quantified { .. }) => {
                Place::Declaration
            }
            _ => Place::Expression,
        }
    }
}

pub(super) fn wants_space(previous: TokenKind, next: TokenKind, place: Place) -> bool {
    use TokenKind::*;
    match (previous, next) {
        (_, Semicolon | Comma) => false,
        _ if previous.is_comment() || next.is_comment() => true,
        // Together they would be `||`.
        (OpenBar, OpenBar | Big(BigOp::Or)) | (CloseBar, CloseBar) => true,
        (_, OpenCall | OpenIndex | OpenBounds) | (Unary(UnaryOp::Not | UnaryOp::Negate), _) => {
            false
        }
        _ if previous.closer().is_some() || next.is_closer() => false,
        (Colon | DotDot | Comma, _) | (_, DotDot | Unary(UnaryOp::Not))
            if place == Place::Bounds =>
        {
            false
        }
        (DotDot, _) | (_, DotDot) if place == Place::Declaration => false,
        (_, Colon) => place == Place::Expression,
        // `Finite,Moore` is how the standard, and every tool, spells it.
        (Comma, _) => place != Place::Info,
        _ => true,
    }
}
