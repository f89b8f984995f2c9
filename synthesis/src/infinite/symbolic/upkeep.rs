//! When to collect garbage, and when to look for a better order of the variables.

use super::board::{Board, COUNTER_VARS};
use super::phases::Phases;
use super::sifting::Sifting;
use crate::bdd::{Bdd, Limited};

const FIRST_COLLECTION: usize = if cfg!(test) { 32 } else { 1 << 17 };
/// The work before the first look at the order, and between two looks at the least.
const PATIENCE: u64 = if cfg!(test) { 64 } else { 30_000 };
/// Sifting handles so many nodes in the time of one step on diagrams.
const NODES_PER_STEP: u64 = if cfg!(test) { 1024 } else { 12 };

pub(super) struct Upkeep {
    collect_at: usize,
    /// The count of steps at which the order is next considered.
    review_at: u64,
    /// The count of steps, and that of the nodes, when the last sifting ended.
    sifted: (u64, usize),
    sifting: Option<Sifting>,
}

impl Upkeep {
    pub(super) fn new() -> Upkeep {
        Upkeep {
            collect_at: FIRST_COLLECTION,
            review_at: PATIENCE,
            sifted: (0, 0),
            sifting: None,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.sifting.as_ref().map_or(0, Sifting::bytes)
    }

    /// Does what is due. After an error it must be called again before the diagrams are used.
    pub(super) fn run(&mut self, board: &mut Board, phases: &mut Option<Phases>) -> Limited<()> {
        let steps = board.diagrams.steps();
        if self.sifting.is_none() && steps >= self.review_at {
            let roots: Vec<Bdd> = held(board, phases).map(|root| *root).collect();
            let size = board.size(&roots);
            let blocks = board.blocks();
            let cost = size as u64 * blocks.len() as u64 * 4 / NODES_PER_STEP;
            let has_grown = size > 2 * self.sifted.1;
            let waited = steps - self.sifted.0;
            if waited
                >= if has_grown {
                    cost
                } else {
                    8 * cost.max(self.sifted.0 / 4)
                }
            {
                self.sifting = Some(Sifting::new(&board.diagrams, &roots, blocks));
            }
            self.review_at = steps + PATIENCE.max(8 * size as u64);
        }
        if let Some(sifting) = &mut self.sifting {
            while let Some(nodes) = sifting.advance() {
                let bytes = board.diagrams.bytes() + sifting.bytes();
                (board.diagrams.budget()).spend(nodes / NODES_PER_STEP, bytes)?;
            }
            let (roots, order) = sifting.finish(&mut board.diagrams)?;
            (held(board, phases).zip(roots)).for_each(|(old, new)| *old = new);
            let atom = |var| board.atoms[(var - COUNTER_VARS) as usize];
            board.set_order(order.into_iter().map(atom).collect());
            self.sifted = (steps, sifting.size());
            self.sifting = None;
        } else if board.diagrams.node_count() >= self.collect_at {
            let roots: Vec<Bdd> = held(board, phases).map(|root| *root).collect();
            board.diagrams.collect_garbage(roots);
            self.collect_at = FIRST_COLLECTION.max(4 * board.diagrams.node_count());
        }
        Ok(())
    }
}

/// Every diagram that is in use.
fn held<'a>(
    board: &'a mut Board,
    phases: &'a mut Option<Phases>,
) -> impl Iterator<Item = &'a mut Bdd> {
    let in_phases = phases.iter_mut().flat_map(Phases::diagrams);
    in_phases.chain(board.functions.values_mut())
}
