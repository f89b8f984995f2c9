//! The game, solved while it is built.
//!
//! A state counts as lost until it is shown to be won. Each visit to a state follows one more
//! move; that move, and every move that is no easier, is then *blocked* on the state it leads to.
//! When a state is won, the moves that were blocked on it are looked at again. The environment
//! wins if it can force a blocked move in every state that blocked moves reach.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::arena::Arena;
use super::guide::Guide;
use super::knob;
use crate::Player;
use crate::bdd::{Bdd, Limited};

type StateId = u32;

/// A state that is not known to be won.
struct Open {
    /// The moves after which the controller stops, or continues in a won state.
    won_moves: Bdd,
    /// The won states that those moves rely on.
    relies_on: Vec<StateId>,
    /// Successors that were not won when last seen, with the moves that are no easier.
    blocked: Vec<(StateId, Bdd)>,
    /// The states with a move that is blocked on this one.
    waiting: Vec<StateId>,
    /// Kept between visits while memory allows.
    transition: Option<Bdd>,
    /// The successor to follow at the next visit.
    candidate: Option<Bdd>,
    /// Whether the environment can force a blocked move.
    stuck: bool,
    /// Whether the initial state was waiting for this one at the last count.
    needed: bool,
    /// Tells the current entries in the agenda from outdated ones.
    ticket: u32,
}

enum Status {
    Open(Box<Open>),
    /// With the successors that the win relies on, which were all won earlier.
    Won(Box<[StateId]>),
}

pub(super) struct Search {
    pub(super) arena: Arena,
    guide: Guide,
    ids: FxHashMap<Bdd, StateId>,
    states: Vec<(Bdd, Status)>,
    urgent: Vec<StateId>,
    newest: Vec<(u32, StateId)>,
    easiest: BinaryHeap<(i64, u32, StateId)>,
    tickets: u32,
    visits: u64,
    recount_at: u64,
    wins_since_count: u64,
    needed: Vec<StateId>,
    collect_at: usize,
}

const INITIAL: StateId = 0;

impl Search {
    pub(super) fn new(arena: Arena) -> Search {
        Search {
            collect_at: 1 << 16,
            arena,
            guide: Guide::default(),
            ids: FxHashMap::default(),
            states: Vec::new(),
            urgent: Vec::new(),
            newest: Vec::new(),
            easiest: BinaryHeap::new(),
            tickets: 0,
            visits: 0,
            recount_at: 0,
            wins_since_count: 0,
            needed: Vec::new(),
        }
    }

    /// The winner. After running out of budget, the search can be run again under a new one.
    pub(super) fn run(&mut self) -> Limited<Player> {
        self.discover(self.arena.initial)?;
        while self.open(INITIAL).is_some() {
            if self.arena.diagrams.node_count() > self.collect_at {
                self.collect_garbage();
            }
            if self.wins_since_count > 0 && self.visits >= self.recount_at {
                self.recount();
            }
            let Some(id) = self.next_to_visit() else {
                self.recount();
                if self.urgent.is_empty() {
                    return Ok(Player::Environment);
                }
                continue;
            };
            self.visits += 1;
            if let Err(limit) = self.visit(id) {
                self.urgent.push(id);
                return Err(limit);
            }
        }
        Ok(Player::Controller)
    }

    fn open(&mut self, id: StateId) -> Option<&mut Open> {
        match &mut self.states[id as usize].1 {
            Status::Open(open) => Some(open),
            Status::Won(_) => None,
        }
    }

    fn next_to_visit(&mut self) -> Option<StateId> {
        while let Some(id) = self.urgent.pop() {
            if self.open(id).is_some_and(|open| open.needed && !open.stuck) {
                return Some(id);
            }
        }
        loop {
            let (ticket, id) = if self.tickets % 4 < knob("DFS", 2) as u32 {
                self.newest.pop()?
            } else {
                self.easiest.pop().map(|(_, ticket, id)| (ticket, id))?
            };
            if self
                .open(id)
                .is_some_and(|open| open.needed && open.ticket == ticket)
            {
                return Some(id);
            }
        }
    }

    fn discover(&mut self, state: Bdd) -> Limited<StateId> {
        if let Some(&id) = self.ids.get(&state) {
            return Ok(id);
        }
        let stops = self.arena.stopping_moves(state)?;
        let status = if self.arena.can_force(Player::Controller, stops)? {
            Status::Won(Box::default())
        } else {
            Status::Open(Box::new(Open {
                won_moves: stops,
                relies_on: Vec::new(),
                blocked: Vec::new(),
                waiting: Vec::new(),
                transition: None,
                candidate: None,
                stuck: false,
                needed: false,
                ticket: 0,
            }))
        };
        let id = self.states.len() as StateId;
        self.states.push((state, status));
        self.ids.insert(state, id);
        self.arena.diagrams.budget().count_state();
        Ok(id)
    }

