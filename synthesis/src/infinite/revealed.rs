//! The engine that shows the controller everything: a loss even then is a loss, and a win says nothing.

use std::sync::Arc;

use ltlf_problem::{Problem, Role};

use super::Solver;
use super::goal::Goal;
use super::symbolic::Fixpoints;
use crate::bdd::Limited;
use crate::budget::Budget;
use crate::circuit::Circuit;
use crate::machine::Player;

pub(super) struct Revealed {
    game: Fixpoints,
    /// By signal, as they really are.
    roles: Vec<Role>,
}

impl Revealed {
    pub(super) fn new(problem: &Problem) -> Revealed {
        let mut open = problem.clone();
        for signal in &mut open.signals {
            if signal.role == Role::Hidden && !signal.auxiliary {
                signal.role = Role::Input;
            }
        }
        Revealed {
            game: Fixpoints::new(Arc::new(Goal::remembering(&open))),
            roles: problem.signals.iter().map(|signal| signal.role).collect(),
        }
    }
}

impl Solver for Revealed {
    fn winner(&mut self, budget: &Budget) -> Limited<Option<Player>> {
        let winner = self.game.winner(budget)?;
        Ok(winner.filter(|&winner| winner == Player::Environment))
    }

    /// The values that it has in mind for the hidden signals are a history that breaks the goal.
    fn strategy(&mut self, winner: Player, budget: &Budget) -> Limited<Circuit> {
        let mut circuit = self.game.strategy(winner, budget)?;
        (circuit.sets).retain(|set| self.roles[set.0.index()] == Role::Input);
        Ok(circuit)
    }

    fn bytes(&self) -> usize {
        self.game.bytes()
    }
}
