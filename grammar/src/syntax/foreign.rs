//! Habits from other notations: atoms as planners write them, and operators as English words.

use std::ops::Range;

use super::{Token, TokenKind};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Fix, TextEdit};
use crate::options::Language;

/// Words that stand before an operand, and the operator for each.
const PREFIX_WORDS: [(&str, &str); 16] = [
    ("always", "G"),
    ("globally", "G"),
    ("g", "G"),
    ("eventually", "F"),
    ("finally", "F"),
    ("sometime", "F"),
    ("f", "F"),
    ("next", "X"),
    ("x", "X"),
    ("not", "!"),
    ("never", "G !"),
    ("once", "O"),
    ("historically", "H"),
    ("previous", "Y"),
    ("previously", "Y"),
    ("yesterday", "Y"),
];

/// Words that stand between operands.
const INFIX_WORDS: [(&str, &str); 13] = [
    ("and", "&&"),
    ("or", "||"),
    ("implies", "->"),
    ("iff", "<->"),
    ("equiv", "<->"),
    ("until", "U"),
    ("u", "U"),
    ("unless", "W"),
    ("weakuntil", "W"),
    ("weak_until", "W"),
    ("release", "R"),
    ("releases", "R"),
    ("since", "S"),
];

fn operator_for(word: &str, table: &[(&str, &'static str)]) -> Option<&'static str> {
    let entry = table
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(word))?;
    Some(entry.1).filter(|&operator| operator != word)
}

/// The error for `word`, at `span` and before an operand, if it is an operator in English.
pub(crate) fn prefix_word(word: &str, span: Range<usize>) -> Option<Diagnostic> {
    operator_for(word, &PREFIX_WORDS).map(|operator| respell(word, span, operator))
}

fn respell(word: &str, span: Range<usize>, operator: &str) -> Diagnostic {
    let message = format!(
        "{} is not an operator here; it is written `{operator}`",
        quote(word)
    );
    Diagnostic::new(Code::Syntax, span.clone(), message)
        .with_fixes([Fix::change_to(span, operator)])
}

/// The cause of an error at `tokens[stuck]`, if it is one of these habits.
pub(super) fn explain(
    text: &str,
    tokens: &[Token],
    stuck: usize,
    language: Language,
) -> Option<Diagnostic> {
    let (previous, found) = (tokens[stuck.checked_sub(1)?], tokens[stuck]);
    let word = |token: Token| &text[token.span.range()];
    let before_operand = tokens
        .get(stuck + 1)
        .is_some_and(|next| next.kind.starts_operand() || next.kind == TokenKind::OpenCall);
    if found.kind == TokenKind::Name
        && previous.kind.ends_operand()
        && before_operand
        && let Some(operator) = operator_for(word(found), &INFIX_WORDS)
    {
        return Some(respell(word(found), found.span.range(), operator));
    }
    if previous.kind != TokenKind::Name {
        return None;
    }
    let atom = (language == Language::Ltlf)
        .then(|| planning_atom(text, &tokens[stuck - 1..]))
        .flatten();
    let operator =
        prefix_word(word(previous), previous.span.range()).filter(|_| found.kind.starts_operand());
    // `next(a)` is an operator, but `next(a, b)` can only be an atom.
    match atom {
        Some((atom, parts)) if operator.is_none() || parts > 2 => Some(atom),
        _ => operator,
    }
}

/// The error for `at(robot, dock)` or `at-dock` at the start of `tokens`, and its number of words.
fn planning_atom(text: &str, tokens: &[Token]) -> Option<(Diagnostic, usize)> {
    let written = |token: &Token| &text[token.span.range()];
    let is_word = |token: &Token| {
        written(token)
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_')
    };
    let (last, cause) = if tokens[1].kind == TokenKind::OpenParen {
        let is_argument = |token: &Token| is_word(token) || matches!(written(token), "," | "-");
        let end = 2 + tokens[2..].iter().position(|token| !is_argument(token))?;
        (
            Some(end).filter(|&end| tokens[end].kind == TokenKind::CloseParen)?,
            "a signal takes no arguments",
        )
    } else {
        let is_joined = |&at: &usize| {
            written(&tokens[at - 1]) == "-"
                && is_word(&tokens[at])
                && tokens[at - 2].span.end() + 1 == tokens[at].span.start()
        };
        (
            (2..tokens.len()).step_by(2).take_while(is_joined).last()?,
            "a name cannot contain `-`",
        )
    };
    let span = tokens[0].span.to(tokens[last].span);
    let words: Vec<&str> = tokens[..=last]
        .iter()
        .filter(|token| is_word(token))
        .map(written)
        .collect();
    let (atom, joined) = (&text[span.range()], words.join("_"));
    let message = format!(
        "{cause}; write {} as {}, or in double quotes",
        quote(atom),
        quote(&joined)
    );
    let in_quotes = format!(
        "\"{}\"",
        atom.split_whitespace().collect::<Vec<_>>().join(" ")
    );
    let quoted = Fix::new("Put it in quotes", [TextEdit::replace(span, in_quotes)]);
    let error = Diagnostic::new(Code::Syntax, span, message);
    Some((
        error.with_fixes([Fix::change_to(span, &joined), quoted]),
        words.len(),
    ))
}
