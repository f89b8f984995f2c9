//! What goes between the brackets that the cursor is in: arguments, or the bounds of an operator.

use std::ops::Range;

use super::structure::{OpenBracket, Prefix};
use super::{comments, operators};
use crate::analysis::Model;
use crate::document::Analysis;
use crate::syntax::tree::{Content, Definition};
use crate::syntax::{Item, TokenKind};

/// A call in the abstract.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// Such as `differ(a, b)` or `F[first:last]`.
    pub label: String,
    /// Where the arguments are in `label`.
    pub parameters: Vec<Range<usize>>,
    /// The position of the argument at the cursor. It is past the last if there are too many.
    pub active: usize,
    /// What it means, in Markdown.
    pub description: Option<String>,
}

impl Signature {
    fn new(opening: &str, parameters: &[&str], separator: &str, closing: &str) -> Signature {
        let mut label = opening.to_owned();
        let mut spans = Vec::new();
        for parameter in parameters {
            label += if spans.is_empty() { "" } else { separator };
            spans.push(label.len()..label.len() + parameter.len());
            label += parameter;
        }
        Signature {
            label: label + closing,
            parameters: spans,
            active: 0,
            description: None,
        }
    }

    pub(super) fn of_definition(item: &Item, definition: &Definition) -> Signature {
        let parameters: Vec<&str> = definition
            .parameters
            .iter()
            .map(|&span| item.text(span))
            .collect();
        Signature::new(
            &format!("{}(", item.text(definition.name)),
            &parameters,
            ", ",
            ")",
        )
    }
}

/// The innermost call or operator whose brackets are open at `offset`.
pub fn signature(analysis: &Analysis, offset: usize) -> Option<Signature> {
    let prefix = Prefix::before(analysis.parsed(), offset)?;
    let item = &prefix.placed.item;
    prefix.open.iter().rev().find_map(|&OpenBracket { kind, head, separators }| {
        let head = head?;
        let written = item.text(head.span);
        let signature = match (kind, head.kind) {
            // The head of a definition is no call.
            (TokenKind::OpenCall, _) if matches!(&item.content, Content::Definition(own) if own.name == head.span) => None,
            (TokenKind::OpenCall, _) => of_call(&analysis.model, written),
            (TokenKind::OpenBounds, operator) => of_bounds(&analysis.model, written, operator),
            _ => None,
        }?;
        // A big operator takes any number of ranges.
        let active = if matches!(head.kind, TokenKind::Big(_)) { 0 } else { separators };
        Some(Signature { active, ..signature })
    })
}

fn of_call(model: &Model, name: &str) -> Option<Signature> {
    if let Some(builtin) = model.symbols.builtin(name) {
        return Some(Signature {
            description: Some(
                operators::builtin(builtin)
                    .under(&model.reading)
                    .explanation(),
            ),
            ..Signature::new(&format!("{name}("), &["a"], ", ", ")")
        });
    }
    let position = model.symbols.get(name)?.item;
    let item = &model.document.items()[position].item;
    let Content::Definition(definition) = &item.content else {
        return None;
    };
    let description = comments::description(&model.document, position);
    Some(Signature {
        description,
        ..Signature::of_definition(item, definition)
    })
}

fn of_bounds(model: &Model, written: &str, operator: TokenKind) -> Option<Signature> {
    let (parameters, meaning) = match operator {
        TokenKind::Big(op) => (&["low <= i < high"][..], operators::big(op)),
        TokenKind::Unary(op) => {
            let parameters = if op.is_step() {
                &["n"][..]
            } else {
                &["m", "n"]
            };
            (parameters, operators::bounded(op, model.reading.next)?)
        }
        _ => return None,
    };
    let signature = Signature::new(&format!("{written}["), parameters, ":", "] a");
    Some(Signature {
        description: Some(meaning.under(&model.reading).explanation()),
        ..signature
    })
}
