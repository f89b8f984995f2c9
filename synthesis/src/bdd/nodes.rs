//! The table that stores each node once.

use super::cache::FIRST_TAG;
use super::{Bdd, Limited, Var, mix};
use crate::Exhausted;

const INITIAL_BITS: u32 = 10;
/// Slot 0 holds the constant, which is never looked up, so it can stand for "none".
const NONE: u32 = 0;
/// The constant sits below every variable.
const CONSTANT_LEVEL: Var = Var::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Node {
    pub(super) var: Var,
    pub(super) low: Bdd,
    /// Never a complement edge, which makes the representation canonical.
    pub(super) high: Bdd,
}

#[derive(Clone)]
pub(super) struct Nodes {
    nodes: Vec<Node>,
    /// Open addressing. An entry holds a slot in its low `bits` and more of the hash in the others,
    /// so that a search for a new node, the usual case, touches no node at all.
    index: Vec<u32>,
    bits: u32,
    /// The slots without a node, lowest last.
    free: Vec<u32>,
}

impl Nodes {
    pub(super) fn new() -> Nodes {
        let constant = Node {
            var: CONSTANT_LEVEL,
            low: Bdd::TRUE,
            high: Bdd::TRUE,
        };
        Nodes {
            nodes: vec![constant],
            index: vec![NONE; 1 << INITIAL_BITS],
            bits: INITIAL_BITS,
            free: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn get(&self, f: Bdd) -> &Node {
        &self.nodes[f.slot()]
    }

    /// How many nodes are stored, garbage included.
    pub(super) fn count(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    pub(super) fn slots(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.index[..]) + size_of_val(&self.free[..])
    }

    /// Where the search for `node` starts, and the hash bits that its entry carries.
    #[inline]
    fn home(&self, node: Node) -> (usize, u32) {
        let hash = (mix(node.low.0, node.high.0, node.var) >> 32) as u32;
        ((hash >> (32 - self.bits)) as usize, hash << self.bits)
    }

    /// The handle of `node`, which is stored if it is new.
    #[inline]
    pub(super) fn intern(&mut self, node: Node) -> Limited<Bdd> {
        let mask = self.index.len() - 1;
        let (mut place, tag) = self.home(node);
        while self.index[place] != NONE {
            let slot = self.index[place] ^ tag;
            if slot as usize <= mask && self.nodes[slot as usize] == node {
                return Ok(Bdd(slot << 1));
            }
            place = (place + 1) & mask;
        }
        let slot = match self.free.pop() {
            Some(slot) => {
                self.nodes[slot as usize] = node;
                slot
            }
            None if self.nodes.len() >= FIRST_TAG as usize / 2 => return Err(Exhausted::Memory),
            None => {
                self.nodes.push(node);
                self.nodes.len() as u32 - 1
            }
        };
        self.index[place] = tag | slot;
        if self.nodes.len() > mask / 8 * 5 {
            self.grow();
        }
        Ok(Bdd(slot << 1))
    }

    #[cold]
    fn grow(&mut self) {
        self.bits += 1;
        self.index.resize(1 << self.bits, NONE);
        // Slots are added only when none is free.
        self.keep(|_| true);
    }

    /// Frees every slot but those for which `wanted` holds.
    pub(super) fn keep(&mut self, wanted: impl Fn(usize) -> bool) {
        self.index.fill(NONE);
        self.free.clear();
        let mask = self.index.len() - 1;
        for slot in (1..self.nodes.len()).rev() {
            if !wanted(slot) {
                self.free.push(slot as u32);
                continue;
            }
            let (mut place, tag) = self.home(self.nodes[slot]);
            while self.index[place] != NONE {
                place = (place + 1) & mask;
            }
            self.index[place] = tag | slot as u32;
        }
    }
}
