//! The engines on monitors: the backward game, and a search whose beliefs are sets of worlds.
//!
//! The two run turn about. The backward game shows which worlds are lost even in plain sight, and
//! the search then never enters a belief that holds one: after an illegal move, or too late.

use ltlf_problem::{Problem, Role};

use super::arena::{Arena, Dynamics};
use super::backward::{self, Backward};
use super::monitors::{self, Hidden, Monitors, STARTED};
use super::search::Search;
use super::symmetry;
use super::win::{Proof, Win};
use crate::bdd::{self, Bdd, Limited};
use crate::budget::Budget;
use crate::encoding::term::{Term, Terms};
use crate::machine::Player;

const FIRST_SLICE: u64 = if cfg!(test) { 16 } else { 20_000 };

/// The backward game alone, with the hidden inputs projected out.
pub(super) fn project(
    problem: &Problem,
    terms: &Terms,
    root: Term,
    budget: &Budget,
) -> Limited<Win> {
    let mut monitors = monitors::build(problem, (terms, root), Hidden::Projected, budget)?;
    bdd::with_stack(monitors.owners.len(), || {
        let region = backward::enclosure(&mut monitors)?;
        let mut game = Backward::new(&mut monitors, region, true)?;
        let winner = game.solve(&mut monitors)?;
        Ok(Win::new(
            winner,
            Proof::FixedPoint(Box::new((monitors, game))),
        ))
    })
}

/// The search on sets of worlds, helped by the backward game.
pub(super) fn search(
    problem: &Problem,
    (terms, root): (&Terms, Term),
    may_use_symmetry: bool,
    budget: &Budget,
) -> Limited<Win> {
    let monitors = monitors::build(problem, (terms, root), Hidden::Read, budget)?;
    bdd::with_stack(monitors.owners.len(), || {
        play(problem, monitors, may_use_symmetry, budget)
    })
}

fn play(
    problem: &Problem,
    mut monitors: Monitors,
    mut may_use_symmetry: bool,
    budget: &Budget,
) -> Limited<Win> {
    // Symmetry is looked for once the search has taken about as long as that may.
    let size = monitors.size() as u64;
    let symmetry_at = if cfg!(test) {
        0
    } else {
        size * problem.signals.len() as u64
    };
    let began = monitors.diagrams.steps();
    let mut search = Search::new(arena(&monitors)?);
    let mut oracle = Oracle {
        is_exact: problem.signals_with(Role::Hidden).next().is_none(),
        stage: Stage::Failures,
        game: None,
        monitors,
    };
    let mut slice = FIRST_SLICE;
    loop {
        let beside = budget.less_memory(search.arena.diagrams.bytes());
        let spent = search.arena.diagrams.steps() - began;
        let share = match oracle.stage {
            Stage::Failures => 4 * slice,
            _ if oracle.is_exact => slice,
            _ => slice / 2,
        };
        (oracle.monitors.diagrams).set_budget(&beside.with_work(share));
        search.arena.diagrams.set_budget(budget);
        if let Some(Some(winner)) = budget.unless_spent(oracle.advance(&mut search.arena))?
            && let Some(game) = oracle.game
        {
            let proof = Proof::FixedPoint(Box::new((oracle.monitors, game)));
            return Ok(Win::new(winner, proof));
        }
        let beside = budget.less_memory(oracle.monitors.diagrams.bytes());
        search.arena.diagrams.set_budget(&beside);
        if spent >= symmetry_at && std::mem::take(&mut may_use_symmetry) {
            symmetry::find(problem, &oracle.monitors, &mut search.arena)?;
            // The states so far would all have to be finished, mirror images included.
            if !search.arena.symmetries.is_empty() {
                search = Search::new(search.arena);
            }
        }
        (search.arena.diagrams).set_budget(&beside.with_work(2 * slice));
        if let Some(winner) = budget.unless_spent(search.run())? {
            return Ok(Win::new(winner, Proof::Search(Box::new(search))));
        }
        slice += slice / 2;
    }
}

