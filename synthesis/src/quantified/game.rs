//! The game on a quantified formula's automaton, solved while it is explored breadth first.

use indexmap::{IndexMap, IndexSet};
use ltlf_problem::{Problem, Role, Semantics, SignalId};
use rustc_hash::FxHashMap;

use super::automaton::{self, Automaton, Step};
use crate::bdd::{self, Bdd, Limited, Var};
use crate::budget::Budget;
use crate::encoding::order::most_variables;
use crate::machine::merge::{Reactions, merge_states};
use crate::machine::{Move, Player, Reaction, ReactionId, Target};
use crate::strategy::Strategy;

#[derive(Default)]
struct State {
    step: Option<Step>,
    predecessors: Vec<usize>,
    /// Who wins from here, and the moves that showed it.
    settled: Option<(Player, Bdd)>,
}

/// A game whose initial state is settled.
pub(crate) struct Win {
    automaton: Automaton,
    /// In order of discovery.
    states: IndexMap<Bdd, State>,
    first_mover: Player,
    inputs: Vec<Var>,
    outputs: Vec<Var>,
}

pub(crate) fn solve(problem: &Problem, budget: &Budget) -> Limited<Win> {
    let blocks = automaton::blocks(problem);
    let build = || Automaton::new(problem, &blocks, budget);
    let automaton = bdd::with_stack(most_variables(problem), build)?;
    let with_role = |role: Role| {
        let signals = automaton.signals.iter().zip(0..);
        let own = signals.filter(|(id, _)| problem.signals[id.index()].role == role);
        own.map(|(_, var)| var).collect()
    };
    let mut game = Win {
        inputs: with_role(Role::Input),
        outputs: with_role(Role::Output),
        first_mover: match problem.semantics {
            Semantics::Mealy => Player::Environment,
            Semantics::Moore => Player::Controller,
        },
        states: IndexMap::from([(automaton.initial, State::default())]),
        automaton,
    };
    let mut explored = 0;
    while explored < game.states.len() && game.states[0].settled.is_none() {
        bdd::with_stack(game.automaton.variable_count(), || game.explore(explored))?;
        explored += 1;
    }
    Ok(game)
}

impl Win {
    /// The environment wins wherever the controller does not.
    pub(crate) fn winner(&self) -> Player {
        let settled = self.states[0].settled;
        settled.map_or(Player::Environment, |(winner, _)| winner)
    }

    fn explore(&mut self, index: usize) -> Limited<()> {
        let (&state, _) = self.states.get_index(index).expect("it was discovered");
        let step = self.automaton.step(state)?;
        self.states[index].step = Some(step);
        if state == Bdd::FALSE {
            self.states[index].settled = Some((Player::Environment, Bdd::TRUE));
        }
        let mut changed = vec![index];
        while let Some(at) = changed.pop() {
            if self.try_to_settle(at)? {
                changed.append(&mut self.states[at].predecessors);
            }
        }
        if self.states[index].settled.is_none() {
            for next in self.automaton.successors(step.going_on)? {
                let next = self.states.entry(next).or_default();
                next.predecessors.push(index);
            }
        }
        Ok(())
    }

    fn try_to_settle(&mut self, at: usize) -> Limited<bool> {
        for player in [Player::Controller, Player::Environment] {
            if self.states[at].settled.is_none() {
                let moves = self.good_moves(at, player, |winner| winner == Some(player))?;
                if self.can_force(player, moves)? {
                    self.states[at].settled = Some((player, moves));
                }
            }
        }
        Ok(self.states[at].settled.is_some())
    }

    /// The moves after which `player` has won, or the winner of the next state is `welcome`.
    fn good_moves(
        &mut self,
        at: usize,
        player: Player,
        welcome: impl Fn(Option<Player>) -> bool,
    ) -> Limited<Bdd> {
        let step = self.states[at].step.expect("it was explored");
        let winner = |state: Bdd| Some(self.states.get(&state)?.settled?.0);
        let onward = (self.automaton).leads_to(step.going_on, |next| welcome(winner(next)))?;
        match player {
            Player::Controller => self.automaton.diagrams.or(step.stopping, onward),
            Player::Environment => self.automaton.diagrams.and(!step.stopping, onward),
        }
    }

    fn signals_of(&self, player: Player) -> &[Var] {
        match player {
            Player::Controller => &self.outputs,
            Player::Environment => &self.inputs,
        }
    }

    /// The first mover's values after which the step is among `moves`, if `player` wants that.
    fn openings(&mut self, player: Player, moves: Bdd) -> Limited<Bdd> {
        let second = self.signals_of(self.first_mover.opponent()).to_vec();
        let second = self.automaton.diagrams.var_set(second)?;
        match player == self.first_mover {
            true => self.automaton.diagrams.forall(moves, second),
            false => self.automaton.diagrams.exists(moves, second),
        }
    }

