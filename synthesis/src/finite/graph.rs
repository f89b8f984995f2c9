//! The states that the search has met, and which of them wait for which.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::bdd::Bdd;

pub(super) type StateId = u32;

/// Tells a state's current offer from its outdated ones.
pub(super) type Ticket = u64;

pub(super) const INITIAL: StateId = 0;

/// A state that is not known to be won.
pub(super) struct Open {
    /// The moves after which the controller stops, or continues in a won state.
    pub(super) won_moves: Bdd,
    /// The won states that those moves rely on.
    pub(super) relies_on: Vec<StateId>,
    /// Successors that were not won when last seen, with the moves that are no easier.
    pub(super) blocked: Vec<(StateId, Bdd)>,
    /// The moves that are no easier than this state itself, once they are known.
    pub(super) useless_moves: Option<Bdd>,
    /// The union of the useless moves and the first so many entries of `blocked`.
    pub(super) blocked_moves: Option<(Bdd, usize)>,
    /// Kept between visits, and dropped with the garbage if the state is not needed.
    pub(super) transition: Option<Bdd>,
    /// The successor to follow at the next visit.
    pub(super) candidate: Option<Bdd>,
    /// The first mover's values on the way to the last candidate.
    pub(super) opening: Option<Bdd>,
    pub(super) ticket: Ticket,
    /// That of the last candidate that was new.
    pub(super) ease: f64,
    /// Whether the environment can force a blocked move.
    pub(super) stuck: bool,
    /// If it is known to be lost: the easiest lost state that it is known to be no easier than.
    core: Option<StateId>,
    /// The states with a move that is blocked on this one.
    waiting: Vec<StateId>,
    /// The last marking in which the initial state waited for this one, directly or not.
    needed_in: u64,
}

impl Open {
    pub(super) fn new(stopping_moves: Bdd) -> Open {
        Open {
            won_moves: stopping_moves,
            relies_on: Vec::new(),
            blocked: Vec::new(),
            useless_moves: None,
            blocked_moves: None,
            transition: None,
            candidate: None,
            opening: None,
            ticket: 0,
            ease: 0.0,
            stuck: false,
            core: None,
            waiting: Vec::new(),
            needed_in: 0,
        }
    }
}

enum Status {
    Open(Box<Open>),
    /// With the successors that the win relies on, which were all won earlier.
    Won(Arc<[StateId]>),
}

pub(super) struct Graph {
    ids: FxHashMap<Bdd, StateId>,
    states: Vec<(Bdd, Status)>,
    /// For some won states, a harder one that is won too.
    wider: FxHashMap<StateId, StateId>,
    marking: u64,
}

impl Default for Graph {
    fn default() -> Graph {
        Graph {
            ids: FxHashMap::default(),
            states: Vec::new(),
            wider: FxHashMap::default(),
            marking: 1,
        }
    }
}

impl Graph {
    /// The id that the next new state gets.
    pub(super) fn len(&self) -> StateId {
        self.states.len() as StateId
    }

    pub(super) fn find(&self, state: Bdd) -> Option<StateId> {
        self.ids.get(&state).copied()
    }

    /// Adds a state, which is won unless it is `open`.
    pub(super) fn add(&mut self, state: Bdd, open: Option<Open>) -> StateId {
        let id = self.states.len() as StateId;
        let status = open.map_or(Status::Won(Arc::default()), |open| {
            Status::Open(Box::new(open))
        });
        self.states.push((state, status));
        self.ids.insert(state, id);
        id
    }

    pub(super) fn state(&self, id: StateId) -> Bdd {
        self.states[id as usize].0
    }

    pub(super) fn is_won(&self, id: StateId) -> bool {
        matches!(self.states[id as usize].1, Status::Won(_))
    }

    /// The easiest lost state that `id` is known to be no easier than, if it is lost.
    pub(super) fn core(&self, id: StateId) -> Option<StateId> {
        (!self.is_won(id)).then(|| self[id].core).flatten()
    }

    pub(super) fn is_settled(&self, id: StateId) -> bool {
        self.is_won(id) || self[id].core.is_some()
    }

    /// Whether the environment can force a move from `id` that is useless or known to be lost.
    pub(super) fn is_cornered(&self, id: StateId) -> bool {
        let mut targets = self[id].blocked.iter().rev();
        self[id].stuck && targets.all(|&(target, _)| self.core(target).is_some())
    }

    /// Records that `id` is cornered, and so its own `core`, or that it is no easier than a lost
    /// one, whose proof it takes over. Returns the states that were waiting for it.
    pub(super) fn lose(&mut self, id: StateId, core: StateId) -> Vec<StateId> {
        if core != id {
            let targets = self[core].blocked.iter().map(|edge| edge.0).chain([core]);
            self[id].blocked = targets.map(|target| (target, Bdd::FALSE)).collect();
        }
        let open = &mut self[id];
        (open.core, open.stuck) = (Some(core), true);
        // It is never visited again, so its moves may go with the garbage.
        (open.transition, open.candidate, open.opening) = (None, None, None);
        (open.useless_moves, open.blocked_moves) = (None, None);
        open.blocked.iter_mut().for_each(|edge| edge.1 = Bdd::FALSE);
        std::mem::take(&mut open.waiting)
    }

    pub(super) fn wants_visit(&self, id: StateId) -> bool {
        !self.is_won(id) && !self[id].stuck && self[id].needed_in == self.marking
    }

