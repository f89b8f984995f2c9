//! The engines for finite traces.
//!
//! An encoded problem is laid out on a game board (`arena`). Several searches (`search`) then race,
//! some on an easier (`weaken`) or a harder problem (`strengthen`), until one settles the game, from
//! which the winner's machine is read (`extract`).

mod agenda;
pub(crate) mod arena;
mod extract;
mod forward;
mod graph;
mod guide;
mod search;
mod shortest;
mod strengthen;
#[cfg(test)]
mod tests;
mod weaken;

use std::sync::Arc;

use ltlf_problem::{Problem, Role};

use self::arena::{Arena, Blueprint};
use self::forward::Forward;
use self::search::Search;
use crate::bdd::{self, Limited};
use crate::budget::Budget;
use crate::encoding::order::{self, Layout};
use crate::encoding::term::Terms;
use crate::machine::{Machine, Player, merge};
use crate::race::{self, Engines};

/// A consequence pays only if it is much cheaper than the whole.
const LEAST_HANDICAP: usize = 8;
/// By this standing a search over beliefs may have strayed, and a stricter one joins the race.
const STRAYING: u64 = if cfg!(test) { 0 } else { 30_000 };

/// A settled game.
pub(crate) struct Win {
    search: Search,
    pub(crate) winner: Player,
}

/// Explores as much of the game as it takes to know the winner.
pub(crate) fn solve(problem: &Problem, budget: &Budget) -> Limited<Win> {
    let (mut terms, whole) = Terms::of(problem);
    let parts = weaken::consequences(&mut terms, whole);
    let strict = (problem.signals_with(Role::Hidden).next())
        .and_then(|_| strengthen::with_own_rules(problem, &mut terms, whole));
    let terms = Arc::new(terms);
    let mut engines: Engines<Win> = Vec::new();
    for &part in &parts {
        let mut easier = Forward::new(problem, &terms, part, Layout::Local);
        easier.favours = Some(Player::Controller);
        easier.handicap = parts.len().max(LEAST_HANDICAP);
        engines.push(Box::new(easier));
    }
    for layout in [Layout::Local, Layout::Turns] {
        engines.push(Box::new(Forward::new(problem, &terms, whole, layout)));
    }
    if let Some(strict) = strict {
        let mut harder = Forward::new(problem, &terms, strict, Layout::Local);
        harder.favours = Some(Player::Environment);
        harder.joins_at = STRAYING;
        engines.push(Box::new(harder));
    }
    race::run(engines, order::most_variables(problem), budget)
}

impl Win {
    /// The winner's strategy, with equivalent states merged.
    pub(crate) fn into_machine(self, budget: &Budget) -> Limited<Machine> {
        let Search {
            mut arena, graph, ..
        } = self.search;
        bdd::with_stack(arena.owners.len(), || {
            arena.diagrams.set_budget(budget);
            let mut machine =
                extract::machine(&mut arena, self.winner, |state| graph.successors(state))?;
            if let Some(steps) = machine.worst_case_steps() {
                machine = shortest::controller_below(&mut arena, steps, budget)?.unwrap_or(machine);
            }
            Ok(merge::merge_states(machine))
        })
    }
}

/// The game board with the signals in the order of play, above every state variable.
pub(crate) fn turn_ordered_arena(problem: &Problem, budget: &Budget) -> Limited<Arena> {
    let (terms, root) = Terms::of(problem);
    Blueprint::new(problem, &terms, root, Layout::Turns).build(&terms, budget)
}
