//! Points out operators that another tool, or a reader, would group differently.

use std::cmp::Ordering;

use super::operator::BinaryOp::{self, *};
use super::tree::{Expr, Tree};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Fix, Severity, TextEdit};
use crate::limits::DIAGNOSTICS_PER_CODE;
use crate::options::Language;

pub(super) fn check(text: &str, tree: &Tree, language: Language) -> Vec<Diagnostic> {
    let operands = tree.ids().filter_map(|id| match tree[id] {
        Expr::Binary(outer, left, right) => Some([(outer, left, false), (outer, right, true)]),
        _ => None,
    });
    let hints = operands.flatten().filter_map(|(outer, operand, on_right)| {
        let Expr::Binary(inner, ..) = tree[operand] else {
            return None;
        };
        let reason = surprise(outer, inner, on_right, language)?;
        let span = tree.span(operand);
        let message = format!(
            "{} is read as if in brackets: {reason}",
            quote(&text[span.range()])
        );
        let edits = [
            TextEdit::insert(span.start(), "("),
            TextEdit::insert(span.end(), ")"),
        ];
        let mut hint = Diagnostic::new(Code::Precedence, span, message)
            .with_fixes([Fix::new("Add the brackets", edits)]);
        // TLSF's grouping is the one that few people expect.
        if language == Language::Tlsf {
            hint.severity = Severity::Warning;
        }
        Some(hint)
    });
    hints.take(DIAGNOSTICS_PER_CODE).collect()
}

/// Why `inner`, unbracketed, is a surprising operand of `outer`.
fn surprise(
    outer: BinaryOp,
    inner: BinaryOp,
    on_right: bool,
    language: Language,
) -> Option<&'static str> {
    let other = match language {
        Language::Tlsf => Language::Ltlf,
        Language::Ltlf => Language::Tlsf,
    };
    let other_agrees = match inner.strength(other).cmp(&outer.strength(other)) {
        Ordering::Equal => outer.groups_right(other) == on_right,
        order => order == Ordering::Greater,
    };
    match (outer, inner) {
        (Divide | Modulo, Divide | Modulo) => Some("in TLSF, `/` and `%` group to the right"),
        (Divide | Modulo, Multiply) if on_right => {
            Some("in TLSF, `*` binds tighter than `/` and `%`")
        }
        _ if other_agrees => None,
        _ if outer.is_past() || inner.is_past() => match language {
            Language::Tlsf => {
                Some("in TLSF, `S` and then `T` bind more loosely than any other operator")
            }
            Language::Ltlf => Some("here, unlike in TLSF, `S` and `T` bind like `U`"),
        },
        _ if outer.is_temporal() && inner.is_temporal() => {
            Some("Spot and TLSF group `U`, `R` and `W` differently")
        }
        _ if language == Language::Tlsf => {
            Some("in TLSF, unlike in Spot, Boolean operators bind tighter than `U`, `R` and `W`")
        }
        _ => Some(
            "as in Spot, but not in TLSF or Lydia, `U` and `R` bind tighter than Boolean operators",
        ),
    }
}
