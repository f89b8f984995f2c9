//! Whether a step can be continued to a whole trace, finite or infinite, that satisfies it.

use rustc_hash::FxHashSet;

use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited};

impl Tableau {
    /// Whether some trace that starts with this step satisfies `step`.
    pub(crate) fn is_viable(&mut self, mut step: Bdd) -> Limited<bool> {
        let (mut passed, mut seen) = (Vec::new(), Bdd::FALSE);
        let viable = loop {
            if self.if_ending(step) != Bdd::FALSE {
                break true;
            }
            let residual = self.left_by(step)?;
            if let Some(&answer) = self.satisfiable.get(&residual) {
                break answer;
            } else if self.diagrams.implies(residual, seen)? {
                break false;
            }
            passed.push(residual);
            if !self.ends {
                break self.fair_hull(residual)? != Bdd::FALSE;
            }
            seen = self.diagrams.or(seen, residual)?;
            step = self.unfold(residual)?;
        };
        let answers = passed.into_iter().map(|residual| (residual, viable));
        self.satisfiable.extend(answers);
        Ok(viable)
    }

    /// The values of the signals for which `step` is viable.
    pub(crate) fn viable_values(&mut self, step: Bdd) -> Limited<Bdd> {
        let ending = self.if_ending(step);
        let open = self.diagrams.and(self.if_continuing(step), !ending)?;
        if open == Bdd::FALSE {
            return Ok(ending);
        }
        // The values are put aside in variables of their own, which later steps leave alone.
        let mut frontier = self.diagrams.compose(open, &self.freezing)?;
        let mut viable = Bdd::FALSE;
        if self.ends {
            let mut seen = Bdd::FALSE;
            while !self.diagrams.implies(frontier, seen)? {
                seen = self.diagrams.or(seen, frontier)?;
                let step = self.unfold(frontier)?;
                let finishing = self.some_signals(self.if_ending(step), Bdd::TRUE)?;
                viable = self.diagrams.or(viable, finishing)?;
                frontier = self.some_signals(self.if_continuing(step), !viable)?;
            }
        } else {
            let hull = self.fair_hull(frontier)?;
            viable = self.unrefuted(hull)?;
        }
        let later = self.diagrams.compose(viable, &self.thawing)?;
        self.diagrams.or(ending, later)
    }

    /// `residual`, and all that any steps leave of it.
    pub(super) fn reachable(&mut self, residual: Bdd) -> Limited<Bdd> {
        let (mut reached, mut frontier) = (residual, residual);
        loop {
            let step = self.unfold(frontier)?;
            frontier = self.left_by(step)?;
            if self.diagrams.implies(frontier, reached)? {
                return Ok(reached);
            }
            reached = self.diagrams.or(reached, frontier)?;
        }
    }

    /// What is reached from `residual` through a cycle that puts nothing off for ever: the fixed
    /// point of Emerson and Lei, run forwards. It is false just if no infinite trace will do.
    fn fair_hull(&mut self, residual: Bdd) -> Limited<Bdd> {
        let conditions = self.conditions_on(residual);
        let mut hull = self.reachable(residual)?;
        loop {
            let before = hull;
            for &condition in &conditions {
                let step = self.unfold(hull)?;
                let passed = self.some_signals(step, condition)?;
                hull = self.reachable(passed)?;
            }
            if hull == before {
                return Ok(hull);
            }
        }
    }

    /// The steps that must recur, for the promises that `residual` can lead to.
    fn conditions_on(&self, residual: Bdd) -> Vec<Bdd> {
        let mut pending = self.diagrams.support(residual);
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        let mut conditions = vec![Bdd::TRUE];
        while let Some(var) = pending.pop() {
            if let Some(promise) = self.promises.get(&var) {
                conditions.extend(promise.fair.filter(|&fair| fair != Bdd::TRUE));
                let read = self.diagrams.support(promise.step).into_iter();
                pending.extend(read.filter(|&var| seen.insert(var)));
            }
        }
        conditions
    }
}
