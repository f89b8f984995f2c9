//! The game, solved while it is built.
//!
//! A state counts as lost until it is shown to be won. Each visit to a state follows one more
//! move; that move, and every move that is no easier, is then *blocked* on the state it leads to.
//! When a state is won, the moves that were blocked on it are looked at again. The environment
//! wins if it can force a blocked move in every state that blocked moves reach.
//!
//! Without a cycle in the way, a state is known to be lost before the end. Then so is every state
//! that is no easier, without a look at its moves.
//!
//! Any operation on diagrams may run out of budget, and the search may be resumed later, so each
//! change to the graph is made only after the operations that it needs.

use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::arena::Arena;
use super::graph::{Graph, INITIAL, Open, StateId};
use super::guide::Guide;
use super::widen::Widener;
use crate::Player;
use crate::bdd::{Bdd, Limited};

const FIRST_COLLECTION: usize = if cfg!(test) { 1 } else { 1 << 16 };
/// A visit costs at least as much as looking at this many edges of the graph.
const EDGES_PER_VISIT: u64 = 16;
/// A win that relies on fewer successors than this is cheap to find again.
const WORTH_SHARING: usize = if cfg!(test) { 1 } else { 8 };

/// A new state is compared with this many of its family, the latest ones.
const RELATIVES: usize = 16;

/// It is also compared with this many of the states that were settled last.
const PRECEDENTS: usize = 32;

/// The transition and the stopping moves that remain once the first mover has moved.
type RestOfStep = [Bdd; 2];

pub(super) struct Search {
    pub(super) arena: Arena,
    pub(super) graph: Graph,
    guide: Guide,
    agenda: Agenda,
    widener: Widener,
    /// Under Moore semantics, states that were won with this rest of the step. Many states may share
    /// one, as when inputs are stored and replayed, and answering each input again is quadratic.
    won_rests: FxHashMap<RestOfStep, StateId>,
    families: FxHashMap<Bdd, Vec<StateId>>,
    /// The states that were won, or lost as their own core, the latest last.
    precedents: Vec<StateId>,
    /// States that may be lost by now, each with the core of a successor that is.
    endangered: Vec<(StateId, Option<StateId>)>,
    visits: u64,
    /// Whether a state has been won since the needed states were last marked.
    marks_are_stale: bool,
    mark_at: u64,
    collect_at: usize,
}

impl Search {
    pub(super) fn new(mut arena: Arena) -> Search {
        Search {
            widener: Widener::new(&mut arena),
            agenda: Agenda::new(arena.deadlines != Bdd::TRUE),
            arena,
            graph: Graph::default(),
            guide: Guide::default(),
            won_rests: FxHashMap::default(),
            families: FxHashMap::default(),
            precedents: Vec::new(),
            endangered: Vec::new(),
            visits: 0,
            marks_are_stale: true,
            mark_at: 0,
            collect_at: FIRST_COLLECTION,
        }
    }

    pub(super) fn visits(&self) -> u64 {
        self.visits
    }

    /// The winner. After running out of budget, the search can be run again under a new one.
    pub(super) fn run(&mut self) -> Limited<Player> {
        self.discover(self.arena.initial)?;
        while !self.graph.is_won(INITIAL) {
            self.spread_losses()?;
            if self.graph.is_settled(INITIAL) {
                return Ok(Player::Environment);
            }
            if self.arena.diagrams.node_count() > self.collect_at {
                self.collect_garbage();
            }
            if self.marks_are_stale && self.visits >= self.mark_at {
                self.mark_needed();
            }
            match self.agenda.next(&self.graph) {
                Some(id) => {
                    self.arena.diagrams.start_task();
                    self.visit(id).inspect_err(|_| self.agenda.hurry(id))?;
                    self.visits += 1;
                }
                None => {
                    self.mark_needed();
                    let mut unfinished = self.graph.unfinished().peekable();
                    if unfinished.peek().is_none() {
                        return Ok(Player::Environment);
                    }
                    unfinished.for_each(|id| self.agenda.hurry(id));
                }
            }
        }
        Ok(Player::Controller)
    }

    /// Registers a state. If the controller can stop after one more step, it is won at once.
    fn discover(&mut self, state: Bdd) -> Limited<StateId> {
        if let Some(id) = self.graph.find(state) {
            return Ok(id);
        }
        let stops = self.arena.stopping_moves(state)?;
        let won = self.arena.can_force(Player::Controller, stops)?;
        let family = self.family(state)?;
        let wider = match won {
            true => self.widener.widen(&mut self.arena, state, stops, &[])?,
            false => None,
        };
        self.arena.diagrams.budget().count_state();
        let id = self.graph.add(state, (!won).then(|| Open::new(stops)));
        if let Some(wider) = wider {
            self.graph.widen(id, wider);
            self.precedents.push(self.graph.widest(id));
        }
        if let Some(family) = family {
            self.families.entry(family).or_default().push(id);
        }
        Ok(id)
    }

