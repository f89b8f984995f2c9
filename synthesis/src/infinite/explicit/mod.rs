//! The engine that lists states: a parity game on Safra's trees, solved while it is discovered.
//!
//! The automaton accepts what the environment wants: visible traces on which some hidden history
//! breaks the goal. A player who wins although every letter not yet followed counts as a loss has
//! won for good.

mod extract;
mod parity;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::parity::{Outcome, Position, Zielonka, side};
use super::Solver;
use super::goal::Goal;
use super::safra::{EMPTY, Edge, Expansion, Fan, Meaning, Safra, UNIVERSAL};
use super::turns::Turns;
use crate::bdd::{Bdd, Diagrams, Limited};
use crate::budget::Budget;
use crate::circuit::Circuit;
use crate::machine::Player;

/// A visit follows this many edges, and more at later visits.
const FIRST_EDGES: usize = if cfg!(test) { 1 } else { 16 };
const FIRST_COLLECTION: usize = if cfg!(test) { 64 } else { 1 << 20 };

struct State {
    edges: Vec<Edge>,
    /// The letters that have no edge yet, and could matter.
    open: Bdd,
    fan: Option<Fan>,
    outcome: Option<Outcome>,
}

pub(super) struct Search {
    goal: Arc<Goal>,
    safra: Safra,
    /// The initial state, once there is one.
    start: Option<(usize, Turns)>,
    states: Vec<State>,
    edge_count: usize,
    /// States to visit: the oldest first, the best for the controller, and the worst.
    agendas: [BinaryHeap<(Reverse<i64>, usize)>; 3],
    visits: usize,
    /// The count of visits at which the game is next solved.
    solve_at: usize,
    collect_at: usize,
    shares: FxHashMap<Bdd, f64>,
}

impl Solver for Search {
    fn winner(&mut self, budget: &Budget) -> Limited<Option<Player>> {
        self.diagrams().set_budget(budget);
        self.run().map(Some)
    }

    fn strategy(&mut self, winner: Player, budget: &Budget) -> Limited<Circuit> {
        self.diagrams().set_budget(budget);
        self.circuit(winner)
    }

    fn bytes(&self) -> usize {
        self.safra.expansion.diagrams.bytes() + self.bytes_beside_diagrams()
    }
}

impl Search {
    pub(super) fn new(goal: Arc<Goal>, budget: &Budget) -> Search {
        let expansion = Expansion::new(&goal.terms, !goal.root, |a| goal.is_hidden(a), budget);
        Search {
            goal,
            safra: Safra::new(expansion),
            start: None,
            states: Vec::new(),
            edge_count: 0,
            agendas: Default::default(),
            visits: 0,
            solve_at: 1,
            collect_at: FIRST_COLLECTION,
            shares: FxHashMap::default(),
        }
    }

    fn diagrams(&mut self) -> &mut Diagrams {
        &mut self.safra.expansion.diagrams
    }

    fn bytes_beside_diagrams(&self) -> usize {
        // Solving copies the edges a few times.
        let edges = 4 * self.edge_count * size_of::<Edge>();
        2 * self.safra.bytes() + edges + size_of_val(&self.states[..])
    }

    fn run(&mut self) -> Limited<Player> {
        let (initial, turns) = self.start.map_or_else(|| self.begin(), Ok)?;
        loop {
            if let Some(outcome) = self.states[initial].outcome {
                return Ok(outcome.winner);
            }
            let agenda = self.visits % self.agendas.len();
            match self.agendas[agenda].peek() {
                Some(&(_, state)) if self.visits < self.solve_at => {
                    let State { open, outcome, .. } = self.states[state];
                    if open == Bdd::FALSE || outcome.is_some() {
                        self.agendas[agenda].pop();
                    } else {
                        self.visit(state, turns)?;
                        self.visits += 1;
                    }
                }
                _ => {
                    self.settle(initial, turns)?;
                    self.solve_at = self.visits + self.visits / 2 + 4;
                }
            }
        }
    }

    fn begin(&mut self) -> Limited<(usize, Turns)> {
        let setters = self
            .safra
            .expansion
            .meanings
            .iter()
            .map(|meaning| match *meaning {
                Meaning::Letter(atom) => self.goal.setter(atom),
                _ => None,
            });
        let (setters, first_mover) = (setters.collect::<Vec<_>>(), self.goal.first_mover);
        let turns = Turns::new(self.diagrams(), first_mover, &setters)?;
        let initial = self.safra.start(&self.goal.terms, !self.goal.root)?;
        self.admit_new_states();
        for (to, winner) in [
            (EMPTY, Player::Controller),
            (UNIVERSAL, Player::Environment),
        ] {
            let (letters, moves) = (Bdd::TRUE, Bdd::TRUE);
            self.states[to].outcome = Some(Outcome { winner, moves });
            self.states[to].edges.push(Edge::new(letters, to, 0));
        }
        self.start = Some((initial, turns));
        Ok((initial, turns))
    }

    fn admit_new_states(&mut self) {
        for state in self.states.len()..self.safra.state_count() {
            self.states.push(State {
                edges: Vec::new(),
                open: Bdd::TRUE,
                fan: None,
                outcome: None,
            });
            self.schedule(state);
        }
    }

    fn schedule(&mut self, state: usize) {
        // The bits of a positive float are ordered as its values are.
        let danger = self.share(self.safra.reach(state)).to_bits() as i64;
        for (agenda, key) in self.agendas.iter_mut().zip([state as i64, danger, -danger]) {
            agenda.push((Reverse(key), state));
        }
    }

