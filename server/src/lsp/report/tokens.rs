//! Semantic tokens. Each role has a standard type of its own, so that any theme tells the roles
//! apart, and a modifier that names it, for those who choose their colours.

use ltlf_grammar::editing::{self, Highlight, NameKind};
use ltlf_problem::Role;
use tower_lsp::lsp_types::{Position, Range, SemanticToken, SemanticTokens, SemanticTokensLegend};

use crate::lsp::snapshot::Subject;

const TYPES: [&str; 9] = [
    "variable",
    "typeParameter",
    "property",
    "macro",
    "function",
    "parameter",
    "enum",
    "enumMember",
    "keyword",
];
const MODIFIERS: [&str; 4] = ["declaration", "input", "hidden", "output"];

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(Into::into).into(),
        token_modifiers: MODIFIERS.map(Into::into).into(),
    }
}

/// The tokens in `range`, or else in the whole document.
pub(in crate::lsp) fn tokens(subject: Subject, range: Option<Range>) -> SemanticTokens {
    let wanted = range.map_or(0..usize::MAX, |range| subject.text.span(range));
    let mut highlights = editing::highlights(subject.analysis, subject.source);
    highlights
        .retain(|highlight| wanted.start < highlight.span.end && highlight.span.start < wanted.end);
    let mut previous = Position::default();
    let encode = |highlight: Highlight| {
        let (token_type, token_modifiers_bitset) = style(&highlight);
        let Range { start, end } = subject.text.range(highlight.span);
        let from = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - from.line,
            delta_start: start.character
                - if start.line == from.line {
                    from.character
                } else {
                    0
                },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset,
        }
    };
    let data = highlights.into_iter().map(encode).collect();
    SemanticTokens {
        result_id: None,
        data,
    }
}

/// The position of its type in the legend, and a bit for each of its modifiers.
fn style(highlight: &Highlight) -> (u32, u32) {
    let (name, role) = match highlight.kind {
        Some(NameKind::Signal(Role::Input)) => ("variable", Some("input")),
        Some(NameKind::Signal(Role::Hidden)) => ("typeParameter", Some("hidden")),
        Some(NameKind::Signal(Role::Output)) => ("property", Some("output")),
        Some(NameKind::Parameter | NameKind::Constant) => ("macro", None),
        Some(NameKind::Function) => ("function", None),
        Some(NameKind::Variable) => ("parameter", None),
        Some(NameKind::Enumeration) => ("enum", None),
        Some(NameKind::Variant) => ("enumMember", None),
        Some(_) => ("variable", None),
        None => ("keyword", None),
    };
    let position = |legend: &[&str], name| {
        legend
            .iter()
            .position(|&known| known == name)
            .expect("it is in the legend") as u32
    };
    let modifiers = role
        .into_iter()
        .chain(highlight.is_declaration.then_some("declaration"));
    (
        position(&TYPES, name),
        modifiers
            .map(|modifier| 1 << position(&MODIFIERS, modifier))
            .sum(),
    )
}
