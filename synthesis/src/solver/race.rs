//! Several searches take turns, and the first that settles the problem wins.
//!
//! They differ in variable order, or play an easier or a harder problem. Turns are measured in work
//! and never in time, so the same search wins on every run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ltlf_problem::{Problem, Role};

use super::arena::{Arena, Blueprint};
use super::order::Layout;
use super::search::Search;
use super::term::{Term, Terms};
use super::{strengthen, weaken};
use crate::bdd::{Diagrams, Limited};
use crate::{Budget, Exhausted, Player};

const FIRST_TURN: u64 = if cfg!(test) { 8 } else { 16_384 };
/// A stored node costs about as much time as this many steps, through misses in memory.
const NODE_COST: u64 = 4;
/// No search gets more than this many times the work of another.
const MAX_LEAD: f64 = 32.0;
/// A consequence pays only if it is much cheaper than the whole.
const LEAST_HANDICAP: usize = 8;
/// After this many visits a search over beliefs may have strayed, and a stricter one joins the race.
/// In tests it joins at once, so that small problems exercise it.
const STRAYING_VISITS: u64 = if cfg!(test) { 0 } else { 128 };

enum Stage {
    Waiting,
    Building(Box<Blueprint>),
    Searching(Box<Search>),
}

struct Contender {
    formula: Term,
    layout: Layout,
    /// The player whom `formula` favours over the problem, and whose win therefore proves nothing.
    favours: Option<Player>,
    /// By how much its share is divided.
    handicap: usize,
    stage: Stage,
}

/// The search that settled the problem, and the winner of the game.
#[cfg_attr(test, expect(clippy::absurd_extreme_comparisons))]
pub(super) fn run(problem: &Problem, budget: &Budget) -> Limited<(Search, Player)> {
    let (mut terms, whole) = Terms::of(problem);
    let mut contenders = line_up(&mut terms, whole);
    let mut may_stray = problem.signals_with(Role::Hidden).next().is_some();
    let mut queue: BinaryHeap<_> = (0..contenders.len())
        .map(|index| Reverse((0, index)))
        .collect();
    let mut bytes = 0;
    while let Some(Reverse((_, index))) = queue.pop() {
        if may_stray && contenders[index].visits() >= STRAYING_VISITS {
            may_stray = false;
            if let Some(strict) = strengthen::with_own_rules(problem, &mut terms, whole) {
                queue.push(Reverse((0, contenders.len())));
                contenders.push(Contender {
                    favours: Some(Player::Environment),
                    ..Contender::new(strict, Layout::Local)
                });
            }
        }
        let contender = &mut contenders[index];
        bytes -= contender.bytes();
        match contender.take_turn(problem, &terms, &budget.less_memory(bytes)) {
            Ok(winner) if contender.favours == Some(winner) => contender.stage = Stage::Waiting,
            Ok(winner) => match std::mem::replace(&mut contender.stage, Stage::Waiting) {
                Stage::Searching(search) => return Ok((*search, winner)),
                _ => unreachable!("only a search has a winner"),
            },
            Err(Exhausted::Time) => return Err(Exhausted::Time),
            Err(limit) => {
                budget.spend(0, 0)?;
                bytes += contender.bytes();
                queue.push(Reverse((contender.standing(), index)));
                if limit == Exhausted::Memory {
                    // The largest makes room for the others.
                    let queued = queue.iter().map(|entry| entry.0.1);
                    let largest = queued
                        .max_by_key(|&index| (contenders[index].bytes(), index))
                        .unwrap_or(index);
                    bytes -= contenders[largest].bytes();
                    contenders[largest].stage = Stage::Waiting;
                    queue.retain(|entry| entry.0.1 != largest);
                }
            }
        }
    }
    Err(Exhausted::Memory)
}

/// The contenders from the start, in the order of their first turns.
fn line_up(terms: &mut Terms, whole: Term) -> Vec<Contender> {
    let parts = weaken::consequences(terms, whole);
    let handicap = parts.len().max(LEAST_HANDICAP);
    let easier = parts.into_iter().map(|part| Contender {
        favours: Some(Player::Controller),
        handicap,
        ..Contender::new(part, Layout::Local)
    });
    let exact = [Layout::Local, Layout::Turns].map(|layout| Contender::new(whole, layout));
    easier.chain(exact).collect()
}

impl Contender {
    fn new(formula: Term, layout: Layout) -> Contender {
        Contender {
            formula,
            layout,
            favours: None,
            handicap: 1,
            stage: Stage::Waiting,
        }
    }

    fn visits(&self) -> u64 {
        match &self.stage {
            Stage::Searching(search) => search.visits(),
            _ => 0,
        }
    }

    fn diagrams(&self) -> Option<&Diagrams> {
        match &self.stage {
            Stage::Waiting => None,
            Stage::Building(blueprint) => Some(blueprint.diagrams()),
            Stage::Searching(search) => Some(&search.arena.diagrams),
        }
    }

    fn bytes(&self) -> usize {
        self.diagrams().map_or(0, Diagrams::bytes)
    }

    /// The lowest goes next. This gives each search a share in proportion to its speed.
    fn standing(&self) -> u64 {
        let cost = self
            .diagrams()
            .map_or(0, |d| d.steps() + NODE_COST * d.node_count() as u64);
        let lead = (1.0 + self.visits() as f64).sqrt().min(MAX_LEAD);
        (cost as f64 * self.handicap as f64 / lead) as u64
    }

    /// Turns grow, so that an operation that was cut short soon fits into one.
    fn take_turn(&mut self, problem: &Problem, terms: &Terms, budget: &Budget) -> Limited<Player> {
        let turn = budget.with_work(FIRST_TURN.max(self.diagrams().map_or(0, Diagrams::steps) / 2));
        loop {
            self.stage = match &mut self.stage {
                Stage::Waiting => Stage::Building(Box::new(Blueprint::new(
                    problem,
                    terms,
                    self.formula,
                    self.layout,
                ))),
                Stage::Building(blueprint) => {
                    let arena: Arena = blueprint.build(terms, &turn)?;
                    Stage::Searching(Box::new(Search::new(arena)))
                }
                Stage::Searching(search) => {
                    search.arena.diagrams.set_budget(&turn);
                    return search.run();
                }
            };
        }
    }
}
