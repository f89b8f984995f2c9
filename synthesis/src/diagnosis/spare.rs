//! What a realizable problem could do without.

use ltlf_problem::{Problem, Role};

use super::Explanation;
use crate::belief::promises::has_worlds;
use crate::question::Oracle;
use crate::question::{Variant, assumptions_of, used_signals, without};

/// Taking things away makes a problem harder, often by far. These hints are not worth a long wait,
/// so each kind gets about this much work.
const WORK: u64 = 3 << 20;

pub(super) fn find(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    // If the requirements are never put to the test, nearly everything would look spare.
    if !found.suspicions.is_empty() || !has_worlds(problem) {
        found.unneeded_assumptions.clear();
        found.hideable_inputs.clear();
    } else if oracle.is_first_round() {
        let assumptions = assumptions_of(problem);
        found.unneeded_assumptions = spare(oracle, assumptions, |kept, _| {
            Variant::of(problem).assuming(kept)
        });
        let mut inputs = used_signals(problem, Role::Input);
        // An unreliable input has a hidden side already.
        inputs.retain(|&input| {
            !problem
                .signals
                .iter()
                .any(|signal| signal.read_as == Some(input))
        });
        let mut hideable = spare(oracle, inputs, |_, gone| {
            Variant::of(problem).casting(gone, Role::Hidden)
        });
        // A declared value is hidden as a whole, or not at all.
        for variable in &problem.variables {
            if !variable.bits.iter().all(|bit| hideable.contains(bit)) {
                hideable.retain(|input| !variable.bits.contains(input));
            }
        }
        found.hideable_inputs = hideable;
    }
}

/// Items that can all go, where `variant` is the problem with some items kept and the others gone.
fn spare<T: Copy + Ord>(
    oracle: &Oracle,
    all: Vec<T>,
    variant: impl Fn(&[T], &[T]) -> Variant,
) -> Vec<T> {
    let needed = oracle
        .for_extras(WORK)
        .minimize(all.clone(), |oracle, kept| {
            oracle.realizable(&variant(kept, &without(&all, kept)))
        });
    without(&all, &needed.members)
}
