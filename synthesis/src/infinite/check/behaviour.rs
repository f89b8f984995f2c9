//! A strategy as constraints on the steps of a tableau.

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::tableau::{Slot, Tableau};
use crate::bdd::{Bdd, Limited};
use crate::circuit::{Circuit, Gate, Wire};
use crate::machine::{Machine, Reaction, Target};
use crate::strategy::Strategy;

/// The latches that it takes to number so many things.
pub(super) fn width(count: usize) -> usize {
    count.next_power_of_two().ilog2() as usize
}

pub(super) fn latch_count(strategy: &Strategy) -> usize {
    match strategy {
        Strategy::Machine(machine) => width(machine.states.len()),
        Strategy::Circuit(circuit) => circuit.latches.len(),
    }
}

/// The `signals` and the strategy's latches in one order.
///
/// A circuit lists what it reads in the order that suited whoever built it. The other signals keep
/// their neighbours, or go beside a latch that remembers them.
pub(super) fn order(strategy: &Strategy, signals: &[SignalId]) -> Vec<Slot> {
    let mut keys: FxHashMap<Slot, usize> = FxHashMap::default();
    if let Strategy::Circuit(circuit) = strategy {
        for (at, gate) in circuit.gates.iter().enumerate() {
            match *gate {
                Gate::Signal(signal) => keys.insert(Slot::Signal(signal), at),
                Gate::Latch(latch) => keys.insert(Slot::Latch(latch), at),
                _ => None,
            };
        }
        let memories: FxHashMap<Wire, usize> = circuit.latches.iter().copied().zip(0..).collect();
        for (signal, wire) in circuit.sets.iter().filter(|set| set.1.gate() != 0) {
            let latch = memories.get(wire).map(|&latch| Slot::Latch(latch));
            let key = latch.and_then(|latch| keys.get(&latch).copied());
            keys.extend(key.map(|key| (Slot::Signal(*signal), key)));
        }
    }
    let latches = (0..latch_count(strategy)).map(Slot::Latch);
    let mut last = 0;
    let slots = latches.chain(signals.iter().map(|&signal| Slot::Signal(signal)));
    let keyed = slots.map(|slot| {
        last = keys.get(&slot).copied().unwrap_or(last);
        (last, slot)
    });
    let mut keyed: Vec<(usize, Slot)> = keyed.collect();
    keyed.sort_by_key(|entry| entry.0);
    keyed.into_iter().map(|entry| entry.1).collect()
}

/// The state of the latches at the start, and what holds of every step. `own` is the player's.
pub(super) fn constraints(
    tableau: &mut Tableau,
    strategy: &Strategy,
    own: impl Iterator<Item = SignalId>,
) -> Limited<(Bdd, Vec<Bdd>)> {
    let latches = (0..latch_count(strategy)).map(|at| (2 * tableau.bits[&Slot::Latch(at)], false));
    let start = tableau.diagrams.cube(latches)?;
    match strategy {
        Strategy::Machine(machine) => Ok((start, vec![of_machine(tableau, machine)?])),
        Strategy::Circuit(circuit) => Ok((start, of_circuit(tableau, circuit, own)?)),
    }
}

/// A signal that a move does not set is left free.
fn of_machine(tableau: &mut Tableau, machine: &Machine) -> Limited<Bdd> {
    let width = width(machine.states.len());
    let mut steps = Vec::with_capacity(machine.reactions.len());
    for reaction in &machine.reactions {
        steps.push(match reaction {
            Reaction::Branch { signal, low, high } => {
                let read = tableau.bit(Slot::Signal(*signal), false)?;
                tableau.diagrams.ite(read, steps[*high], steps[*low])?
            }
            Reaction::Move(chosen) => match chosen.to {
                Target::State(to) => {
                    let (set, to) = (
                        tableau.values(&chosen.set)?,
                        tableau.number(to, width, true)?,
                    );
                    tableau.diagrams.and(set, to)?
                }
                Target::Stop => Bdd::FALSE,
            },
        });
    }
    let mut all = Bdd::FALSE;
    for (state, &root) in machine.states.iter().enumerate() {
        let here = tableau.number(state, width, false)?;
        all = tableau.diagrams.ite(here, steps[root], all)?;
    }
    Ok(all)
}

fn of_circuit(
    tableau: &mut Tableau,
    circuit: &Circuit,
    own: impl Iterator<Item = SignalId>,
) -> Limited<Vec<Bdd>> {
    let read = |values: &[Bdd], wire: Wire| values[wire.gate()].negated_if(wire.is_inverted());
    let drivers = circuit
        .sets
        .iter()
        .map(|&(signal, wire)| (wire.gate(), (signal, wire)));
    let drivers: FxHashMap<usize, (SignalId, Wire)> = drivers.collect();
    let (mut values, mut constraints) = (Vec::new(), Vec::new());
    for (at, gate) in circuit.gates.iter().enumerate() {
        let mut value = match *gate {
            Gate::False => Bdd::FALSE,
            Gate::Signal(signal) => tableau.bit(Slot::Signal(signal), false)?,
            Gate::Latch(latch) => tableau.bit(Slot::Latch(latch), false)?,
            Gate::And(a, b) => tableau.diagrams.and(read(&values, a), read(&values, b))?,
        };
        // Later gates read the signal that a gate drives rather than its whole function.
        if let (Gate::And(..), Some(&(signal, wire))) = (gate, drivers.get(&at)) {
            let signal = tableau.bit(Slot::Signal(signal), false)?;
            let driven = signal.negated_if(wire.is_inverted());
            constraints.push(tableau.diagrams.iff(driven, value)?);
            value = driven;
        }
        values.push(value);
    }
    let sets: FxHashMap<SignalId, Wire> = circuit.sets.iter().copied().collect();
    let signals = own.map(|s| {
        (
            Slot::Signal(s),
            false,
            *sets.get(&s).unwrap_or(&Wire::FALSE),
        )
    });
    let latches = circuit.latches.iter().zip(0..);
    let latches = latches.map(|(&wire, latch)| (Slot::Latch(latch), true, wire));
    for (slot, after, wire) in signals.chain(latches) {
        let bit = tableau.bit(slot, after)?;
        constraints.push(tableau.diagrams.iff(bit, read(&values, wire))?);
    }
    Ok(constraints)
}
