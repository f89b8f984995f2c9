//! Controllers that stop as early as possible: the game with a bound on the number of steps.

use rustc_hash::FxHashMap;

use super::arena::Arena;
use super::extract;
use super::guide::Guide;
use crate::bdd::{self, Bdd, Limited};
use crate::budget::{Budget, Exhausted};
use crate::machine::Player;
use crate::strategy::{Steps, Winning};

/// The work that may go into finding a controller with fewer steps.
const WORK: u64 = 2_000_000;

/// The strategy `found`, or a controller with fewer steps if `effort` finds one.
pub(super) fn improve(
    arena: &mut Arena,
    found: Winning,
    effort: Steps,
    budget: &Budget,
) -> Limited<Winning> {
    let is_too_long = |&steps: &usize| !matches!(effort, Steps::FewIfOver(most) if steps <= most);
    let Some(steps) = found.steps.filter(is_too_long) else {
        return Ok(found);
    };
    let mut shortest = Shortest::default();
    arena.diagrams.set_budget(&match effort {
        Steps::Fewest => budget.clone(),
        _ => budget.with_work(WORK),
    });
    let mut steps_is_minimal = true;
    for bound in 1..steps {
        match shortest.wins_within(arena, arena.initial, bound) {
            Ok(false) => continue,
            Ok(true) => {}
            Err(Exhausted::Time) if effort != Steps::Fewest => return Err(Exhausted::Time),
            Err(_) => steps_is_minimal = false,
        }
        break;
    }
    if shortest.steps_from(arena.initial) >= steps {
        return Ok(Winning {
            steps_is_minimal,
            ..found
        });
    }
    arena.diagrams.set_budget(budget);
    Ok(
        match extract::strategy(arena, Player::Controller, |state| {
            shortest.successors(state)
        }) {
            Ok(shorter) => Winning {
                steps_is_minimal,
                ..shorter
            },
            Err(Exhausted::Time) if effort != Steps::Fewest => return Err(Exhausted::Time),
            Err(_) => Winning {
                steps_is_minimal: false,
                ..found
            },
        },
    )
}

/// What is known about the steps that a state needs.
#[derive(Default)]
struct Bounds {
    too_few: usize,
    /// The fewest steps found to be enough, and the successors that this relies on.
    enough: Option<(usize, Vec<Bdd>)>,
}

#[derive(Default)]
struct Shortest {
    guide: Guide,
    bounds: FxHashMap<Bdd, Bounds>,
}

impl Shortest {
    /// Whether the controller can always stop within `steps` steps from `state`.
    fn wins_within(&mut self, arena: &mut Arena, state: Bdd, steps: usize) -> Limited<bool> {
        let known = self.bounds.entry(state).or_default();
        if steps <= known.too_few {
            return Ok(false);
        } else if known
            .enough
            .as_ref()
            .is_some_and(|(enough, _)| *enough <= steps)
        {
            return Ok(true);
        }
        let win = bdd::with_stack(arena.owners.len(), || self.find_win(arena, state, steps))?;
        let needs = |successor: &Bdd| self.steps_from(*successor);
        let win = win.map(|mut successors| {
            successors.sort_by_key(needs);
            (1 + successors.last().map_or(0, needs), successors)
        });
        let known = self.bounds.entry(state).or_default();
        match win {
            // A state met again further down may have been given a shorter win meanwhile.
            Some(win) => {
                known.enough = known
                    .enough
                    .take()
                    .filter(|old| old.0 <= win.0)
                    .or(Some(win))
            }
            None => known.too_few = steps,
        }
        Ok(known.too_few < steps)
    }

    fn find_win(
        &mut self,
        arena: &mut Arena,
        state: Bdd,
        steps: usize,
    ) -> Limited<Option<Vec<Bdd>>> {
        let mut won = arena.stopping_moves(state)?;
        let mut successors = Vec::new();
        if arena.can_force(Player::Controller, won)? {
            return Ok(Some(successors));
        } else if steps == 1 {
            return Ok(None);
        }
        let transition = arena.transition(state)?;
        let (idle, redundant) = (
            arena.moves_no_easier(transition, state)?,
            arena.redundant_moves(state)?,
        );
        let mut lost = arena.diagrams.or(idle, redundant)?;
        let mut opening = None;
        while !arena.can_force(Player::Controller, won)? {
            lost = arena.diagrams.and(lost, !won)?;
            let Some(successor) =
                self.guide
                    .successor(arena, transition, won, lost, &mut opening)?
            else {
                return Ok(None);
            };
            if self.wins_within(arena, successor, steps - 1)? {
                let moves = arena.moves_no_harder(transition, successor)?;
                won = arena.diagrams.or(won, moves)?;
                successors.push(successor);
            } else {
                let moves = arena.moves_no_easier(transition, successor)?;
                lost = arena.diagrams.or(lost, moves)?;
            }
        }
        Ok(Some(successors))
    }

    /// The fewest steps found to be enough from `state`; `usize::MAX` if it is not known to be won.
    fn steps_from(&self, state: Bdd) -> usize {
        self.win_from(state).map_or(usize::MAX, |win| win.0)
    }

    fn successors(&self, state: Bdd) -> Vec<Bdd> {
        self.win_from(state).map_or(Vec::new(), |win| win.1.clone())
    }

    fn win_from(&self, state: Bdd) -> Option<&(usize, Vec<Bdd>)> {
        self.bounds.get(&state)?.enough.as_ref()
    }
}
