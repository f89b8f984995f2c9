//! Machines without repetition: equal reactions are shared, and equivalent states merged.

use rustc_hash::FxHashMap;

use crate::{Machine, Move, Player, Reaction, ReactionId, Target};

/// Merging a cyclic machine takes up to one pass per state; past this many steps it is left as is.
const REFINEMENT_STEPS: usize = 20_000_000;

#[derive(Default)]
pub(crate) struct Reactions {
    list: Vec<Reaction>,
    ids: FxHashMap<Reaction, ReactionId>,
}

impl Reactions {
    pub(crate) fn add(&mut self, reaction: Reaction) -> ReactionId {
        match reaction {
            Reaction::Branch { low, high, .. } if low == high => low,
            _ => *self.ids.entry(reaction).or_insert_with_key(|reaction| {
                self.list.push(reaction.clone());
                self.list.len() - 1
            }),
        }
    }

    pub(crate) fn into_machine(self, player: Player, states: Vec<ReactionId>) -> Machine {
        Machine {
            player,
            states,
            reactions: self.list,
        }
    }
}

/// Copies a machine's reactions with their targets renamed, each one once.
struct Copier<'a> {
    from: &'a Machine,
    copies: Vec<Option<ReactionId>>,
    to: Reactions,
}

impl<'a> Copier<'a> {
    fn new(from: &'a Machine) -> Self {
        Copier {
            from,
            copies: vec![None; from.reactions.len()],
            to: Reactions::default(),
        }
    }

    fn copy(&mut self, id: ReactionId, rename: &mut impl FnMut(usize) -> usize) -> ReactionId {
        if let Some(copy) = self.copies[id] {
            return copy;
        }
        let reaction = match self.from.reactions[id] {
            Reaction::Branch { signal, low, high } => {
                let high = self.copy(high, rename);
                Reaction::Branch {
                    signal,
                    low: self.copy(low, rename),
                    high,
                }
            }
            Reaction::Move(Move { ref set, to }) => Reaction::Move(Move {
                set: set.clone(),
                to: match to {
                    Target::State(state) => Target::State(rename(state)),
                    Target::Stop => Target::Stop,
                },
            }),
        };
        *self.copies[id].insert(self.to.add(reaction))
    }
}

/// The machine with one state for each behaviour, numbered as a reader meets them.
pub(crate) fn merge_states(machine: Machine) -> Machine {
    let classes = match machine.states_from_last() {
        Some(order) => Some(classes_of_acyclic(&machine, &order)),
        None => classes_by_refinement(&machine),
    };
    let Some(classes) = classes else {
        return machine;
    };
    let mut copier = Copier::new(&machine);
    let mut members = vec![0];
    let mut numbers = FxHashMap::from_iter([(classes[0], 0)]);
    let mut roots = Vec::new();
    while let Some(&member) = members.get(roots.len()) {
        roots.push(copier.copy(machine.states[member], &mut |state| {
            *numbers.entry(classes[state]).or_insert_with(|| {
                members.push(state);
                members.len() - 1
            })
        }));
    }
    copier.to.into_machine(machine.player, roots)
}

/// A state's class is its reaction, once the states after it are named by their classes.
fn classes_of_acyclic(machine: &Machine, from_last: &[usize]) -> Vec<usize> {
    let mut copier = Copier::new(machine);
    let mut classes = vec![0; machine.states.len()];
    for &state in from_last {
        classes[state] = copier.copy(machine.states[state], &mut |target| classes[target]);
    }
    classes
}

fn classes_by_refinement(machine: &Machine) -> Option<Vec<usize>> {
    let mut classes = vec![0; machine.states.len()];
    let mut count = 1;
    for _ in 0..=REFINEMENT_STEPS / machine.reactions.len() {
        let mut copier = Copier::new(machine);
        let mut numbers = FxHashMap::default();
        let refined = machine.states.iter().map(|&root| {
            let reaction = copier.copy(root, &mut |target| classes[target]);
            let fresh = numbers.len();
            *numbers.entry(reaction).or_insert(fresh)
        });
        classes = refined.collect();
        if std::mem::replace(&mut count, numbers.len()) == count {
            return Some(classes);
        }
    }
    None
}
