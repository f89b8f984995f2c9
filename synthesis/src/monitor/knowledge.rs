//! What can be told of the hidden signals in one step of a run.

use ltlf_problem::SignalId;
use serde::{Deserialize, Serialize};

use super::progression::Progression;
use super::viability::Viability;
use crate::bdd::{Bdd, Limited};
use crate::belief::Values;

/// The most values that are listed for one group of signals.
const MOST_VALUES: usize = 16;

/// What the steps so far tell of a group of hidden signals in the latest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Known {
    /// The signals that have the same value in every hidden history that fits.
    pub certain: Values,
    /// All the values that the group may have, if they are few. There are none if no history fits.
    pub possible: Option<Vec<Values>>,
}

/// Asks which values of the hidden signals leave a step of the premises viable.
pub(super) struct Inquiry<'a> {
    p: &'a mut Progression,
    viability: &'a mut Viability,
    step: Bdd,
    /// The values with which the trace could end here, and those that are not refuted at once.
    sure: Bdd,
    unrefuted: Bdd,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(
        p: &'a mut Progression,
        viability: &'a mut Viability,
        step: Bdd,
    ) -> Limited<Inquiry<'a>> {
        Ok(Inquiry {
            sure: p.if_ending(step),
            unrefuted: p.diagrams.exists(step, p.future)?,
            p,
            viability,
            step,
        })
    }

    pub(super) fn about(&mut self, group: &[SignalId]) -> Limited<Known> {
        let mut group = group.to_vec();
        group.sort_unstable();
        let mut certain = Vec::new();
        for &signal in &group {
            let can_hold = self.is_possible(&[(signal, true)])?;
            if can_hold != self.is_possible(&[(signal, false)])? {
                certain.push((signal, can_hold));
            }
        }
        let (mut possible, mut pending) = (Vec::new(), vec![Vec::new()]);
        while let Some(values) = pending.pop().filter(|_| possible.len() <= MOST_VALUES) {
            match group.get(values.len()) {
                _ if !self.is_possible(&values)? => {}
                None => possible.push(values),
                Some(&signal) => {
                    pending.extend([true, false].map(|v| [&values[..], &[(signal, v)]].concat()));
                }
            }
        }
        Ok(Known {
            certain,
            possible: (possible.len() <= MOST_VALUES).then_some(possible),
        })
    }

    fn is_possible(&mut self, values: &[(SignalId, bool)]) -> Limited<bool> {
        let (cube, hidden) = (self.p.cube(values)?, self.p.hidden);
        let diagrams = &mut self.p.diagrams;
        if !diagrams.implies(cube, !self.sure)? {
            return Ok(true);
        } else if diagrams.implies(cube, !self.unrefuted)? {
            return Ok(false);
        }
        let state = diagrams.and_exists(self.step, cube, hidden)?;
        self.viability.holds(self.p, state)
    }
}