    /// What `state` has in common with those that differ from it only in the time that is left.
    fn family(&mut self, state: Bdd) -> Limited<Option<Bdd>> {
        let deadlines = Some(self.arena.deadlines).filter(|&vars| vars != Bdd::TRUE);
        deadlines
            .map(|vars| self.arena.diagrams.forall(state, vars))
            .transpose()
    }

    /// A known state that is won and no easier than the new `state`, or else no harder.
    fn stand_in(&mut self, state: Bdd) -> Limited<Option<StateId>> {
        if let Some(id) = self.graph.find(state) {
            return Ok(self.graph.core(id));
        }
        let relatives = self
            .family(state)?
            .and_then(|family| self.families.get(&family));
        let relatives = relatives.into_iter().flatten().rev().take(RELATIVES);
        // Formulas that are left seldom imply each other, but sets of worlds often do.
        let most = PRECEDENTS * usize::from(self.arena.has_worlds());
        let precedents = self.precedents.iter().rev().take(most);
        for id in precedents.chain(relatives).map(|&id| self.graph.widest(id)) {
            let other = self.graph.state(id);
            let (harder, easier) = if self.graph.is_won(id) {
                (other, state)
            } else {
                (state, other)
            };
            if self.arena.diagrams.implies(harder, easier)? {
                return Ok(self.graph.core(id).or(Some(id)));
            }
        }
        Ok(None)
    }

    fn spread_losses(&mut self) -> Limited<()> {
        while let Some(&(id, mut core)) = self.endangered.last() {
            if self.graph.is_settled(id) {
                self.endangered.pop();
                continue;
            }
            if let Some(lost) = core.map(|core| self.graph.state(core))
                && !self.arena.diagrams.implies(self.graph.state(id), lost)?
            {
                core = None;
            }
            self.endangered.pop();
            if let Some(core) = core.or_else(|| self.graph.is_cornered(id).then_some(id)) {
                self.precedents.extend((core == id).then_some(id));
                self.marks_are_stale |= core != id;
                for parent in self.graph.lose(id, core) {
                    self.endangered.push((parent, Some(core)));
                }
            }
        }
        Ok(())
    }

    fn visit(&mut self, id: StateId) -> Limited<()> {
        let transition = match self.graph[id].transition {
            Some(transition) => transition,
            None => self.arena.transition(self.graph.state(id))?,
        };
        self.graph[id].transition = Some(transition);
        if let Some(candidate) = self.graph[id].candidate {
            let known = self.graph.len();
            let target = self.follow(id, transition, candidate)?;
            // If the target is won, the next candidate may never be needed.
            if target >= known && self.graph.wants_visit(target) {
                self.graph[id].ticket = self.agenda.offer(id, self.graph[id].ease);
                return Ok(());
            }
        }
        self.collect_wins(id, transition)?;

        let won = self.graph[id].won_moves;
        if self.arena.can_force(Player::Controller, won)? {
            self.share_win(id, transition)?;
            let relied_on = self.graph[id].relies_on.iter();
            let successors = Vec::from_iter(relied_on.map(|&target| self.graph.state(target)));
            let state = self.graph.state(id);
            let wider = self
                .widener
                .widen(&mut self.arena, state, won, &successors)?;
            self.win(id, None, wider);
            return Ok(());
        }
        let blocked = self.blocked_moves(id, transition)?;
        let blocked = self.arena.diagrams.and(blocked, !won)?;
        let opening = &mut self.graph[id].opening;
        let candidate = self
            .guide
            .successor(&mut self.arena, transition, won, blocked, opening)?;
        if let Some(twin) = self.won_twin(id, transition)? {
            self.win(id, Some(twin), None);
            return Ok(());
        }
        match candidate {
            None => {
                self.graph[id].stuck = true;
                self.endangered.push((id, None));
                self.agenda.end_head_start();
            }
            // Following it adds no state, and may settle this one.
            Some(known) if self.graph.find(known).is_some() => self.agenda.hurry(id),
            Some(new) => {
                let ease = self.guide.ease_of(&mut self.arena, new)?;
                self.graph[id].ticket = self.agenda.offer(id, ease);
                self.graph[id].ease = ease;
            }
        }
        self.graph[id].candidate = candidate;
        Ok(())
    }

