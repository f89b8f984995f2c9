//! From a won set of worlds to all the worlds in which the same play wins.
//!
//! Beliefs often differ only in what no longer matters, such as how a finished task turned out. One
//! widened state then stands for them all.

use super::arena::{Arena, Dynamics};
use crate::bdd::{Bdd, Limited};

/// Widening may take this many steps for each node of the relation.
const EFFORT: u64 = 4;
/// Most valuations of the latches mean nothing, and a state that grows more is mostly about those.
const MOST_GROWTH: usize = 4;

pub(super) struct Widener {
    effort: u64,
    /// How many wins are passed over after a failure. It doubles with each.
    pause: u64,
    to_skip: u64,
}

impl Widener {
    pub(super) fn new(arena: &mut Arena) -> Widener {
        let size = match &arena.dynamics {
            Dynamics::Worlds(worlds) => arena.diagrams.size(worlds.relation),
            Dynamics::Progression { .. } => 0,
        };
        Widener {
            effort: EFFORT * size as u64,
            pause: 0,
            to_skip: 0,
        }
    }

    /// A harder state than `state` that is won too, by stopping or by way of the same `successors`.
    pub(super) fn widen(
        &mut self,
        arena: &mut Arena,
        state: Bdd,
        won_moves: Bdd,
        successors: &[Bdd],
    ) -> Limited<Option<Bdd>> {
        let (outputs, inputs, next) = (arena.outputs, arena.inputs, arena.next_state);
        let (Dynamics::Worlds(worlds), d) = (&arena.dynamics, &mut arena.diagrams) else {
            return Ok(None);
        };
        if self.to_skip > 0 {
            self.to_skip -= 1;
            return Ok(None);
        }
        // Outputs that depend on this step's inputs would have to be chosen for each of them.
        let uniform = d.forall(won_moves, inputs)?;
        let Some(chosen) = d.pick(uniform) else {
            return Ok(None);
        };
        let is_set = |var| chosen.binary_search(&(var, true)).is_ok();
        let outputs = d.support(outputs).into_iter();
        let outputs = d.cube(outputs.map(|var| (var, is_set(var))))?;

        let wider = d.within(self.effort, |d| {
            let belief = d.compose(!state, &worlds.to_present)?;
            let (mut unanswered, mut ruled_out) = (Bdd::TRUE, Bdd::FALSE);
            // Going on comes first: inputs that cannot occur allow anything, and stopping is rarely
            // what the other worlds need.
            for successor in successors.iter().map(Some).chain([None]) {
                if unanswered == Bdd::FALSE {
                    break;
                }
                let failing = match successor {
                    Some(&successor) => {
                        let steps = d.restrict(worlds.pruned, outputs)?;
                        d.and_exists(steps, successor, next)?
                    }
                    None => d.restrict(worlds.refused, outputs)?,
                };
                let missed = d.and_exists(belief, failing, worlds.present)?;
                let answered = d.and(unanswered, !missed)?;
                let spoilt = d.and_exists(answered, failing, inputs)?;
                (unanswered, ruled_out) = (d.and(unanswered, missed)?, d.or(ruled_out, spoilt)?);
            }
            let wider = d.compose(ruled_out, &worlds.to_next)?;
            Ok((unanswered == Bdd::FALSE).then_some(wider))
        })?;
        let most = MOST_GROWTH * (d.size(state) + arena.owners.len());
        let wider = (wider.flatten()).filter(|&wider| wider != Bdd::FALSE && d.size(wider) <= most);
        (self.pause, self.to_skip) = match wider {
            Some(_) => (self.pause / 2, 0),
            None => (2 * self.pause + 1, self.pause + 1),
        };
        Ok(wider)
    }
}
