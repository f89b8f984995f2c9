//! A counter-strategy from a proof that has skipped the mirror images of moves.
//!
//! The proof answers only *sorted* moves: those that no swap of the state makes earlier. So the
//! strategy looks at the game through a renaming, which it keeps in latches. In each step it swaps
//! until the controller's move is sorted, answers as the proof does, and renames the answer back.

use std::collections::{BTreeMap, BTreeSet};

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::arena::{Arena, Lane, Owner, signals_of};
use super::graph::Graph;
use super::{extract, wide};
use crate::bdd::{Bdd, Limited};
use crate::circuit::wiring::Wiring;
use crate::circuit::{Circuit, Gate, Gates, Wire};
use crate::machine::Player;

/// The wire of each signal of a player. A missing one is false.
type Signals = BTreeMap<SignalId, Wire>;

/// Lanes that the same symmetries move, and so share a renaming.
struct Family {
    symmetries: Vec<usize>,
    lanes: Vec<Lane>,
    /// For each place as the proof has it, the real place, in binary.
    places: Vec<Vec<Wire>>,
}

/// Whether [`counter_strategy`] can follow the symmetries: no signal lies in two lanes.
pub(super) fn applies(arena: &Arena) -> bool {
    let mut seen = BTreeSet::new();
    let lanes = visible_lanes(arena);
    (lanes.keys().flat_map(|lane| lane.signals())).all(|&signal| seen.insert(signal))
}

/// The environment's strategy in the game that `graph` has shown to be lost.
pub(super) fn counter_strategy(arena: &mut Arena, graph: &Graph) -> Limited<Circuit> {
    // A state that is lost for being harder than another may lack the symmetries of that one.
    arena.initial = graph.proven(arena.initial);
    let lost = arena.stop_avoiding()?;
    let options = |arena: &mut Arena, state| {
        let successors = graph.successors(state).into_iter();
        let successors = successors.map(|next| graph.proven(next)).collect();
        extract::options(arena, Player::Environment, state, successors, lost)
    };
    let table = wide::table(arena, Player::Environment, &options)?;
    let (proof, states) = (table.circuit, table.states.into_iter());
    let kept = states.map(|state| arena.symmetries_of(state));
    let kept: Vec<Vec<usize>> = kept.collect::<Limited<_>>()?;
    let mut passes = 0;
    for symmetries in BTreeSet::from_iter(&kept) {
        passes = passes.max(passes_to_sort(arena, symmetries)?);
    }

    let mut wiring = Wiring::new(arena.owners.len());
    let gates = &mut wiring.gates;
    let mut families = families(arena, gates, proof.latches.len());
    let outputs = signals_of(&arena.owners, Player::Controller);
    let mut outputs = Signals::from_iter(outputs.map(|(_, id)| (id, gates.signal(id))));
    for family in &families {
        family.rename(gates, &mut outputs, Way::ToProof);
    }
    let answer = |gates: &mut Gates, outputs: &Signals| {
        let copy = gates.copy(&proof, |gates, source| match source {
            Gate::Signal(signal) => outputs[&signal],
            latch => gates.add(latch),
        });
        let inputs = Signals::from_iter(proof.sets.iter().map(|&(id, wire)| (id, copy(wire))));
        (
            inputs,
            Vec::from_iter(proof.latches.iter().map(|&w| copy(w))),
        )
    };
    // Inputs that are set first depend on no output, and sorting leaves them as they are.
    let mut opening = None;
    if arena.first_mover == Player::Environment {
        let (inputs, _) = answer(gates, &outputs);
        opening = Some(in_reality(gates, &families, inputs.clone()));
        connect(&mut wiring, arena, Player::Environment, &inputs);
    }
    for at in (0..passes).flat_map(|_| 0..arena.symmetries.len()) {
        let (redundant, place) = (arena.symmetries[at].redundant, arena.symmetries[at].place);
        connect(&mut wiring, arena, Player::Controller, &outputs);
        let is_redundant = wiring.function(&mut arena.diagrams, redundant)?;
        let gates = &mut wiring.gates;
        let keeps = |own: &Vec<usize>| Wire::FALSE.inverted_if(own.contains(&at));
        let is_kept = gates.select(kept.iter().map(keeps).collect());
        let swaps = gates.and(is_kept, is_redundant);
        for family in families.iter_mut().filter(|f| f.symmetries.contains(&at)) {
            family.swap_if(gates, swaps, place, &mut outputs);
        }
    }
    let mut gates = wiring.gates;
    let (inputs, mut latches) = answer(&mut gates, &outputs);
    let sets = opening.unwrap_or_else(|| in_reality(&mut gates, &families, inputs));
    for (place, bits) in families.iter().flat_map(|f| f.places.iter().enumerate()) {
        latches.extend(flipped_by(place, bits.iter().copied()));
    }
    let sets = sets.into_iter().collect();
    Ok((gates.into_circuit(Player::Environment, latches, sets, Wire::FALSE)).swept())
}

/// How often each of `symmetries` must be applied in turn, where it makes a move earlier, until
/// all moves are sorted.
fn passes_to_sort(arena: &mut Arena, symmetries: &[usize]) -> Limited<usize> {
    let (d, mut moves) = (&mut arena.diagrams, Bdd::TRUE);
    for passes in 0.. {
        let mut is_sorted = true;
        for symmetry in symmetries.iter().map(|&at| &arena.symmetries[at]) {
            let unsorted = d.and(moves, symmetry.redundant)?;
            is_sorted &= unsorted == Bdd::FALSE;
            let swapped = d.compose(unsorted, &symmetry.swap)?;
            let sorted = d.and(moves, !symmetry.redundant)?;
            moves = d.or(sorted, swapped)?;
        }
        if is_sorted {
            return Ok(passes);
        }
    }
    unreachable!("each swap makes a move earlier")
}

