//! The whole parity automaton of one small term, made as small as is cheaply possible.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::bdd::{Bdd, Diagrams, Limited};
use crate::infinite::graph::components;
use crate::infinite::safra::{EMPTY, Edge, Fan, Safra, UNIVERSAL};
use crate::infinite::term::{Term, Terms};

/// An automaton under construction.
pub(super) struct Exploration {
    pub(super) safra: Safra,
    term: Term,
    initial: Option<usize>,
    edges: Vec<Vec<Edge>>,
    /// The last state's successors, and the letters that it has no edge for yet.
    pending: Option<(Fan, Bdd)>,
}

/// A trace is accepted if the least priority that recurs on its run is even. State 0 is the first.
pub(super) struct Automaton {
    pub(super) edges: Vec<Vec<Edge>>,
    /// Whether the priority on every run is constant in the end.
    pub(super) is_weak: bool,
}

impl Exploration {
    pub(super) fn new(safra: Safra, term: Term) -> Exploration {
        let sink = |to, priority| vec![Edge::new(Bdd::TRUE, to, priority)];
        Exploration {
            safra,
            term,
            initial: None,
            edges: vec![sink(EMPTY, 1), sink(UNIVERSAL, 0)],
            pending: None,
        }
    }

    pub(super) fn diagrams(&mut self) -> &mut Diagrams {
        &mut self.safra.expansion.diagrams
    }

    pub(super) fn bytes(&self) -> usize {
        self.safra.expansion.diagrams.bytes() + 4 * self.safra.bytes()
    }

    /// Does a little more, and gives the automaton when all of it is there.
    pub(super) fn advance(&mut self, terms: &Terms) -> Limited<Option<Automaton>> {
        let state = self.edges.len();
        match (self.initial, &mut self.pending) {
            (None, _) => self.initial = Some(self.safra.start(terms, self.term)?),
            (_, Some((_, Bdd::FALSE))) => self.pending = None,
            (_, Some((fan, open))) => {
                let edge = self.safra.edge(fan, *open)?;
                *open = self.safra.expansion.diagrams.and(*open, !edge.letters)?;
                self.edges[state - 1].push(edge);
            }
            _ if state < self.safra.state_count() => {
                self.pending = Some((self.safra.fan(state)?, Bdd::TRUE));
                self.edges.push(Vec::new());
            }
            (Some(initial), _) => {
                let edges = self.edges.clone();
                return Automaton::reduced(self.diagrams(), edges, initial).map(Some);
            }
        }
        Ok(None)
    }
}

impl Automaton {
    fn reduced(
        diagrams: &mut Diagrams,
        mut edges: Vec<Vec<Edge>>,
        initial: usize,
    ) -> Limited<Self> {
        let mut initial = initial;
        let options = [0, 1].map(|least| with_fewest_priorities(&edges, least));
        let span = |option: &(Vec<Vec<Edge>>, bool)| {
            let priorities = option.0.iter().flatten().map(|edge| edge.priority);
            priorities.clone().max().unwrap_or(0) - priorities.min().unwrap_or(0)
        };
        let is_weak;
        (edges, is_weak) = options.into_iter().min_by_key(span).expect("there are two");

        // A state from which only one parity can be seen is one of the two sinks.
        let mut sources = vec![Vec::new(); edges.len()];
        for (from, list) in edges.iter().enumerate() {
            list.iter().for_each(|edge| sources[edge.to].push(from));
        }
        for (sink, missing) in [(EMPTY, 0), (UNIVERSAL, 1)] {
            let shows = |list: &Vec<Edge>| list.iter().any(|edge| edge.priority % 2 == missing);
            let mut sees: Vec<bool> = edges.iter().map(shows).collect();
            let mut pending: Vec<usize> = (0..edges.len()).filter(|&state| sees[state]).collect();
            while let Some(state) = pending.pop() {
                let fresh = |&&from: &&usize| !std::mem::replace(&mut sees[from], true);
                pending.extend(sources[state].iter().filter(fresh));
            }
            let priority = edges[sink][0].priority;
            for edge in edges.iter_mut().flatten().filter(|edge| !sees[edge.to]) {
                (edge.to, edge.priority) = (sink, priority);
            }
            initial = if sees[initial] { initial } else { sink };
        }

        let (mut classes, mut count) = (vec![0; edges.len()], 1);
        let rows = loop {
            let mut rows = IndexSet::<_, FxBuildHasher>::default();
            let mut finer = Vec::with_capacity(edges.len());
            for (list, &class) in edges.iter().zip(&classes) {
                finer.push(rows.insert_full((class, row(diagrams, list, &classes)?)).0);
            }
            if rows.len() == count {
                break rows;
            }
            (classes, count) = (finer, rows.len());
        };
        let mut reached = IndexSet::<usize, FxBuildHasher>::from_iter([classes[initial]]);
        let mut edges = Vec::new();
        while let Some(&class) = reached.get_index(edges.len()) {
            let edge = |&(to, priority, letters): &(usize, u32, Bdd)| {
                Edge::new(letters, reached.insert_full(to).0, priority)
            };
            edges.push(rows[class].1.iter().map(edge).collect());
        }
        Ok(Automaton { edges, is_weak })
    }

