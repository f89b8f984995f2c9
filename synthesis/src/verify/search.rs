//! Looks for a play that beats a counter-strategy, in slices of work.
//!
//! A position is a state of the machine and the obligation that covers every hidden history so far.
//! The controller chooses all that the machine leaves open, and wins if it can stop somewhere.

use std::collections::BinaryHeap;

use ltlf_problem::{Formula, Formulas, Problem, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Values;
use super::layout::Observables;
use super::tableau::Tableau;
use crate::bdd::{Bdd, Diagrams, Limited, with_stack};
use crate::{Budget, Machine, Target};

/// A new obligation is compared with this many others of its state, to see if it adds anything.
const RIVALS: usize = 64;

/// How plays that meet in a state of the machine are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Plays {
    /// As one, owing the disjunction of their obligations. That needs no enumeration, but with
    /// hidden inputs the controller may seem to win where it does not.
    Merged,
    /// One by one, which is exact.
    Apart,
}

pub(super) enum Finding {
    Unbeaten,
    /// A play that wins; a signal missing from a step may have either value.
    BeatenBy(Vec<Values>),
    /// The merged plays can stop.
    Doubtful,
}

struct Position {
    state: usize,
    obligation: Bdd,
    /// The position before, and the step from there.
    origin: Option<(usize, Values)>,
    /// A weaker obligation has turned up in the same state.
    outdone: bool,
}

