//! Which state to visit next.
//!
//! New states are reached in three ways, turn about. One *dive* follows the guide's advice to the
//! end, and finds long wins that leave no step to spare. Easiest first finds the way back when the
//! advice strays into beliefs that know too little, and newest first goes on a little from there.

use std::collections::BinaryHeap;

use super::graph::{Graph, StateId, Ticket};

/// The easiest states get so many turns in a row, the newest as many, and the dive twice as many.
const TURNS: u64 = 2;
/// A deadline ends the first dive, which may then go alone for so many states.
const HEAD_START: u64 = if cfg!(test) { 2 } else { 2048 };

#[derive(Default)]
pub(super) struct Agenda {
    /// States to visit before any new one is reached.
    urgent: Vec<StateId>,
    dive: Vec<StateId>,
    /// Whether the visits under way belong to the dive.
    is_diving: bool,
    newest: Vec<(Ticket, StateId)>,
    easiest: BinaryHeap<(i64, Ticket, StateId)>,
    offers: Ticket,
    taken: u64,
    /// Until so many are taken, they are all the dive's.
    alone_until: u64,
}

impl Agenda {
    pub(super) fn new(has_deadline: bool) -> Agenda {
        Agenda {
            alone_until: if has_deadline { HEAD_START } else { 0 },
            ..Agenda::default()
        }
    }

    /// The guide's advice has led to a dead end.
    pub(super) fn end_head_start(&mut self) {
        self.alone_until = 0;
    }

    pub(super) fn hurry(&mut self, id: StateId) {
        self.urgent.push(id);
    }

    /// Notes that a visit to `id` would reach a new state with this `ease`.
    pub(super) fn offer(&mut self, id: StateId, ease: f64) -> Ticket {
        self.offers += 1;
        match self.is_diving || self.taken == 0 {
            true => self.dive.push(id),
            false => self.newest.push((self.offers, id)),
        }
        // Rounding lets equally easy states tie, and then the newest goes first.
        self.easiest.push(((ease * 1e12) as i64, self.offers, id));
        self.offers
    }

    pub(super) fn next(&mut self, graph: &Graph) -> Option<StateId> {
        while let Some(id) = self.urgent.pop() {
            if graph.wants_visit(id) {
                return Some(id);
            }
        }
        let lane = self.taken / TURNS % 4;
        self.is_diving = lane >= 2 || self.taken < self.alone_until;
        self.taken += 1;
        let is_current =
            |&(ticket, id): &(Ticket, StateId)| graph.wants_visit(id) && graph[id].ticket == ticket;
        let found = match lane {
            _ if self.is_diving => {
                std::iter::from_fn(|| self.dive.pop()).find(|&id| graph.wants_visit(id))
            }
            1 => (std::iter::from_fn(|| self.newest.pop()).find(is_current)).map(|offer| offer.1),
            _ => None,
        };
        let mut easiest = std::iter::from_fn(|| self.easiest.pop());
        found
            .or_else(|| easiest.find_map(|(_, ticket, id)| is_current(&(ticket, id)).then_some(id)))
    }
}