    fn win(&mut self, id: StateId, twin: Option<StateId>, wider: Option<Bdd>) {
        for parent in self.graph.win(id, twin).into_iter().rev() {
            self.agenda.hurry(parent);
        }
        if let Some(wider) = wider {
            self.graph.widen(id, wider);
        }
        self.precedents.push(self.graph.widest(id));
        self.marks_are_stale = true;
    }

    /// Remembers the rest of the step with which `id` is being won.
    fn share_win(&mut self, id: StateId, transition: Bdd) -> Limited<()> {
        let open = &self.graph[id];
        if let Some(opening) = open.opening
            && self.arena.first_mover == Player::Controller
            && open.relies_on.len() >= WORTH_SHARING
            && self.arena.diagrams.implies(opening, open.won_moves)?
        {
            let rest = self.rest_of_step(id, transition, opening)?;
            self.won_rests.entry(rest).or_insert(id);
        }
        Ok(())
    }

    /// A won state whose rest of the step is the one that `id` is looking at.
    fn won_twin(&mut self, id: StateId, transition: Bdd) -> Limited<Option<StateId>> {
        let Some(opening) = self.graph[id]
            .opening
            .filter(|_| !self.won_rests.is_empty())
        else {
            return Ok(None);
        };
        let rest = self.rest_of_step(id, transition, opening)?;
        Ok(self.won_rests.get(&rest).copied())
    }

    fn rest_of_step(&mut self, id: StateId, transition: Bdd, opening: Bdd) -> Limited<RestOfStep> {
        let stops = self.arena.stopping_moves(self.graph.state(id))?;
        let diagrams = &mut self.arena.diagrams;
        Ok([
            diagrams.restrict(transition, opening)?,
            diagrams.restrict(stops, opening)?,
        ])
    }

    fn follow(&mut self, id: StateId, transition: Bdd, successor: Bdd) -> Limited<StateId> {
        let target = match self.stand_in(successor)? {
            Some(relative) => relative,
            None => self.discover(successor)?,
        };
        let moves = match self.graph.is_won(target) {
            true => Bdd::FALSE,
            false => self
                .arena
                .moves_no_easier(transition, self.graph.state(target))?,
        };
        if self.graph.block(id, target, moves) {
            self.agenda.hurry(target);
        }
        if let Some(core) = self.graph.core(target) {
            self.endangered.push((id, Some(core)));
        }
        self.graph[id].candidate = None;
        Ok(target)
    }

    /// Turns the moves that were blocked on a state that is won by now into won moves.
    fn collect_wins(&mut self, id: StateId, transition: Bdd) -> Limited<()> {
        for at in (0..self.graph[id].blocked.len()).rev() {
            let (target, _) = self.graph[id].blocked[at];
            if self.graph.is_won(target) {
                let target = self.graph.widest(target);
                let moves = self
                    .arena
                    .moves_no_harder(transition, self.graph.state(target))?;
                let open = &mut self.graph[id];
                open.won_moves = self.arena.diagrams.or(open.won_moves, moves)?;
                open.relies_on.push(target);
                open.blocked.swap_remove(at);
                open.blocked_moves = None;
            }
        }
        Ok(())
    }

    fn blocked_moves(&mut self, id: StateId, transition: Bdd) -> Limited<Bdd> {
        // A move that leaves at least as much to do as before cannot be part of a shortest win.
        let useless = match self.graph[id].useless_moves {
            Some(moves) => moves,
            None => {
                let state = self.graph.state(id);
                let idle = self.arena.moves_no_easier(transition, state)?;
                let redundant = self.arena.redundant_moves(state)?;
                self.arena.diagrams.or(idle, redundant)?
            }
        };
        let open = &mut self.graph[id];
        open.useless_moves = Some(useless);
        let (mut all, counted) = open.blocked_moves.unwrap_or((useless, 0));
        for &(_, moves) in &open.blocked[counted..] {
            all = self.arena.diagrams.or(all, moves)?;
        }
        open.blocked_moves = Some((all, open.blocked.len()));
        Ok(all)
    }

    fn mark_needed(&mut self) {
        let edges = self.graph.mark_needed(|id| self.agenda.hurry(id));
        self.marks_are_stale = false;
        self.mark_at = self.visits + edges / EDGES_PER_VISIT;
    }

    fn collect_garbage(&mut self) {
        let rests = (self.won_rests.keys().flatten())
            .chain(self.families.keys())
            .copied();
        self.arena
            .collect_garbage(self.graph.diagrams_to_keep().chain(rests));
        self.arena.diagrams.set_outside_bytes(self.graph.bytes());
        self.guide.forget();
        self.collect_at = self.collect_at.max(2 * self.arena.diagrams.node_count());
    }
}