pub(super) struct Search<'a> {
    tableau: Tableau<'a>,
    plays: Plays,
    positions: Vec<Position>,
    seen: FxHashSet<(usize, Bdd)>,
    /// For each state, positions whose obligations imply no other's, the most useful last.
    rivals: FxHashMap<usize, Vec<usize>>,
    /// Positions to expand, by priority.
    queue: BinaryHeap<(u64, usize)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        machine: &'a Machine,
        (formulas, root): (&Formulas, Formula),
        plays: Plays,
        budget: &Budget,
    ) -> Search<'a> {
        let observables = match plays {
            Plays::Merged => Observables::Interleaved,
            Plays::Apart => Observables::First,
        };
        Search {
            tableau: Tableau::new(problem, machine, (formulas, &[root]), observables, budget),
            plays,
            positions: Vec::new(),
            seen: FxHashSet::default(),
            rivals: FxHashMap::default(),
            queue: BinaryHeap::new(),
        }
    }

    /// Goes on from where the last budget ran out.
    pub(super) fn resume(&mut self, budget: &Budget) -> Limited<Finding> {
        self.tableau.diagrams.set_budget(budget);
        with_stack(self.tableau.frames(), || {
            if self.positions.is_empty() {
                let obligation = self.tableau.initial()?[0];
                self.reach(0, obligation, None)?;
            }
            while let Some(entry @ (_, position)) = self.queue.pop() {
                if self.positions[position].outdone {
                    continue;
                }
                self.tidy();
                let found = self
                    .expand(position)
                    .inspect_err(|_| self.queue.push(entry))?;
                if let Some(finding) = found {
                    return Ok(finding);
                }
            }
            Ok(Finding::Unbeaten)
        })
    }

    fn tidy(&mut self) {
        let current = self.positions.iter().filter(|position| !position.outdone);
        if self
            .tableau
            .tidy(current.clone().map(|position| position.obligation))
        {
            self.seen = current.map(|p| (p.state, p.obligation)).collect();
        }
        let bytes = self.positions.len() * 4 * size_of::<Position>();
        self.tableau.diagrams.set_outside_bytes(bytes);
    }

    fn expand(&mut self, position: usize) -> Limited<Option<Finding>> {
        let Position {
            state, obligation, ..
        } = self.positions[position];
        let hidden = self.tableau.signals(&[Role::Hidden])?;
        let observable = self.tableau.signals(&[Role::Input, Role::Output])?;
        for (condition, to) in self.tableau.cases(state)?.iter() {
            for to in [Target::Stop, *to] {
                let mut carried = [obligation];
                self.tableau.carry(&mut carried, &condition.fixed, to)?;
                let diagrams = &mut self.tableau.diagrams;
                let carried = diagrams.forall(carried[0], hidden)?;
                let outcomes = match self.plays {
                    Plays::Merged => diagrams.and_exists(condition.guard, carried, observable)?,
                    Plays::Apart => diagrams.and(condition.guard, carried)?,
                };
                for (left, step) in self.outcomes(outcomes, &condition.fixed)? {
                    match (to, self.plays) {
                        (Target::Stop, Plays::Merged) => return Ok(Some(Finding::Doubtful)),
                        (Target::Stop, Plays::Apart) => return Ok(Some(self.play(position, step))),
                        (Target::State(next), _) => {
                            self.reach(next, left, Some((position, step)))?
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// The obligations below the signals at the top of `choice`, each with a step that leaves it.
    fn outcomes(&mut self, choice: Bdd, fixed: &Values) -> Limited<Vec<(Bdd, Values)>> {
        let mut outcomes = Vec::new();
        let mut visited = FxHashSet::from_iter([Bdd::FALSE]);
        let mut step = fixed.clone();
        let mut pending = vec![(choice, step.len(), None)];
        while let Some((at, depth, value)) = pending.pop() {
            if !visited.insert(at) {
                continue;
            }
            self.tableau.diagrams.step()?;
            step.truncate(depth);
            step.extend(value);
            let Some(signal) = self.tableau.top_signal(at) else {
                outcomes.push((at, step.clone()));
                continue;
            };
            let (low, high) = self.tableau.diagrams.children(at);
            // A choice that only adds to the obligation is not worth following.
            let high_will_do = self.tableau.diagrams.implies(low, high)?;
            if high_will_do || !self.tableau.diagrams.implies(high, low)? {
                pending.push((high, step.len(), Some((signal, true))));
            }
            if !high_will_do {
                pending.push((low, step.len(), Some((signal, false))));
            }
        }
        Ok(outcomes)
    }

    /// Notes a position, unless the controller is known to do at least as well in the same state.
    fn reach(
        &mut self,
        state: usize,
        mut obligation: Bdd,
        origin: Option<(usize, Values)>,
    ) -> Limited<()> {
        if self.seen.contains(&(state, obligation)) {
            return Ok(());
        }
        let diagrams = &mut self.tableau.diagrams;
        let rivals = self.rivals.entry(state).or_default();
        let mut outdone = Vec::new();
        for place in (0..rivals.len()).rev() {
            let other = self.positions[rivals[place]].obligation;
            if diagrams.implies(obligation, other)? {
                rivals[place..].rotate_left(1);
                self.seen.insert((state, obligation));
                return Ok(());
            }
            if self.plays == Plays::Merged {
                obligation = diagrams.or(obligation, other)?;
            }
            if self.plays == Plays::Merged || diagrams.implies(other, obligation)? {
                outdone.push(place);
            }
        }
        let number = self.positions.len();
        let priority = match self.plays {
            // Oldest first, so that a state hears from many others before it is expanded again.
            Plays::Merged => !(number as u64),
            // The weakest first: it is the nearest to stopping, and makes the most others needless.
            Plays::Apart => share(diagrams, obligation, &mut FxHashMap::default()).to_bits(),
        };
        for place in outdone {
            self.positions[rivals.remove(place)].outdone = true;
        }
        if rivals.len() == RIVALS {
            rivals.remove(0);
        }
        rivals.push(number);
        self.seen.insert((state, obligation));
        self.queue.push((priority, number));
        self.positions.push(Position {
            state,
            obligation,
            origin: origin.filter(|_| self.plays == Plays::Apart),
            outdone: false,
        });
        Ok(())
    }

    fn play(&self, mut position: usize, last_step: Values) -> Finding {
        let mut steps = vec![last_step];
        while let Some((before, step)) = &self.positions[position].origin {
            steps.push(step.clone());
            position = *before;
        }
        steps.reverse();
        Finding::BeatenBy(steps)
    }
}

/// The share of all assignments that satisfy `f`.
fn share(diagrams: &Diagrams, f: Bdd, known: &mut FxHashMap<Bdd, f64>) -> f64 {
    if f.is_constant() {
        return f64::from(f == Bdd::TRUE);
    } else if let Some(&share) = known.get(&f) {
        return share;
    }
    let (low, high) = diagrams.children(f);
    let mean = (share(diagrams, low, known) + share(diagrams, high, known)) / 2.0;
    known.insert(f, mean);
    mean
}
