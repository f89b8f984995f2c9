//! A controller for another problem, playing against the counter-strategy.

use ltlf_problem::{ClauseId, SignalId};

use super::board::{Board, Position};
use super::longest::LONGEST_PLAY;
use super::opponent::Opponent;
use super::runner::{Memory, Runner, completed};
use crate::bdd::{Bdd, Limited};
use crate::belief::promises::fatal_step;
use crate::belief::{Breach, Values};
use crate::budget::Budget;

/// How many steps are tried in search of a guess that is never refuted, and how many from one place.
const GUESSES_TRIED: usize = 400;
const GUESSES_IN_A_STEP: usize = 8;

/// A play of some controller against the counter-strategy.
pub(crate) struct Duel {
    /// The inputs and outputs of each step.
    pub(crate) steps: Vec<Values>,
    /// What is broken once the controller has stopped.
    pub(crate) breach: Option<Breach>,
}

/// A controller's way through the game, with a guess at the hidden signals that it reads.
struct Guess {
    at: Position,
    memory: Memory,
    /// The residual of the assumptions if the guess is right.
    assumed: Bdd,
    /// Where it has been, to tell when it goes in circles.
    visited: Vec<(u64, Memory)>,
}

impl Opponent<'_> {
    /// Lets a `controller` for another problem play until it stops or goes in circles. If it reads
    /// the `unseen` hidden signals, it is given a guess at them that nothing in the play refutes.
    pub(crate) fn duel(
        self,
        controller: Runner,
        unseen: &[SignalId],
        budget: &Budget,
    ) -> Limited<Option<Duel>> {
        self.on_board(budget, |board| {
            let at = board.start(0)?;
            let mut pending = vec![Guess {
                memory: controller.start(),
                assumed: at.situation.assumed,
                visited: Vec::new(),
                at,
            }];
            for _ in 0..GUESSES_TRIED {
                let Some(guess) = pending.pop() else {
                    break;
                };
                let place = (guess.at.id, guess.memory.clone());
                if guess.memory == Memory::Stopped || guess.visited.contains(&place) {
                    return Ok(Some(Duel {
                        steps: guess.at.situation.trace(),
                        breach: board.tracker.breach(&guess.at.situation)?,
                    }));
                } else if guess.visited.len() < LONGEST_PLAY {
                    pending.extend(board.guesses(&guess, controller, unseen)?.into_iter().rev());
                }
            }
            Ok(None)
        })
    }

    /// The position of the step after which `clause` is broken for good, with this hidden `history`.
    pub(crate) fn fatal_step(
        self,
        clause: ClauseId,
        steps: &[Values],
        history: &[Values],
        budget: &Budget,
    ) -> Limited<Option<usize>> {
        let whole = |(seen, unseen): (&Values, &Values)| [&seen[..], unseen].concat();
        let trace: Vec<Values> = steps.iter().zip(history).map(whole).collect();
        self.on_board(budget, |board| {
            fatal_step(&mut board.tracker.tableau, &[clause], &trace)
        })
    }
}

impl Board<'_> {
    /// The ways for `from` to go on by a step.
    fn guesses(
        &mut self,
        from: &Guess,
        controller: Runner,
        unseen: &[SignalId],
    ) -> Limited<Vec<Guess>> {
        let mut guessed = vec![Vec::new()];
        if !unseen.is_empty() {
            let step = self.step_against(&from.at.memory, from.assumed)?;
            let tableau = &mut self.tracker.tableau;
            let possible = tableau.unrefuted(step)?;
            guessed = tableau.first_valuations(possible, unseen, GUESSES_IN_A_STEP)?;
        }
        let mut guesses = Vec::new();
        for values in guessed {
            let answer_to = |seen: &Values| {
                let mut seen = [&seen[..], &values].concat();
                seen.sort_unstable();
                controller.react(&from.memory, &seen)
            };
            let opening = self.opening(&from.at.memory).unwrap_or_default();
            let chosen = completed(&answer_to(&opening).0, &self.losers);
            let Some(at) = self.play(&from.at, &chosen)? else {
                continue;
            };
            let tableau = &mut self.tracker.tableau;
            let fixed = tableau.cube(&[&at.observed[..], &values].concat())?;
            let unfolding = tableau.unfolding_under(fixed)?;
            let step = tableau.diagrams.compose(from.assumed, &unfolding)?;
            if unseen.is_empty() || tableau.is_viable(step)? {
                let been = (from.at.id, from.memory.clone());
                guesses.push(Guess {
                    memory: answer_to(&at.observed).1,
                    assumed: tableau.left_by(step)?,
                    visited: [&from.visited[..], &[been]].concat(),
                    at,
                });
            }
        }
        Ok(guesses)
    }
}
