//! The game board: belief states, moves, and observable progression from one to the next.
//!
//! A *state* is what is left to be done, as a diagram over state variables, so propositionally
//! equivalent states are one handle. A set of *moves* is a diagram over the observable inputs and
//! the outputs of one step. A *transition* is a diagram over both: fix a move in it, and the next
//! state remains.

use ltlf_problem::{Problem, Role, Semantics, SignalId};

use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::budget::Budget;
use crate::circuit::Wire;
use crate::circuit::wiring::Wiring;
use crate::encoding::encoder::{Encoder, Reading};
use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::{Term, Terms};
use crate::machine::Player;

/// Who gives a variable its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Player(Player, SignalId),
    Hidden(SignalId),
    /// A latch as it is before the step.
    Latch,
    NextState,
}

impl Owner {
    pub(super) fn of(problem: &Problem, signal: SignalId) -> Owner {
        match problem.signals[signal.index()].role {
            Role::Input => Owner::Player(Player::Environment, signal),
            Role::Output => Owner::Player(Player::Controller, signal),
            Role::Hidden => Owner::Hidden(signal),
        }
    }
}

pub(super) fn first_mover(problem: &Problem) -> Player {
    match problem.semantics {
        Semantics::Mealy => Player::Environment,
        Semantics::Moore => Player::Controller,
    }
}

pub(crate) struct Arena {
    pub(crate) diagrams: Diagrams,
    pub(crate) initial: Bdd,
    pub(crate) first_mover: Player,
    /// For each variable.
    pub(crate) owners: Vec<Owner>,
    pub(super) dynamics: Dynamics,
    /// The state variables that count down deadlines.
    pub(super) deadlines: Bdd,
    pub(super) symmetries: Vec<Symmetry>,
    pub(super) inputs: Bdd,
    pub(super) outputs: Bdd,
    pub(super) hidden: Bdd,
    pub(super) next_state: Bdd,
}

/// What a state is, and how a step changes it.
pub(super) enum Dynamics {
    /// What is left of the formula.
    Progression {
        going_on: Substitution,
        stopping: Substitution,
    },
    /// The worlds that are ruled out. So here too, a state that implies another is harder.
    Worlds(Worlds),
}

pub(super) struct Worlds {
    /// As in the monitors.
    pub(super) accepting: Bdd,
    pub(super) relation: Bdd,
    /// The worlds and moves with which some hidden values forbid stopping.
    pub(super) refused: Bdd,
    /// The relation for any hidden values. A move that may reach a lost world reaches all worlds.
    pub(super) pruned: Bdd,
    /// Worlds that the controller would lose even if it knew them.
    pub(super) lost: Bdd,
    pub(super) present: Bdd,
    pub(super) to_present: Substitution,
    pub(super) to_next: Substitution,
}

/// A renaming that leaves the game as it is.
pub(super) struct Symmetry {
    pub(super) swap: Substitution,
    /// The moves that it turns into earlier ones.
    pub(super) redundant: Bdd,
    /// It exchanges this place of each of `lanes` with the next.
    pub(super) place: usize,
    pub(super) lanes: Vec<Lane>,
}

/// Things in a row, of which a [`Symmetry`] exchanges two neighbours.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lane {
    Signals(Vec<SignalId>),
    /// The first so many codes of the number with these bits, the least significant first.
    Codes(Vec<SignalId>, usize),
}

/// Lets the variables of the signals that `player` reads be those signals.
pub(super) fn connect_opponent(wiring: &mut Wiring, owners: &[Owner], player: Player) {
    for (var, signal) in signals_of(owners, player.opponent()) {
        let wire = wiring.gates.signal(signal);
        wiring.connect(var, wire);
    }
}

/// The wires of the signals that `player` sets, ordered by signal.
pub(super) fn settings(wiring: &Wiring, owners: &[Owner], player: Player) -> Vec<(SignalId, Wire)> {
    let mut sets: Vec<_> = signals_of(owners, player)
        .map(|(var, signal)| (signal, wiring.wire(var)))
        .collect();
    sets.sort_unstable();
    sets
}

pub(super) fn signals_of(
    owners: &[Owner],
    player: Player,
) -> impl Iterator<Item = (Var, SignalId)> {
    (0..)
        .zip(owners)
        .filter_map(move |(var, &owner)| match owner {
            Owner::Player(by, signal) if by == player => Some((var, signal)),
            _ => None,
        })
}

