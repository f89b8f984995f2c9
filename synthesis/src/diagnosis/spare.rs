//! What a realizable problem could do without.

use ltlf_problem::{Problem, Role};

use super::Explanation;
use super::oracle::Oracle;
use super::variant::{Variant, assumptions_of, used_signals};

pub(super) fn assumptions(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if wins_by_default(found) {
        found.unneeded_assumptions.clear();
        return;
    }
    let all = assumptions_of(problem);
    let needed = oracle.minimize(
        without(&all, &found.unneeded_assumptions),
        |oracle, kept| oracle.realizable(&Variant::of(problem).assuming(kept)),
    );
    found.unneeded_assumptions = without(&all, &needed.members);
}

pub(super) fn inputs(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if wins_by_default(found) {
        found.hideable_inputs.clear();
        return;
    }
    let mut all = used_signals(problem, Role::Input);
    // An unreliable input has a hidden side already.
    all.retain(|&input| {
        !problem
            .signals
            .iter()
            .any(|signal| signal.read_as == Some(input))
    });
    let needed = oracle.minimize(without(&all, &found.hideable_inputs), |oracle, kept| {
        oracle.realizable(&Variant::of(problem).casting(&without(&all, kept), Role::Hidden))
    });
    found.hideable_inputs = without(&all, &needed.members);
}

/// With any suspicion the requirements are never put to the test, so that nearly everything would look spare.
fn wins_by_default(found: &Explanation) -> bool {
    !found.suspicions.is_empty()
}

/// `all` but the items of `some`, which must be in order.
pub(super) fn without<T: Copy + Ord>(all: &[T], some: &[T]) -> Vec<T> {
    let others = all.iter().filter(|item| some.binary_search(item).is_err());
    others.copied().collect()
}
