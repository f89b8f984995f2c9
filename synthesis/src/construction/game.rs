//! The reachability game on a finished automaton, played on the nodes of its transitions.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::explore::{Explored, tests_signal};
use crate::bdd::{Bdd, Limited};
use crate::finite::arena::Arena;
use crate::{Player, Verdict};

#[derive(Default)]
struct Vertex {
    /// How many more successors must be won before this is.
    lacking: u8,
    predecessors: Vec<Bdd>,
}

/// Propagates wins back from the moves that stop. The arena's signals are in the order of play.
pub(super) fn verdict(arena: &mut Arena, automaton: &Explored) -> Limited<Verdict> {
    let initial = automaton.rows[0].state;
    // The state `true` is won, so a move that may stop might as well lead there.
    let mut vertices = FxHashMap::from_iter([(Bdd::TRUE, Vertex::default())]);
    let mut pending = vec![(initial, None)];
    while let Some((node, predecessor)) = pending.pop() {
        arena.diagrams.step()?;
        if let Entry::Vacant(entry) = vertices.entry(node) {
            let mut vertex = Vertex::default();
            if tests_signal(arena, node) {
                let (low, high) = arena.diagrams.children(node);
                pending.extend([(low, Some(node)), (high, Some(node))]);
                let chooses = arena.is_set_by(arena.diagrams.top(node), Player::Controller);
                vertex.lacking = if chooses { 1 } else { 2 };
            } else {
                let row = automaton.rows[automaton.numbers[&node]];
                let step = arena.diagrams.or(row.stopping_moves, row.transition)?;
                pending.push((step, Some(node)));
                vertex.lacking = 1;
            }
            entry.insert(vertex);
        }
        vertices
            .entry(node)
            .or_default()
            .predecessors
            .extend(predecessor);
        let bytes = vertices.len() * 3 * size_of::<Vertex>();
        arena.diagrams.set_outside_bytes(bytes);
    }
    let mut won = vec![Bdd::TRUE];
    while let Some(node) = won.pop() {
        if node == initial {
            return Ok(Verdict::Realizable);
        }
        for predecessor in std::mem::take(&mut vertices.entry(node).or_default().predecessors) {
            let lacking = &mut vertices.entry(predecessor).or_default().lacking;
            if *lacking == 1 {
                won.push(predecessor);
            }
            *lacking = lacking.saturating_sub(1);
        }
    }
    Ok(Verdict::Unrealizable)
}
