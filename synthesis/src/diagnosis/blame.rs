//! Which requirements of a core a story is about, and which are only its rules.

use ltlf_problem::{ClauseId, Problem};

use crate::belief::{Purpose, purposes};
use crate::question::{Variant, requirements_of};

/// The dangers and then the goals in `core`; all of it if it has only rules.
pub fn at_stake(problem: &Problem, core: &[ClauseId]) -> Vec<ClauseId> {
    let purposes = purposes(problem);
    let mut stakes = core.to_vec();
    stakes.retain(|id| purposes[id.index()] != Some(Purpose::Rule));
    stakes.sort_by_key(|id| std::cmp::Reverse(purposes[id.index()]));
    if stakes.is_empty() {
        core.to_vec()
    } else {
        stakes
    }
}

/// `problem` with no requirements but `core` and the rules, which every story keeps.
pub(super) fn focused(problem: &Problem, core: &[ClauseId]) -> Variant {
    let purposes = purposes(problem);
    let mut kept = requirements_of(problem);
    kept.retain(|id| purposes[id.index()] == Some(Purpose::Rule) || core.contains(id));
    Variant::of(problem).requiring(&kept)
}