    /// The share of all assignments that satisfy `f`.
    fn share(&mut self, f: Bdd) -> f64 {
        if f.is_constant() {
            return f64::from(f == Bdd::TRUE);
        } else if let Some(&known) = self.shares.get(&f) {
            return known;
        }
        let (low, high) = self.diagrams().children(f);
        let share = (self.share(low) + self.share(high)) / 2.0;
        self.shares.insert(f, share);
        share
    }

    /// Follows some more of the letters of `state`.
    fn visit(&mut self, state: usize, turns: Turns) -> Limited<()> {
        self.tidy(turns);
        if self.states[state].fan.is_none() {
            self.open(state, turns)?;
        }
        for _ in 0..FIRST_EDGES.max(self.states[state].edges.len()) {
            let State { open, fan, .. } = &self.states[state];
            let Some(fan) = fan.as_ref().filter(|_| *open != Bdd::FALSE) else {
                break;
            };
            let (open, edge) = (*open, self.safra.edge(fan, *open)?);
            self.admit_new_states();
            self.states[state].open = self.diagrams().and(open, !edge.letters)?;
            self.states[state].edges.push(edge);
            self.edge_count += 1;
        }
        if self.states[state].open == Bdd::FALSE {
            self.states[state].fan = None;
        }
        Ok(())
    }

    /// Finds the letters of `state` that end the game, which often leave no others to follow.
    fn open(&mut self, state: usize, turns: Turns) -> Limited<()> {
        let fan = self.safra.fan(state)?;
        let sinks = self.safra.sinks(&fan)?;
        let diagrams = self.diagrams();
        let blunders = diagrams.exists(sinks[side(turns.first_mover.opponent())], turns.second)?;
        let ended = diagrams.or(sinks[0], sinks[1])?;
        let open = diagrams.and(!ended, !blunders)?;
        let mut outcome = None;
        for winner in [Player::Controller, Player::Environment] {
            let moves = sinks[side(winner)];
            if turns.force(diagrams, winner, moves)? == Bdd::TRUE {
                outcome = Some(Outcome { winner, moves });
            }
        }
        diagrams.budget().count_state();
        let edge = |(letters, to)| Edge::new(letters, to, 0);
        let edges = sinks.into_iter().zip([EMPTY, UNIVERSAL]).map(edge);
        self.states[state] = State {
            edges: edges.filter(|edge| edge.letters != Bdd::FALSE).collect(),
            open: outcome.map_or(open, |_| Bdd::FALSE),
            fan: Some(fan),
            outcome,
        };
        Ok(())
    }

    /// Solves the game so far for each player, and keeps on the agendas only what still matters.
    fn settle(&mut self, initial: usize, turns: Turns) -> Limited<()> {
        for player in [Player::Controller, Player::Environment] {
            let game = self.game(initial, player.opponent(), turns)?;
            let mut solver = Zielonka {
                outcomes: vec![None; self.states.len()],
                diagrams: self.diagrams(),
                turns,
            };
            solver.solve(game)?;
            for (outcome, state) in solver.outcomes.into_iter().zip(&mut self.states) {
                if outcome.is_some_and(|outcome| outcome.winner == player) {
                    (state.outcome, state.fan) = (outcome, None);
                }
            }
        }
        let game = self.game(initial, Player::Controller, turns)?;
        self.agendas = Default::default();
        for position in game {
            if self.states[position.state].open != Bdd::FALSE {
                self.schedule(position.state);
            }
        }
        Ok(())
    }

    /// The undecided states that play can reach, with the open letters won by `favoured`.
    fn game(&mut self, initial: usize, favoured: Player, turns: Turns) -> Limited<Vec<Position>> {
        let mut places = IndexSet::<usize, FxBuildHasher>::default();
        places.extend(self.states[initial].outcome.is_none().then_some(initial));
        let (diagrams, mut game) = (&mut self.safra.expansion.diagrams, Vec::new());
        let second = side(turns.first_mover.opponent());
        while let Some(&state) = places.get_index(game.len()) {
            let (mut exits, mut edges) = ([Bdd::FALSE; 2], Vec::new());
            for edge in &self.states[state].edges {
                diagrams.step()?;
                match self.states[edge.to].outcome {
                    Some(Outcome { winner, .. }) => {
                        exits[side(winner)] = diagrams.or(exits[side(winner)], edge.letters)?;
                    }
                    None => edges.push(*edge),
                }
            }
            // After a first move that can be answered with a win, the other answers do not matter.
            let answered = diagrams.exists(exits[second], turns.second)?;
            let open = diagrams.and(self.states[state].open, !answered)?;
            self.states[state].open = open;
            exits[side(favoured)] = diagrams.or(exits[side(favoured)], open)?;
            for edge in std::mem::take(&mut edges) {
                if !diagrams.implies(edge.letters, answered)? {
                    let to = places.insert_full(edge.to).0;
                    edges.push(Edge { to, ..edge });
                }
            }
            game.push(Position {
                state,
                exits,
                edges,
            });
        }
        Ok(game)
    }

    fn tidy(&mut self, turns: Turns) {
        let bytes = self.bytes_beside_diagrams();
        self.diagrams().set_outside_bytes(bytes);
        if self.diagrams().node_count() < self.collect_at {
            return;
        }
        let roots = self.states.iter().flat_map(|state| {
            let letters = state.edges.iter().map(|edge| edge.letters);
            let rest = state.fan.iter().flat_map(Fan::diagrams);
            let moves = state.outcome.map(|outcome| outcome.moves);
            letters.chain(rest).chain(moves).chain([state.open])
        });
        self.safra
            .collect_garbage(roots.chain([turns.first, turns.second]));
        self.shares = FxHashMap::default();
        self.collect_at = FIRST_COLLECTION.max(3 * self.diagrams().node_count());
    }
}