/// An arena under construction.
pub(super) struct Blueprint {
    formula: Term,
    first_mover: Player,
    owners: Vec<Owner>,
    encoder: Encoder,
}

impl Blueprint {
    pub(super) fn new(
        problem: &Problem,
        terms: &Terms,
        formula: Term,
        layout: Layout,
    ) -> Blueprint {
        let order = order::variables(problem, terms, &[formula], layout);
        let owner = |variable: &Variable| match *variable {
            Variable::Later(_) | Variable::Spare => Owner::NextState,
            Variable::Now(signal) => Owner::of(problem, signal),
        };
        Blueprint {
            formula,
            first_mover: first_mover(problem),
            owners: order.iter().map(owner).collect(),
            encoder: Encoder::new(&order),
        }
    }

    pub(super) fn diagrams(&self) -> &Diagrams {
        &self.encoder.diagrams
    }

    /// Builds the arena, which takes over the diagrams. Call it again if the budget ran out.
    pub(super) fn build(&mut self, terms: &Terms, budget: &Budget) -> Limited<Arena> {
        let encoder = &mut self.encoder;
        encoder.diagrams.set_budget(budget);
        let initial = encoder.read(terms, self.formula, Reading::State)?;
        let rules = encoder.rules(terms)?;
        let going_on = rules.iter().map(|rule| (rule.var, rule.going_on));
        let stopping = rules.iter().map(|rule| (rule.var, rule.stopping));

        let mut owned = |by: fn(&Owner) -> bool| {
            let vars = (0..).zip(&self.owners).filter(|(_, owner)| by(owner));
            encoder.diagrams.var_set(vars.map(|(var, _)| var))
        };
        Ok(Arena {
            inputs: owned(|owner| matches!(owner, Owner::Player(Player::Environment, _)))?,
            outputs: owned(|owner| matches!(owner, Owner::Player(Player::Controller, _)))?,
            hidden: owned(|owner| matches!(owner, Owner::Hidden(_)))?,
            next_state: owned(|owner| *owner == Owner::NextState)?,
            dynamics: Dynamics::Progression {
                going_on: encoder.diagrams.substitution(going_on),
                stopping: encoder.diagrams.substitution(stopping),
            },
            deadlines: Bdd::TRUE,
            symmetries: Vec::new(),
            diagrams: std::mem::replace(&mut encoder.diagrams, Diagrams::new(budget)),
            owners: std::mem::take(&mut self.owners),
            first_mover: self.first_mover,
            initial,
        })
    }
}

impl Arena {
    pub(super) fn has_worlds(&self) -> bool {
        matches!(self.dynamics, Dynamics::Worlds(_))
    }

    /// The moves after which the controller may stop, whatever the hidden inputs were.
    pub(crate) fn stopping_moves(&mut self, state: Bdd) -> Limited<Bdd> {
        self.step(state, true)
    }

    /// Observable progression: for each move, the conjunction of what each hidden value leaves.
    pub(crate) fn transition(&mut self, state: Bdd) -> Limited<Bdd> {
        self.step(state, false)
    }

    fn step(&mut self, state: Bdd, is_last: bool) -> Limited<Bdd> {
        let d = &mut self.diagrams;
        match &self.dynamics {
            Dynamics::Progression { going_on, stopping } => {
                let by_step = d.compose(state, if is_last { stopping } else { going_on })?;
                d.forall(by_step, self.hidden)
            }
            // No real belief holds all the worlds, so that one stands for a loss.
            Dynamics::Worlds(_) if state == Bdd::FALSE => Ok(state),
            Dynamics::Worlds(worlds) => {
                let belief = d.compose(!state, &worlds.to_present)?;
                let step = if is_last {
                    worlds.refused
                } else {
                    worlds.pruned
                };
                Ok(!d.and_exists(belief, step, worlds.present)?)
            }
        }
    }

