//! Rudell's sifting: each block of variables moves to the place where the diagrams are smallest.
//!
//! The kernel's variables are their own levels, so this works on a copy, and writes it back.

use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Diagrams, Limited, Var};

/// A block turns back when the diagrams have grown by one part in so many.
const TOLERANCE: usize = 8;

/// Twice the position of a node, plus one if it is negated. Node 0 is true.
type Link = u32;

#[derive(Clone, Copy)]
struct Node {
    /// Its variable as it was before sifting.
    var: Var,
    low: Link,
    /// Never negated.
    high: Link,
    users: u32,
}

pub(super) struct Sifting {
    nodes: Vec<Node>,
    free: Vec<u32>,
    /// The nodes of each variable.
    layers: Vec<Vec<u32>>,
    roots: Vec<Link>,
    /// The variables that move, top first. Those above them stay.
    blocks: Vec<Vec<Var>>,
    /// The first variables of the blocks that have not moved yet, the largest block last.
    waiting: Vec<Var>,
    /// Finds the nodes of one layer during a swap.
    index: Vec<u32>,
    work: u64,
}

impl Sifting {
    /// `blocks` divides the last of the variables into runs that stay together.
    pub(super) fn new(diagrams: &Diagrams, roots: &[Bdd], blocks: Vec<Vec<Var>>) -> Sifting {
        let variables = blocks.iter().flatten().max().map_or(0, |&last| last + 1);
        let constant = Node {
            var: Var::MAX,
            low: 0,
            high: 0,
            users: 0,
        };
        let mut sifting = Sifting {
            nodes: vec![constant],
            free: Vec::new(),
            layers: vec![Vec::new(); variables as usize],
            roots: Vec::new(),
            blocks,
            waiting: Vec::new(),
            index: Vec::new(),
            work: 0,
        };
        let mut copies = FxHashMap::from_iter([(Bdd::TRUE, 0)]);
        for &root in roots {
            let root = sifting.copy(diagrams, root, &mut copies);
            sifting.nodes[root as usize / 2].users += 1;
            sifting.roots.push(root);
        }
        let weight = |block: &[Var]| -> usize {
            let layers = block.iter().map(|&var| &sifting.layers[var as usize]);
            layers.map(Vec::len).sum()
        };
        let mut by_weight: Vec<_> = sifting.blocks.iter().map(|b| (weight(b), b[0])).collect();
        by_weight.sort_unstable();
        sifting.waiting = by_weight.into_iter().map(|entry| entry.1).collect();
        sifting
    }

    fn copy(&mut self, from: &Diagrams, f: Bdd, copies: &mut FxHashMap<Bdd, Link>) -> Link {
        let (plain, negated) = (f.min(!f), Link::from(f > !f));
        if let Some(&known) = copies.get(&plain) {
            return known ^ negated;
        }
        let (low, high) = from.children(plain);
        let (low, high) = (self.copy(from, low, copies), self.copy(from, high, copies));
        let flip = high & 1;
        let link = (2 * self.add(from.top(f), low ^ flip, high ^ flip)) ^ flip;
        copies.insert(plain, link);
        link ^ negated
    }

