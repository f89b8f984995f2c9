//! A better order of the variables, by Rudell's sifting on a copy of some diagrams.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Bdd, Diagrams, Limited, Var};

/// A block turns back once the diagrams have grown by this fraction of their best size.
const PATIENCE: usize = 5;

#[derive(Clone, Copy)]
struct Node {
    var: Var,
    low: Bdd,
    high: Bdd,
    parents: u32,
}

struct Sifter<'a> {
    /// Only for its budget.
    diagrams: &'a mut Diagrams,
    nodes: Vec<Node>,
    free: Vec<u32>,
    /// The nodes of each variable.
    levels: Vec<Vec<u32>>,
    size: usize,
    /// The variables of each block.
    blocks: &'a [Vec<Var>],
    order: Vec<usize>,
    table: FxHashMap<(Bdd, Bdd), Bdd>,
}

impl Diagrams {
    /// An order of the `blocks` in which `roots` are small.
    ///
    /// The blocks are runs of variables, in their present order; those above them stay on top. It
    /// moves no further block once it has taken `effort` steps.
    pub(crate) fn sift(
        &mut self,
        roots: &[Bdd],
        blocks: &[Vec<Var>],
        effort: u64,
    ) -> Limited<Vec<usize>> {
        let end = self.steps().saturating_add(effort);
        let variables = blocks
            .iter()
            .flatten()
            .max()
            .map_or(0, |&var| var as usize + 1);
        let constant = Node {
            var: Var::MAX,
            low: Bdd::TRUE,
            high: Bdd::TRUE,
            parents: 0,
        };
        let mut sifter = Sifter {
            diagrams: self,
            nodes: vec![constant],
            free: Vec::new(),
            levels: vec![Vec::new(); variables],
            size: 0,
            blocks,
            order: (0..blocks.len()).collect(),
            table: FxHashMap::default(),
        };
        let mut copies = FxHashMap::default();
        for &root in roots {
            let copy = sifter.copy(root, &mut copies)?;
            sifter.nodes[copy.slot()].parents += 1;
        }
        drop(copies);
        loop {
            let before = sifter.size;
            let width = |block: &usize| {
                blocks[*block]
                    .iter()
                    .map(|&var| sifter.levels[var as usize].len())
                    .max()
            };
            let mut turns = sifter.order.clone();
            turns.sort_by_key(|block| Reverse(width(block)));
            for block in turns {
                if sifter.diagrams.steps() < end {
                    sifter.settle(block)?;
                }
            }
            if sifter.size + before / PATIENCE >= before {
                return Ok(sifter.order);
            }
        }
    }
}