    /// From now on, a move that may reach one of the worlds `lost`, which are in `store`, is lost.
    pub(super) fn avoid(&mut self, store: &Diagrams, lost: Bdd) -> Limited<()> {
        let (Dynamics::Worlds(worlds), d) = (&mut self.dynamics, &mut self.diagrams) else {
            return Ok(());
        };
        let same: Vec<Var> = (0..self.owners.len() as Var).collect();
        let lost = d.import(store, lost, &same, &mut Default::default())?;
        let fatal = d.and_exists(worlds.pruned, lost, self.next_state)?;
        (worlds.pruned, worlds.lost) = (d.or(worlds.pruned, fatal)?, d.or(worlds.lost, lost)?);
        Ok(())
    }

    /// Gives transitions their true successors again, and returns the worlds that they avoided.
    pub(super) fn stop_avoiding(&mut self) -> Limited<Option<Bdd>> {
        let Dynamics::Worlds(worlds) = &mut self.dynamics else {
            return Ok(None);
        };
        worlds.pruned = self.diagrams.exists(worlds.relation, self.hidden)?;
        Ok(Some(worlds.lost))
    }

    /// The positions of the symmetries that leave `state` as it is.
    pub(super) fn symmetries_of(&mut self, state: Bdd) -> Limited<Vec<usize>> {
        let mut kept = Vec::new();
        for (at, symmetry) in self.symmetries.iter().enumerate() {
            if self.diagrams.compose(state, &symmetry.swap)? == state {
                kept.push(at);
            }
        }
        Ok(kept)
    }

    /// The moves from `state` that need not be tried, since an earlier one mirrors them.
    pub(super) fn redundant_moves(&mut self, state: Bdd) -> Limited<Bdd> {
        let kept = self.symmetries_of(state)?.into_iter();
        let needed = Vec::from_iter(kept.map(|at| !self.symmetries[at].redundant));
        Ok(!self.diagrams.and_all(Bdd::TRUE, &needed)?)
    }

    /// The moves that leave at most `state` to be done. If it is won, so are they.
    pub(crate) fn moves_no_harder(&mut self, transition: Bdd, state: Bdd) -> Limited<Bdd> {
        Ok(!self
            .diagrams
            .and_exists(!transition, state, self.next_state)?)
    }

    /// The moves that leave at least `state` to be done. If it is lost, so are they.
    pub(crate) fn moves_no_easier(&mut self, transition: Bdd, state: Bdd) -> Limited<Bdd> {
        self.moves_no_harder(!transition, !state)
    }

    /// The set of the variables that `player` sets.
    pub(crate) fn vars_of(&self, player: Player) -> Bdd {
        match player {
            Player::Controller => self.outputs,
            Player::Environment => self.inputs,
        }
    }

    pub(crate) fn is_set_by(&self, var: Var, player: Player) -> bool {
        matches!(self.owners[var as usize], Owner::Player(owner, _) if owner == player)
    }

    /// The first mover's choices after which `player` can make the move one of `moves`.
    pub(crate) fn openings(&mut self, player: Player, moves: Bdd) -> Limited<Bdd> {
        let replies = self.vars_of(self.first_mover.opponent());
        if player == self.first_mover {
            self.diagrams.forall(moves, replies)
        } else {
            self.diagrams.exists(moves, replies)
        }
    }

    /// Whether `player` can make the move one of `moves`, whatever the opponent does.
    pub(crate) fn can_force(&mut self, player: Player, moves: Bdd) -> Limited<bool> {
        let openings = self.openings(player, moves)?;
        Ok(if player == self.first_mover {
            openings != Bdd::FALSE
        } else {
            openings == Bdd::TRUE
        })
    }

    /// Frees every diagram but the arena's own and `roots`.
    pub(crate) fn collect_garbage(&mut self, roots: impl Iterator<Item = Bdd>) {
        let mut own = vec![
            self.initial,
            self.deadlines,
            self.inputs,
            self.outputs,
            self.hidden,
            self.next_state,
        ];
        match &self.dynamics {
            Dynamics::Progression { going_on, stopping } => {
                own.extend(going_on.images().chain(stopping.images()))
            }
            Dynamics::Worlds(worlds) => {
                own.extend([
                    worlds.accepting,
                    worlds.relation,
                    worlds.refused,
                    worlds.pruned,
                    worlds.lost,
                    worlds.present,
                ]);
                own.extend(worlds.to_present.images().chain(worlds.to_next.images()));
            }
        }
        for symmetry in &self.symmetries {
            own.extend(symmetry.swap.images().chain([symmetry.redundant]));
        }
        self.diagrams.collect_garbage(roots.chain(own));
    }
}
