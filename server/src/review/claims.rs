//! `@possible` and `@ensures`: the tests of a specification.

use ltlf_grammar::{Analysis, Claim, ClaimKind, Code, Diagnostic, Specification};
use ltlf_synthesis::{Budget, Exhausted, counter_example, ruled_out_by, witness};

use super::outcome::{CheckedClaim, Review};
use super::wording::lines;

/// What each claim gets in the first round, so that a hard one never holds up the easy ones.
const FIRST_WORK: u64 = 1 << 20;
/// What naming the assumptions that rule out a claim may take.
const WORK_FOR_BLAME: u64 = 1 << 23;

impl Review {
    /// The review before anything is solved: the claims, none of them settled.
    pub(crate) fn pending(analysis: &Analysis) -> Review {
        let claims = analysis.specification().map(Specification::claims);
        let unsettled = |claim: Claim| CheckedClaim {
            span: claim.span,
            line: claim.line,
            text: claim.text.to_owned(),
            holds: None,
            trace: None,
        };
        Review {
            claims: claims.into_iter().flatten().map(unsettled).collect(),
            ..Review::default()
        }
    }
}

/// Checks the claims in rounds of growing work, and passes each answer to `report`.
pub(super) fn check(
    analysis: &Analysis,
    budget: &Budget,
    mut report: impl FnMut(&Review),
) -> Review {
    let mut review = Review::pending(analysis);
    let Some(specification) = analysis.specification() else {
        return review;
    };
    let mut open: Vec<(usize, Claim)> = specification.claims().into_iter().enumerate().collect();
    let mut work = FIRST_WORK;
    while !open.is_empty() {
        let share = if open.len() == 1 { u64::MAX } else { work };
        open.retain(|(at, claim)| {
            let checked = &mut review.claims[*at];
            match settle(
                specification,
                claim,
                checked,
                &budget.with_work(share),
                budget,
            ) {
                Ok(failure) => review.findings.extend(failure),
                Err(reason) => return reason == Exhausted::Work && share < u64::MAX,
            }
            review
                .findings
                .sort_by_key(|failure| failure.location.span.start);
            report(&review);
            false
        });
        work = work.saturating_mul(8);
    }
    review
}

/// Fills in `checked`, and returns the error if the claim fails.
fn settle(
    specification: &Specification,
    claim: &Claim,
    checked: &mut CheckedClaim,
    share: &Budget,
    budget: &Budget,
) -> Result<Option<Diagnostic>, Exhausted> {
    let (problem, formula) = claim.in_problem();
    let is_possible = claim.kind == ClaimKind::Possible;
    let find = if is_possible {
        witness
    } else {
        counter_example
    };
    checked.trace = find(&problem, formula, share)?;
    for step in checked.trace.iter_mut().flat_map(|trace| &mut trace.steps) {
        step.truncate(specification.problem().signals.len());
    }
    checked.holds = Some(checked.trace.is_some() == is_possible);
    let error = |message: String| Diagnostic::new(Code::FailedClaim, claim.span.clone(), message);
    if checked.holds == Some(true) {
        return Ok(None);
    } else if !is_possible {
        let message = "This is not ensured: a trace meets the assumptions and the requirements, but not this formula.";
        return Ok(Some(error(message.to_owned())));
    }
    let culprits = ruled_out_by(&problem, formula, &budget.with_work(WORK_FOR_BLAME)).members;
    let message = match culprits.is_empty() {
        true => {
            "This is not possible: no trace satisfies the formula, whatever is assumed.".to_owned()
        }
        false => format!(
            "This is not possible: no trace satisfies both the formula and what is assumed in {}.",
            lines(specification, &culprits)
        ),
    };
    let blame = |error: Diagnostic, &id: &_| {
        error.with_related(
            specification.clause(id).span,
            "This assumption rules it out",
        )
    };
    Ok(Some(culprits.iter().fold(error(message), blame)))
}
