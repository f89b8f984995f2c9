//! A fair transition system as diagrams, and a way along one of its fair paths.

use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};

/// Constraints are joined while the result has no more nodes than this.
const CLUSTER_SIZE: usize = if cfg!(test) { 48 } else { 2_000 };

/// A variable of the system. In a step, `2 * bit` is its value before and `2 * bit + 1` after.
pub(super) type Bit = u32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// Conjuncts of the step relation, each with the variables that no later one needs.
pub(super) struct Schedule(Vec<(Bdd, Bdd)>);

pub(super) struct Model {
    pub(super) diagrams: Diagrams,
    pub(super) bits: Bit,
    pub(super) initial: Bdd,
    /// Sets of steps, each of which a fair path takes again and again. There is at least one.
    pub(super) fairness: Vec<Bdd>,
    clusters: Vec<Bdd>,
    schedules: [Schedule; 2],
    /// Exchanges the values before and after.
    pub(super) swap: Substitution,
    /// Every variable, so that collecting garbage leaves `swap` valid.
    literals: Vec<Bdd>,
    /// For each bit as it was first numbered, its number now.
    pub(super) places: Vec<Bit>,
}

impl Model {
    pub(super) fn new(
        mut diagrams: Diagrams,
        bits: Bit,
        initial: Bdd,
        mut constraints: Vec<Bdd>,
        mut fairness: Vec<Bdd>,
    ) -> Limited<Model> {
        constraints.sort_by_key(|&constraint| diagrams.top(constraint));
        let mut clusters = vec![Bdd::TRUE];
        for constraint in constraints.into_iter().rev() {
            let last = clusters.len() - 1;
            let limit = 4 * CLUSTER_SIZE as u64;
            match diagrams.within(limit, |d| d.and(clusters[last], constraint))? {
                Some(both) if diagrams.size(both) <= CLUSTER_SIZE => clusters[last] = both,
                _ => clusters.push(constraint),
            }
        }
        fairness.extend(fairness.is_empty().then_some(Bdd::TRUE));
        let mut model = Model {
            swap: diagrams.substitution([]),
            diagrams,
            bits,
            initial,
            fairness,
            clusters,
            schedules: [Schedule(Vec::new()), Schedule(Vec::new())],
            literals: Vec::new(),
            places: (0..bits).collect(),
        };
        model.prepare_swap()?;
        model.schedules = [
            model.schedule(|var| var % 2 == 0)?,
            model.schedule(|var| var % 2 == 1)?,
        ];
        Ok(model)
    }

    fn prepare_swap(&mut self) -> Limited<()> {
        let literals = (0..2 * self.bits).map(|var| self.diagrams.variable(var ^ 1));
        self.literals = literals.collect::<Limited<_>>()?;
        self.swap = (self.diagrams).substitution((0..).zip(self.literals.iter().copied()));
        Ok(())
    }

    pub(super) fn held(&mut self) -> impl Iterator<Item = &mut Bdd> {
        let stages = self.schedules.iter_mut().flat_map(|plan| &mut plan.0);
        let lists = [&mut self.fairness, &mut self.clusters, &mut self.literals];
        (stages.flat_map(|(cluster, done)| [cluster, done]))
            .chain(lists.into_iter().flatten())
            .chain([&mut self.initial])
    }

    /// The variables have been renumbered to come in this `order`.
    pub(super) fn reordered(&mut self, order: &[Var]) -> Limited<()> {
        let mut moved = vec![0; self.bits as usize];
        for (pair, bit) in order.chunks(2).zip(0..) {
            moved[pair[0] as usize / 2] = bit;
        }
        (self.places.iter_mut()).for_each(|bit| *bit = moved[*bit as usize]);
        self.prepare_swap()
    }

    /// A plan to take a step and forget the `hidden` variables.
    pub(super) fn schedule(&mut self, hidden: impl Fn(Var) -> bool) -> Limited<Schedule> {
        let mut last_use = vec![0; 2 * self.bits as usize];
        for (at, &cluster) in self.clusters.iter().enumerate() {
            for var in self.diagrams.support(cluster) {
                last_use[var as usize] = at;
            }
        }
        let mut stages = Vec::new();
        for (at, &cluster) in self.clusters.iter().enumerate() {
            let done = (0..2 * self.bits).filter(|&v| hidden(v) && last_use[v as usize] == at);
            stages.push((cluster, self.diagrams.var_set(done)?));
        }
        Ok(Schedule(stages))
    }

