//! Strategies as circuits, which can be exponentially smaller than a list of states.

mod listing;
mod steps;
pub(crate) mod wiring;

use std::ops::Not;

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::machine::{Machine, Player, Reaction, Target};

/// The output of a gate, perhaps inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Wire(u32);

impl Wire {
    /// Always false.
    pub const FALSE: Wire = Wire(0);
    /// Always true.
    pub const TRUE: Wire = Wire(1);

    /// The position of its gate in [`Circuit::gates`].
    pub fn gate(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn inverted_if(self, invert: bool) -> Wire {
        Wire(self.0 ^ u32::from(invert))
    }

    /// Whether it carries the opposite of its gate's value.
    pub fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

/// A node of an and-inverter graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Gate {
    /// The constant; always the first gate.
    False,
    /// A signal that is read in this step.
    Signal(SignalId),
    /// The latch at this position of [`Circuit::latches`].
    Latch(usize),
    /// Both wires, which come from earlier gates.
    And(Wire, Wire),
}

/// A strategy whose memory is a row of latches, all false at the start.
///
/// What the player who moves first in a step sets depends on the latches alone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Circuit {
    /// Whose strategy this is.
    pub player: Player,
    /// Each gate comes after those that it reads. Only the opponent's visible signals are read.
    pub gates: Vec<Gate>,
    /// The value of each latch in the next step.
    pub latches: Vec<Wire>,
    /// The values that it sets, ordered by signal. A missing signal is false.
    pub sets: Vec<(SignalId, Wire)>,
    /// Whether the trace ends after this step. Only a controller on finite traces stops.
    pub stop: Wire,
}

/// What a [`Circuit`] does in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tick {
    /// The values that it sets, ordered by signal.
    pub set: Vec<(SignalId, bool)>,
    /// The latches in the next step, unless the trace ends.
    pub next: Option<Vec<bool>>,
}

impl Circuit {
    /// The step from these values of the latches, given the opponent's values in this step.
    pub fn react(&self, latches: &[bool], mut value: impl FnMut(SignalId) -> bool) -> Tick {
        let read = |values: &[bool], wire: Wire| values[wire.gate()] != wire.is_inverted();
        let mut values = Vec::with_capacity(self.gates.len());
        for gate in &self.gates {
            values.push(match *gate {
                Gate::False => false,
                Gate::Signal(signal) => value(signal),
                Gate::Latch(at) => latches[at],
                Gate::And(a, b) => read(&values, a) && read(&values, b),
            });
        }
        let next = || self.latches.iter().map(|&w| read(&values, w)).collect();
        Tick {
            set: (self.sets.iter().map(|&(s, w)| (s, read(&values, w)))).collect(),
            next: (!read(&values, self.stop)).then(next),
        }
    }
}

impl From<&Machine> for Circuit {
    /// The latches hold the number of the state, in binary.
    fn from(machine: &Machine) -> Circuit {
        let moves = machine.reactions.iter().filter_map(|r| match r {
            Reaction::Move(chosen) => Some(chosen),
            Reaction::Branch { .. } => None,
        });
        let mut signals: Vec<SignalId> = moves.flat_map(|m| m.set.iter().map(|s| s.0)).collect();
        signals.sort_unstable();
        signals.dedup();
        let width = machine.states.len().next_power_of_two().ilog2() as usize;

        let mut gates = Gates::default();
        let mut wire_of = |holds: &dyn Fn(&crate::machine::Move) -> bool| {
            let mut wires = Vec::with_capacity(machine.reactions.len());
            for reaction in &machine.reactions {
                wires.push(match reaction {
                    Reaction::Move(chosen) if holds(chosen) => Wire::TRUE,
                    Reaction::Move(_) => Wire::FALSE,
                    Reaction::Branch { signal, low, high } => {
                        let read = gates.signal(*signal);
                        gates.choose(read, wires[*high], wires[*low])
                    }
                });
            }
            gates.select(machine.states.iter().map(|&root| wires[root]).collect())
        };
        let latches = (0..width)
            .map(|bit| wire_of(&|m| matches!(m.to, Target::State(to) if to >> bit & 1 == 1)))
            .collect();
        let sets = (signals.iter())
            .map(|&signal| {
                (
                    signal,
                    wire_of(&|m| m.set.binary_search(&(signal, true)).is_ok()),
                )
            })
            .collect();
        let stop = wire_of(&|m| m.to == Target::Stop);
        gates.into_circuit(machine.player, latches, sets, stop)
    }
}

