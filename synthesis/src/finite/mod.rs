//! The engines for finite traces.
//!
//! A search (`search`) explores a game board (`arena`) from the start. The board's states are either
//! what is left of the formula (`forward`), or sets of worlds (`worlds`) of its `monitors`, on which
//! the game is also solved `backward`. They race, some on an easier problem (`weaken`), until one
//! settles the game (`win`).

mod agenda;
pub(crate) mod arena;
mod backward;
mod extract;
mod forward;
mod graph;
mod guide;
mod latched;
mod monitors;
mod search;
mod shortest;
mod symmetry;
#[cfg(test)]
mod tests;
mod weaken;
mod wide;
mod win;
mod worlds;

use ltlf_problem::{Problem, Role};

use self::arena::{Arena, Blueprint};
use self::forward::Forward;
use self::win::Win;
use crate::bdd::{self, Limited};
use crate::budget::Budget;
use crate::encoding::order::{self, Layout};
use crate::encoding::term::Terms;
use crate::machine::Player;
use crate::race::{self, Engines, Task};
use crate::strategy::{Steps, Winning};

/// A consequence pays only if it is much cheaper than the whole.
const LEAST_HANDICAP: usize = 8;
/// The engines on monitors join at this standing, so that a small problem never starts them.
const MONITORS_JOIN: u64 = if cfg!(test) { 0 } else { 10_000 };
/// With hidden inputs, the automaton to project is often exponential.
const PROJECTION_HANDICAP: u64 = if cfg!(test) { 1 } else { 16 };

/// A settled game.
pub(crate) struct Settled {
    win: Win,
    /// The problem, if it must be solved again for a strategy.
    again: Option<Problem>,
}

/// Explores as much of the game as it takes to know the winner.
pub(crate) fn solve(problem: &Problem, budget: &Budget) -> Limited<Settled> {
    let win = run_race(problem, true, budget)?;
    let again = win.has_gaps().then(|| problem.clone());
    Ok(Settled { win, again })
}

/// The same, by the backward engine alone.
pub(crate) fn project(problem: &Problem, budget: &Budget) -> Limited<Settled> {
    let (terms, whole) = Terms::of(problem);
    let solve = || worlds::project(problem, &terms, whole, budget);
    let win = bdd::with_stack(order::most_variables(problem), solve)?;
    Ok(Settled { win, again: None })
}

fn run_race(problem: &Problem, may_use_symmetry: bool, budget: &Budget) -> Limited<Win> {
    let (mut terms, whole) = Terms::of(problem);
    let parts = weaken::consequences(&mut terms, whole);
    let (terms, variables) = (&terms, order::most_variables(problem));
    std::thread::scope(|scope| {
        let mut engines: Engines<Win> = Vec::new();
        for &part in &parts {
            let mut easier = Forward::new(problem, terms, part, Layout::Local);
            easier.is_easier = true;
            easier.handicap = parts.len().max(LEAST_HANDICAP);
            engines.push(Box::new(easier));
        }
        for layout in [Layout::Local, Layout::Turns] {
            engines.push(Box::new(Forward::new(problem, terms, whole, layout)));
        }
        let search = move |budget: &Budget| {
            worlds::search(problem, (terms, whole), may_use_symmetry, budget).map(Some)
        };
        let mut on_worlds = Task::new(scope, variables, search);
        on_worlds.joins_at = MONITORS_JOIN;
        engines.push(Box::new(on_worlds));
        if problem.signals_with(Role::Hidden).next().is_some() {
            let project =
                move |budget: &Budget| worlds::project(problem, terms, whole, budget).map(Some);
            let mut projection = Task::new(scope, variables, project);
            projection.joins_at = PROJECTION_HANDICAP * MONITORS_JOIN;
            projection.handicap = PROJECTION_HANDICAP;
            engines.push(Box::new(projection));
        }
        //DBG if let Some(only) = crate::env("E") { let k = parts.len() + only.parse::<usize>().unwrap(); engines = vec![engines.swap_remove(k)]; }
        race::run(engines, variables, budget)
    })
}

impl Settled {
    pub(crate) fn winner(&self) -> Player {
        self.win.winner
    }

    pub(crate) fn into_winning(self, effort: Steps, budget: &Budget) -> Limited<Winning> {
        let win = match self.again {
            Some(problem) => {
                drop(self.win);
                run_race(&problem, false, budget)?
            }
            None => self.win,
        };
        win.into_winning(effort, budget)
    }
}

/// The game board with the signals in the order of play, above every state variable.
pub(crate) fn turn_ordered_arena(problem: &Problem, budget: &Budget) -> Limited<Arena> {
    let (terms, root) = Terms::of(problem);
    Blueprint::new(problem, &terms, root, Layout::Turns).build(&terms, budget)
}
