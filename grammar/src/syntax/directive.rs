//! Directives: line comments such as `// @unobservable coin`.

use super::lexer::is_space;
use super::{Span, Token, TokenKind, list};
use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::options::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DirectiveKind {
    Inputs,
    Outputs,
    Unobservable,
    Unreliable,
    Backup,
    Next,
    Semantics,
    Finite,
    Infinite,
    Expect,
    Allow,
    Possible,
    Ensures,
}

impl DirectiveKind {
    pub(crate) const ALL: [DirectiveKind; 13] = {
        use DirectiveKind::*;
        [
            Inputs,
            Outputs,
            Unobservable,
            Unreliable,
            Backup,
            Next,
            Semantics,
            Finite,
            Infinite,
            Expect,
            Allow,
            Possible,
            Ensures,
        ]
    };

    /// The word, with its `@`.
    pub(crate) fn word(self) -> &'static str {
        match self {
            DirectiveKind::Inputs => "@inputs",
            DirectiveKind::Outputs => "@outputs",
            DirectiveKind::Unobservable => "@unobservable",
            DirectiveKind::Unreliable => "@unreliable",
            DirectiveKind::Backup => "@backup",
            DirectiveKind::Next => "@next",
            DirectiveKind::Semantics => "@semantics",
            DirectiveKind::Finite => "@finite",
            DirectiveKind::Infinite => "@infinite",
            DirectiveKind::Expect => "@expect",
            DirectiveKind::Allow => "@allow",
            DirectiveKind::Possible => "@possible",
            DirectiveKind::Ensures => "@ensures",
        }
    }

    /// Whether a formula follows it.
    pub(crate) fn is_claim(self) -> bool {
        matches!(self, DirectiveKind::Possible | DirectiveKind::Ensures)
    }

    /// The two values that it chooses between, if it is such a directive.
    pub(crate) fn choices(self) -> Option<[&'static str; 2]> {
        match self {
            DirectiveKind::Next => Some(["weak", "strong"]),
            DirectiveKind::Semantics => Some(["mealy", "moore"]),
            DirectiveKind::Expect => Some(["realizable", "unrealizable"]),
            _ => None,
        }
    }

    /// Why it has no place in `language`, if it has none.
    pub(crate) fn objection(self, language: Language) -> Option<&'static str> {
        match (self, language) {
            (DirectiveKind::Inputs, Language::Tlsf) => {
                Some("in TLSF, inputs are declared in INPUTS")
            }
            (DirectiveKind::Outputs, Language::Tlsf) => {
                Some("in TLSF, outputs are declared in OUTPUTS")
            }
            (DirectiveKind::Semantics, Language::Tlsf) => Some("in TLSF, INFO gives the SEMANTICS"),
            _ => None,
        }
    }
}

/// A well-formed directive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Directive {
    pub(crate) kind: DirectiveKind,
    /// The whole comment.
    pub(crate) span: Span,
    /// The `@` and the word.
    pub(crate) word: Span,
    pub(crate) arguments: Vec<Span>,
}

impl Directive {
    /// From the word to the last argument, or to the `:` that a first argument would follow.
    pub(crate) fn without_remark(&self, text: &str) -> Span {
        let rest = &text[self.word.end()..self.span.end()];
        let lead = &rest[..rest.len() - rest.trim_start_matches(precedes_arguments).len()];
        let empty = Span::new(
            self.word.start(),
            self.word.end() + lead.trim_end_matches(is_space).len(),
        );
        self.arguments
            .last()
            .map_or(empty, |&last| self.word.to(last))
    }
}

pub(super) fn precedes_arguments(c: char) -> bool {
    is_space(c) || c == ':' || c == '='
}

/// Words that people try, and what they are after.
const SYNONYMS: [(&str, DirectiveKind); 8] = [
    ("@hidden", DirectiveKind::Unobservable),
    ("@hide", DirectiveKind::Unobservable),
    ("@unobserved", DirectiveKind::Unobservable),
    ("@unobs", DirectiveKind::Unobservable),
    ("@unobservable-ins", DirectiveKind::Unobservable),
    ("@unreliable-ins", DirectiveKind::Unreliable),
    ("@ins", DirectiveKind::Inputs),
    ("@outs", DirectiveKind::Outputs),
];

