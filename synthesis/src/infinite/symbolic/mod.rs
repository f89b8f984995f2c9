//! The engine that works on sets of states.
//!
//! Each small part of the goal gets a deterministic monitor (`monitors`) with latches of its own
//! (`netlist`), so the product is never listed. What is left of the goal is a `condition` on the
//! steps that recur. The game on those latches (`board`) is solved in `phases` by `zielonka`.

mod automaton;
mod board;
mod condition;
mod duties;
mod extract;
mod monitors;
mod netlist;
mod phases;
mod plan;
mod zielonka;

use std::sync::Arc;

use self::board::{Board, COUNTER_VARS};
use self::monitors::Monitors;
use self::phases::Phases;
use super::Solver;
use super::goal::Goal;
use super::upkeep::{Holder, Upkeep};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::budget::Budget;
use crate::circuit::Circuit;
use crate::machine::Player;

pub(super) struct Fixpoints {
    goal: Arc<Goal>,
    monitors: Monitors,
    board: Option<Board>,
    phases: Option<Phases>,
    upkeep: Upkeep,
}

impl Fixpoints {
    pub(super) fn new(goal: Arc<Goal>) -> Fixpoints {
        Fixpoints {
            monitors: Monitors::new(Arc::clone(&goal)),
            goal,
            board: None,
            phases: None,
            upkeep: Upkeep::new(),
        }
    }

    fn run(&mut self, planned: Option<Player>, budget: &Budget) -> Limited<Player> {
        let board = match &mut self.board {
            Some(board) => board,
            none => {
                let condition = self.monitors.condition(budget)?;
                none.insert(Board::new(
                    &self.goal,
                    &mut self.monitors.netlist,
                    condition,
                    budget,
                ))
            }
        };
        board.diagrams.set_budget(budget);
        self.phases
            .iter_mut()
            .for_each(|p| p.logic.set_budget(budget));
        loop {
            self.upkeep.run(&mut (&mut *board, &mut self.phases))?;
            match &mut self.phases {
                None if !board.is_built() => board.build_next(&self.monitors.netlist)?,
                None => self.phases = Some(Phases::new(board, planned, budget)?),
                Some(phases) => {
                    if let Some(winner) = phases.advance(&self.goal, board)? {
                        return Ok(winner);
                    }
                }
            }
        }
    }
}

impl Holder for (&mut Board, &mut Option<Phases>) {
    fn store(&mut self) -> &mut Diagrams {
        &mut self.0.diagrams
    }

    fn held(&mut self) -> impl Iterator<Item = &mut Bdd> {
        let in_phases = self.1.iter_mut().flat_map(Phases::diagrams);
        in_phases.chain(self.0.functions.values_mut())
    }

    fn blocks(&self) -> Vec<Vec<Var>> {
        self.0.blocks()
    }

    fn reordered(&mut self, order: &[Var]) -> Limited<()> {
        let atom = |&var: &Var| self.0.atoms[(var - COUNTER_VARS) as usize];
        self.0.set_order(order.iter().map(atom).collect());
        Ok(())
    }
}

impl Solver for Fixpoints {
    fn winner(&mut self, budget: &Budget) -> Limited<Option<Player>> {
        self.run(None, budget).map(Some)
    }

    /// Keeping the moves costs more than finding the winner, so the game is solved again for it.
    fn strategy(&mut self, winner: Player, budget: &Budget) -> Limited<Circuit> {
        self.phases = None;
        self.run(Some(winner), budget)?;
        let (board, phases) = self
            .board
            .as_mut()
            .zip(self.phases.as_ref())
            .expect("it is solved");
        extract::circuit(&self.goal, board, phases, winner)
    }

    fn bytes(&self) -> usize {
        self.monitors.bytes()
            + self.upkeep.bytes()
            + self
                .board
                .as_ref()
                .map_or(0, |board| board.diagrams.bytes())
    }
}