impl Sifter<'_> {
    fn copy(&mut self, f: Bdd, copies: &mut FxHashMap<Bdd, Bdd>) -> Limited<Bdd> {
        let (negate, f) = (f.is_complement(), f.regular());
        if let Some(&copy) = copies.get(&f).or(f.is_constant().then_some(&f)) {
            return Ok(copy.negated_if(negate));
        }
        self.diagrams.step()?;
        let (low, high) = self.diagrams.children(f);
        let (low, high) = (self.copy(low, copies)?, self.copy(high, copies)?);
        let copy = self.add(self.diagrams.top(f), low, high);
        copies.insert(f, copy);
        Ok(copy.negated_if(negate))
    }

    fn add(&mut self, var: Var, low: Bdd, high: Bdd) -> Bdd {
        let node = Node {
            var,
            low,
            high,
            parents: 0,
        };
        let slot = self.free.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(slot as usize) {
            Some(place) => *place = node,
            None => self.nodes.push(node),
        }
        self.nodes[low.slot()].parents += 1;
        self.nodes[high.slot()].parents += 1;
        self.levels[var as usize].push(slot);
        self.size += 1;
        Bdd(slot << 1)
    }

    /// Moves `block` both ways, and leaves it where the diagrams were smallest.
    fn settle(&mut self, block: usize) -> Limited<()> {
        let start = self
            .order
            .iter()
            .position(|&other| other == block)
            .unwrap_or(0);
        let (mut at, mut best) = (start, (self.size, start));
        let last = self.order.len() - 1;
        for end in if start < last / 2 {
            [0, last]
        } else {
            [last, 0]
        } {
            at = self.slide(at, start)?;
            while at != end && self.size <= best.0 + best.0 / PATIENCE {
                at = self.slide(at, if end > at { at + 1 } else { at - 1 })?;
                if self.size < best.0 {
                    best = (self.size, at);
                }
            }
        }
        self.slide(at, best.1).map(drop)
    }

    fn slide(&mut self, mut at: usize, to: usize) -> Limited<usize> {
        while at != to {
            let next = if to > at { at + 1 } else { at - 1 };
            let (blocks, upper) = (self.blocks, at.min(next));
            for &above in blocks[self.order[upper]].iter().rev() {
                for &below in &blocks[self.order[upper + 1]] {
                    self.swap(above, below)?;
                }
            }
            self.order.swap(at, next);
            at = next;
        }
        Ok(at)
    }

    /// Lets `below` pass `above`, which is right above it. Every node keeps its function.
    fn swap(&mut self, above: Var, below: Var) -> Limited<()> {
        let mut level = std::mem::take(&mut self.levels[above as usize]);
        let nodes = &self.nodes;
        let reads = |&mut slot: &mut u32| {
            let node = nodes[slot as usize];
            nodes[node.low.slot()].var == below || nodes[node.high.slot()].var == below
        };
        let moving: Vec<u32> = level.extract_if(.., reads).collect();
        (0..=level.len() / 4 + moving.len()).try_for_each(|_| self.diagrams.step())?;
        self.levels[above as usize] = level;
        if moving.is_empty() {
            return Ok(());
        }
        let staying = &self.levels[above as usize];
        self.table.clear();
        self.table.shrink_to(4 * (staying.len() + 2 * moving.len()));
        let entry = |&slot: &u32| {
            (
                (nodes[slot as usize].low, nodes[slot as usize].high),
                Bdd(slot << 1),
            )
        };
        self.table.extend(staying.iter().map(entry));
        for &slot in &moving {
            let old = self.nodes[slot as usize];
            let (low, high) = (
                self.cofactors(old.low, below),
                self.cofactors(old.high, below),
            );
            let (low, high) = (
                self.branch(above, low.0, high.0),
                self.branch(above, low.1, high.1),
            );
            self.nodes[slot as usize] = Node {
                var: below,
                low,
                high,
                ..old
            };
            for (gains, loses) in [(low, old.low), (high, old.high)] {
                self.nodes[gains.slot()].parents += 1;
                self.nodes[loses.slot()].parents -= 1;
            }
        }
        // The children of an orphan have all found other parents.
        let mut level = std::mem::take(&mut self.levels[below as usize]);
        level.retain(|&slot| {
            let node = self.nodes[slot as usize];
            if node.parents == 0 {
                self.nodes[node.low.slot()].parents -= 1;
                self.nodes[node.high.slot()].parents -= 1;
                self.free.push(slot);
                self.size -= 1;
            }
            node.parents > 0
        });
        level.extend(moving);
        self.levels[below as usize] = level;
        Ok(())
    }

    fn cofactors(&self, f: Bdd, var: Var) -> (Bdd, Bdd) {
        let (node, negate) = (self.nodes[f.slot()], f.is_complement());
        match node.var == var {
            true => (node.low.negated_if(negate), node.high.negated_if(negate)),
            false => (f, f),
        }
    }

    fn branch(&mut self, var: Var, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        let negate = high.is_complement();
        let key = (low.negated_if(negate), high.regular());
        let known = self.table.get(&key).copied();
        let node = known.unwrap_or_else(|| {
            let node = self.add(var, key.0, key.1);
            self.table.insert(key, node);
            node
        });
        node.negated_if(negate)
    }
}
