//! What solving variants of the text says about a specification. It runs in the worker.
//!
//! The grammar proposes other texts, and the solver says which of them matter. So every finding,
//! and every fix that comes with it, rests on a problem that was solved.

mod claims;
mod codes;
mod cure;
mod doubts;
mod effort;
mod outcome;
mod relax;
mod request;
mod wording;

use ltlf_synthesis::{Budget, Verdict};

use doubts::Doubts;
pub(crate) use ltlf_synthesis::Example;
pub(crate) use outcome::{CheckedClaim, Nearest, Relaxation, Review};
pub(crate) use relax::nearest;
pub(crate) use request::{Effort, Request, Topics};

/// Reviews a specification whose `verdict` took `verdict_work`. Without a verdict, only the claims
/// are checked.
///
/// Each improvement is passed to `report` at once, so that a caller who cannot wait has the
/// findings so far, and knows what is unsettled.
pub(crate) fn review(
    request: &Request,
    verdict: Option<Verdict>,
    verdict_work: u64,
    budget: &Budget,
    mut report: impl FnMut(&Review),
) -> Review {
    let analysis = request.analyze();
    let checked = match request.topics.claims {
        true => claims::check(&analysis, budget, &mut report),
        false => Review::default(),
    };
    let verdict = verdict.filter(|_| request.topics.doubts);
    let mut doubts = Doubts::new(&analysis, verdict, request.is_ltl_file);
    let mut reported = None;
    let mut report_news = |doubts: &Doubts| {
        let mut review = checked.clone();
        doubts.write_into(&mut review);
        if reported.as_ref() != Some(&review) {
            report(reported.insert(review));
        }
    };
    report_news(&doubts);
    let work = request.effort.work(verdict_work);
    doubts.settle(&budget.with_work(work), &mut report_news);
    reported.unwrap_or_default()
}
