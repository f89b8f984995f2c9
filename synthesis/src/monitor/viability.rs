//! Whether some way to go on, or to end, satisfies a state.

use rustc_hash::FxHashMap;

use super::progression::{Moment, Progression};
use crate::bdd::{Bdd, Limited};

/// The answers so far. They do not outlive a garbage collection.
pub(super) struct Viability {
    answers: FxHashMap<Bdd, bool>,
    /// A step in which every signal is free.
    any_step: Moment,
}

impl Viability {
    pub(super) fn new(progression: &Progression) -> Viability {
        Viability {
            answers: FxHashMap::default(),
            any_step: progression.moment(&[]),
        }
    }

    /// Whether some continuation satisfies `state`, which is on the hoped side. On finite traces
    /// the continuation may be empty.
    pub(super) fn holds(&mut self, p: &mut Progression, mut state: Bdd) -> Limited<bool> {
        let (mut passed, mut reached) = (Vec::new(), Bdd::FALSE);
        // A state is viable exactly if the union of its successors is.
        let viable = loop {
            if p.if_ending(state) != Bdd::FALSE {
                break true;
            } else if let Some(&answer) = self.answers.get(&state) {
                break answer;
            }
            passed.push(state);
            if p.diagrams.implies(state, reached)? {
                break !p.is_finite && self.has_fair_cycle(p, reached)?;
            }
            reached = p.diagrams.or(reached, state)?;
            state = successors(p, state, &mut self.any_step)?;
        };
        self.answers.extend(passed.into_iter().map(|s| (s, viable)));
        Ok(viable)
    }

    /// Whether the states of `hull`, which no step leaves, hold a cycle that keeps every promise.
    fn has_fair_cycle(&mut self, p: &mut Progression, mut hull: Bdd) -> Limited<bool> {
        loop {
            let before = hull;
            let later = successors(p, hull, &mut self.any_step)?;
            hull = p.diagrams.and(hull, later)?;
            for due in p.eventualities(hull) {
                let mut fresh = (self.any_step).hurrying(due, |step| successors(p, hull, step))?;
                let mut kept = Bdd::FALSE;
                loop {
                    fresh = p.diagrams.and(fresh, hull)?;
                    if p.diagrams.implies(fresh, kept)? {
                        break;
                    }
                    kept = p.diagrams.or(kept, fresh)?;
                    fresh = successors(p, fresh, &mut self.any_step)?;
                }
                hull = kept;
            }
            if hull == before {
                return Ok(hull != Bdd::FALSE);
            }
        }
    }
}

fn successors(p: &mut Progression, state: Bdd, moment: &mut Moment) -> Limited<Bdd> {
    let step = p.unfold(state, moment)?;
    p.diagrams.exists(step, p.signals)
}
