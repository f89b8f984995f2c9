//! A deterministic parity automaton over the visible signals, built state by state.
//!
//! It accepts a trace if *some* hidden history satisfies a term. Its states are Safra's trees, with
//! Piterman's priorities, and with one acceptance set awaited in each node, as by Schewe and
//! Varghese. An edge has a priority; a trace is accepted if the least that recurs is even.
//!
//! Below a node whose states have no recurring `U` left, the breakpoint construction of Miyano and
//! Hayashi is enough: one child at a time, which follows accepting edges only.

mod expansion;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(super) use self::expansion::{Expansion, Meaning};
use super::term::{Term, Terms};
use crate::bdd::{Bdd, Limited, Var};

/// The state that accepts nothing.
pub(super) const EMPTY: usize = 0;
/// The state that accepts everything.
pub(super) const UNIVERSAL: usize = 1;
/// The priority of an edge on which nothing happens.
const QUIET: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    /// The root is its own parent.
    parent: usize,
    states: Bdd,
    /// An acceptance set; `None` if the node follows accepting edges only.
    awaits: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) letters: Bdd,
    pub(super) to: usize,
    pub(super) priority: u32,
}

impl Edge {
    pub(super) fn new(letters: Bdd, to: usize, priority: u32) -> Edge {
        Edge {
            letters,
            to,
            priority,
        }
    }
}

/// All the successors of one state, as functions of the letter.
pub(super) struct Fan {
    from: usize,
    /// For each node its states, then for each its new child's, then for each whether it succeeds.
    parts: Vec<Bdd>,
    /// For each node, whether the breakpoint construction applies below it.
    is_weak: Vec<bool>,
}

impl Fan {
    pub(super) fn diagrams(&self) -> impl Iterator<Item = Bdd> + '_ {
        self.parts.iter().copied()
    }
}

pub(super) struct Safra {
    pub(super) expansion: Expansion,
    /// Each lists its nodes by age.
    trees: IndexSet<Vec<Node>, FxBuildHasher>,
    nodes: usize,
    state_vars: Bdd,
}

impl Safra {
    pub(super) fn new(expansion: Expansion) -> Safra {
        let everything = Node {
            parent: 0,
            states: Bdd::TRUE,
            awaits: Some(0),
        };
        Safra {
            expansion,
            trees: IndexSet::from_iter([Vec::new(), vec![everything]]),
            nodes: 0,
            state_vars: Bdd::TRUE,
        }
    }

    /// The initial state, for the term that the expansion was made for. This comes first.
    pub(super) fn start(&mut self, terms: &Terms, root: Term) -> Limited<usize> {
        let meanings = self.expansion.meanings.iter().zip(0..);
        let state_vars = meanings.filter(|(meaning, _)| !matches!(meaning, Meaning::Letter(_)));
        self.state_vars = (self.expansion.diagrams).var_set(state_vars.map(|(_, var)| var))?;
        let states = self.expansion.prepare(terms, root)?;
        let root = Node {
            parent: 0,
            states,
            awaits: Some(self.expansion.next_concern(states, 0)),
        };
        Ok(self.intern(Vec::from_iter((states != Bdd::FALSE).then_some(root))))
    }

    fn intern(&mut self, tree: Vec<Node>) -> usize {
        if tree.first().is_some_and(|root| root.states == Bdd::TRUE) {
            return UNIVERSAL;
        }
        let nodes = tree.len();
        let (state, is_new) = self.trees.insert_full(tree);
        self.nodes += if is_new { nodes + 2 } else { 0 };
        state
    }

    pub(super) fn state_count(&self) -> usize {
        self.trees.len()
    }

    /// The memory that the trees take.
    pub(super) fn bytes(&self) -> usize {
        self.nodes * size_of::<Node>()
    }

    /// Everything that a run may still be in; the less, the harder `state` is to accept from.
    pub(super) fn reach(&self, state: usize) -> Bdd {
        (self.trees[state].first()).map_or(Bdd::FALSE, |root| root.states)
    }

