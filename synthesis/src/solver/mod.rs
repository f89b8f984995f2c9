//! The on-the-fly solver.

mod agenda;
pub(crate) mod arena;
mod encode;
mod extract;
mod graph;
mod guide;
mod locality;
pub(crate) mod merge;
mod order;
mod race;
mod search;
mod shortest;
mod term;
mod weaken;

use ltlf_problem::Problem;
use serde::{Deserialize, Serialize};

use self::arena::{Arena, Blueprint};
use self::search::Search;
use self::shortest::Shortest;
use self::term::Terms;
use crate::bdd::{self, Limited};
use crate::{Budget, Exhausted, Machine, Player};

/// The work that may go into finding a controller with fewer steps.
const SHORTENING_WORK: u64 = 2_000_000;

/// Whether a controller exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Some controller always stops on a trace that satisfies the formula.
    Realizable,
    /// The environment can prevent that.
    Unrealizable,
}

impl From<Player> for Verdict {
    fn from(winner: Player) -> Verdict {
        match winner {
            Player::Controller => Verdict::Realizable,
            Player::Environment => Verdict::Unrealizable,
        }
    }
}

pub(crate) fn knob(name: &str, default: i64) -> i64 {
    thread_local!(static KNOBS: Vec<(String, i64)> = std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_string(), v.parse().ok()?))).collect());
    KNOBS.with(|k| k.iter().find(|(k, _)| k == name).map_or(default, |k| k.1))
}

/// Decides whether a controller exists.
pub fn solve(problem: &Problem, budget: &Budget) -> Result<Verdict, Exhausted> {
    play_out(problem, budget, |_, winner| Ok(winner.into()))
}

/// The winner's strategy: a controller, or a counter-strategy. It is the same on every run.
///
/// The controller has the fewest worst-case steps that a fixed amount of work could find.
pub fn synthesize(problem: &Problem, budget: &Budget) -> Result<Machine, Exhausted> {
    play_out(problem, budget, |mut search, winner| {
        search.arena.diagrams.set_budget(budget);
        let successors = |state| search.graph.successors(state);
        let mut machine = extract::machine(&mut search.arena, winner, successors)?;
        if let Some(steps) = machine.worst_case_steps() {
            machine = shorten(&mut search.arena, steps, budget)?.unwrap_or(machine);
        }
        Ok(merge::merge_states(machine))
    })
}

fn play_out<T>(
    problem: &Problem,
    budget: &Budget,
    then: impl FnOnce(Search, Player) -> Limited<T>,
) -> Limited<T> {
    bdd::with_stack(problem.formulas.count() + problem.signals.len(), || {
        let (search, winner) = race::run(problem, budget)?;
        then(search, winner)
    })
}

/// A controller that needs fewer than `steps` steps, if the fixed amount of work finds one.
fn shorten(arena: &mut Arena, steps: usize, budget: &Budget) -> Limited<Option<Machine>> {
    let mut shortest = Shortest::default();
    arena
        .diagrams
        .set_budget(&budget.with_work(SHORTENING_WORK));
    for bound in 1..steps {
        match shortest.wins_within(arena, arena.initial, bound) {
            Ok(false) => {}
            Ok(true) | Err(Exhausted::Work) => break,
            Err(limit) => return Err(limit),
        }
    }
    arena.diagrams.set_budget(budget);
    if shortest.steps_from(arena.initial) >= steps {
        return Ok(None);
    }
    extract::machine(arena, Player::Controller, |state| {
        shortest.successors(state)
    })
    .map(Some)
}

/// The game board with the signals in the order of play, above every state variable.
pub(crate) fn turn_ordered_arena(problem: &Problem, budget: &Budget) -> Limited<Arena> {
    let (terms, root) = Terms::of(problem);
    Blueprint::new(problem, &terms, root, order::Layout::Turns).build(&terms, budget)
}
