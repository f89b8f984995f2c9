//! Chooses the loser's moves so that a play shows why the verdict holds.

use ltlf_problem::Problem;
use rustc_hash::FxHashSet;

use super::board::{Board, Position};
use super::{MOST_WORLDS, Play};
use crate::bdd::{Bdd, Limited};
use crate::belief::{Breach, Tableau, Values, value_of};
use crate::{Budget, Machine, Player, Target};

/// Every step keeps histories as long as the play so far, so a play cannot be very long.
const LONGEST_PLAY: usize = 256;
/// A losing controller that neither goes in circles nor breaks anything gives up after this.
const LONGEST_TRY: usize = 12;
/// How many moves a losing controller weighs in a step, and how many worlds it looks at to do so.
const MOVES_WEIGHED: usize = 24;
const WORLDS_WEIGHED: usize = 256;

/// Leaves in `play` the controller's longest play, or its best try against a counter-strategy.
/// If the budget ends first, `play` has the steps up to there.
pub(crate) fn telling_play(
    problem: &Problem,
    strategy: &Machine,
    budget: &Budget,
    play: &mut Option<Play>,
) -> Limited<()> {
    Tableau::with_stack(problem, || {
        let mut board = Board::new(problem, strategy, budget)?;
        let mut position = board.start(MOST_WORLDS)?;
        let play = play.insert(board.begin_play(&position)?);
        let steps_left = strategy.steps_left().unwrap_or_default();
        let mut visited = FxHashSet::from_iter([position.id]);
        loop {
            let chosen = match strategy.player {
                Player::Controller => board.stalling_move(&position, &steps_left)?,
                Player::Environment => board.best_try(&position, &visited)?,
            };
            let Some(next) = board.play(&position, &chosen)? else {
                return Ok(());
            };
            board.record(play, &next)?;
            let (broken, _) = next.situation.worlds.shortfall();
            let enough = match strategy.player {
                Player::Controller => play.steps.len() == LONGEST_PLAY,
                Player::Environment => broken > 0 || play.steps.len() == LONGEST_TRY,
            };
            if enough || !visited.insert(next.id) {
                return Ok(());
            }
            position = next;
        }
    })
}

/// Lets a `controller` for a weaker problem play until it stops, against the `counter_strategy` of
/// `problem`. Gives the inputs and outputs of each step, and what is then broken.
pub(crate) fn duel(
    problem: &Problem,
    controller: &Machine,
    counter_strategy: &Machine,
    budget: &Budget,
) -> Limited<Option<(Vec<Values>, Breach)>> {
    Tableau::with_stack(problem, || {
        let mut board = Board::new(problem, counter_strategy, budget)?;
        let mut position = board.start(0)?;
        let (mut state, mut steps) = (Target::State(0), Vec::new());
        while let Target::State(at) = state {
            let answer_to =
                |seen: &Values| controller.react(at, |s| value_of(seen, s) == Some(true));
            let opening = board.opening(&position).unwrap_or_default();
            match board.play(&position, &answer_to(&opening).set)? {
                Some(next) if steps.len() < LONGEST_PLAY => position = next,
                _ => return Ok(None),
            }
            state = answer_to(&position.observed).to;
            steps.push(position.observed.clone());
        }
        let breach = board.tracker.breach(&position.situation)?;
        Ok(breach.map(|breach| (steps, breach)))
    })
}

impl Board<'_> {
    /// The inputs that keep the controller busy longest; if possible, within the assumptions.
    fn stalling_move(&mut self, from: &Position, steps_left: &[usize]) -> Limited<Values> {
        let delay = |to| match to {
            Target::Stop => 0,
            Target::State(state) => steps_left[self.strategy.states[state]],
        };
        let mut answers = Vec::new();
        for answer in self.answers(from)? {
            answers.push((delay(answer.to), answer));
        }
        let longest = answers.iter().map(|&(delay, _)| delay).max();
        answers.retain(|&(delay, _)| Some(delay) == longest);

        let tableau = &mut self.tracker.tableau;
        let mut best = (usize::MAX, Bdd::TRUE);
        for (_, answer) in answers {
            let unfolding = tableau.unfolding_under(answer.set)?;
            let assumed = (tableau.diagrams).compose(from.situation.assumed, &unfolding)?;
            let wishes = [
                tableau.if_ending(assumed),
                tableau.unrefuted(assumed)?,
                Bdd::TRUE,
            ];
            for (rank, wish) in wishes.into_iter().enumerate().take(best.0) {
                let wish = tableau.some_hidden(wish)?;
                let inputs = tableau.diagrams.and(answer.when, wish)?;
                if inputs != Bdd::FALSE {
                    best = (rank, inputs);
                    break;
                }
            }
            if best.0 == 0 {
                break;
            }
        }
        Ok(tableau.pick(best.1).unwrap_or_default())
    }

    /// The outputs that leave the least undone, and among those, that lead somewhere new.
    fn best_try(&mut self, from: &Position, visited: &FxHashSet<u64>) -> Limited<Values> {
        let careful = self.careful_steps(from)?;
        let mut sample = from.clone();
        sample.situation.worlds.keep_at_most(WORLDS_WEIGHED);
        let mut weighed = Vec::new();
        for chosen in self.choices(from, careful, MOVES_WEIGHED)?.moves {
            if let Some(next) = self.play(&sample, &chosen)? {
                let is_futile = visited.contains(&next.id);
                // A move that visibly tries says more than sitting still to no effect.
                let is_idle = is_futile && chosen.iter().all(|&(_, value)| !value);
                let (broken, unmet) = next.situation.worlds.shortfall();
                weighed.push(((broken, is_idle, unmet, is_futile), chosen));
            }
        }
        let best = weighed.into_iter().min_by_key(|&(cost, _)| cost);
        Ok(best.map(|(_, chosen)| chosen).unwrap_or_default())
    }

    /// The steps that the counter-strategy admits and that break few requirements on the spot.
    fn careful_steps(&mut self, from: &Position) -> Limited<Bdd> {
        let answers = self.answers(from)?;
        let tableau = &mut self.tracker.tableau;
        let mut careful = Bdd::FALSE;
        for answer in answers {
            let steps = tableau.diagrams.and(answer.when, answer.set)?;
            careful = tableau.diagrams.or(careful, steps)?;
        }
        let mut possible = None;
        for demand in from.situation.worlds.demands() {
            let mut breaking = !tableau.unrefuted(demand)?;
            if tableau.some_hidden(breaking)? != breaking {
                let possible = match possible {
                    Some(possible) => possible,
                    None => {
                        let assumed = tableau.unfold(from.situation.assumed)?;
                        *possible.insert(tableau.unrefuted(assumed)?)
                    }
                };
                breaking = tableau.diagrams.and(breaking, possible)?;
            }
            let risky = tableau.some_hidden(breaking)?;
            let safe = tableau.diagrams.and(careful, !risky)?;
            if safe != Bdd::FALSE {
                careful = safe;
            }
        }
        Ok(careful)
    }
}
