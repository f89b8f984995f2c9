//! Checks, before an entry is parsed, that its brackets match and that it is not nested too deeply.
//!
//! An LR parser notices an unclosed bracket only at the end; this pass can point at the bracket.

use super::{Token, TokenKind};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Code, Diagnostic, Fix, TextEdit};
use crate::limits::NESTING;
use crate::options::Language;

/// Something that has started and not yet ended.
#[derive(Clone, Copy)]
enum Open {
    Bracket(Token),
    Operator { strength: u8 },
}

pub(super) fn check(text: &str, tokens: &[Token], language: Language) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    let end_operators = |open: &mut Vec<Open>, weakest: u8| {
        while matches!(open.last(), Some(&Open::Operator { strength }) if strength >= weakest) {
            open.pop();
        }
    };
    for &token in tokens {
        match token.kind {
            TokenKind::Unary(op) => open.push(Open::Operator {
                strength: op.strength(),
            }),
            TokenKind::Big(op) => open.push(Open::Operator {
                strength: op.strength(),
            }),
            TokenKind::Binary(op) => {
                let strength = op.strength(language);
                end_operators(&mut open, strength + u8::from(op.groups_right(language)));
                open.push(Open::Operator { strength });
            }
            TokenKind::Comma | TokenKind::Colon => end_operators(&mut open, 0),
            kind if kind.closer().is_some() => open.push(Open::Bracket(token)),
            kind if kind.is_closer() => {
                end_operators(&mut open, 0);
                match open.pop() {
                    Some(Open::Bracket(opener)) if opener.kind.closer() == Some(kind) => {}
                    Some(Open::Bracket(opener)) => return Err(mismatched(text, opener, token)),
                    _ => return Err(unopened(text, token)),
                }
            }
            _ => {}
        }
        if open.len() > NESTING {
            let limit = count(NESTING, "level");
            let message = format!("this formula is nested more deeply than the limit of {limit}");
            return Err(Diagnostic::new(Code::LimitExceeded, token.span, message));
        }
    }
    end_operators(&mut open, 0);
    match (open.last(), tokens.last()) {
        (Some(&Open::Bracket(opener)), Some(&last)) => Err(unclosed(text, opener, last)),
        _ => Ok(()),
    }
}

fn closing_text(opener: Token) -> &'static str {
    match opener.kind.closer() {
        Some(TokenKind::CloseParen) => ")",
        Some(TokenKind::CloseBrace) => "}",
        Some(TokenKind::CloseBar) => "|",
        _ => "]",
    }
}

fn unclosed(text: &str, opener: Token, last: Token) -> Diagnostic {
    let (bracket, closer) = (quote(&text[opener.span.range()]), closing_text(opener));
    let message = format!("this {bracket} is never closed; expected `{closer}`");
    let edit = TextEdit::insert(last.span.end(), closer);
    Diagnostic::new(Code::Syntax, opener.span, message)
        .with_related(last.span, "the formula ends here")
        .with_fixes([Fix::new(format!("Add `{closer}` at the end"), [edit])])
}

fn mismatched(text: &str, opener: Token, closer: Token) -> Diagnostic {
    let found = quote(&text[closer.span.range()]);
    let message = format!("expected `{}` before this {found}", closing_text(opener));
    Diagnostic::new(Code::Syntax, closer.span, message)
        .with_related(opener.span, "this bracket is still open")
}

fn unopened(text: &str, closer: Token) -> Diagnostic {
    let bracket = quote(&text[closer.span.range()]);
    let fix = Fix::new(
        format!("Remove {bracket}"),
        [TextEdit::replace(closer.span, "")],
    );
    let message = format!("this {bracket} has no opening bracket");
    Diagnostic::new(Code::Syntax, closer.span, message).with_fixes([fix])
}
