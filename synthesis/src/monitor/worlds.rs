//! Hidden histories one at a time, to see a violation coming before any requirement has failed.
//!
//! "For some history, no continuation helps" cannot be read off the union of their states. So the
//! distinct states are listed, as far as there is room.

use rustc_hash::FxHashSet;

use super::progression::{Moment, Progression, SPARE};
use super::viability::Viability;
use crate::bdd::{Bdd, Limited};

const MOST_WORLDS: usize = 2048;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Worlds {
    /// For each history that fits: the premises, and if [`SPARE`] holds, the requirements too.
    pub(super) states: Vec<Bdd>,
    /// Whether some were left out.
    pub(super) is_partial: bool,
    /// Whether in one of them the requirements cannot be met while the premises are.
    pub(super) is_doomed: bool,
}

impl Worlds {
    pub(super) fn after(
        &self,
        p: &mut Progression,
        viability: &mut Viability,
        moment: &mut Moment,
    ) -> Limited<Worlds> {
        let mut next = Worlds {
            is_partial: self.is_partial,
            ..Worlds::default()
        };
        let mut seen = FxHashSet::default();
        for &world in &self.states {
            let step = p.unfold(world, moment)?;
            // Auxiliary signals follow from the others, though perhaps only from their future.
            let step = p.diagrams.exists(step, p.auxiliary)?;
            let (classes, has_more) = p.classes(step, MOST_WORLDS)?;
            next.is_partial |= has_more;
            for (_, mut state) in classes {
                let (fitting, good) = p.diagrams.cofactors(state, SPARE);
                if !viability.holds(p, fitting)? {
                    continue;
                } else if !viability.holds(p, good)? {
                    next.is_doomed = true;
                    state = p.diagrams.branch(SPARE, fitting, Bdd::FALSE)?;
                }
                next.states.extend(seen.insert(state).then_some(state));
            }
            if next.states.len() > MOST_WORLDS {
                next.is_partial = true;
                break;
            }
        }
        Ok(next)
    }
}
