//! A settled game, and the winner's strategy.

use super::backward::Backward;
use super::monitors::Monitors;
use super::search::Search;
use super::{extract, latched, mirror, shortest};
use crate::bdd::{self, Limited};
use crate::budget::Budget;
use crate::machine::Player;
use crate::strategy::{Steps, Strategy, Winning};

/// A circuit with at most this many moves is listed, since a machine is easier to read.
const FEW_MOVES: usize = if cfg!(test) { 2 } else { 256 };

pub(super) enum Proof {
    Search(Box<Search>),
    FixedPoint(Box<(Monitors, Backward)>),
}

pub(super) struct Win {
    pub(super) winner: Player,
    proof: Proof,
}

impl Win {
    pub(super) fn new(winner: Player, proof: Proof) -> Win {
        Win { winner, proof }
    }

    /// Whether the proof skipped moves by symmetry, which a counter-strategy must answer.
    pub(super) fn has_gaps(&self) -> bool {
        matches!(&self.proof, Proof::Search(search)
            if self.winner == Player::Environment && !search.arena.symmetries.is_empty())
    }

    /// Whether it has no gaps, or a circuit can fill them.
    pub(super) fn has_strategy(&self) -> bool {
        !self.has_gaps() || matches!(&self.proof, Proof::Search(s) if mirror::applies(&s.arena))
    }

    /// The win must [have a strategy](Self::has_strategy).
    pub(super) fn into_winning(self, effort: Steps, budget: &Budget) -> Limited<Winning> {
        let has_gaps = self.has_gaps();
        match self.proof {
            Proof::Search(search) => {
                let Search {
                    mut arena, graph, ..
                } = *search;
                bdd::with_stack(arena.owners.len(), || {
                    arena.diagrams.set_budget(budget);
                    if has_gaps {
                        let circuit = mirror::counter_strategy(&mut arena, &graph)?;
                        return Ok(Strategy::Circuit(circuit).into());
                    }
                    let found = extract::strategy(&mut arena, self.winner, |state| {
                        graph.successors(state)
                    })?;
                    drop(graph);
                    shortest::improve(&mut arena, found, effort, budget)
                })
            }
            Proof::FixedPoint(solved) => {
                let (mut monitors, game) = *solved;
                monitors.diagrams.set_budget(budget);
                let circuit = bdd::with_stack(monitors.owners.len(), || {
                    latched::circuit(&mut monitors, &game, self.winner)
                })?;
                let steps = (self.winner == Player::Controller).then(|| game.layers.len() - 1);
                Ok(Winning {
                    strategy: match circuit.to_machine(FEW_MOVES, budget)? {
                        Some(machine) => Strategy::Machine(machine),
                        None => Strategy::Circuit(circuit),
                    },
                    steps,
                    steps_is_minimal: steps.is_some(),
                })
            }
        }
    }
}