    pub(super) fn apply(diagrams: &mut Diagrams, schedule: &Schedule, steps: Bdd) -> Limited<Bdd> {
        let mut stages = schedule.0.iter();
        stages.try_fold(steps, |f, &(cluster, done)| {
            diagrams.and_exists(f, cluster, done)
        })
    }

    /// The states that one of the steps `along` leads to from `states`, or from which it leads there.
    pub(super) fn image(&mut self, states: Bdd, along: Bdd, direction: Direction) -> Limited<Bdd> {
        let diagrams = &mut self.diagrams;
        let schedule = &self.schedules[direction as usize];
        if direction == Direction::Forward {
            let steps = diagrams.and(states, along)?;
            let after = Model::apply(diagrams, schedule, steps)?;
            diagrams.compose(after, &self.swap)
        } else {
            let after = diagrams.compose(states, &self.swap)?;
            let steps = diagrams.and(after, along)?;
            Model::apply(diagrams, schedule, steps)
        }
    }

    /// One of `states`, with as many early bits false as can be.
    fn one_of(&mut self, states: Bdd) -> Limited<Bdd> {
        let chosen = self.diagrams.pick(states).expect("the set has a state");
        let value = |var: Var| (var, chosen.binary_search(&(var, true)).is_ok());
        self.diagrams.cube((0..self.bits).map(|bit| value(2 * bit)))
    }

    /// Extends `path` by a shortest way through `within` to `target`, if there is one.
    fn walk(&mut self, path: &mut Vec<Bdd>, target: Bdd, within: Bdd) -> Limited<bool> {
        let mut ring = path[path.len() - 1];
        let (mut rings, mut seen) = (Vec::new(), ring);
        while self.diagrams.implies(ring, !target)? {
            rings.push(ring);
            let image = self.image(ring, Bdd::TRUE, Direction::Forward)?;
            let image = self.diagrams.and(image, within)?;
            ring = self.diagrams.and(image, !seen)?;
            seen = self.diagrams.or(seen, ring)?;
            if ring == Bdd::FALSE {
                return Ok(false);
            }
        }
        let (start, mut wanted) = (path.len(), target);
        while let Some(earlier) = rings.pop() {
            let options = self.diagrams.and(ring, wanted)?;
            let state = self.one_of(options)?;
            path.push(state);
            (ring, wanted) = (earlier, self.image(state, Bdd::TRUE, Direction::Backward)?);
        }
        path[start..].reverse();
        Ok(true)
    }

    /// A path through the `fair` states, as its states and the position at which its loop starts.
    pub(super) fn lasso(&mut self, fair: Bdd) -> Limited<Option<(Vec<Bdd>, usize)>> {
        let starts = self.diagrams.and(self.initial, fair)?;
        if starts == Bdd::FALSE {
            return Ok(None);
        }
        let mut path = vec![self.one_of(starts)?];
        // A round that cannot be closed has gone down to a later component, so one will be.
        loop {
            let start = path.len() - 1;
            for steps in self.fairness.clone() {
                let mut is_taken = false;
                for pair in path[start..].windows(2) {
                    let after = self.diagrams.compose(pair[1], &self.swap)?;
                    let step = self.diagrams.and(pair[0], after)?;
                    is_taken |= self.diagrams.implies(step, steps)?;
                }
                if !is_taken {
                    let sources = self.image(fair, steps, Direction::Backward)?;
                    self.walk(&mut path, sources, fair)?;
                    let after = self.image(path[path.len() - 1], steps, Direction::Forward)?;
                    let after = self.diagrams.and(after, fair)?;
                    let closes = self.diagrams.implies(path[start], after)?;
                    path.push(if closes {
                        path[start]
                    } else {
                        self.one_of(after)?
                    });
                }
            }
            let anchor = path[start];
            if self.walk(&mut path, anchor, fair)? {
                path.pop();
                return Ok(Some((path, start)));
            }
        }
    }
}