    fn can_force(&mut self, player: Player, moves: Bdd) -> Limited<bool> {
        let openings = self.openings(player, moves)?;
        Ok(match player == self.first_mover {
            true => openings != Bdd::FALSE,
            false => openings == Bdd::TRUE,
        })
    }

    /// The winner's machine.
    pub(crate) fn into_strategy(mut self, budget: &Budget) -> Limited<Strategy> {
        self.automaton.diagrams.set_budget(budget);
        let variables = self.automaton.variable_count();
        let mut reader = Reader {
            player: self.winner(),
            reached: IndexSet::from([self.automaton.initial]),
            reactions: Reactions::default(),
            game: self,
        };
        let mut roots = Vec::new();
        while let Some(&state) = reader.reached.get_index(roots.len()) {
            roots.push(bdd::with_stack(variables, || reader.state(state))?);
        }
        let machine = reader.reactions.into_machine(reader.player, roots);
        Ok(Strategy::Machine(merge_states(machine)))
    }
}

/// Reads the winner's machine off the game.
struct Reader {
    game: Win,
    player: Player,
    reached: IndexSet<Bdd>,
    reactions: Reactions,
}

/// The good moves, the moves that may stop, and the next state, given the values so far.
type Rest = [Bdd; 3];

impl Reader {
    fn state(&mut self, state: Bdd) -> Limited<ReactionId> {
        let (game, player) = (&mut self.game, self.player);
        let at = game.states.get_index_of(&state).expect("it was explored");
        let step = game.states[at].step.expect("it was explored");
        let good = match game.states[at].settled {
            Some((_, moves)) => moves,
            None => game.good_moves(at, player, |winner| winner != Some(Player::Controller))?,
        };
        let mut rest = [good, step.stopping, step.going_on];
        let mut set = Vec::new();
        if player == game.first_mover {
            let openings = game.openings(player, good)?;
            set = self.choose(openings, &mut rest)?;
        }
        self.react(rest, &set, &mut FxHashMap::default())
    }

    /// Gives all the player's signals values that are among `moves`, and fixes them in `rest`.
    fn choose(&mut self, moves: Bdd, rest: &mut Rest) -> Limited<Vec<(SignalId, bool)>> {
        let needed = self.game.automaton.diagrams.pick(moves);
        let needed = needed.expect("the winner has a move");
        let own = self.game.signals_of(self.player).iter();
        let values: Vec<_> = own
            .map(|&var| (var, needed.contains(&(var, true))))
            .collect();
        let automaton = &mut self.game.automaton;
        let cube = automaton.diagrams.cube(values.iter().copied())?;
        for f in rest {
            *f = automaton.diagrams.restrict(*f, cube)?;
        }
        let named = |(var, value): (Var, bool)| (automaton.signals[var as usize], value);
        let mut set: Vec<_> = values.into_iter().map(named).collect();
        set.sort_unstable();
        Ok(set)
    }

    fn react(
        &mut self,
        mut rest: Rest,
        set: &[(SignalId, bool)],
        done: &mut FxHashMap<Rest, ReactionId>,
    ) -> Limited<ReactionId> {
        let key = rest;
        if let Some(&known) = done.get(&key) {
            return Ok(known);
        }
        let diagrams = &mut self.game.automaton.diagrams;
        diagrams.step()?;
        let top = rest
            .iter()
            .fold(Var::MAX, |top, &f| top.min(diagrams.top(f)));
        let halves = rest.map(|f| match f.is_constant() {
            true => (f, f),
            false => diagrams.cofactors(f, top),
        });
        let reaction = if self.game.signals_of(self.player.opponent()).contains(&top) {
            Reaction::Branch {
                signal: self.game.automaton.signals[top as usize],
                low: self.react(halves.map(|half| half.0), set, done)?,
                high: self.react(halves.map(|half| half.1), set, done)?,
            }
        } else {
            let set = match self.player == self.game.first_mover {
                true => set.to_vec(),
                false if self.player == Player::Controller && rest[1] != Bdd::FALSE => {
                    self.choose(rest[1], &mut rest)?
                }
                false => self.choose(rest[0], &mut rest)?,
            };
            let to = match rest {
                [_, Bdd::TRUE, _] => Target::Stop,
                [_, _, next] => Target::State(self.reached.insert_full(next).0),
            };
            Reaction::Move(Move { set, to })
        };
        let id = self.reactions.add(reaction);
        done.insert(key, id);
        Ok(id)
    }
}