/// Builds the gates of a [`Circuit`], sharing equal ones and folding constants.
#[derive(Clone, Debug)]
pub(crate) struct Gates {
    gates: Vec<Gate>,
    wires: FxHashMap<Gate, Wire>,
}

impl Default for Gates {
    fn default() -> Gates {
        Gates {
            gates: vec![Gate::False],
            wires: FxHashMap::default(),
        }
    }
}

impl Gates {
    pub(crate) fn add(&mut self, gate: Gate) -> Wire {
        *self.wires.entry(gate).or_insert_with(|| {
            self.gates.push(gate);
            Wire(2 * (self.gates.len() as u32 - 1))
        })
    }

    pub(crate) fn signal(&mut self, signal: SignalId) -> Wire {
        self.add(Gate::Signal(signal))
    }

    pub(crate) fn latch(&mut self, at: usize) -> Wire {
        self.add(Gate::Latch(at))
    }

    pub(crate) fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match (a.min(b), a.max(b)) {
            (Wire::FALSE, _) => Wire::FALSE,
            (Wire::TRUE, other) => other,
            (a, b) if a == b => a,
            (a, b) if a == !b => Wire::FALSE,
            (a, b) => self.add(Gate::And(a, b)),
        }
    }

    pub(crate) fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    /// `high` if `test` holds, and otherwise `low`.
    pub(crate) fn choose(&mut self, test: Wire, high: Wire, low: Wire) -> Wire {
        match (high, low) {
            _ if high == low => high,
            (Wire::TRUE, _) => self.or(test, low),
            (_, Wire::TRUE) => self.or(!test, high),
            _ => {
                let (high, low) = (self.and(test, high), self.and(!test, low));
                self.or(high, low)
            }
        }
    }

    /// The wire of `row` whose position the first latches hold, in binary.
    pub(crate) fn select(&mut self, mut row: Vec<Wire>) -> Wire {
        for bit in 0..row.len().next_power_of_two().ilog2() as usize {
            let latch = self.latch(bit);
            let pick = |pair: &[Wire]| self.choose(latch, pair[pair.len() - 1], pair[0]);
            row = row.chunks(2).map(pick).collect();
        }
        row[0]
    }

    /// Adds the gates of `circuit`, with a `source` for each signal and latch that it reads.
    /// Returns the copy of each of its wires.
    pub(crate) fn copy<Source: Fn(&mut Gates, Gate) -> Wire>(
        &mut self,
        circuit: &Circuit,
        source: Source,
    ) -> impl Fn(Wire) -> Wire + use<Source> {
        let read =
            |copies: &[Wire], wire: Wire| copies[wire.gate()].inverted_if(wire.is_inverted());
        let mut copies = Vec::with_capacity(circuit.gates.len());
        for &gate in &circuit.gates {
            copies.push(match gate {
                Gate::False => Wire::FALSE,
                Gate::Signal(_) | Gate::Latch(_) => source(self, gate),
                Gate::And(a, b) => self.and(read(&copies, a), read(&copies, b)),
            });
        }
        move |wire| read(&copies, wire)
    }

    pub(crate) fn into_circuit(
        self,
        player: Player,
        latches: Vec<Wire>,
        sets: Vec<(SignalId, Wire)>,
        stop: Wire,
    ) -> Circuit {
        Circuit {
            player,
            gates: self.gates,
            latches,
            sets,
            stop,
        }
    }
}