    /// Blocks `moves` of `id` on `target`, and says whether that makes the target needed.
    pub(super) fn block(&mut self, id: StateId, target: StateId, moves: Bdd) -> bool {
        self[id].blocked.push((target, moves));
        if self.is_won(target) {
            return false;
        }
        let marking = self.marking;
        self[target].waiting.push(id);
        std::mem::replace(&mut self[target].needed_in, marking) != marking
    }

    /// Records a win, and returns the open states that were waiting for it.
    ///
    /// It relies on the successors that `id` has collected, or on those of its won `twin`.
    pub(super) fn win(&mut self, id: StateId, twin: Option<StateId>) -> Vec<StateId> {
        let mut waiting = std::mem::take(&mut self[id].waiting);
        let relies_on = match twin.map(|twin| &self.states[twin as usize].1) {
            Some(Status::Won(shared)) => Arc::clone(shared),
            _ => self[id].relies_on.as_slice().into(),
        };
        self.states[id as usize].1 = Status::Won(relies_on);
        waiting.retain(|&parent| !self.is_settled(parent));
        for &parent in &waiting {
            self[parent].stuck = false;
            self[parent].candidate = None;
        }
        waiting
    }

    /// Records that the harder `state` is won by way of the same successors as the won `id`.
    pub(super) fn widen(&mut self, id: StateId, state: Bdd) {
        let wider = self.find(state).unwrap_or_else(|| {
            let wider = self.add(state, None);
            if let Status::Won(shared) = &self.states[id as usize].1 {
                self.states[wider as usize].1 = Status::Won(Arc::clone(shared));
            }
            wider
        });
        if self.is_won(wider) {
            self.wider.insert(id, wider);
        }
    }

    /// The hardest state that is known to be won like `id`.
    pub(super) fn widest(&self, id: StateId) -> StateId {
        self.wider.get(&id).copied().unwrap_or(id)
    }

    /// Marks the states that the initial one still waits for; the others are not worth a visit.
    ///
    /// Calls `wake` for those that are needed again, and returns how many edges it looked at.
    pub(super) fn mark_needed(&mut self, mut wake: impl FnMut(StateId)) -> u64 {
        self.marking += 1;
        let (marking, mut edges) = (self.marking, 0);
        let mut pending = vec![INITIAL];
        while let Some(id) = pending.pop() {
            edges += 1;
            if self.is_won(id) || self[id].needed_in == marking {
                continue;
            }
            if std::mem::replace(&mut self[id].needed_in, marking) != marking - 1 {
                wake(id);
            }
            pending.extend(self[id].blocked.iter().map(|&(target, _)| target));
        }
        edges
    }

    /// The marked states in which the controller still has a move to try.
    pub(super) fn unfinished(&self) -> impl Iterator<Item = StateId> {
        (0..self.states.len() as StateId).filter(|&id| self.wants_visit(id))
    }

    /// The states in which the winner's strategy may go on from `state`.
    pub(super) fn successors(&self, state: Bdd) -> Vec<Bdd> {
        let Some(id) = self.find(state) else {
            return Vec::new();
        };
        let targets = match &self.states[id as usize].1 {
            Status::Won(relies_on) => relies_on.to_vec(),
            Status::Open(open) => [id]
                .into_iter()
                .chain(open.blocked.iter().map(|edge| edge.0))
                .collect(),
        };
        targets
            .into_iter()
            .map(|target| self.state(target))
            .collect()
    }

    /// The state whose own moves were tried to show that `state` is lost.
    pub(super) fn proven(&self, state: Bdd) -> Bdd {
        let core = self.find(state).and_then(|id| self.core(id));
        core.map_or(state, |core| self.state(core))
    }

    /// The diagrams that must survive a garbage collection. Spare transitions are let go.
    pub(super) fn diagrams_to_keep(&mut self) -> impl Iterator<Item = Bdd> + use<> {
        let mut roots = Vec::new();
        for (state, status) in &mut self.states {
            roots.push(*state);
            let Status::Open(open) = status else { continue };
            if open.needed_in != self.marking {
                open.transition = None;
            }
            let union = open.blocked_moves.map(|(moves, _)| moves);
            let optional = [
                open.transition,
                open.candidate,
                open.opening,
                open.useless_moves,
                union,
            ];
            roots.extend(optional.into_iter().flatten().chain([open.won_moves]));
            roots.extend(open.blocked.iter().map(|&(_, moves)| moves));
        }
        roots.into_iter()
    }

    /// Roughly, the memory that the graph takes.
    pub(super) fn bytes(&self) -> usize {
        let open = (0..self.states.len() as StateId).filter(|&id| !self.is_won(id));
        self.states.len() * 2 * size_of::<(Bdd, Status)>() + open.count() * 2 * size_of::<Open>()
    }
}

impl Index<StateId> for Graph {
    type Output = Open;

    fn index(&self, id: StateId) -> &Open {
        match &self.states[id as usize].1 {
            Status::Open(open) => open,
            Status::Won(_) => unreachable!("a won state is never looked into"),
        }
    }
}

impl IndexMut<StateId> for Graph {
    fn index_mut(&mut self, id: StateId) -> &mut Open {
        match &mut self.states[id as usize].1 {
            Status::Open(open) => open,
            Status::Won(_) => unreachable!("a won state is never changed"),
        }
    }
}