/// The directive in `comment`, if it has one, or what is wrong with it.
pub(super) fn read(
    text: &str,
    comment: Token,
    language: Language,
) -> Option<Result<Directive, Diagnostic>> {
    let is_decoration = |c| is_space(c) || matches!(c, '/' | '#' | '*' | '!');
    let body = text[comment.span.range()].trim_start_matches(is_decoration);
    let after_at = body.strip_prefix('@')?.trim_start_matches(is_space);
    let rest = after_at.trim_start_matches(|c: char| c.is_alphanumeric() || c == '-' || c == '_');
    let end = comment.span.end();
    let word = Span::new(end - body.len(), end - rest.len());
    let written = &text[word.range()];
    let kind = DirectiveKind::ALL
        .into_iter()
        .find(|kind| kind.word() == written);
    if comment.kind != TokenKind::LineComment {
        let message = format!(
            "`{}` has no effect in a block comment; start its line with `//`",
            kind?.word()
        );
        return Some(Err(Diagnostic::new(Code::IgnoredDirective, word, message)));
    }
    let Some(kind) = kind else {
        let synonym = SYNONYMS
            .iter()
            .find(|(synonym, _)| synonym.eq_ignore_ascii_case(written));
        let meant = match synonym {
            Some((_, kind)) => kind.word(),
            None => closest(written, DirectiveKind::ALL.map(DirectiveKind::word))?,
        };
        let message = format!("{} is not a directive", quote(written));
        // Format version 1 has none of these, and takes their near misses for plain comments.
        let code = match meant {
            "@infinite" | "@possible" | "@ensures" => Code::IgnoredDirective,
            _ => Code::InvalidDirective,
        };
        return Some(Err(
            Diagnostic::new(code, word, message).with_suggestion(Some(meant))
        ));
    };
    if kind.is_claim() {
        return Some(Ok(Directive {
            kind,
            span: comment.span,
            word,
            arguments: Vec::new(),
        }));
    }
    let rest = rest.trim_start_matches(precedes_arguments);
    let arguments = list::entries(text, end - rest.len()..end);
    if arguments
        .first()
        .is_some_and(|first| first.start == word.end())
    {
        let message = format!("expected a space after `{written}`; its values need no brackets");
        return Some(Err(Diagnostic::new(Code::InvalidDirective, word, message)));
    }
    let directive = Directive {
        kind,
        span: comment.span,
        word,
        arguments: arguments
            .iter()
            .map(|at| Span::new(at.start, at.end))
            .collect(),
    };
    Some(validate(text, directive, language))
}

fn validate(text: &str, directive: Directive, language: Language) -> Result<Directive, Diagnostic> {
    let word = directive.kind.word();
    let error =
        |span: Span, message: String| Diagnostic::new(Code::InvalidDirective, span, message);
    if let Some(objection) = directive.kind.objection(language) {
        return Err(error(
            directive.word,
            format!("`{word}` is for .ltlf files: {objection}"),
        ));
    }
    let mut arguments = directive.arguments.iter().copied();
    if let Some(choices @ [first, second]) = directive.kind.choices() {
        let message = format!("`{word}` takes `{first}` or `{second}`");
        let Some(argument) = arguments.next() else {
            return Err(error(directive.word, message));
        };
        let value = &text[argument.range()];
        if !choices
            .iter()
            .any(|choice| choice.eq_ignore_ascii_case(value))
        {
            return Err(error(argument, message).with_suggestion(closest(value, choices)));
        }
    } else if !matches!(
        directive.kind,
        DirectiveKind::Backup | DirectiveKind::Finite | DirectiveKind::Infinite
    ) {
        return Ok(directive);
    }
    match arguments.next() {
        Some(extra) => {
            let shown = quote(&text[extra.range()]);
            Err(error(
                extra,
                format!("unexpected {shown} after `{word}`; a remark needs its own `//`"),
            ))
        }
        None => Ok(directive),
    }
}
