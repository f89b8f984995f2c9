//! The winner's strategy, with the number of its state in the latches.

use indexmap::IndexSet;
use ltlf_problem::SignalId;
use rustc_hash::FxBuildHasher;

use super::Search;
use crate::bdd::{Bdd, Limited};
use crate::circuit::{Circuit, Gates, Wire};
use crate::infinite::safra::Meaning;
use crate::infinite::turns::Wiring;
use crate::machine::Player;

impl Search {
    pub(super) fn circuit(&mut self, winner: Player) -> Limited<Circuit> {
        let (initial, turns) = self.start.expect("the game is solved");
        let diagrams = &mut self.safra.expansion.diagrams;
        let mut reached = IndexSet::<usize, FxBuildHasher>::from_iter([initial]);
        // For each state, the functions of the winner's signals, and the ways on.
        let mut rows = Vec::new();
        while let Some(&state) = reached.get_index(rows.len()) {
            let outcome = self.states[state].outcome.expect("a win leads to wins");
            let choices = turns.choices(diagrams, winner, outcome.moves)?;
            let play = diagrams.substitution(choices.iter().copied());
            let mut ways = Vec::new();
            for edge in &self.states[state].edges {
                let taken = diagrams.compose(edge.letters, &play)?;
                if taken != Bdd::FALSE {
                    ways.push((taken, reached.insert_full(edge.to).0));
                }
            }
            rows.push((choices, ways));
        }

        let mut gates = Gates::default();
        let width = rows.len().next_power_of_two().ilog2() as usize;
        let bits: Vec<Wire> = (0..width).map(|bit| gates.latch(bit)).collect();
        let meanings = &self.safra.expansion.meanings;
        let inputs = meanings.iter().map(|meaning| match *meaning {
            Meaning::Letter(atom) if self.goal.setter(atom) == Some(winner.opponent()) => {
                gates.signal(SignalId(atom))
            }
            _ => Wire::FALSE,
        });
        let inputs = inputs.collect();
        let mut wiring = Wiring::new(gates, inputs);
        let mut columns = vec![Vec::new(); rows[0].0.len() + width];
        for (choices, ways) in &rows {
            let mut functions: Vec<Bdd> = choices.iter().map(|choice| choice.1).collect();
            for bit in 0..width {
                let mut setting = ways.iter().filter(|way| way.1 >> bit & 1 == 1);
                functions.push(setting.try_fold(Bdd::FALSE, |all, way| diagrams.or(all, way.0))?);
            }
            for (column, function) in columns.iter_mut().zip(functions) {
                column.push(wiring.wire(diagrams, function));
            }
        }
        let mut gates = wiring.gates;
        let mut wires = columns.into_iter().map(|mut column| {
            for &bit in &bits {
                let pick = |pair: &[Wire]| gates.choose(bit, pair[pair.len() - 1], pair[0]);
                column = column.chunks(2).map(pick).collect();
            }
            column[0]
        });
        let signals = rows[0]
            .0
            .iter()
            .filter_map(|choice| match meanings[choice.0 as usize] {
                Meaning::Letter(atom) => Some(SignalId(atom)),
                _ => None,
            });
        let sets = self.goal.with_fixed(winner, signals.zip(&mut wires));
        let latches = wires.collect();
        Ok(gates.into_circuit(winner, latches, sets, Wire::FALSE))
    }
}
