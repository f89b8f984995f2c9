//! Synthesis on infinite traces.
//!
//! A problem becomes a `goal`, on which engines take turns. `symbolic` works on sets of states,
//! `explicit` lists those of a deterministic automaton (`safra`) as far as the game needs, and
//! a `shortcut` looks for a win that hiding has no part in. `check` verifies strategies and finds
//! traces, and shares no automaton and no search with the engines.

mod check;
mod explicit;
mod goal;
mod graph;
mod memories;
mod order;
mod safra;
mod shortcut;
mod sifting;
mod symbolic;
mod term;
#[cfg(test)]
mod tests;
mod turns;
mod upkeep;

use std::sync::Arc;

use ltlf_problem::Problem;

pub(crate) use self::check::{history_on_lasso, satisfying_lasso, wins};
use self::explicit::Search;
use self::goal::Goal;
use self::shortcut::Shortcut;
use self::symbolic::Fixpoints;
use crate::bdd::{self, Limited};
use crate::budget::Budget;
use crate::circuit::Circuit;
use crate::machine::Player;
use crate::race::{self, Engine, Engines};
use crate::strategy::Strategy;

/// A strategy is given with its states listed if that takes no more moves, and no more work.
const LISTED_MOVES: usize = 2_000;
const LISTING_WORK: u64 = 2_000_000;
/// With nothing hidden, listing states seldom wins, so its share of the work is divided by this.
const OUTSIDER: u64 = 8;
/// The same for an engine that may end without an answer.
const SHORTCUT: u64 = 2;

/// A way to play the game on a goal. After an error, it goes on where it was.
trait Solver: Send {
    /// The winner, or `None` if it cannot tell.
    fn winner(&mut self, budget: &Budget) -> Limited<Option<Player>>;
    fn strategy(&mut self, winner: Player, budget: &Budget) -> Limited<Circuit>;
    fn bytes(&self) -> usize;
}

/// A solved game.
pub(crate) struct Win {
    solver: Box<dyn Solver>,
    winner: Player,
    variables: usize,
}

struct Contender {
    solver: Option<Box<dyn Solver>>,
    /// By how much its share of the work is divided.
    handicap: u64,
    variables: usize,
}

impl Engine<Win> for Contender {
    fn advance(&mut self, turn: &Budget) -> Limited<Option<Win>> {
        let winner = self.solver.as_mut().map_or(Ok(None), |s| s.winner(turn))?;
        Ok(winner.zip(self.solver.take()).map(|(winner, solver)| Win {
            solver,
            winner,
            variables: self.variables,
        }))
    }

    fn bytes(&self) -> usize {
        self.solver.as_ref().map_or(0, |solver| solver.bytes())
    }

    fn standing(&self, work: u64) -> u64 {
        work * self.handicap
    }
}

/// Finds the winner of `problem`, whose hidden signals are all universal.
pub(crate) fn decide(problem: &Problem, budget: &Budget) -> Limited<Win> {
    let goal = Arc::new(Goal::of(problem));
    let variables = goal.most_variables();
    let latched = match memories::of(problem).is_empty() {
        true => Arc::clone(&goal),
        false => Arc::new(Goal::remembering(problem)),
    };
    let hides = latched.hides_anything();
    let mut solvers: Vec<(Box<dyn Solver>, u64)> = Vec::new();
    // It goes first, since its controllers keep no track of what is hidden, and so are small.
    if hides {
        solvers.push((Box::new(Shortcut::wary(&latched)), SHORTCUT));
    }
    solvers.push((Box::new(Fixpoints::new(latched)), 1));
    let search = Search::new(goal, budget);
    solvers.push((Box::new(search), if hides { 1 } else { OUTSIDER }));
    if hides {
        solvers.push((Box::new(Shortcut::revealed(problem)), SHORTCUT));
    }
    let engines = solvers
        .into_iter()
        .map(|(solver, handicap)| -> Box<dyn Engine<Win>> {
            Box::new(Contender {
                solver: Some(solver),
                handicap,
                variables,
            })
        });
    race::run(Engines::from_iter(engines), variables, budget)
}

impl Win {
    pub(crate) fn winner(&self) -> Player {
        self.winner
    }

    /// The winner's strategy, as a machine if that is small and otherwise as a circuit.
    pub(crate) fn into_strategy(mut self, budget: &Budget) -> Limited<Strategy> {
        let circuit =
            bdd::with_stack(self.variables, || self.solver.strategy(self.winner, budget))?;
        drop(self.solver);
        match circuit.to_machine(LISTED_MOVES, &budget.with_work(LISTING_WORK)) {
            Ok(Some(machine)) => Ok(Strategy::Machine(machine)),
            _ => Ok(Strategy::Circuit(circuit)),
        }
    }
}
