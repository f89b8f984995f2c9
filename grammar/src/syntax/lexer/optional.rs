//! The words that are operators only where a name could not stand, and only if nothing declares
//! them. Files that use them as names are older than the operators, and keep their meaning.

use super::Lexer;
use crate::options::Language;
use crate::syntax::operator::{BigOp, BinaryOp, UnaryOp};
use crate::syntax::{Block, Token, TokenKind};

const WORDS: [(&str, TokenKind); 7] = [
    ("Y", TokenKind::Unary(UnaryOp::Previous)),
    ("Z", TokenKind::Unary(UnaryOp::WeakPrevious)),
    ("O", TokenKind::Unary(UnaryOp::Once)),
    ("H", TokenKind::Unary(UnaryOp::Historically)),
    ("S", TokenKind::Binary(BinaryOp::Since)),
    ("T", TokenKind::Binary(BinaryOp::Trigger)),
    ("COUNT", TokenKind::Unary(UnaryOp::Count)),
];

pub(crate) fn is_optional(word: &str) -> bool {
    WORDS.iter().any(|&(known, _)| known == word)
}

impl Lexer<'_> {
    /// What `word`, which is next and is no other keyword, is here.
    pub(super) fn name_or_optional(&mut self, word: &str) -> TokenKind {
        let Some(&(word, kind)) = WORDS.iter().find(|&&(known, _)| known == word) else {
            return TokenKind::Name;
        };
        if self.is_probing || self.dialect.shadows(word) || self.bound_words.contains(&word) {
            return TokenKind::Name;
        }
        let operator = match self.dialect.language {
            Language::Ltlf => self.in_ltlf(word, kind),
            Language::Tlsf => self.in_tlsf(word, kind),
        };
        // A variable is bound before it is used, at a place where no operator could stand.
        if operator.is_none() && self.dialect.language == Language::Tlsf {
            self.bound_words.push(word);
        }
        operator.unwrap_or(TokenKind::Name)
    }

    /// A line that could stand alone is a formula of its own.
    fn in_ltlf(&self, word: &str, kind: TokenKind) -> Option<TokenKind> {
        let next = self.token_after(word);
        let before_operand = next.is_some_and(|t| !t.on_new_line && t.kind.starts_operand());
        let fits = match kind {
            TokenKind::Binary(_) => self.after_operand() && (before_operand || !self.on_new_line),
            _ => before_operand && word != "COUNT",
        };
        fits.then_some(kind)
    }

    fn in_tlsf(&self, word: &str, kind: TokenKind) -> Option<TokenKind> {
        let in_body = matches!(self.block, Block::Parameters | Block::Definitions)
            && self.after_equals
            && !self.in_enumeration;
        if !in_body && !self.block.holds_formulas() {
            return None;
        }
        if let TokenKind::Binary(_) = kind {
            return self.after_operand().then_some(kind);
        }
        match self.token_after(word)?.kind {
            TokenKind::OpenIndex if word == "COUNT" => Some(TokenKind::Big(BigOp::Count)),
            TokenKind::OpenIndex | TokenKind::OpenCall => Some(kind),
            next => next.starts_operand().then_some(kind),
        }
    }

    /// The token that would follow `word` if that were a name.
    fn token_after(&self, word: &str) -> Option<Token> {
        let rest = &self.text[self.offset + word.len()..];
        let mut probe = Lexer::new(rest, self.dialect, self.block);
        (probe.previous, probe.is_probing) = (Some(TokenKind::Name), true);
        probe.find(|token| !token.kind.is_comment())
    }
}
