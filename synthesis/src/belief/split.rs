//! Sorts the values of some signals into classes, without going through them one by one.

use ltlf_problem::SignalId;
use rustc_hash::FxHashSet;

use super::Values;
use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited};

/// Once there are too many classes to count, a sample of this size is as good as any.
const SAMPLE: usize = 32;

/// Signal values that turn a list of diagrams into the same list.
pub(crate) struct Class {
    /// The position of the list that `values` were applied to.
    pub(crate) origin: usize,
    /// One member. The signals that it leaves out make no difference.
    pub(crate) values: Values,
    /// What has become of the diagrams.
    pub(crate) diagrams: Vec<Bdd>,
}

/// The outcome of [`Classes::of`].
pub(crate) struct Classes {
    pub(crate) found: Vec<Class>,
    /// Whether some may have been left out.
    pub(crate) capped: bool,
    /// The cap that applied in the end.
    pub(super) cap: usize,
}

impl Classes {
    /// The distinct lists that `lists` become when `signals` are given values, at most `cap` of
    /// them. The first diagram of a list is a condition: values that make it false are left out.
    pub(crate) fn of(
        tableau: &mut Tableau,
        lists: Vec<Vec<Bdd>>,
        signals: &[SignalId],
        mut cap: usize,
    ) -> Limited<Classes> {
        let unsplit = |(origin, diagrams)| Class {
            origin,
            values: Vec::new(),
            diagrams,
        };
        let mut found: Vec<Class> = lists.into_iter().enumerate().map(unsplit).collect();
        found.retain(|class| class.diagrams[0] != Bdd::FALSE);
        let mut capped = false;
        // From the root down, fixing a signal mostly just follows an edge.
        let mut signals = signals.to_vec();
        signals.sort_by_key(|&signal| tableau.var(signal));
        for signal in signals {
            let holds = tableau.cube(&[(signal, true)])?;
            let mut seen = FxHashSet::default();
            for class in std::mem::take(&mut found) {
                let low = restricted(tableau, &class.diagrams, !holds)?;
                let high = restricted(tableau, &class.diagrams, holds)?;
                let matters = low != high;
                for (value, diagrams) in [(false, low), (true, high)] {
                    if diagrams[0] == Bdd::FALSE || !seen.insert(diagrams.clone()) {
                        continue;
                    }
                    let mut values = class.values.clone();
                    values.extend(matters.then_some((signal, value)));
                    found.push(Class {
                        origin: class.origin,
                        values,
                        diagrams,
                    });
                }
                if found.len() > cap {
                    cap = cap.min(SAMPLE);
                    found.truncate(cap);
                    capped = true;
                    break;
                }
            }
        }
        for class in &mut found {
            class.values.sort_unstable();
        }
        Ok(Classes { found, capped, cap })
    }
}

fn restricted(tableau: &mut Tableau, list: &[Bdd], literal: Bdd) -> Limited<Vec<Bdd>> {
    let restrict = |&f: &Bdd| {
        tableau.diagrams.step()?;
        tableau.diagrams.restrict(f, literal)
    };
    list.iter().map(restrict).collect()
}
