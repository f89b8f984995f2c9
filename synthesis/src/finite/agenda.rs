//! Which state to visit next.
//!
//! New states are reached depth first and easiest first, turn about. Depth first finds long wins;
//! easiest first finds the way back when it strays into beliefs that know too little.

use std::collections::BinaryHeap;

use super::graph::{Graph, StateId, Ticket};

#[derive(Default)]
pub(super) struct Agenda {
    /// States to visit before any new one is reached.
    urgent: Vec<StateId>,
    newest: Vec<(Ticket, StateId)>,
    easiest: BinaryHeap<(i64, Ticket, StateId)>,
    offers: Ticket,
    taken: u64,
}

impl Agenda {
    pub(super) fn hurry(&mut self, id: StateId) {
        self.urgent.push(id);
    }

    /// Notes that a visit to `id` would reach a new state with this `ease`.
    pub(super) fn offer(&mut self, id: StateId, ease: f64) -> Ticket {
        self.offers += 1;
        self.newest.push((self.offers, id));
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
        self.taken += 1;
        loop {
            let (ticket, id) = match self.taken % 4 < 2 {
                true => self.newest.pop()?,
                false => self.easiest.pop().map(|(_, ticket, id)| (ticket, id))?,
            };
            if graph.wants_visit(id) && graph[id].ticket == ticket {
                return Some(id);
            }
        }
    }
}
