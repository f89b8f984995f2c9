//! Diagrams as gates.

use rustc_hash::FxHashMap;

use super::{Circuit, Gate, Gates, Wire};
use crate::bdd::{Bdd, Diagrams, Limited, Var};

/// Gates for functions of variables that have wires.
pub(crate) struct Wiring {
    pub(crate) gates: Gates,
    /// For each variable. One that is not yet connected is false.
    wires: Vec<Wire>,
    done: FxHashMap<Bdd, Wire>,
}

impl Wiring {
    pub(crate) fn new(variables: usize) -> Wiring {
        Wiring {
            gates: Gates::default(),
            wires: vec![Wire::FALSE; variables],
            done: FxHashMap::default(),
        }
    }

    pub(crate) fn connect(&mut self, var: Var, wire: Wire) {
        self.wires[var as usize] = wire;
        self.done.clear();
    }

    pub(crate) fn wire(&self, var: Var) -> Wire {
        self.wires[var as usize]
    }

    pub(crate) fn function(&mut self, diagrams: &mut Diagrams, f: Bdd) -> Limited<Wire> {
        if f.is_constant() {
            return Ok(if f == Bdd::TRUE {
                Wire::TRUE
            } else {
                Wire::FALSE
            });
        } else if let Some(&wire) = self.done.get(&f) {
            return Ok(wire);
        }
        diagrams.step()?;
        let (low, high) = diagrams.children(f);
        let (low, high) = (
            self.function(diagrams, low)?,
            self.function(diagrams, high)?,
        );
        let wire = self.gates.choose(self.wire(diagrams.top(f)), high, low);
        self.done.extend([(f, wire), (!f, !wire)]);
        Ok(wire)
    }

    /// Connects the variables of the set `vars` so that `relation` holds wherever it can.
    pub(crate) fn choose(
        &mut self,
        diagrams: &mut Diagrams,
        mut relation: Bdd,
        vars: Bdd,
    ) -> Limited<()> {
        // Each variable may read those that are chosen before it.
        let mut functions = Vec::new();
        for var in diagrams.support(vars).into_iter().rev() {
            let holds = diagrams.variable(var)?;
            let (low, high) = (
                diagrams.restrict(relation, !holds)?,
                diagrams.restrict(relation, holds)?,
            );
            let matters = diagrams.xor(low, high)?;
            functions.push(match diagrams.implies(high, low)? {
                true => (var, Bdd::FALSE),
                false => (var, diagrams.simplify(high, matters)?),
            });
            relation = diagrams.or(low, high)?;
        }
        for (var, function) in functions.into_iter().rev() {
            let wire = self.function(diagrams, function)?;
            self.connect(var, wire);
        }
        Ok(())
    }
}

impl Circuit {
    /// What it sets in the step from these values of its `latches`, without what it then remembers.
    pub(crate) fn for_one_step(&self, latches: &[bool]) -> Circuit {
        let mut gates = Gates::default();
        let copy = gates.copy(self, |gates, source| match source {
            Gate::Latch(at) => Wire::FALSE.inverted_if(latches[at]),
            _ => gates.add(source),
        });
        let sets = self.sets.iter().map(|&(signal, wire)| (signal, copy(wire)));
        (gates.into_circuit(self.player, Vec::new(), sets.collect(), copy(self.stop))).swept()
    }

    /// Without the gates and latches on which nothing depends that it sets, nor when it stops.
    pub(crate) fn swept(self) -> Circuit {
        let mut needed = vec![false; self.gates.len()];
        let mut pending: Vec<Wire> = self
            .sets
            .iter()
            .map(|set| set.1)
            .chain([self.stop])
            .collect();
        while let Some(wire) = pending.pop() {
            match self.gates[wire.gate()] {
                _ if std::mem::replace(&mut needed[wire.gate()], true) => {}
                Gate::And(a, b) => pending.extend([a, b]),
                Gate::Latch(at) => pending.push(self.latches[at]),
                Gate::False | Gate::Signal(_) => {}
            }
        }
        let (mut gates, mut copies, mut latches) = (Gates::default(), Vec::new(), Vec::new());
        let copy =
            |copies: &[Wire], wire: Wire| copies[wire.gate()].inverted_if(wire.is_inverted());
        for (&gate, needed) in self.gates.iter().zip(needed) {
            copies.push(match gate {
                Gate::And(a, b) if needed => gates.and(copy(&copies, a), copy(&copies, b)),
                Gate::Signal(signal) if needed => gates.signal(signal),
                Gate::Latch(at) if needed => {
                    latches.push(self.latches[at]);
                    gates.latch(latches.len() - 1)
                }
                _ => Wire::FALSE,
            });
        }
        let latches = latches
            .into_iter()
            .map(|wire| copy(&copies, wire))
            .collect();
        let sets = self
            .sets
            .iter()
            .map(|&(signal, wire)| (signal, copy(&copies, wire)))
            .collect();
        gates.into_circuit(self.player, latches, sets, copy(&copies, self.stop))
    }
}
