//! The game on a board, phase by phase.
//!
//! A phase is a set of flags, such as "a guarantee is broken". Flags are never cleared, so later
//! phases are solved first, and within a phase a step that sets a flag is simply a win or a loss.

use rustc_hash::FxHashMap;

use super::board::{Board, COUNTER_VARS};
use super::condition::Condition;
use super::zielonka::{Arena, Game, Rules, Solved};
use crate::bdd::{Bdd, Diagrams, Limited, Substitution};
use crate::budget::Budget;
use crate::infinite::goal::Goal;
use crate::infinite::turns::Turns;
use crate::machine::Player;

/// Bit `n` is the board's flag `n`.
pub(super) type Phase = usize;

pub(super) struct Phases {
    /// For each phase the one that stands for it, in which the flags that do not matter are set.
    pub(super) normal: Vec<Phase>,
    pub(super) solved: FxHashMap<Phase, Solved>,
    /// The phases that wait for later ones, with the steps that lead to each of those.
    waiting: Vec<(Phase, Vec<(Phase, Bdd)>)>,
    /// The game of the last waiting phase.
    game: Option<Game>,
    /// For that phase, in the present order of the variables.
    setting: Option<(Turns, Substitution)>,
    pub(super) logic: Diagrams,
    planned: Option<Player>,
}

impl Phases {
    /// With the strategy of the `planned` player, if any.
    pub(super) fn new(
        board: &mut Board,
        planned: Option<Player>,
        budget: &Budget,
    ) -> Limited<Phases> {
        let phases = 0..1 << board.flags.len();
        let settled = phases.clone().map(|phase| with_moot_flags(board, phase));
        let settled = settled.collect::<Limited<Vec<Phase>>>()?;
        // A flag that is moot stays so, in whatever order the others are set.
        let widened = |phase: Phase| {
            let earlier = phases.clone().filter(|earlier| earlier & !phase == 0);
            earlier.fold(phase, |all, earlier| all | settled[earlier])
        };
        let normal = |phase| (0..board.flags.len()).fold(phase, |phase, _| widened(phase));
        Ok(Phases {
            normal: phases.clone().map(normal).collect(),
            solved: FxHashMap::default(),
            waiting: Vec::new(),
            game: None,
            setting: None,
            logic: Diagrams::new(budget),
            planned,
        })
    }

    /// Every diagram that it holds, which the caller may replace by an equal one.
    pub(super) fn diagrams(&mut self) -> impl Iterator<Item = &mut Bdd> {
        self.setting = None;
        let solved = self.solved.values_mut();
        let solved = solved.flat_map(|(wins, plan)| plan.diagrams().chain([wins]));
        let ways = self.waiting.iter_mut().flat_map(|entry| &mut entry.1);
        (solved.chain(ways.map(|way| &mut way.1)))
            .chain(self.game.iter_mut().flat_map(Game::diagrams))
    }

    /// Does a little more, and gives the winner once that is known.
    pub(super) fn advance(&mut self, goal: &Goal, board: &mut Board) -> Limited<Option<Player>> {
        let second = goal.first_mover.opponent();
        if let Some(&(wins, _)) = self.solved.get(&self.normal[0]) {
            let second_wins = board.diagrams.eval(wins, |_| false);
            return Ok(Some(if second_wins {
                second
            } else {
                goal.first_mover
            }));
        }
        let ways = self
            .waiting
            .last()
            .map(|entry| entry.1.iter().map(|way| way.0));
        let later = ways.map_or(Some(self.normal[0]), |mut ways| {
            let own = self.waiting[self.waiting.len() - 1].0;
            ways.find(|&to| to != own && !self.solved.contains_key(&to))
        });
        if let Some(phase) = later {
            let ways = self.ways_on(board, phase)?;
            self.waiting.push((phase, ways));
            return Ok(None);
        }
        let (phase, ways) = &self.waiting[self.waiting.len() - 1];
        let (turns, next) = match &mut self.setting {
            Some(setting) => setting,
            none => none.insert((turns(goal, board)?, next_values(board, *phase)?)),
        };
        let condition = match self.game {
            None => Some(condition(board, *phase, true)?),
            Some(_) => None,
        };
        let mut rules = Rules {
            diagrams: &mut board.diagrams,
            logic: &mut self.logic,
            turns: *turns,
            next,
            planned: self.planned.map(|player| player == second),
        };
        if let Some(condition) = condition {
            let mut arena = Arena {
                region: Bdd::TRUE,
                allowed: Bdd::TRUE,
                gain: Bdd::FALSE,
                gains: Bdd::FALSE,
            };
            for (to, steps) in ways.iter().filter(|way| way.0 != *phase) {
                rules.add_gains(&mut arena, self.solved[to].0, *steps)?;
            }
            arena.allowed = ways
                .iter()
                .find(|way| way.0 == *phase)
                .map_or(Bdd::FALSE, |way| way.1);
            let mut colours = Vec::new();
            let wanted = condition.on_colours(rules.logic, &mut colours)?;
            let wanted = wanted.negated_if(second == Player::Environment);
            self.game = Some(Game::new(arena, wanted, colours, *phase == self.normal[0]));
        } else if let Some(game) = &mut self.game
            && let Some(solved) = game.advance(&mut rules)?
        {
            self.solved.insert(*phase, solved);
            self.waiting.pop();
            (self.game, self.setting) = (None, None);
        }
        Ok(None)
    }

