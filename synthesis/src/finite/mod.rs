//! The engines for finite traces.
//!
//! A search (`search`) explores a game board (`arena`) from the start. The board's states are either
//! what is left of the formula (`forward`), or sets of worlds (`worlds`) of its `monitors`, on which
//! the game is also solved `backward`. They race, some on an easier problem (`weaken`), until one
//! settles the game (`win`).

mod agenda;
pub(crate) mod arena;
mod backward;
mod burden;
mod extract;
mod forward;
mod graph;
mod guide;
mod latched;
mod mirror;
mod monitors;
mod search;
mod shortest;
mod symmetry;
#[cfg(test)]
mod tests;
mod weaken;
mod wide;
mod widen;
mod win;
mod worlds;

use ltlf_problem::{Problem, Role};

use self::arena::{Arena, Blueprint};
use self::forward::Forward;
use self::win::Win;
use crate::bdd::{self, Limited};
use crate::budget::Budget;
use crate::encoding::order::{self, Layout};
use crate::encoding::term::{Term, Terms};
use crate::machine::Player;
use crate::race::{self, Engine, Engines, Task};
use crate::strategy::{Steps, Winning};

/// A consequence pays only if it is much cheaper than the whole.
const LEAST_HANDICAP: usize = 8;
/// Each joins this much later than the one before, so that thousands do not hold up an easy whole.
const PARTS_APART: u64 = if cfg!(test) { 1 } else { 256 };
/// A turn on the whole is long enough to read it, since a conjunction that is cut short starts over.
const STEPS_PER_TERM: u64 = if cfg!(test) { 0 } else { 16 };
/// The engines on monitors join at this standing, so that a small problem never starts them.
const MONITORS_JOIN: u64 = if cfg!(test) { 0 } else { 10_000 };
/// With hidden inputs, the automaton to project is often exponential.
const PROJECTION_HANDICAP: u64 = if cfg!(test) { 1 } else { 16 };
/// Most problems have no process that is lost alone.
const PROCESS_HANDICAP: u64 = if cfg!(test) { 1 } else { 2 };

/// A settled game.
pub(crate) struct Settled {
    win: Win,
    /// The problem, if it must be solved again for a strategy whose states can be listed.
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
    let has_hidden = problem.signals_with(Role::Hidden).next().is_some();
    std::thread::scope(|scope| {
        let mut engines: Engines<Win> = Vec::new();
        for (at, &part) in (0..).zip(&parts) {
            let mut easier = Forward::new(problem, terms, part, Layout::Local);
            easier.is_easier = true;
            easier.handicap = parts.len().max(LEAST_HANDICAP);
            easier.joins_at = at * PARTS_APART;
            engines.push(Box::new(easier));
        }
        for layout in [Layout::Local, Layout::Turns] {
            let mut forward = Forward::new(problem, terms, whole, layout);
            forward.least_turn = STEPS_PER_TERM * terms.count() as u64;
            engines.push(Box::new(forward));
        }
        let search = move |budget: &Budget| {
            worlds::search(problem, (terms, whole), may_use_symmetry, budget).map(Some)
        };
        let mut on_worlds = Task::new(scope, variables, search);
        on_worlds.joins_at = MONITORS_JOIN;
        on_worlds.is_favourite = has_hidden;
        engines.push(Box::new(on_worlds));
        if has_hidden {
            let project =
                move |budget: &Budget| worlds::project(problem, terms, whole, budget).map(Some);
            let mut projection = Task::new(scope, variables, project);
            projection.joins_at = PROJECTION_HANDICAP * MONITORS_JOIN;
            projection.handicap = PROJECTION_HANDICAP;
            engines.push(Box::new(projection));
        }
        let by_process = move |budget: &Budget| lose_a_process(problem, terms, whole, budget);
        let mut by_process = Task::new(scope, variables, by_process);
        by_process.joins_at = MONITORS_JOIN;
        by_process.handicap = PROCESS_HANDICAP;
        engines.push(Box::new(by_process));
        race::run(engines, variables, budget)
    })
}

/// The environment's win against a single process, if it has one.
fn lose_a_process(
    problem: &Problem,
    terms: &Terms,
    whole: Term,
    budget: &Budget,
) -> Limited<Option<Win>> {
    let mut terms = terms.clone();
    for process in weaken::processes(problem, &mut terms, whole) {
        let mut easier = Forward::new(problem, &terms, process, Layout::Local);
        easier.is_easier = true;
        if let Some(win) = easier.advance(budget)? {
            return Ok(Some(win));
        }
    }
    Ok(None)
}

impl Settled {
    pub(crate) fn winner(&self) -> Player {
        self.win.winner
    }

    /// Gives up a strategy that can be listed, if another can be had without solving again.
    pub(crate) fn prefer_speed(&mut self) {
        self.again.take_if(|_| self.win.has_strategy());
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