    /// What makes one automaton for a language more costly than another.
    pub(super) fn cost(&self) -> (usize, usize) {
        let priorities = self.edges.iter().flatten().map(|edge| edge.priority);
        let priorities: IndexSet<u32> = priorities.collect();
        (
            if self.is_weak { 0 } else { priorities.len() },
            self.edges.len(),
        )
    }
}

/// The edges of one state, joined by the class that they lead to and their priority.
fn row(
    diagrams: &mut Diagrams,
    list: &[Edge],
    classes: &[usize],
) -> Limited<Vec<(usize, u32, Bdd)>> {
    let mut joined: FxHashMap<(usize, u32), Bdd> = FxHashMap::default();
    for edge in list {
        diagrams.step()?;
        let letters = joined
            .entry((classes[edge.to], edge.priority))
            .or_insert(Bdd::FALSE);
        *letters = diagrams.or(*letters, edge.letters)?;
    }
    let mut row: Vec<_> = joined
        .into_iter()
        .map(|((to, p), letters)| (to, p, letters))
        .collect();
    row.sort_unstable();
    Ok(row)
}

/// The same language with priorities from `least` on (Carton and Maceiras), and whether it is weak.
fn with_fewest_priorities(edges: &[Vec<Edge>], least: u32) -> (Vec<Vec<Edge>>, bool) {
    let mut result = edges.to_vec();
    let all = (0..edges.len()).flat_map(|from| (0..edges[from].len()).map(move |at| (from, at)));
    let mut left: Vec<(usize, usize)> = all.collect();
    let mut levels = vec![least; edges.len()];
    let (mut is_weak, mut is_outermost) = (true, true);
    while !left.is_empty() {
        let mut successors = vec![Vec::new(); edges.len()];
        left.iter()
            .for_each(|&(from, at)| successors[from].push(edges[from][at].to));
        let component = components(&successors);
        let mut passing = Vec::new();
        passing.extend(left.extract_if(.., |&mut (from, at)| {
            component[from] != component[edges[from][at].to]
        }));
        let mut lowest = vec![None; edges.len()];
        for &(from, at) in &left {
            let (known, priority) = (&mut lowest[component[from]], edges[from][at].priority);
            *known = Some(known.map_or(priority, |known: u32| known.min(priority)));
        }
        for (state, level) in levels.iter_mut().enumerate() {
            let flips = lowest[component[state]].is_some_and(|p| p % 2 != *level % 2);
            is_weak &= is_outermost || !flips;
            *level += u32::from(flips);
        }
        left.iter()
            .for_each(|&(from, at)| result[from][at].priority = levels[from]);
        left.retain(|&(from, at)| Some(edges[from][at].priority) != lowest[component[from]]);
        if std::mem::take(&mut is_outermost) {
            // An edge on no cycle may have any priority; its target's lets most states merge.
            passing.sort_by_key(|&(from, _)| component[from]);
            for (from, at) in passing {
                result[from][at].priority = levels[edges[from][at].to];
                if lowest[component[from]].is_none() {
                    levels[from] = result[from][at].priority;
                }
            }
        }
    }
    (result, is_weak)
}
