//! Gathers the `@possible` and `@ensures` directives, which are no part of the problem.

use super::Model;
use crate::diagnostic::wording::{closest, count, quote};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::limits::{CLAIMS, EXPANDED_SIZE};
use crate::options::Language;
use crate::syntax::{Claim, Parsed};

pub(super) fn read(document: &Parsed, report: &mut Report) -> Vec<Claim> {
    let mut claims = Vec::new();
    for claim in document.claims() {
        if claim.is_prose() {
            let word = claim.kind.word();
            let message = format!("this is taken for a remark, since no formula follows `{word}`");
            report.push(Diagnostic::new(Code::IgnoredDirective, claim.span, message));
        } else if claims.len() == CLAIMS {
            let message = format!(
                "the file has more than the limit of {}",
                count(CLAIMS, "claim")
            );
            report.push(Diagnostic::new(Code::LimitExceeded, claim.span, message));
            break;
        } else {
            let diagnostics = claim.formula.item.diagnostics.iter();
            report.extend(diagnostics.map(|found| found.clone().shifted(claim.formula.start)));
            claims.push(claim);
        }
    }
    claims
}

/// In `.ltlf` a formula declares its signals, but a claim does not.
pub(super) fn check(model: &Model, is_complete: bool, report: &mut Report) {
    let all = model.claims.iter().zip(&model.claim_expansions);
    for (claim, expansion) in
        all.filter_map(|(claim, expansion)| Some((claim, expansion.as_ref()?)))
    {
        if (expansion.pieces.iter()).any(|piece| piece.facts.size as usize > EXPANDED_SIZE) {
            let limit = count(EXPANDED_SIZE, "operator");
            let message =
                format!("written out in full, this passes the limit of {limit} and names");
            report.push(Diagnostic::new(
                Code::LimitExceeded,
                claim.span.clone(),
                message,
            ));
        }
        let is_ltlf = is_complete && model.document.language() == Language::Ltlf;
        for atom in expansion.named_atoms().filter(|_| is_ltlf) {
            if model.signals.id(&atom.name).is_none() && report.has_room_for(Code::UnknownName) {
                let message = format!("the specification has no signal {}", quote(&atom.name));
                let names = model.signals.all.iter().map(|signal| signal.name.as_str());
                let error = Diagnostic::new(
                    Code::UnknownName,
                    atom.span.at(claim.formula.start),
                    message,
                );
                report.push(error.with_suggestion(closest(&atom.name, names)));
            }
        }
    }
}
