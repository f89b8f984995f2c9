//! When to collect garbage, and when to look for a better order of the variables.

use rustc_hash::FxHashSet;

use super::sifting::Sifting;
use crate::bdd::{Bdd, Diagrams, Limited, Var};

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

/// A computation that can list all its diagrams, and can go on in another order.
pub(super) trait Holder {
    fn store(&mut self) -> &mut Diagrams;
    /// Every diagram that is in use, which may be replaced by an equal one.
    fn held(&mut self) -> impl Iterator<Item = &mut Bdd>;
    /// The last of the variables, in runs that stay together.
    fn blocks(&self) -> Vec<Vec<Var>>;
    /// Hears that those variables have been renumbered to come in this `order`.
    fn reordered(&mut self, order: &[Var]) -> Limited<()>;
}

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
    pub(super) fn run(&mut self, holder: &mut impl Holder) -> Limited<()> {
        let steps = holder.store().steps();
        if self.sifting.is_none() && steps >= self.review_at {
            let roots: Vec<Bdd> = holder.held().map(|root| *root).collect();
            let (size, blocks) = (size(holder.store(), &roots), holder.blocks());
            let cost = size as u64 * blocks.len() as u64 * VISITS_PER_BLOCK / NODES_PER_STEP;
            let wait = match size > GROWTH * self.sifted.1 {
                true => cost,
                false => (RELUCTANCE * cost).max(2 * self.sifted.0),
            };
            if steps - self.sifted.0 >= wait && !blocks.is_empty() {
                self.sifting = Some(Sifting::new(holder.store(), &roots, blocks));
            }
            self.review_at = steps + PATIENCE.max(STEPS_PER_NODE * size as u64);
        }
        if let Some(sifting) = &mut self.sifting {
            let store = holder.store();
            while let Some(nodes) = sifting.advance() {
                let bytes = store.bytes() + sifting.bytes();
                store.budget().spend(nodes / NODES_PER_STEP, bytes)?;
            }
            let (roots, order) = sifting.finish(store)?;
            (holder.held().zip(roots)).for_each(|(old, new)| *old = new);
            self.sifted = (steps, sifting.size());
            self.sifting = None;
            holder.reordered(&order)?;
        } else if holder.store().node_count() >= self.collect_at {
            let roots: Vec<Bdd> = holder.held().map(|root| *root).collect();
            holder.store().collect_garbage(roots);
            self.collect_at = FIRST_COLLECTION.max(SLACK * holder.store().node_count());
        }
        Ok(())
    }
}

/// The number of nodes in all of `roots`.
fn size(diagrams: &Diagrams, roots: &[Bdd]) -> usize {
    let (mut pending, mut seen) = (roots.to_vec(), FxHashSet::default());
    while let Some(f) = pending.pop() {
        if !f.is_constant() && seen.insert(f.min(!f)) {
            pending.extend(<[Bdd; 2]>::from(diagrams.children(f)));
        }
    }
    seen.len()
}
