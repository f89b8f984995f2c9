//! Whether *every* play of a counter-strategy has *some* hidden history that is a fair path.
//!
//! That is inclusion of languages, which no single lasso decides: the history may depend on the
//! whole play. So the tableau is determinised along the plays, by a list of nested sets of its
//! states, and no cycle of plays may starve every set.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::model::{Bit, Model, Schedule};
use crate::bdd::{Bdd, Limited, Var};

/// The states of the runs that have passed a checkpoint since the group around it last did.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Group {
    states: Bdd,
    /// The position of the group around it; older groups come first.
    within: Option<usize>,
    /// The fairness constraint that is its next checkpoint.
    checkpoint: usize,
}

/// A step between two nodes. Its mark is the oldest group that ended (even) or passed (odd).
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    to: usize,
    mark: usize,
}

pub(super) struct Plays {
    pub(super) model: Model,
    pub(super) visible: Vec<Bit>,
    pub(super) latches: Vec<Bit>,
}

impl Plays {
    /// `strategy` gives the first state of the latches, and the steps, in the model's diagrams.
    pub(super) fn all_fair(mut self, start: Bdd, strategy: &[Bdd]) -> Limited<bool> {
        let strategy = self.model.diagrams.and_all(Bdd::TRUE, strategy)?;
        let schedule = (self.model).schedule(|v| v % 2 == 0 && !self.visible.contains(&(v / 2)))?;
        let afters = (0..self.model.bits).map(|bit| 2 * bit + 1);
        let afters = self.model.diagrams.var_set(afters)?;
        let first = Group {
            states: self.model.initial,
            within: None,
            checkpoint: 0,
        };
        let mut nodes = IndexSet::<_, FxBuildHasher>::from_iter([(start, vec![first])]);
        let (mut steps, mut from) = (Vec::new(), 0);
        while let Some((memory, groups)) = nodes.get_index(from).cloned() {
            let images = self.images(&groups, &schedule)?;
            let diagrams = &mut self.model.diagrams;
            // Once a run has no claim left to bear out, nothing can go wrong: the tableau is that
            // of a negation, so all its constraints come from claims.
            let safe = diagrams.forall(images[0], afters)?;
            let allowed = diagrams.restrict(strategy, memory)?;
            let mut open = diagrams.and(allowed, !safe)?;
            while let Some(chosen) = self.model.diagrams.pick(open) {
                let diagrams = &mut self.model.diagrams;
                let value = |var: Var| (var, chosen.binary_search(&(var, true)).is_ok());
                let letter = diagrams.cube(self.visible.iter().map(|bit| value(2 * bit)))?;
                let memory = diagrams.cube(self.latches.iter().map(|bit| value(2 * bit + 1)))?;
                let (mut alike, mut sets) = (memory, Vec::new());
                for &image in &images {
                    let set = diagrams.restrict(image, letter)?;
                    let same = diagrams.iff(image, set)?;
                    let same = diagrams.forall(same, afters)?;
                    alike = diagrams.and(alike, same)?;
                    sets.push(diagrams.compose(set, &self.model.swap)?);
                }
                open = diagrams.and(open, !alike)?;
                let memory = diagrams.compose(memory, &self.model.swap)?;
                let (next, mark) = self.regroup(&groups, &sets)?;
                if next.is_empty() {
                    return Ok(false);
                }
                let to = nodes.insert_full((memory, next)).0;
                steps.push(Step { from, to, mark });
                self.model.diagrams.set_outside_bytes(64 * steps.len());
            }
            from += 1;
        }
        self.every_cycle_passes(steps, nodes.len())
    }

    /// The successors of each group by each letter; then the same through its checkpoint.
    fn images(&mut self, groups: &[Group], schedule: &Schedule) -> Limited<Vec<Bdd>> {
        let Model {
            diagrams, fairness, ..
        } = &mut self.model;
        let any = groups.iter().map(|group| (group.states, Bdd::TRUE));
        let passing = groups.iter().map(|g| (g.states, fairness[g.checkpoint]));
        let images = any.chain(passing).map(|(states, along)| {
            let steps = diagrams.and(states, along)?;
            Model::apply(diagrams, schedule, steps)
        });
        images.collect()
    }

    /// The groups after a step in which they reach `sets`, and the mark of that step.
    fn regroup(&mut self, old: &[Group], sets: &[Bdd]) -> Limited<(Vec<Group>, usize)> {
        let diagrams = &mut self.model.diagrams;
        let newborn = (0..old.len()).map(|at| Group {
            within: Some(at),
            checkpoint: 0,
            ..old[at]
        });
        let mut groups: Vec<Group> = old.iter().copied().chain(newborn).collect();
        let mut unclaimed = Vec::new();
        for (group, &set) in groups.iter_mut().zip(sets) {
            group.states = set;
            if let Some(outer) = group.within {
                group.states = diagrams.and(set, unclaimed[outer])?;
                unclaimed[outer] = diagrams.and(!set, unclaimed[outer])?;
            }
            unclaimed.push(group.states);
        }
        let (mut kept, mut mark) = (Vec::new(), usize::MAX - 1);
        // Where each group went, if it still has groups inside it.
        let mut hosts: Vec<Option<usize>> = Vec::new();
        for (at, mut group) in groups.into_iter().enumerate() {
            let host = group.within.map(|outer| hosts[outer]);
            let ends = group.states == Bdd::FALSE || host == Some(None);
            let passes = !ends && unclaimed[at] == Bdd::FALSE;
            if (ends || passes) && at < old.len() {
                mark = mark.min(2 * at + usize::from(passes));
            }
            hosts.push((!ends && !passes).then_some(kept.len()));
            group.within = host.flatten();
            group.checkpoint = (group.checkpoint + usize::from(passes)) % self.model.fairness.len();
            kept.extend((!ends).then_some(group));
        }
        Ok((kept, mark))
    }

    /// Whether the least mark on every cycle is odd.
    fn every_cycle_passes(&mut self, steps: Vec<Step>, nodes: usize) -> Limited<bool> {
        let mut marks: Vec<usize> = steps.iter().map(|step| step.mark).collect();
        marks.sort_unstable();
        marks.dedup();
        for mark in marks.into_iter().filter(|mark| mark % 2 == 0) {
            let mut successors = vec![Vec::new(); nodes];
            for step in steps.iter().filter(|step| step.mark >= mark) {
                self.model.diagrams.step()?;
                successors[step.from].push(step.to);
            }
            let components = crate::infinite::graph::components(&successors);
            let closes = |s: &Step| s.mark == mark && components[s.from] == components[s.to];
            if steps.iter().any(closes) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
