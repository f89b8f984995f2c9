//! Diagrams over signals alone, as sets of valuations.

use ltlf_problem::SignalId;
use rustc_hash::FxHashSet;

use super::Values;
use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited};

impl Tableau {
    /// `f` for some values of `signals`.
    pub(crate) fn forgetting(&mut self, f: Bdd, signals: &[SignalId]) -> Limited<Bdd> {
        let vars: Vec<_> = signals.iter().map(|&signal| self.var(signal)).collect();
        let vars = self.diagrams.var_set(vars)?;
        self.diagrams.exists(f, vars)
    }

    /// `f` for some values of all the signals but those `kept`.
    pub(crate) fn only(&mut self, f: Bdd, kept: &[SignalId]) -> Limited<Bdd> {
        let kept: FxHashSet<&SignalId> = kept.iter().collect();
        let mut others = self.signals_in(f);
        others.retain(|signal| !kept.contains(signal));
        self.forgetting(f, &others)
    }

    /// All values of `signals` for which `f` can hold; `None` if there are more than `most`.
    pub(super) fn valuations(
        &mut self,
        f: Bdd,
        signals: &[SignalId],
        most: usize,
    ) -> Limited<Option<Vec<Values>>> {
        let first = self.first_valuations(f, signals, most + 1)?;
        Ok((first.len() <= most).then_some(first))
    }

    /// Up to `most` values of `signals` for which `f` can hold, those with false ones first.
    pub(crate) fn first_valuations(
        &mut self,
        f: Bdd,
        signals: &[SignalId],
        most: usize,
    ) -> Limited<Vec<Values>> {
        let mut signals = signals.to_vec();
        signals.sort_by_key(|&signal| self.var(signal));
        let mut found = Vec::new();
        let mut pending = vec![(Vec::new(), self.only(f, &signals)?)];
        while let Some((mut values, rest)) = pending.pop().filter(|_| found.len() < most) {
            self.diagrams.step()?;
            match signals.get(values.len()) {
                _ if rest == Bdd::FALSE => {}
                Some(&signal) => {
                    let (low, high) = self.diagrams.cofactors(rest, self.var(signal));
                    if high != Bdd::FALSE {
                        pending.push(([&values[..], &[(signal, true)]].concat(), high));
                    }
                    values.push((signal, false));
                    pending.push((values, low));
                }
                None => {
                    values.sort_unstable();
                    found.push(values);
                }
            }
        }
        Ok(found)
    }

    /// Values of `signals` for which `f`, which must not be false, can hold. Each gets its `wish`
    /// unless that is ruled out by those before it.
    pub(crate) fn wishing(
        &mut self,
        mut f: Bdd,
        signals: &[SignalId],
        mut wish: impl FnMut(SignalId) -> bool,
    ) -> Limited<Values> {
        let mut values = Vec::new();
        for &signal in signals {
            let wished = wish(signal);
            let literal = self.cube(&[(signal, wished)])?;
            let granted = self.diagrams.restrict(f, literal)?;
            values.push((signal, wished == (granted != Bdd::FALSE)));
            f = match granted {
                Bdd::FALSE => self.diagrams.restrict(f, !literal)?,
                _ => granted,
            };
        }
        Ok(values)
    }
}
