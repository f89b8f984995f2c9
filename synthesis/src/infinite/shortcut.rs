//! Games with nothing hidden that are harder for one player, whose win therefore counts.

use std::sync::Arc;

use ltlf_problem::{Problem, Role};

use super::Solver;
use super::goal::Goal;
use super::symbolic::Fixpoints;
use crate::bdd::Limited;
use crate::budget::Budget;
use crate::circuit::Circuit;
use crate::machine::Player;

pub(super) struct Shortcut {
    game: Fixpoints,
    /// The player for whom it is harder.
    player: Player,
    /// By signal, as they really are.
    roles: Vec<Role>,
}

impl Shortcut {
    /// The controller can count on nothing that is said about a hidden signal.
    pub(super) fn wary(goal: &Goal) -> Shortcut {
        Shortcut {
            game: Fixpoints::new(Arc::new(goal.at_worst())),
            player: Player::Controller,
            roles: goal.roles.clone(),
        }
    }

    /// The environment must choose the hidden inputs step by step, and show them.
    pub(super) fn revealed(problem: &Problem) -> Shortcut {
        let mut open = problem.clone();
        for signal in &mut open.signals {
            if signal.role == Role::Hidden && !signal.auxiliary {
                signal.role = Role::Input;
            }
        }
        Shortcut {
            game: Fixpoints::new(Arc::new(Goal::remembering(&open))),
            player: Player::Environment,
            roles: problem.signals.iter().map(|signal| signal.role).collect(),
        }
    }
}

impl Solver for Shortcut {
    fn winner(&mut self, budget: &Budget) -> Limited<Option<Player>> {
        let winner = self.game.winner(budget)?;
        Ok(winner.filter(|&winner| winner == self.player))
    }

    /// The values that the environment has in mind for hidden signals are a history that it needs.
    fn strategy(&mut self, winner: Player, budget: &Budget) -> Limited<Circuit> {
        let mut circuit = self.game.strategy(winner, budget)?;
        (circuit.sets).retain(|set| self.roles[set.0.index()] != Role::Hidden);
        Ok(circuit)
    }

    fn bytes(&self) -> usize {
        self.game.bytes()
    }
}