    fn visit(&mut self, id: StateId) -> Limited<()> {
        let state = self.states[id as usize].0;
        let mut follow = None;
        if let Some(candidate) = self.open(id).unwrap().candidate {
            follow = Some(self.discover(candidate)?);
        }
        let transition = match self.open(id).unwrap().transition {
            Some(transition) => transition,
            None => self.arena.transition(state)?,
        };
        self.open(id).unwrap().transition = Some(transition);
        if let Some(target) = follow {
            let mut moves = Bdd::FALSE;
            if self.open(target).is_some() {
                moves = self
                    .arena
                    .moves_no_easier(transition, self.states[target as usize].0)?;
                let open = self.open(target).unwrap();
                open.waiting.push(id);
                if !std::mem::replace(&mut open.needed, true) {
                    self.urgent.push(target);
                    self.needed.push(target);
                }
            }
            let open = self.open(id).unwrap();
            open.blocked.push((target, moves));
            open.candidate = None;
        }
        // Take in the successors that have been won.
        let mut blocked = self.arena.moves_no_easier(transition, Bdd::FALSE)?;
        if knob("SELF", 1) == 1 {
            blocked = self.arena.moves_no_easier(transition, state)?;
        }
        let mut at = 0;
        let mut gained = false;
        while let Some(&(target, moves)) = self.open(id).unwrap().blocked.get(at) {
            if self.open(target).is_some() {
                blocked = self.arena.diagrams.or(blocked, moves)?;
                at += 1;
                continue;
            }
            let won = self
                .arena
                .moves_no_harder(transition, self.states[target as usize].0)?;
            let before = self.open(id).unwrap().won_moves;
            let won = self.arena.diagrams.or(before, won)?;
            let open = self.open(id).unwrap();
            open.won_moves = won;
            open.relies_on.push(target);
            open.blocked.swap_remove(at);
            gained = true;
        }
        let won = self.open(id).unwrap().won_moves;
        if self.arena.can_force(Player::Controller, won)? {
            self.win(id);
            return Ok(());
        }
        let _ = gained;
        let blocked = self.arena.diagrams.and(blocked, !won)?;
        let candidate = self
            .guide
            .successor(&mut self.arena, transition, won, blocked)?;
        let ease = match candidate {
            Some(c) => self.guide.ease_of(&mut self.arena, c)?,
            None => 0.0,
        };
        self.tickets += 1;
        let ticket = self.tickets;
        let open = self.open(id).unwrap();
        open.candidate = candidate;
        open.stuck = candidate.is_none();
        open.ticket = ticket;
        if let Some(candidate) = candidate {
            if self.ids.contains_key(&candidate) {
                self.urgent.push(id);
            } else {
                self.newest.push((ticket, id));
                self.easiest.push(((ease * 1024.0) as i64, ticket, id));
            }
        }
        Ok(())
    }

    fn win(&mut self, id: StateId) {
        let open = self.open(id).unwrap();
        let waiting = std::mem::take(&mut open.waiting);
        let relies_on = std::mem::take(&mut open.relies_on);
        self.states[id as usize].1 = Status::Won(relies_on.into());
        self.wins_since_count += 1;
        for &parent in waiting.iter().rev() {
            if let Some(open) = self.open(parent) {
                open.stuck = false;
                open.candidate = None;
                self.urgent.push(parent);
            }
        }
    }

    /// Finds the states that the initial one still waits for, and wakes those that had been dropped.
    fn recount(&mut self) {
        let before = std::mem::take(&mut self.needed);
        let mut was = rustc_hash::FxHashSet::default();
        for id in before {
            if let Some(open) = self.open(id) {
                open.needed = false;
                was.insert(id);
            }
        }
        let mut pending = vec![INITIAL];
        let mut cost = 0;
        while let Some(id) = pending.pop() {
            cost += 1;
            let Some(open) = self.open(id).filter(|open| !open.needed) else {
                continue;
            };
            open.needed = true;
            pending.extend(open.blocked.iter().map(|&(target, _)| target));
            if !open.stuck && !was.contains(&id) {
                self.urgent.push(id);
            }
            self.needed.push(id);
        }
        self.wins_since_count = 0;
        self.recount_at = self.visits + cost / 16;
    }

    fn collect_garbage(&mut self) {
        let recent = self.tickets.saturating_sub(knob("KEEP", 1000000) as u32);
        let mut roots = Vec::new();
        for (state, status) in &mut self.states {
            roots.push(*state);
            if let Status::Open(open) = status {
                if !open.needed || open.ticket < recent {
                    open.transition = None;
                }
                roots.extend(
                    open.transition
                        .into_iter()
                        .chain(open.candidate)
                        .chain([open.won_moves]),
                );
                roots.extend(open.blocked.iter().map(|&(_, moves)| moves));
            }
        }
        self.arena.collect_garbage(roots.into_iter());
        self.guide.forget();
        self.collect_at = self.collect_at.max(2 * self.arena.diagrams.node_count());
    }

    /// The arena, and for each state the ones in which the winner's strategy may go on.
    pub(super) fn solution(&mut self) -> (&mut Arena, impl Fn(Bdd) -> Vec<Bdd>) {
        let (ids, states) = (&self.ids, &self.states);
        let obligation = move |id: StateId| states[id as usize].0;
        let successors = move |state: Bdd| match &states[ids[&state] as usize].1 {
            Status::Won(relies_on) => relies_on.iter().copied().map(obligation).collect(),
            Status::Open(open) => [state]
                .into_iter()
                .chain(open.blocked.iter().map(|&(id, _)| obligation(id)))
                .collect(),
        };
        (&mut self.arena, successors)
    }
}
