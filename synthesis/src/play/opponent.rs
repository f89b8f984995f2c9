//! The winner's strategy as someone to play against.

use ltlf_problem::{Problem, Role, SignalId, Traces};
use rustc_hash::FxHashSet;

use super::board::{Board, Position};
use super::lasso::{close_loop, honest_lasso};
use super::longest::{HonestPlay, longest_play};
use super::record::{self, most_worlds};
use super::runner::{Memory, Runner};
use super::{Options, Play, Step, Successor, Successors};
use crate::bdd::{Bdd, Limited};
use crate::belief::knowledge::combinations;
use crate::belief::tableau::Tableau;
use crate::belief::{Coding, Notation, Possible, Reading, Values};
use crate::budget::{Budget, Exhausted};
use crate::machine::Player;
use crate::strategy::Strategy;

const MOST_LEGAL_MOVES: usize = 64;

/// A problem with its winner's strategy, in any form. The caller makes the loser's moves.
#[derive(Clone, Copy)]
pub struct Opponent<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) strategy: Runner<'a>,
}

impl<'a> Opponent<'a> {
    /// The player of `strategy`, which must win `problem`.
    pub fn new(problem: &'a Problem, strategy: &'a Strategy) -> Opponent<'a> {
        let strategy = strategy.into();
        Opponent { problem, strategy }
    }

    /// Runs `work` on a board of its own.
    pub(super) fn on_board<T>(
        self,
        budget: &Budget,
        work: impl FnOnce(&mut Board<'a>) -> Limited<T>,
    ) -> Limited<T> {
        Tableau::with_stack(self.problem, || {
            work(&mut Board::new(self.problem, self.strategy, budget)?)
        })
    }

    /// The play in which the loser makes `moves`, as far as they fit. See [`replay`](super::replay).
    pub fn replay(self, moves: &[Values], budget: &Budget) -> Result<Play, Exhausted> {
        let mut play = None;
        self.replay_into(moves, budget, &mut play)?;
        play.ok_or(Exhausted::Work)
    }

    /// The same. If the budget ends first, `play` has the steps up to there.
    pub(crate) fn replay_into(
        self,
        moves: &[Values],
        budget: &Budget,
        play: &mut Option<Play>,
    ) -> Limited<()> {
        self.on_board(budget, |board| {
            let mut at = board.start(most_worlds(self.problem.traces))?;
            let winner = self.strategy.player();
            let play = play.insert(record::begin(
                &mut board.tracker,
                winner,
                &at.situation,
                at.id,
            )?);
            play.opening = board.opening(&at.memory);
            for chosen in moves {
                let Some(next) = board.play(&at, chosen)? else {
                    break;
                };
                at = next;
                play.steps.push(step_to(board, &play.notation, &at)?);
                play.over = at.memory == Memory::Stopped;
                play.opening = board.opening(&at.memory);
            }
            close_loop(self.problem, play, budget)
        })
    }

    /// Up to `limit` of the belief states that the loser can reach with one move after `moves`.
    ///
    /// There are none if `moves` do not all fit, or end the play.
    pub fn successors(
        self,
        moves: &[Values],
        limit: usize,
        budget: &Budget,
    ) -> Result<Successors, Exhausted> {
        let notation = Notation::of(self.problem, budget)?;
        self.on_board(budget, |board| {
            let mut found = Successors {
                notation: notation.clone(),
                ..Successors::default()
            };
            let Some(at) = board.after(moves, most_worlds(self.problem.traces))? else {
                return Ok(found);
            };
            let legal = board.keeping(&at.memory, board.promised(&at))?;
            let mut seen = FxHashSet::default();
            for allowed in [legal, !legal] {
                let choices = board.choices(&at, allowed, limit - found.moves.len())?;
                found.more |= choices.more;
                for when in choices.moves {
                    if is_in_range(&notation, &when)
                        && let Some(next) = board.play(&at, &when)?
                        && seen.insert(next.id)
                    {
                        let step = step_to(board, &notation, &next)?;
                        let over = next.memory == Memory::Stopped;
                        found.moves.push(Successor { when, step, over });
                    }
                }
            }
            Ok(found)
        })
    }

    /// What the loser may do after `moves` without breaking a promise, and what `draft` would break.
    /// Once a promise is broken, no move is legal.
    pub fn options(
        self,
        moves: &[Values],
        draft: &Values,
        budget: &Budget,
    ) -> Result<Options, Exhausted> {
        let notation = Notation::of(self.problem, budget)?;
        let role = match self.strategy.player() {
            Player::Controller => Role::Input,
            Player::Environment => Role::Output,
        };
        self.on_board(budget, |board| {
            let mut options = Options {
                notation: notation.clone(),
                ..Options::default()
            };
            let Some(at) = board.after(moves, 0)? else {
                return Ok(options);
            };
            let legal = board.keeping(&at.memory, board.promised(&at))?;
            let tableau = &mut board.tracker.tableau;
            options.legal = tableau.first_valuations(legal, &board.losers, MOST_LEGAL_MOVES + 1)?;
            options.more = options.legal.len() > MOST_LEGAL_MOVES;
            options.legal.truncate(MOST_LEGAL_MOVES);
            for (quantity, own) in notation.with_role(role) {
                let readings = combinations(tableau, legal, &[own])?.map(|all| all.concat());
                options.usable.push(Possible { quantity, readings });
            }
            if let Some(next) = board.play(&at, draft)? {
                options.broken = board.tracker.broken_promises(&next.situation)?;
            }
            Ok(options)
        })
    }

    /// A telling play of the controller against an environment that keeps its promises, and whose
    /// hidden signals start with the values of `secret`.
    ///
    /// `None` if the assumptions rule that out, or if the strategy is the environment's: that
    /// commits to no secret.
    pub fn with_secret(self, secret: &Values, budget: &Budget) -> Result<Option<Play>, Exhausted> {
        let is_hidden = |id: SignalId| {
            (self.problem.signals.get(id.index())).is_some_and(|s| s.role == Role::Hidden)
        };
        let mut secret = secret.clone();
        secret.sort_unstable();
        secret.dedup();
        if self.strategy.player() == Player::Environment
            || !secret.iter().all(|&(id, _)| is_hidden(id))
            || secret.windows(2).any(|pair| pair[0].0 == pair[1].0)
        {
            return Ok(None);
        }
        let moves = self.on_board(budget, |board| {
            let start = board.start(0)?;
            let first = board.tracker.tableau.cube(&secret)?;
            let step = board.step_against(&start.memory, start.situation.assumed)?;
            let step = board.tracker.tableau.diagrams.and(step, first)?;
            match board.tracker.tableau.is_viable(step)? {
                true => Ok(Some(honest_moves(board, &secret)?.moves)),
                false => Ok(None),
            }
        })?;
        moves.map(|moves| self.replay(&moves, budget)).transpose()
    }

    /// The environment's moves in a telling play against the controller.
    pub(crate) fn honest_moves(self, budget: &Budget) -> Limited<HonestPlay> {
        self.on_board(budget, |board| honest_moves(board, &Vec::new()))
    }

    /// Whether a finite play against the controller is found in which the assumptions hold.
    pub(crate) fn has_honest_play(self, budget: &Budget) -> Limited<bool> {
        self.on_board(budget, |board| {
            Ok(longest_play(board, Bdd::TRUE, true)?.keeps_promises)
        })
    }
}

fn honest_moves(board: &mut Board, secret: &Values) -> Limited<HonestPlay> {
    match board.tracker.problem.traces {
        Traces::Finite => {
            let first = board.tracker.tableau.cube(secret)?;
            longest_play(board, first, false)
        }
        Traces::Infinite => honest_lasso(board, secret),
    }
}

fn step_to(board: &mut Board, notation: &Notation, to: &Position) -> Limited<Step> {
    record::step(
        &mut board.tracker,
        notation,
        &to.observed,
        &to.situation,
        to.id,
    )
}

/// Whether each declared value that `chosen` sets has a code that stands for something.
fn is_in_range(notation: &Notation, chosen: &Values) -> bool {
    notation.quantities.iter().all(|quantity| {
        !matches!(quantity.coding, Coding::Declared(_))
            || !chosen.iter().any(|&(id, _)| id == quantity.bits[0])
            || matches!(quantity.read_in(chosen), Reading::Value(_))
    })
}
