//! Words a syntax error from the tokens on either side of the place where the parser got stuck.

use super::lexer::{is_reserved_in_ltlf, is_reserved_in_tlsf};
use super::operator::UnaryOp;
use super::token::Entry;
use super::{Block, Token, TokenKind, foreign};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Fix, TextEdit};
use crate::options::Language;

/// The entry that has the errors.
pub(super) struct Mistakes<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Token],
    pub(super) language: Language,
    pub(super) shadowing: &'a [String],
    pub(super) block: Block,
}

fn error(token: Token, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, token.span, message)
}

impl Mistakes<'_> {
    fn text(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    pub(super) fn unclosed_quote(&self) -> Option<Diagnostic> {
        let token = self
            .tokens
            .iter()
            .find(|t| t.kind == TokenKind::UnclosedQuote)?;
        let start = token.span.start();
        let line = start..crate::lines::line_end(self.text, start);
        let message = "this quotation mark is never closed";
        Some(Diagnostic::new(Code::Syntax, line, message))
    }

    /// The error at the token that starts at `offset`, or else at the end of the entry.
    pub(super) fn stuck_at(&self, offset: Option<usize>) -> Diagnostic {
        let before = |token: &Token| offset.is_none_or(|offset| token.span.start() < offset);
        let (read, unread) = self.tokens.split_at(self.tokens.partition_point(before));
        let (previous, found) = (read.last().copied(), unread.first().copied());
        let place = found.or(previous).expect("an entry has a token");
        found
            .and_then(|_| foreign::explain(self.text, self.tokens, read.len(), self.language))
            .or_else(|| self.foreign_symbol(found?, read))
            .or_else(|| self.in_declaration(read, found, place))
            .unwrap_or_else(|| self.in_expression(previous, found, place))
    }

    /// A symbol that belongs to another language, or to none.
    fn foreign_symbol(&self, found: Token, read: &[Token]) -> Option<Diagnostic> {
        let in_body = match self.block.entry() {
            Some(Entry::Definition) => read.iter().any(|t| t.kind == TokenKind::Equals),
            entry => entry == Some(Entry::Formula),
        };
        let after_operand = read.last().is_some_and(|t| t.kind.ends_operand());
        let text = self.text(found);
        if let TokenKind::Quantifier(_) = found.kind {
            let message = format!("`{text}` can stand only in front of a whole formula");
            return Some(error(found, message));
        }
        let proper = match (self.language, text) {
            (Language::Tlsf, "&" | "∧") => Some("&&"),
            (Language::Tlsf, "|" | "∨") if found.kind == TokenKind::Invalid => Some("||"),
            (Language::Tlsf, "=>" | "→" | "⇒") => Some("->"),
            (Language::Tlsf, "<=>" | "↔" | "⇔") => Some("<->"),
            (Language::Tlsf, "¬") => Some("!"),
            (Language::Tlsf, "~") if in_body && !after_operand => Some("!"),
            (Language::Tlsf, "=") if in_body && after_operand => Some("=="),
            (Language::Tlsf, "≤") => Some("<="),
            (Language::Tlsf, "≥") => Some(">="),
            (Language::Tlsf, "#") => Some("//"),
            (_, "–" | "−" | "—" | "‑") => Some("-"),
            _ => None,
        };
        if let Some(proper) = proper {
            let message = format!("unexpected `{text}`");
            return Some(error(found, message).with_suggestion(Some(proper)));
        }
        let character = text
            .chars()
            .next()
            .filter(|_| found.kind == TokenKind::Invalid)?;
        let message = match character {
            '{' | '}' => {
                format!("unexpected `{character}`; if this is TLSF, name the file `.tlsf`")
            }
            '\\' | '∀' | '∃' if self.language == Language::Tlsf => format!(
                "unexpected `{character}`; quantifiers over signals are for formula files, and `// @unobservable` is like `\\forall`"
            ),
            '@' => "unexpected `@`; a directive is a comment, as in `// @inputs a`".to_owned(),
            _ if character.is_ascii_graphic() => format!("unexpected character {}", quote(text)),
            _ => {
                let (shown, code) = (character.escape_debug(), u32::from(character));
                format!("unexpected character `{shown}` (U+{code:04X})")
            }
        };
        Some(error(found, message))
    }

    /// An error outside any expression.
    fn in_declaration(
        &self,
        read: &[Token],
        found: Option<Token>,
        place: Token,
    ) -> Option<Diagnostic> {
        let has = |kind| read.iter().any(|token| token.kind == kind);
        let text = found.map_or("", |token| self.text(token));
        let message = match self.block.entry()? {
            Entry::Formula => return None,
            Entry::Info => {
                "an entry of INFO looks like `TITLE: \"text\"` or `SEMANTICS: Mealy,Finite`"
            }
            Entry::Signal
                if has(TokenKind::OpenIndex) && !ends_with(read, TokenKind::CloseIndex) =>
            {
                return None;
            }
            Entry::Definition if has(TokenKind::Equals) && !has(TokenKind::Enum) => return None,
            _ if text != "enum" && is_reserved_in_tlsf(text) => {
                let message = format!("`{text}` is a keyword, so it cannot be declared as a name");
                return Some(error(place, message));
            }
            Entry::Signal if text == "," => {
                let message = "declarations are separated by `;`, not by `,`";
                return Some(error(place, message).with_fixes([Fix::change_to(place.span, ";")]));
            }
            Entry::Signal => {
                "a declaration looks like `name;`, `name[width];`, `name: 0..7;`, `name: {OFF, ON};` or `enumeration name;`"
            }
            Entry::Definition if has(TokenKind::Enum) => {
                "an enumeration looks like `enum name = FIRST: 00 SECOND: 01, 1*;`"
            }
            Entry::Definition if self.block == Block::Parameters => {
                "a parameter looks like `name = 3;`"
            }
            Entry::Definition => "a definition looks like `name = value;` or `name(a, b) = value;`",
        };
        Some(error(
            place,
            match found {
                Some(_) => format!("unexpected {}: {message}", quote(text)),
                None => format!("this is incomplete: {message}"),
            },
        ))
    }

    fn in_expression(
        &self,
        previous: Option<Token>,
        found: Option<Token>,
        place: Token,
    ) -> Diagnostic {
        let wanted = match self.language {
            Language::Tlsf => "a formula or a value",
            Language::Ltlf => "a formula",
        };
        let shown = quote(self.text(place));
        let Some(previous) = previous else {
            return error(place, format!("expected {wanted} before {shown}"));
        };
        let after = quote(self.text(previous));
        let mut before = (self.tokens.iter().rev())
            .skip_while(|token| token.span.start() > previous.span.start())
            .take_while(|token| token.kind != TokenKind::Colon);
        if before.any(|token| matches!(token.kind, TokenKind::Quantifier(_))) {
            let form = "a quantifier looks like `\\forall a, b: formula`";
            return error(place, format!("unexpected {shown}: {form}"));
        }
        if let Some(bracket) = self.enclosing_bracket(place) {
            let form = match bracket.kind {
                TokenKind::Unary(UnaryOp::Next) => "`X[!]`, `X[3]` or `X[3!]`",
                TokenKind::Unary(UnaryOp::Eventually) => "`F[1:4]` or `F[1:4!]`",
                TokenKind::Unary(UnaryOp::Always) => "`G[1:4]` or `G[1:4!]`",
                TokenKind::Unary(op) if op.is_past() && op.is_step() => "`Y[3]` or `Z[3]`",
                TokenKind::Unary(op) if op.is_past() => "`O[1:4]` or `H[1:4]`",
                TokenKind::Name if self.language == Language::Ltlf => "`name[0]`, with a number",
                _ => "",
            };
            if !form.is_empty() {
                return error(place, format!("unexpected {shown}: write {form}"));
            }
        }
        match (previous.kind.ends_operand(), found) {
            (false, None) => error(place, format!("expected {wanted} after {after}")),
            (false, Some(found))
                if found.kind.starts_operand() && self.language == Language::Tlsf =>
            {
                error(
                    place,
                    format!("after {after}, {shown} and its operand need brackets"),
                )
            }
            (false, Some(_)) => error(
                place,
                format!("expected {wanted} after {after}, found {shown}"),
            ),
            (true, Some(found)) if found.kind.starts_operand() => {
                self.missing_operator(previous, found)
            }
            (true, Some(_)) => error(place, format!("unexpected {shown} after {after}")),
            (true, None) => error(place, format!("expected `:` and a value after {after}")),
        }
    }

    /// The token before the `[` that `place` stands directly in.
    fn enclosing_bracket(&self, place: Token) -> Option<Token> {
        let position = self
            .tokens
            .partition_point(|t| t.span.start() < place.span.start());
        let is_bracket = |t: &Token| t.kind.is_closer() || t.kind.closer().is_some();
        let opener = self.tokens[..position].iter().rposition(is_bracket)?;
        let square = matches!(
            self.tokens[opener].kind,
            TokenKind::OpenBounds | TokenKind::OpenIndex
        );
        Some(self.tokens[opener.checked_sub(1).filter(|_| square)?])
    }

    fn missing_operator(&self, left: Token, right: Token) -> Diagnostic {
        let (first, second) = (self.text(left), self.text(right));
        let mut message = format!(
            "expected an operator between {} and {}",
            quote(first),
            quote(second)
        );
        let is_operator = |token: &Token| {
            let word = self.text(*token);
            let is_reserved = self.language == Language::Ltlf && is_reserved_in_ltlf(word);
            token.kind == TokenKind::Name
                && (is_reserved || self.shadowing.iter().any(|w| w == word))
        };
        if let Some(name) = [left, right].into_iter().find(is_operator) {
            let name = self.text(name);
            message += &format!("; `{name}` is declared as a signal, so it is no operator here");
        }
        error(right, message)
    }
}

fn ends_with(tokens: &[Token], kind: TokenKind) -> bool {
    tokens.last().is_some_and(|token| token.kind == kind)
}

/// For an entry that ends with `last` and should have ended with `;`.
pub(super) fn missing_semicolon(last: Token, block: Block) -> Diagnostic {
    let fix = Fix::new("Add `;`", [TextEdit::insert(last.span.end(), ";")]);
    error(
        last,
        format!("expected `;` after this {}", block.entry_noun()),
    )
    .with_fixes([fix])
}
