//! Looks for a play that beats a counter-strategy, in slices of work.
//!
//! A position is a state of the machine and the obligation that covers every hidden history so far.
//! The controller chooses all that the machine leaves open, and wins if it can stop somewhere.

use std::collections::BinaryHeap;

use ltlf_problem::{Formula, Formulas, Problem, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Values;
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
    /// The observable signals in each step of a play that wins.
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
    /// How far its expansion has come.
    cases_done: usize,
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
        Search {
            tableau: Tableau::new(problem, machine, (formulas, &[root]), budget),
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
                let obligation = self.tableau.initial_in_full()?;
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
        let cases = self.tableau.cases(state)?;
        while let Some((condition, to)) = cases.get(self.positions[position].cases_done) {
            for to in [Target::Stop, *to] {
                let mut step = self.tableau.step(&condition.fixed, to);
                let carried = step.carry_within(obligation, condition.guard)?;
                let diagrams = &mut self.tableau.diagrams;
                let carried = diagrams.forall(carried, hidden)?;
                match (self.plays, to) {
                    (Plays::Merged, _) => {
                        let left = diagrams.and_exists(condition.guard, carried, observable)?;
                        match to {
                            _ if left == Bdd::FALSE => {}
                            Target::Stop => return Ok(Some(Finding::Doubtful)),
                            Target::State(next) => self.reach(next, left, None)?,
                        }
                    }
                    (Plays::Apart, Target::Stop) => {
                        let stopping = diagrams.and(condition.guard, carried)?;
                        if let Some((step, _)) = self.tableau.pick(stopping, &condition.fixed)? {
                            return Ok(Some(self.play(position, step)));
                        }
                    }
                    (Plays::Apart, Target::State(next)) => {
                        let choice = diagrams.and(condition.guard, carried)?;
                        self.follow(position, choice, &condition.fixed, next)?;
                    }
                }
            }
            self.positions[position].cases_done += 1;
        }
        Ok(None)
    }

    /// Reaches the weakest of the obligations that `choice` leaves for the different steps.
    fn follow(&mut self, from: usize, choice: Bdd, fixed: &Values, next: usize) -> Limited<()> {
        let later = self.tableau.later()?;
        let mut untried = self.tableau.diagrams.exists(choice, later)?;
        let mut candidates = untried;
        while let Some((step, cube)) = self.tableau.pick(candidates, fixed)? {
            let diagrams = &mut self.tableau.diagrams;
            let left = diagrams.restrict(choice, cube)?;
            let allows_more = diagrams.and_exists(choice, !left, later)?;
            let demands_more = diagrams.and_exists(!choice, left, later)?;
            untried = diagrams.and(untried, allows_more)?;
            candidates = diagrams.and(untried, !demands_more)?;
            if candidates == Bdd::FALSE {
                self.reach(next, left, Some((from, step)))?;
                candidates = untried;
            }
        }
        Ok(())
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
            origin,
            outdone: false,
            cases_done: 0,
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