fn connect(wiring: &mut Wiring, arena: &Arena, player: Player, signals: &Signals) {
    for (var, signal) in signals_of(&arena.owners, player) {
        wiring.connect(var, signals[&signal]);
    }
}

fn in_reality(gates: &mut Gates, families: &[Family], mut inputs: Signals) -> Signals {
    for family in families {
        family.rename(gates, &mut inputs, Way::ToReality);
    }
    inputs
}

/// The lanes of the players' signals, each with the positions of the symmetries that move it.
fn visible_lanes(arena: &Arena) -> BTreeMap<&Lane, Vec<usize>> {
    let is_hidden = |signal| arena.owners.contains(&Owner::Hidden(signal));
    let mut lanes = BTreeMap::<_, Vec<usize>>::new();
    for (at, symmetry) in arena.symmetries.iter().enumerate() {
        for lane in &symmetry.lanes {
            if !lane.signals().iter().copied().all(is_hidden) {
                lanes.entry(lane).or_default().push(at);
            }
        }
    }
    lanes
}

/// The families, with their renamings in the latches from `first_latch` on.
fn families(arena: &Arena, gates: &mut Gates, first_latch: usize) -> Vec<Family> {
    let (mut families, mut positions) = (Vec::<Family>::new(), FxHashMap::default());
    let mut latches = first_latch..;
    for (lane, symmetries) in visible_lanes(arena) {
        let at = *positions.entry(symmetries.clone()).or_insert_with(|| {
            let width = lane.len().next_power_of_two().ilog2() as usize;
            let stored = |place| {
                let bits = latches.by_ref().take(width).map(|at| gates.latch(at));
                flipped_by(place, bits).collect()
            };
            families.push(Family {
                symmetries,
                lanes: Vec::new(),
                places: (0..lane.len()).map(stored).collect(),
            });
            families.len() - 1
        });
        families[at].lanes.push(lane.clone());
    }
    families
}

/// Latches start false, so they hold how a real place differs from the proof's.
fn flipped_by(number: usize, bits: impl Iterator<Item = Wire>) -> impl Iterator<Item = Wire> {
    (bits.enumerate()).map(move |(at, bit)| bit.inverted_if(number >> at & 1 == 1))
}

fn equals(gates: &mut Gates, bits: &[Wire], number: usize) -> Wire {
    flipped_by(!number, bits.iter().copied()).fold(Wire::TRUE, |all, bit| gates.and(all, bit))
}

#[derive(Clone, Copy)]
enum Way {
    ToProof,
    ToReality,
}

impl Family {
    fn rename(&self, gates: &mut Gates, signals: &mut Signals, way: Way) {
        for lane in &self.lanes {
            lane.change(gates, signals, |gates, items| {
                let mut renamed = vec![Wire::FALSE; items.len()];
                for (own, bits) in self.places.iter().enumerate() {
                    for real in 0..items.len() {
                        let (from, to) = match way {
                            Way::ToProof => (real, own),
                            Way::ToReality => (own, real),
                        };
                        let is_there = equals(gates, bits, real);
                        let brought = gates.and(is_there, items[from]);
                        renamed[to] = gates.or(renamed[to], brought);
                    }
                }
                items.copy_from_slice(&renamed);
            });
        }
    }

    /// Exchanges `place` with the next, in the renaming and in `outputs`, if `test` holds.
    fn swap_if(&mut self, gates: &mut Gates, test: Wire, place: usize, outputs: &mut Signals) {
        let swap = |gates: &mut Gates, a, b| (gates.choose(test, b, a), gates.choose(test, a, b));
        let (upper, lower) = self.places.split_at_mut(place + 1);
        for (a, b) in upper[place].iter_mut().zip(&mut lower[0]) {
            (*a, *b) = swap(gates, *a, *b);
        }
        for lane in &self.lanes {
            lane.change(gates, outputs, |gates, items| {
                (items[place], items[place + 1]) = swap(gates, items[place], items[place + 1]);
            });
        }
    }
}

impl Lane {
    fn signals(&self) -> &[SignalId] {
        let (Lane::Signals(signals) | Lane::Codes(signals, _)) = self;
        signals
    }

    fn len(&self) -> usize {
        match self {
            Lane::Signals(signals) => signals.len(),
            Lane::Codes(_, count) => *count,
        }
    }

    /// Lets `change` rearrange the wires of its places, as far as `signals` has them.
    fn change(
        &self,
        gates: &mut Gates,
        signals: &mut Signals,
        change: impl FnOnce(&mut Gates, &mut [Wire]),
    ) {
        let wire = |signal| signals.get(signal).copied().unwrap_or(Wire::FALSE);
        let mut wires = Vec::from_iter(self.signals().iter().map(wire));
        if let Lane::Codes(_, count) = *self {
            let before = Vec::from_iter((0..count).map(|code| equals(gates, &wires, code)));
            let mut after = before.clone();
            change(gates, &mut after);
            for code in (0..count).filter(|&code| after[code] != before[code]) {
                let digits = flipped_by(code, std::iter::repeat(Wire::FALSE));
                for (bit, digit) in wires.iter_mut().zip(digits) {
                    *bit = gates.choose(after[code], digit, *bit);
                }
            }
        } else {
            change(gates, &mut wires);
        }
        for (signal, wire) in self.signals().iter().zip(wires) {
            signals.entry(*signal).and_modify(|old| *old = wire);
        }
    }
}
