//! Automata as gates and latches.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::progression::Progression;
use crate::bdd::{Bdd, Limited};
use crate::circuit::{Gates, Wire};
use crate::machine::Player;

/// Automata side by side.
pub(super) struct Wiring {
    pub(super) gates: Gates,
    pub(super) latches: Vec<Wire>,
    /// One of them has no edge for this step.
    pub(super) broken: Wire,
    conditions: FxHashMap<Bdd, Wire>,
}

impl Default for Wiring {
    fn default() -> Wiring {
        Wiring {
            gates: Gates::default(),
            latches: Vec::new(),
            broken: Wire::FALSE,
            conditions: FxHashMap::from_iter([(Bdd::FALSE, Wire::FALSE), (Bdd::TRUE, Wire::TRUE)]),
        }
    }
}

impl Wiring {
    /// The number of gates that `automaton` takes.
    pub(super) fn size_of(p: &mut Progression, automaton: &Automaton) -> Limited<usize> {
        let mut wiring = Wiring::default();
        wiring.add(p, automaton)?;
        let Wiring {
            gates,
            latches,
            broken,
            ..
        } = wiring;
        let circuit = gates.into_circuit(Player::Controller, latches, Vec::new(), broken);
        Ok(circuit.gates.len())
    }

    pub(super) fn add(&mut self, p: &mut Progression, automaton: &Automaton) -> Limited<()> {
        let goes_on = match automaton.is_deterministic {
            true => self.add_numbered(p, automaton)?,
            false => self.add_latch_per_state(p, automaton),
        };
        self.broken = self.gates.or(self.broken, !goes_on);
        Ok(())
    }

    /// The latches hold the number of the state. Returns whether an edge is taken.
    fn add_numbered(&mut self, p: &mut Progression, automaton: &Automaton) -> Limited<Wire> {
        let width = automaton.edges.len().next_power_of_two().ilog2() as usize;
        let first = self.latches.len();
        let mut leads_to = |counts: &dyn Fn(usize) -> bool| {
            let mut row = Vec::new();
            for edges in &automaton.edges {
                let counted = edges.iter().filter(|&(&to, _)| counts(to));
                let mut when = counted.map(|(_, &when)| when);
                let when = when.try_fold(Bdd::FALSE, |any, when| p.diagrams.or(any, when))?;
                row.push(self.condition(p, when));
            }
            for bit in first..first + width {
                let latch = self.gates.latch(bit);
                let pick = |two: &[Wire]| self.gates.choose(latch, two[two.len() - 1], two[0]);
                row = row.chunks(2).map(pick).collect();
            }
            Ok(row[0])
        };
        let next = (0..width).map(|bit| leads_to(&|to| to >> bit & 1 == 1));
        let next: Vec<Wire> = next.collect::<Limited<_>>()?;
        let goes_on = leads_to(&|_| true)?;
        self.latches.extend(next);
        Ok(goes_on)
    }

    /// The latch of the start is inverted, since all are false at first.
    fn add_latch_per_state(&mut self, p: &Progression, automaton: &Automaton) -> Wire {
        let mut next = vec![Wire::FALSE; automaton.edges.len()];
        for (state, edges) in automaton.edges.iter().enumerate() {
            let latch = self.gates.latch(self.latches.len() + state);
            for (&to, &when) in edges {
                let when = self.condition(p, when);
                let taken = self
                    .gates
                    .and(if state == 0 { !latch } else { latch }, when);
                next[to] = self.gates.or(next[to], taken);
            }
        }
        let goes_on = (next.iter()).fold(Wire::FALSE, |any, &one| self.gates.or(any, one));
        next[0] = !next[0];
        self.latches.extend(next);
        goes_on
    }

    fn condition(&mut self, p: &Progression, when: Bdd) -> Wire {
        if let Some(&wire) = self.conditions.get(&when) {
            return wire;
        }
        let signal = p.signal_at(p.diagrams.top(when));
        let test = self
            .gates
            .signal(signal.expect("conditions read only signals"));
        let (low, high) = p.diagrams.children(when);
        let (low, high) = (self.condition(p, low), self.condition(p, high));
        let wire = self.gates.choose(test, high, low);
        self.conditions.extend([(when, wire), (!when, !wire)]);
        wire
    }
}
