//! What a review spends, in the solver's units of work, so that its findings never depend on time.

use ltlf_grammar::{Analysis, Expectation};
use ltlf_synthesis::{Budget, Oracle, Verdict};

/// What a question gets at first. Most are settled with it, before a hard one can use up the rest.
const FIRST_SHARE: u64 = 1 << 17;
/// What reading a changed text costs: once, for each byte, and for each formula that it expands to.
const READING: (u64, u64, u64) = (2_000, 2, 30);

pub(super) fn oracle(budget: &Budget) -> Oracle {
    Oracle::starting_with(FIRST_SHARE, budget)
}

/// Books the reading of a text like that of `analysis`. `None` if there is no work left for it.
pub(super) fn pay_for_reading(oracle: &mut Oracle, analysis: &Analysis) -> Option<()> {
    let bytes = analysis.document().text().len() as u64;
    let formulas = analysis.specification()?.problem().formulas.count() as u64;
    let work = READING.0 + READING.1 * bytes + READING.2 * formulas;
    oracle.afford(work).then_some(())
}

pub(super) fn expectation(verdict: Verdict) -> Expectation {
    match verdict {
        Verdict::Realizable => Expectation::Realizable,
        Verdict::Unrealizable => Expectation::Unrealizable,
    }
}