    fn add(&mut self, var: Var, low: Link, high: Link) -> u32 {
        let node = Node {
            var,
            low,
            high,
            users: 0,
        };
        let at = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() as u32 - 1
        });
        self.nodes[at as usize] = node;
        self.nodes[low as usize / 2].users += 1;
        self.nodes[high as usize / 2].users += 1;
        self.layers[var as usize].push(at);
        at
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.nodes[..])
    }

    /// Moves one more block. Gives the nodes that it handled, or `None` if all blocks have moved.
    pub(super) fn advance(&mut self) -> Option<u64> {
        let first = self.waiting.pop()?;
        let mut at = self.blocks.iter().position(|block| block[0] == first)?;
        let (start, last) = (at, self.blocks.len() - 1);
        let mut best = (self.size(), at);
        for end in if 2 * at < last { [0, last] } else { [last, 0] } {
            while at != end {
                at = self.shift(at, end);
                if self.size() < best.0 {
                    best = (self.size(), at);
                }
                let is_new_ground = (at.min(end)..=at.max(end)).all(|place| place != start);
                if is_new_ground && self.size() > best.0 + best.0 / TOLERANCE {
                    break;
                }
            }
        }
        while at != best.1 {
            at = self.shift(at, best.1);
        }
        Some(std::mem::take(&mut self.work))
    }

    /// Moves the block at `from` one place `towards` another, and gives its new place.
    fn shift(&mut self, from: usize, towards: usize) -> usize {
        let to = if towards > from { from + 1 } else { from - 1 };
        let upper = from.min(to);
        for sinking in (0..self.blocks[upper].len()).rev() {
            for rising in 0..self.blocks[upper + 1].len() {
                self.swap(self.blocks[upper][sinking], self.blocks[upper + 1][rising]);
            }
        }
        self.blocks.swap(from, to);
        to
    }

    /// Puts `lower` above `upper`, its neighbour. Every node keeps its function.
    fn swap(&mut self, upper: Var, lower: Var) {
        let (nodes, layer) = (&self.nodes, &mut self.layers[upper as usize]);
        self.work += 1 + layer.len() as u64;
        let reads_lower = |at: &mut u32| {
            let Node { low, high, .. } = nodes[*at as usize];
            nodes[low as usize / 2].var == lower || nodes[high as usize / 2].var == lower
        };
        let turning: Vec<u32> = layer.extract_if(.., reads_lower).collect();
        if turning.is_empty() {
            return;
        }
        let room = 2 * (layer.len() + 2 * turning.len());
        self.index.clear();
        self.index.resize(room.next_power_of_two(), 0);
        for &at in &self.layers[upper as usize] {
            let Node { low, high, .. } = self.nodes[at as usize];
            let place = self.place(low, high);
            self.index[place] = at;
        }
        for &at in &turning {
            let Node { low, high, .. } = self.nodes[at as usize];
            let (if_low, if_high) = (self.release(low, lower), self.release(high, lower));
            let low = self.acquire(upper, if_low.0, if_high.0);
            let high = self.acquire(upper, if_low.1, if_high.1);
            let node = &mut self.nodes[at as usize];
            (node.var, node.low, node.high) = (lower, low, high);
        }
        let (nodes, layer) = (&mut self.nodes, &mut self.layers[lower as usize]);
        self.work += (layer.len() + 3 * turning.len()) as u64;
        // The new nodes use the children of those that die here, so nothing deeper dies.
        layer.retain(|&at| {
            let node = nodes[at as usize];
            if node.users == 0 {
                nodes[node.low as usize / 2].users -= 1;
                nodes[node.high as usize / 2].users -= 1;
                self.free.push(at);
            }
            node.users > 0
        });
        layer.extend(turning);
    }

    /// Gives up one use of `link`, and gives its function with `var` false, and true.
    #[inline]
    fn release(&mut self, link: Link, var: Var) -> (Link, Link) {
        let node = &mut self.nodes[link as usize / 2];
        node.users -= 1;
        match node.var == var {
            true => (node.low ^ (link & 1), node.high ^ (link & 1)),
            false => (link, link),
        }
    }

    /// One more use of "if `var` then `high` else `low`", where `var` is the layer in the index.
    #[inline]
    fn acquire(&mut self, var: Var, low: Link, high: Link) -> Link {
        let mut link = low;
        if low != high {
            let flip = high & 1;
            let place = self.place(low ^ flip, high ^ flip);
            if self.index[place] == 0 {
                self.index[place] = self.add(var, low ^ flip, high ^ flip);
            }
            link = (2 * self.index[place]) ^ flip;
        }
        self.nodes[link as usize / 2].users += 1;
        link
    }

    /// Where the index has the node with these children, or has room for it.
    #[inline]
    fn place(&self, low: Link, high: Link) -> usize {
        let hash = (u64::from(low) << 32 | u64::from(high)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut place = (hash >> (64 - self.index.len().ilog2())) as usize;
        while self.index[place] != 0 {
            let node = &self.nodes[self.index[place] as usize];
            if (node.low, node.high) == (low, high) {
                break;
            }
            place = (place + 1) & (self.index.len() - 1);
        }
        place
    }

    /// Replaces all that `diagrams` holds. Gives the roots, and the moved variables in their order.
    pub(super) fn finish(&self, diagrams: &mut Diagrams) -> Limited<(Vec<Bdd>, Vec<Var>)> {
        let moved = self.blocks.concat();
        let staying = 0..(self.layers.len() - moved.len()) as Var;
        let order: Vec<Var> = staying.chain(moved.iter().copied()).collect();
        diagrams.collect_garbage([]);
        let mut copies = vec![Bdd::TRUE; self.nodes.len()];
        let read = |copies: &[Bdd], link: Link| copies[link as usize / 2].negated_if(link & 1 == 1);
        for (level, &var) in order.iter().enumerate().rev() {
            for &at in &self.layers[var as usize] {
                let Node { low, high, .. } = self.nodes[at as usize];
                let (low, high) = (read(&copies, low), read(&copies, high));
                copies[at as usize] = diagrams.branch(level as Var, low, high)?;
            }
        }
        let roots = self.roots.iter().map(|&root| read(&copies, root));
        Ok((roots.collect(), moved))
    }
}
