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
    /// The distinct lists that `lists` become when `signals`, which are in order, get values; at most
    /// `cap`. The first diagram of a list is a condition: values that make it false are left out.
    pub(crate) fn of(
        tableau: &mut Tableau,
        lists: Vec<Vec<Bdd>>,
        signals: &[SignalId],
        mut cap: usize,
    ) -> Limited<Classes> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for (origin, diagrams) in lists.into_iter().enumerate() {
            let class = Class::unless_forced(tableau, origin, diagrams, signals)?;
            if class.diagrams[0] != Bdd::FALSE && seen.insert(class.diagrams.clone()) {
                found.push(class);
            }
        }
        let mut capped = false;
        // From the root down, fixing a signal mostly just follows an edge.
        let mut signals = signals.to_vec();
        signals.sort_by_key(|&signal| tableau.var(signal));
        for &signal in &signals {
            let holds = tableau.cube(&[(signal, true)])?;
            let mut seen = FxHashSet::default();
            for class in std::mem::take(&mut found) {
                if class.values.len() == signals.len() {
                    found.push(class);
                } else {
                    let sides = class.split(tableau, signal, holds)?.into_iter();
                    found.extend(sides.filter(|side| seen.insert(side.diagrams.clone())));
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

impl Class {
    /// The class of all values, or of the only ones that meet the condition. A secret that is kept
    /// has those in every step but the first, and they are fixed far sooner at once than in turn.
    fn unless_forced(
        tableau: &mut Tableau,
        origin: usize,
        mut diagrams: Vec<Bdd>,
        signals: &[SignalId],
    ) -> Limited<Class> {
        let mut values = tableau.pick(diagrams[0]).unwrap_or_default();
        values.retain(|(signal, _)| signals.binary_search(signal).is_ok());
        let cube = tableau.cube(&values)?;
        match values.len() == signals.len() && tableau.diagrams.implies(diagrams[0], cube)? {
            true => diagrams = restricted(tableau, &diagrams, cube)?,
            false => values.clear(),
        }
        Ok(Class {
            origin,
            values,
            diagrams,
        })
    }

    /// Its parts for each value of `signal`, whose diagram is `holds`, that meets the condition.
    fn split(self, tableau: &mut Tableau, signal: SignalId, holds: Bdd) -> Limited<Vec<Class>> {
        let low = restricted(tableau, &self.diagrams, !holds)?;
        let high = restricted(tableau, &self.diagrams, holds)?;
        let matters = low != high;
        let side = |(value, diagrams): (bool, Vec<Bdd>)| {
            let own = matters.then_some((signal, value));
            (diagrams[0] != Bdd::FALSE).then(|| Class {
                origin: self.origin,
                values: self.values.iter().copied().chain(own).collect(),
                diagrams,
            })
        };
        let sides = [(false, low), (true, high)].into_iter();
        Ok(sides.filter_map(side).collect())
    }
}

fn restricted(tableau: &mut Tableau, list: &[Bdd], cube: Bdd) -> Limited<Vec<Bdd>> {
    let restrict = |&f: &Bdd| {
        tableau.diagrams.step()?;
        tableau.diagrams.restrict(f, cube)
    };
    list.iter().map(restrict).collect()
}
