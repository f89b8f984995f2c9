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
/// A sifting handles each node about so many times for each block.
const VISITS_PER_BLOCK: u64 = 4;
/// Diagrams that have grown by this factor are sifted once solving has paid for it.
const GROWTH: usize = 2;
/// Others wait until solving has cost so many times a sifting, and twice all the work before it.
const RELUCTANCE: u64 = 8;
/// Between two looks at the order, solving takes so many steps for each node.
const STEPS_PER_NODE: u64 = 8;
/// Garbage is collected when the store is so many times what the last collection left.
const SLACK: usize = 4;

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
            let cost = size as u64 * blocks.len() as u64 * VISITS_PER_BLOCK / NODES_PER_STEP;
            let wait = match size > GROWTH * self.sifted.1 {
                true => cost,
                false => (RELUCTANCE * cost).max(2 * self.sifted.0),
            };
            if steps - self.sifted.0 >= wait {
                self.sifting = Some(Sifting::new(&board.diagrams, &roots, blocks));
            }
            self.review_at = steps + PATIENCE.max(STEPS_PER_NODE * size as u64);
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
            self.collect_at = FIRST_COLLECTION.max(SLACK * board.diagrams.node_count());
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
