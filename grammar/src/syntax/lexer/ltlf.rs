//! The spellings of the LTLf dialects.

use ltlf_problem::Quantifier::{Exists, Forall};

use super::{Lexer, length_while, starts_word, symbol};
use crate::syntax::TokenKind::{self, *};
use crate::syntax::operator::{BinaryOp::*, UnaryOp::*};

/// A spelling comes before those that it starts with.
const SYMBOLS: &[(&str, TokenKind)] = &[
    ("&&", Binary(And)),
    ("&", Binary(And)),
    ("||", Binary(Or)),
    ("|", Binary(Or)),
    ("!", Unary(Not)),
    ("~", Unary(Not)),
    ("->", Binary(Implies)),
    ("-->", Binary(Implies)),
    ("=>", Binary(Implies)),
    ("<->", Binary(Iff)),
    ("<-->", Binary(Iff)),
    ("<=>", Binary(Iff)),
    ("/\\", Binary(And)),
    ("\\/", Binary(Or)),
    ("\\forall", Quantifier(Forall)),
    ("\\exists", Quantifier(Exists)),
    ("∀", Quantifier(Forall)),
    ("∃", Quantifier(Exists)),
    ("^", Binary(Xor)),
    ("[]", Unary(Always)),
    ("<>", Unary(Eventually)),
    ("¬", Unary(Not)),
    ("∧", Binary(And)),
    ("∨", Binary(Or)),
    ("⊕", Binary(Xor)),
    ("→", Binary(Implies)),
    ("⟶", Binary(Implies)),
    ("⇒", Binary(Implies)),
    ("⟹", Binary(Implies)),
    ("↔", Binary(Iff)),
    ("⇔", Binary(Iff)),
    ("□", Unary(Always)),
    ("◻", Unary(Always)),
    ("⬜", Unary(Always)),
    ("◇", Unary(Eventually)),
    ("◊", Unary(Eventually)),
    ("⋄", Unary(Eventually)),
    ("♢", Unary(Eventually)),
    ("○", Unary(Next)),
    ("◯", Unary(Next)),
    ("Ⓧ", Unary(StrongNext)),
    ("⊤", Bool(true)),
    ("⊥", Bool(false)),
];

fn keyword(word: &str) -> Option<TokenKind> {
    Some(match word {
        "X" => Unary(Next),
        "N" | "WX" | "wX" => Unary(WeakNext),
        "F" => Unary(Eventually),
        "G" => Unary(Always),
        "U" => Binary(Until),
        "R" | "V" => Binary(Release),
        "W" => Binary(WeakUntil),
        "M" => Binary(StrongRelease),
        "xor" => Binary(Xor),
        "tt" => Bool(true),
        "ff" => Bool(false),
        "last" => Last,
        _ if word.eq_ignore_ascii_case("true") => Bool(true),
        _ if word.eq_ignore_ascii_case("false") => Bool(false),
        _ => return None,
    })
}

fn is_run_of_operators(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|letter| b"FGX".contains(&letter))
}

/// Whether `word` is a name only where it is declared as one.
pub(crate) fn is_reserved(word: &str) -> bool {
    keyword(word).is_some() || is_run_of_operators(word)
}

pub(super) fn word_length(rest: &str) -> usize {
    if !rest.starts_with(starts_word) {
        return 0;
    }
    length_while(rest, |c| {
        starts_word(c) || matches!(c, '0'..='9' | '.' | '\'' | '’' | '@')
    })
}

impl Lexer<'_> {
    pub(super) fn ltlf_token(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        if self.offset >= self.letters_end {
            let word = &rest[..word_length(rest)];
            if word.is_empty() {
                return self.ltlf_symbol(rest, first);
            }
            if self.dialect.shadows(word) {
                return (Name, word.len());
            }
            if !is_run_of_operators(word) {
                let kind = keyword(word).unwrap_or_else(|| self.name_or_optional(word));
                return (kind, word.len());
            }
            self.letters_end = self.offset + word.len();
        }
        (keyword(&rest[..1]).unwrap_or(Invalid), 1)
    }

    fn ltlf_symbol(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        match symbol(rest, SYMBOLS).unwrap_or_else(|| self.common(rest, first)) {
            (Number, 1) if first <= '1' && self.square_closers.is_empty() => {
                (Bool(first == '1'), 1)
            }
            token => token,
        }
    }
}