    pub(super) fn fan(&mut self, from: usize) -> Limited<Fan> {
        let tree = &self.trees[from];
        let count = tree.len();
        let mut parts = vec![Bdd::FALSE; 3 * count];
        // The states of each node that no older child has taken.
        let mut spare = vec![Bdd::TRUE; count];
        for (at, node) in tree.iter().enumerate() {
            let along = node.awaits.is_none().then_some(0);
            let image = self.expansion.successors(node.states, along)?;
            let diagrams = &mut self.expansion.diagrams;
            parts[at] = diagrams.and(image, spare[node.parent])?;
            spare[node.parent] = diagrams.and(!image, spare[node.parent])?;
            spare[at] = parts[at];
        }
        // The letters on which a node, or one above it, succeeds and so loses its children.
        let mut pruned = vec![Bdd::FALSE; count];
        for (at, node) in tree.iter().enumerate() {
            let accepted = (self.expansion).successors(node.states, node.awaits.or(Some(0)))?;
            let (diagrams, gone) = (&mut self.expansion.diagrams, pruned[node.parent]);
            parts[at] = diagrams.and(parts[at], !gone)?;
            let alive = diagrams.exists(parts[at], self.state_vars)?;
            let waiting = diagrams.and_exists(spare[at], !accepted, self.state_vars)?;
            parts[2 * count + at] = diagrams.and(alive, !waiting)?;
            pruned[at] = diagrams.or(gone, parts[2 * count + at])?;
            let kept = diagrams.and(spare[at], !pruned[at])?;
            parts[count + at] = diagrams.and(kept, accepted)?;
        }
        for node in tree.iter().filter(|node| node.awaits.is_none()) {
            parts[count + node.parent] = Bdd::FALSE;
        }
        let is_weak = tree.iter().map(|node| self.expansion.is_weak(node.states));
        let is_weak = is_weak.collect();
        Ok(Fan {
            from,
            parts,
            is_weak,
        })
    }

    /// The letters that lead to [`EMPTY`], and those that lead to [`UNIVERSAL`].
    pub(super) fn sinks(&mut self, fan: &Fan) -> Limited<[Bdd; 2]> {
        let root = fan.parts.first().copied().unwrap_or(Bdd::FALSE);
        let diagrams = &mut self.expansion.diagrams;
        Ok([
            diagrams.forall(!root, self.state_vars)?,
            diagrams.forall(root, self.state_vars)?,
        ])
    }

    /// An edge that takes at least one of the letters `among`, and no others.
    pub(super) fn edge(&mut self, fan: &Fan, among: Bdd) -> Limited<Edge> {
        let diagrams = &mut self.expansion.diagrams;
        let chosen = diagrams.pick(among).expect("a letter is left");
        let is_letter =
            |&var: &Var| matches!(self.expansion.meanings[var as usize], Meaning::Letter(_));
        let letter = (0..self.expansion.meanings.len() as Var).filter(is_letter);
        let letter = letter.map(|var| (var, chosen.binary_search(&(var, true)).is_ok()));
        let letter = diagrams.cube(letter)?;
        let (mut letters, mut values) = (among, Vec::with_capacity(fan.parts.len()));
        for &part in &fan.parts {
            let value = diagrams.restrict(part, letter)?;
            let differs = diagrams.xor(part, value)?;
            let differs = diagrams.exists(differs, self.state_vars)?;
            letters = diagrams.and(letters, !differs)?;
            values.push(value);
        }

        let old = &self.trees[fan.from];
        let (mut tree, mut priority) = (Vec::new(), QUIET);
        let mut places = vec![0; 2 * old.len()];
        for (at, &states) in values[..2 * old.len()].iter().enumerate() {
            let (parent, awaits) = match old.get(at) {
                Some(_) if states == Bdd::FALSE => {
                    priority = priority.min(2 * at as u32 + 1);
                    continue;
                }
                None if states == Bdd::FALSE => continue,
                Some(node) if values[2 * old.len() + at] == Bdd::TRUE => {
                    priority = priority.min(2 * at as u32 + 2);
                    (node.parent, node.awaits.map(|set| set + 1))
                }
                Some(node) => (node.parent, node.awaits),
                None => (at - old.len(), (!fan.is_weak[at - old.len()]).then_some(0)),
            };
            places[at] = tree.len();
            let states = self.expansion.closed_upwards(states)?;
            tree.push(Node {
                parent: places[parent],
                states,
                awaits: awaits.map(|set| self.expansion.next_concern(states, set)),
            });
        }
        Ok(Edge {
            letters,
            to: self.intern(tree),
            priority,
        })
    }

    /// Frees the diagrams that neither the automaton nor `roots` need.
    pub(super) fn collect_garbage(&mut self, roots: impl Iterator<Item = Bdd>) {
        let own = self.trees.iter().flatten().map(|node| node.states);
        (self.expansion).collect_garbage(own.chain([self.state_vars]).chain(roots));
    }
}
