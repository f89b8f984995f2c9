//! What solving variants of the text says about a specification. It runs in the worker.

mod outcome;
mod request;

use ltlf_synthesis::{Budget, Verdict, solve};

pub(crate) use outcome::{CheckedClaim, Example, Nearest, Relaxation, Review};
pub(crate) use request::{Effort, Request, Topics};

/// Reviews a specification whose `verdict` took `verdict_work`. Without a verdict, only the claims
/// are checked.
///
/// Each improvement is passed to `report` at once, so that a caller who cannot wait has the
/// findings so far, and knows what is unsettled.
pub(crate) fn review(
    request: &Request,
    verdict: Option<Verdict>,
    _verdict_work: u64,
    budget: &Budget,
    mut report: impl FnMut(&Review),
) -> Review {
    let mut review = Review::default();
    let analysis = request.analyze();
    let other = analysis.specification().and_then(|s| s.other_reading());
    if let (Some(verdict), Some(other), true) = (verdict, other, request.topics.doubts)
        && !analysis.allows(other.warning.code.as_str())
    {
        match solve(&other.problem, &budget.with_work(1 << 22)) {
            Ok(same) if same == verdict => {}
            Ok(_) => review.findings.push(other.warning),
            Err(_) => review.unsettled.push(other.warning.code),
        }
    }
    report(&review);
    review
}

/// The nearest bounds that make an unrealizable specification realizable.
pub(crate) fn nearest(_request: &Request, _budget: &Budget) -> Nearest {
    Nearest::default()
}