    /// The phases that can follow `phase`, itself included, with the steps that lead to each.
    fn ways_on(&self, board: &mut Board, phase: Phase) -> Limited<Vec<(Phase, Bdd)>> {
        let (now, mut ways) = (flags(board, phase, true)?, vec![(phase, Bdd::TRUE)]);
        for (flag, (_, event)) in board.flags.clone().into_iter().enumerate() {
            let event = board.diagrams.restrict(board.function(event), now)?;
            let mut finer: Vec<(Phase, Bdd)> = Vec::new();
            for (to, steps) in ways {
                let event = if to >> flag & 1 == 1 {
                    Bdd::FALSE
                } else {
                    event
                };
                for (to, case) in [(self.normal[to | 1 << flag], event), (to, !event)] {
                    let steps = board.diagrams.and(steps, case)?;
                    match finer.iter_mut().find(|way| way.0 == to) {
                        Some(way) => way.1 = board.diagrams.or(way.1, steps)?,
                        None => finer.extend((steps != Bdd::FALSE).then_some((to, steps))),
                    }
                }
            }
            ways = finer;
        }
        Ok(ways)
    }
}

pub(super) fn turns(goal: &Goal, board: &mut Board) -> Limited<Turns> {
    let counters = (0..COUNTER_VARS).map(|_| None);
    let setters: Vec<_> = counters
        .chain(board.atoms.iter().map(|&a| goal.setter(a)))
        .collect();
    Turns::new(&mut board.diagrams, goal.first_mover, &setters)
}

/// The flags of `phase` are set, and if `exactly`, the others are not.
fn flags(board: &mut Board, phase: Phase, exactly: bool) -> Limited<Bdd> {
    let flags = board.flags.iter().zip(0..);
    let values = flags.map(|(flag, at)| (board.var(flag.0), phase >> at & 1 == 1));
    let values: Vec<_> = values.filter(|value| exactly || value.1).collect();
    board.diagrams.cube(values)
}

fn condition(board: &mut Board, phase: Phase, exactly: bool) -> Limited<Condition<Bdd>> {
    let now = flags(board, phase, exactly)?;
    let condition = board
        .condition
        .map(&mut |predicate| Ok(board.function(predicate)))?;
    let condition = condition.map(&mut |predicate| board.diagrams.restrict(predicate, now))?;
    condition.simplified(&mut board.diagrams)
}

fn next_values(board: &mut Board, phase: Phase) -> Limited<Substitution> {
    let (now, mut pairs) = (flags(board, phase, true)?, Vec::new());
    for (latch, next) in board.latches.clone() {
        pairs.push((
            board.var(latch),
            board.diagrams.restrict(board.function(next), now)?,
        ));
    }
    Ok(board.diagrams.substitution(pairs))
}

/// `phase`, with every flag set on which nothing depends any more.
fn with_moot_flags(board: &mut Board, phase: Phase) -> Limited<Phase> {
    let mut pending = condition(board, phase, false)?.predicates();
    let mut seen = vec![false; board.atoms.len()];
    let nexts = board
        .flags
        .iter()
        .enumerate()
        .filter(|flag| phase >> flag.0 & 1 == 0);
    let nexts: FxHashMap<_, _> = nexts
        .map(|flag| flag.1)
        .chain(&board.latches)
        .copied()
        .collect();
    while let Some(function) = pending.pop() {
        for var in board.diagrams.support(function) {
            let at = (var - COUNTER_VARS) as usize;
            if !std::mem::replace(&mut seen[at], true) {
                pending.extend(
                    nexts
                        .get(&board.atoms[at])
                        .map(|&next| board.function(next)),
                );
            }
        }
    }
    let is_moot = |&at: &usize| !seen[(board.var(board.flags[at].0) - COUNTER_VARS) as usize];
    Ok((0..board.flags.len())
        .filter(is_moot)
        .fold(phase, |all, at| all | 1 << at))
}
