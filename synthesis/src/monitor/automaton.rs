//! Automata over the visible signals that have a run as long as some hidden history fits.

use std::collections::BTreeMap;
use std::hash::Hash;

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::progression::Progression;
use super::viability::Viability;
use crate::bdd::{Bdd, Limited};
use crate::budget::Exhausted;
use crate::machine::{Machine, Target};

/// The most states of one automaton, before equivalent ones are merged.
const MOST_STATES: usize = 50_000;

/// State 0 is the start.
pub(super) struct Automaton {
    /// For each state: its successors, and the condition for each.
    pub(super) edges: Vec<BTreeMap<usize, Bdd>>,
    pub(super) is_deterministic: bool,
}

/// What the states of an automaton stand for. Each way is exponentially smaller than the others
/// on some problems.
#[derive(Clone, Copy)]
pub(super) enum Way<'a> {
    /// A set of hidden histories.
    Beliefs,
    /// One hidden history, so that several states may be current.
    Worlds,
    /// A set of hidden histories that can arise under this controller, which has these outputs.
    Along(&'a Machine, &'a [SignalId]),
}

/// A state of the controller with a belief; `None` once it has stopped.
type Place = Option<(usize, Bdd)>;

pub(super) struct Builder<'a> {
    pub(super) p: &'a mut Progression,
    pub(super) viability: &'a mut Viability,
}

impl Builder<'_> {
    /// The automaton for the premises that `start` asks for. Too many states count as too much work.
    pub(super) fn build(&mut self, start: Bdd, way: Way<'_>) -> Limited<Automaton> {
        let mut any_step = self.p.moment(&[]);
        let edges = match way {
            Way::Beliefs => self.explore(start, |builder, state| {
                let step = builder.p.after(state, &mut any_step)?;
                builder.viable_classes(step)
            })?,
            Way::Worlds => self.explore(start, |builder, state| {
                let step = builder.p.unfold(state, &mut any_step)?;
                let mut classes = builder.viable_classes(step)?;
                for (when, _) in &mut classes {
                    *when = builder.p.diagrams.exists(*when, builder.p.hidden)?;
                }
                Ok(classes)
            })?,
            Way::Along(machine, outputs) => {
                self.explore(Some((0, start)), |builder, at| match at {
                    Some((state, belief)) => builder.along(machine, outputs, state, belief),
                    None => Ok(vec![(Bdd::TRUE, None)]),
                })?
            }
        };
        Ok(Automaton {
            edges: self.merged(&edges)?,
            is_deterministic: !matches!(way, Way::Worlds),
        })
    }

    fn viable_classes(&mut self, step: Bdd) -> Limited<Vec<(Bdd, Bdd)>> {
        let (classes, false) = self.p.classes(step, MOST_STATES)? else {
            return Err(Exhausted::Work);
        };
        let mut viable = Vec::new();
        for (when, state) in classes {
            if self.viability.holds(self.p, state)? {
                viable.push((when, self.p.if_continuing(state)));
            }
        }
        Ok(viable)
    }

    /// The edges from a `state` of the controller; they lead to `None` if it stops.
    fn along(
        &mut self,
        machine: &Machine,
        outputs: &[SignalId],
        state: usize,
        belief: Bdd,
    ) -> Limited<Vec<(Bdd, Place)>> {
        let mut edges = Vec::new();
        for edge in machine.edges(state) {
            // A circuit sets the outputs that do not matter to false.
            let unset = outputs.iter().map(|&signal| (signal, false));
            let given: Vec<_> = unset
                .chain([&edge.then.set[..], &edge.when].concat())
                .collect();
            let (taken, mut moment) = (self.p.cube(&edge.when)?, self.p.moment(&given));
            let step = self.p.after(belief, &mut moment)?;
            self.p.diagrams.step()?;
            for (when, belief) in self.viable_classes(step)? {
                let to = match edge.then.to {
                    Target::State(next) => Some((next, belief)),
                    Target::Stop => None,
                };
                edges.push((self.p.diagrams.and(taken, when)?, to));
            }
        }
        Ok(edges)
    }

    fn explore<State: Copy + Eq + Hash>(
        &mut self,
        start: State,
        mut edges_from: impl FnMut(&mut Self, State) -> Limited<Vec<(Bdd, State)>>,
    ) -> Limited<Vec<Vec<(Bdd, usize)>>> {
        let (mut states, mut edges) = (vec![start], Vec::new());
        let mut numbers = FxHashMap::from_iter([(start, 0)]);
        while let Some(&state) = states.get(edges.len()) {
            let number = |(when, to): (Bdd, State)| {
                let number = numbers.entry(to).or_insert_with(|| {
                    states.push(to);
                    states.len() - 1
                });
                (when, *number)
            };
            edges.push(edges_from(self, state)?.into_iter().map(number).collect());
            if states.len() > MOST_STATES {
                return Err(Exhausted::Work);
            }
        }
        Ok(edges)
    }

    /// The automaton with one state for each class of states that behave alike.
    fn merged(&mut self, edges: &[Vec<(Bdd, usize)>]) -> Limited<Vec<BTreeMap<usize, Bdd>>> {
        let (mut class_of, mut count) = (vec![0; edges.len()], 1);
        loop {
            let (mut classes, mut numbers) = (Vec::new(), FxHashMap::default());
            let mut refined = Vec::with_capacity(edges.len());
            for (from, &class) in edges.iter().zip(&class_of) {
                let mut behaviour = BTreeMap::new();
                for &(when, to) in from {
                    self.p.diagrams.step()?;
                    let so_far = behaviour.entry(class_of[to]).or_insert(Bdd::FALSE);
                    *so_far = self.p.diagrams.or(*so_far, when)?;
                }
                refined.push(
                    *numbers.entry((class, behaviour)).or_insert_with_key(|key| {
                        classes.push(key.1.clone());
                        classes.len() - 1
                    }),
                );
            }
            // Classes are numbered by their first state, so equal partitions have equal numbers.
            if classes.len() == count {
                return Ok(classes);
            }
            (class_of, count) = (refined, classes.len());
        }
    }
}
