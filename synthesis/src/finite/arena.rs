//! The game board: belief states, moves, and observable progression from one to the next.
//!
//! A *state* is what is left to be done, as a diagram over state variables, so propositionally
//! equivalent states are one handle. A set of *moves* is a diagram over the observable inputs and
//! the outputs of one step. A *transition* is a diagram over both: fix a move in it, and the next
//! state remains.

use ltlf_problem::{Problem, Role, Semantics, SignalId};

use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::encoding::encoder::{Encoder, Reading};
use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::{Term, Terms};
use crate::{Budget, Player};

/// Who gives a variable its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Player(Player, SignalId),
    Hidden,
    NextState,
}

pub(crate) struct Arena {
    pub(crate) diagrams: Diagrams,
    pub(crate) initial: Bdd,
    pub(crate) first_mover: Player,
    /// For each variable.
    pub(crate) owners: Vec<Owner>,
    going_on: Substitution,
    stopping: Substitution,
    inputs: Bdd,
    outputs: Bdd,
    hidden: Bdd,
    next_state: Bdd,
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
            Variable::Now(signal) => match problem.signals[signal.index()].role {
                Role::Input => Owner::Player(Player::Environment, signal),
                Role::Output => Owner::Player(Player::Controller, signal),
                Role::Hidden => Owner::Hidden,
            },
        };
        Blueprint {
            formula,
            first_mover: match problem.semantics {
                Semantics::Mealy => Player::Environment,
                Semantics::Moore => Player::Controller,
            },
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
            hidden: owned(|owner| *owner == Owner::Hidden)?,
            next_state: owned(|owner| *owner == Owner::NextState)?,
            going_on: encoder.diagrams.substitution(going_on),
            stopping: encoder.diagrams.substitution(stopping),
            diagrams: std::mem::replace(&mut encoder.diagrams, Diagrams::new(budget)),
            owners: std::mem::take(&mut self.owners),
            first_mover: self.first_mover,
            initial,
        })
    }
}

impl Arena {
    /// The moves after which the controller may stop, whatever the hidden inputs were.
    pub(crate) fn stopping_moves(&mut self, state: Bdd) -> Limited<Bdd> {
        let by_step = self.diagrams.compose(state, &self.stopping)?;
        self.diagrams.forall(by_step, self.hidden)
    }

    /// Observable progression: for each move, the conjunction of what each hidden value leaves.
    pub(crate) fn transition(&mut self, state: Bdd) -> Limited<Bdd> {
        let by_step = self.diagrams.compose(state, &self.going_on)?;
        self.diagrams.forall(by_step, self.hidden)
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
        let own = [
            self.initial,
            self.inputs,
            self.outputs,
            self.hidden,
            self.next_state,
        ];
        let images = self.going_on.images().chain(self.stopping.images());
        self.diagrams
            .collect_garbage(roots.chain(own).chain(images));
    }
}
