//! The spellings of TLSF.

use super::{Lexer, length_while, starts_word, symbol};
use crate::syntax::Block;
use crate::syntax::TokenKind::{self, *};
use crate::syntax::operator::{BigOp, BinaryOp, BinaryOp::*, Comparison::*, UnaryOp::*};

/// A spelling comes before those that it starts with.
const SYMBOLS: &[(&str, TokenKind)] = &[
    ("&&", Binary(And)),
    ("||", Binary(Or)),
    ("->", Binary(Implies)),
    ("<->", Binary(Iff)),
    ("!=", Binary(Compare(NotEqual))),
    ("!", Unary(Not)),
    ("(+)", Binary(Union)),
    ("(*)", Binary(Intersection)),
    ("(-)", Binary(Difference)),
    ("(\\)", Binary(Difference)),
    ("<=>", Invalid),
    ("=>", Invalid),
    ("<-", Binary(Member)),
    ("<=", Binary(Compare(LessOrEqual))),
    ("<", Binary(Compare(Less))),
    (">=", Binary(Compare(GreaterOrEqual))),
    (">", Binary(Compare(Greater))),
    ("==", Binary(Compare(Equal))),
    ("/=", Binary(Compare(NotEqual))),
    ("=", Equals),
    ("+", Binary(Add)),
    ("-", Binary(Subtract)),
    ("*", Binary(Multiply)),
    ("/", Binary(Divide)),
    ("%", Binary(Modulo)),
    ("~", Binary(Match)),
    ("{", OpenBrace),
    ("}", CloseBrace),
];

/// The words that are never names.
fn keyword(word: &str) -> Option<TokenKind> {
    Some(match word {
        "X" => Unary(Next),
        "F" => Unary(Eventually),
        "G" => Unary(Always),
        "NOT" => Unary(Not),
        "SIZEOF" => Unary(SizeOf),
        "true" => Bool(true),
        "false" => Bool(false),
        "otherwise" => Otherwise,
        "_" => Wildcard,
        _ => return None,
    })
}

/// The words that are operators after an operand, and names elsewhere.
fn infix_word(word: &str) -> Option<BinaryOp> {
    Some(match word {
        "U" => Until,
        "R" => Release,
        "W" => WeakUntil,
        "AND" => And,
        "OR" => Or,
        "IMPLIES" => Implies,
        "EQUIV" => Iff,
        "PLUS" => Add,
        "MINUS" => Subtract,
        "MUL" => Multiply,
        "DIV" => Divide,
        "MOD" => Modulo,
        "CUP" => Union,
        "CAP" => Intersection,
        "SETMINUS" => Difference,
        "EQ" => Compare(Equal),
        "NEQ" => Compare(NotEqual),
        "LE" => Compare(Less),
        "LEQ" => Compare(LessOrEqual),
        "GE" => Compare(Greater),
        "GEQ" => Compare(GreaterOrEqual),
        "IN" | "ELEM" => Member,
        _ => return None,
    })
}

/// The words that are operators before an operand, and names elsewhere.
fn prefix_word(word: &str) -> Option<TokenKind> {
    match word {
        "SIZE" => Some(Unary(Size)),
        "MIN" => Some(Unary(Min)),
        "MAX" => Some(Unary(Max)),
        _ => None,
    }
}

/// The spellings that are big operators before a `[`.
fn big_operator(spelling: &str) -> Option<BigOp> {
    Some(match spelling {
        "&&" | "AND" | "FORALL" => BigOp::And,
        "||" | "OR" | "EXISTS" => BigOp::Or,
        "+" | "SUM" => BigOp::Sum,
        "*" | "PROD" => BigOp::Product,
        "(+)" | "CUP" => BigOp::Union,
        "(*)" | "CAP" => BigOp::Intersection,
        _ => return None,
    })
}

/// Whether `word` is an operator or a keyword in some position.
pub(crate) fn is_reserved(word: &str) -> bool {
    keyword(word).or(prefix_word(word)).is_some()
        || infix_word(word).is_some()
        || big_operator(word).is_some()
        || word == "enum"
}

pub(super) fn word_length(rest: &str) -> usize {
    if !rest.starts_with(|c| starts_word(c) || c == '@') {
        return 0;
    }
    length_while(rest, |c| {
        starts_word(c) || matches!(c, '0'..='9' | '\'' | '’' | '@')
    })
}

impl Lexer<'_> {
    pub(super) fn tlsf_token(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        let is_bit = |c| matches!(c, '0' | '1' | '*');
        if self.in_enumeration && is_bit(first) {
            return (Bits, length_while(rest, is_bit));
        }
        let (kind, length) = match word_length(rest) {
            0 => self.tlsf_symbol(rest, first),
            length if self.block == Block::Info => return (Name, length),
            length => (self.tlsf_word(&rest[..length]), length),
        };
        match big_operator(&rest[..length]) {
            Some(big) if self.first_after(length) == Some('[') => (Big(big), length),
            _ => (kind, length),
        }
    }

    fn tlsf_word(&mut self, word: &str) -> TokenKind {
        let before_operand = || {
            let next = self.first_after(word.len());
            next.is_some_and(|c| starts_word(c) || matches!(c, '(' | '{' | '@'))
        };
        if word == "enum" && self.previous.is_none() && self.block == Block::Definitions {
            self.in_enumeration = true;
            return Enum;
        }
        let declaring = self.in_enumeration
            || (matches!(self.block, Block::Inputs | Block::Outputs)
                && self.square_closers.is_empty());
        let infix = infix_word(word).filter(|_| self.after_operand() && !declaring);
        keyword(word)
            .or(infix.map(Binary))
            .or_else(|| prefix_word(word).filter(|_| before_operand()))
            .unwrap_or_else(|| self.name_or_optional(word))
    }

    fn tlsf_symbol(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        if first == '|' && (self.open_bars > 0 && self.after_operand() || !rest.starts_with("||")) {
            return (self.bar(), 1);
        }
        match symbol(rest, SYMBOLS).unwrap_or_else(|| self.common(rest, first)) {
            (OpenParen, length) if self.previous == Some(Name) => (OpenCall, length),
            (Binary(Subtract), length) if !self.after_operand() => (Unary(Negate), length),
            token => token,
        }
    }

    /// After an operand, a `|` opens `|set|` only where a new line starts the next guard.
    fn bar(&mut self) -> TokenKind {
        let starts_guard = self.on_new_line && self.block == Block::Definitions;
        if self.after_operand() && self.open_bars > 0 {
            self.open_bars -= 1;
            CloseBar
        } else if !self.after_operand() || starts_guard {
            self.open_bars += 1;
            OpenBar
        } else {
            Invalid
        }
    }
}