/// The board on a copy of the monitors' diagrams. A state is the set of the worlds that are ruled out.
pub(super) fn arena(monitors: &Monitors) -> Limited<Arena> {
    let (mut diagrams, sets) = (monitors.diagrams.clone(), monitors.sets);
    Ok(Arena {
        dynamics: Dynamics::Worlds(super::arena::Worlds {
            refused: diagrams.exists(!monitors.accepting, sets.hidden)?,
            relation: monitors.relation,
            pruned: diagrams.exists(monitors.relation, sets.hidden)?,
            lost: Bdd::FALSE,
            present: sets.present,
            to_present: monitors.to_present.clone(),
            to_next: monitors.to_next.clone(),
            accepting: monitors.accepting,
        }),
        deadlines: diagrams.var_set(monitors.deadlines())?,
        symmetries: Vec::new(),
        initial: !monitors.initial,
        first_mover: monitors.first_mover,
        owners: monitors.owners.clone(),
        inputs: sets.inputs,
        outputs: sets.outputs,
        hidden: sets.hidden,
        next_state: sets.next,
        diagrams,
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// Only the worlds in which a requirement has failed, which is cheap and refutes illegal moves.
    Failures,
    Everything,
    Done,
}

struct Oracle {
    monitors: Monitors,
    /// Whether the controller can tell the world, so that its win counts too.
    is_exact: bool,
    stage: Stage,
    game: Option<Backward>,
}

impl Oracle {
    /// Tells `arena` of the lost worlds as they become known, and perhaps finds the winner.
    fn advance(&mut self, arena: &mut Arena) -> Limited<Option<Player>> {
        while self.stage != Stage::Done {
            let monitors = &mut self.monitors;
            let game = match (&mut self.game, self.stage) {
                (Some(game), _) => game,
                (None, stage) => {
                    let region = match stage {
                        Stage::Failures => failures(monitors)?,
                        _ => backward::enclosure(monitors)?,
                    };
                    if stage == Stage::Everything && !self.is_exact {
                        self.is_exact = backward::is_in_plain_sight(monitors, region)?;
                    }
                    let keeps_layers = self.is_exact && stage == Stage::Everything;
                    self.game
                        .insert(Backward::new(monitors, region, keeps_layers)?)
                }
            };
            if self.stage == Stage::Everything {
                let winner = game.solve(monitors)?;
                if winner == Player::Environment || self.is_exact {
                    return Ok(Some(winner));
                }
            }
            game.complete(monitors)?;
            arena.avoid(&monitors.diagrams, game.unwon())?;
            self.game = None;
            monitors.collect_garbage([]);
            self.stage = match self.stage {
                Stage::Failures => Stage::Everything,
                _ => Stage::Done,
            };
        }
        Ok(None)
    }
}

/// The worlds in which a requirement has failed, or a deadline has passed.
fn failures(monitors: &mut Monitors) -> Limited<Bdd> {
    let d = &mut monitors.diagrams;
    let mut intact = Vec::new();
    for monitor in &monitors.tree {
        if let Some(failed) = monitor.failed.filter(|_| monitor.is_wanted) {
            intact.push(!d.variable(failed + 1)?);
        }
        for register in monitor
            .registers
            .iter()
            .filter(|r| !monitor.is_wanted && r.bits.len() > 1)
        {
            let idle = d.cube(
                register
                    .bits
                    .iter()
                    .map(|&bit| (bit, false))
                    .chain([(STARTED, true)]),
            )?;
            if d.implies(idle, !register.at_least[0])? {
                intact.push(!d.cube(register.bits.iter().map(|&bit| (bit + 1, false)))?);
            }
        }
    }
    let intact = d.and_all(Bdd::TRUE, &intact)?;
    let started = d.variable(STARTED + 1)?;
    d.and(started, !intact)
}
