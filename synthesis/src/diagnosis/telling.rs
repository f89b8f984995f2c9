//! Chooses the play that shows why a verdict holds. Its loser plays as well as a loser can.

use ltlf_problem::{ClauseId, Formula, Problem, Role, SignalId, Traces};

use super::blame::{at_stake, focused};
use super::deadline::extended;
use super::{Approach, Explanation, Failure, Reveal};
use crate::bdd::Limited;
use crate::belief::promises::has_worlds;
use crate::belief::tracker::Tracker;
use crate::belief::{Knowledge, Purpose, Values, purposes};
use crate::budget::Budget;
use crate::machine::Player;
use crate::play::duel::Duel;
use crate::play::{Opponent, Play, Step};
use crate::question::{Oracle, Variant, requirements_of, without};
use crate::solver::Solution;
use crate::strategy::{Steps, Strategy};

/// A play gets the work of this many calls of the solver, since all hovers depend on it.
const SHARES_OF_PLAY: u64 = 16;
const EXTRA_STEPS: [usize; 4] = [1, 2, 4, 12];
/// A better try is worth only so much: for a question, and for all of them.
const WORK_EACH: u64 = 1 << 22;
const WORK_IN_ALL: u64 = 1 << 25;

/// The strategy of `player`, if it wins `problem`.
pub(super) fn strategy_of(
    player: Player,
    problem: &Problem,
    steps: Steps,
    budget: &Budget,
) -> Limited<Option<Strategy>> {
    let solution = Solution::find(problem, budget)?;
    if solution.verdict() != player.into() {
        return Ok(None);
    }
    Ok(Some(solution.into_opponent(steps, budget)?.strategy))
}

/// Puts the telling play in `found`, or as much of it as this round allows. Tells whether it is whole.
pub(super) fn find(oracle: &mut Oracle, opponent: Opponent, found: &mut Explanation) -> bool {
    let is_lost = opponent.strategy.player() == Player::Environment;
    if is_lost && !has_worlds(opponent.problem) {
        return true;
    }
    let mut aside = oracle.aside(WORK_EACH, WORK_IN_ALL);
    let borrowed = is_lost.then(|| borrowed_try(&mut aside, opponent, found));
    let (mut moves, approach) = borrowed.flatten().unzip();
    // A controller that is told a secret asks less than one that has to guess it.
    if let (Some(moves), Some(Approach::Guesses(_))) = (&mut moves, &approach)
        && opponent.problem.traces == Traces::Finite
        && let Some(Some(longer)) =
            aside.attempt(1, |budget| opponent.with_inquiries(moves, budget))
    {
        *moves = longer;
    }
    let mut play = None;
    let played = oracle.attempt(SHARES_OF_PLAY, |budget| {
        let moves = match moves {
            Some(moves) => moves,
            None if is_lost => opponent.careful_moves(budget)?,
            None => opponent.honest_moves(budget)?.moves,
        };
        opponent.replay_into(&moves, budget, &mut play)
    });
    if let Some(mut play) = play {
        if is_lost && opponent.problem.traces == Traces::Finite {
            end_at_setback(&mut play, found.core());
            if played.is_some() && approach == Some(Approach::TakesLonger) {
                play = with_gamble(oracle, opponent, &play).unwrap_or(play);
            }
        }
        let before = found.play.as_ref().map_or(0, |play| play.steps.len());
        if played.is_some() || play.steps.len() >= before {
            let is_late = played.is_some() && approach == Some(Approach::TakesLonger);
            found.overtime = is_late
                .then(|| overtime(&mut aside, opponent.problem, found.core(), &play))
                .flatten();
            (found.play, found.approach) = (Some(play), approach);
        }
    }
    played.is_some()
}

/// The moves of a controller that wins the nearest problem.
fn borrowed_try(
    oracle: &mut Oracle,
    opponent: Opponent,
    found: &Explanation,
) -> Option<(Vec<Values>, Approach)> {
    let (problem, core) = (opponent.problem, found.core());
    let stakes = at_stake(problem, core);
    let focused = focused(problem, core);
    let purposes = purposes(problem);
    let mut settings = vec![problem, &focused];
    settings.dedup();
    let mut borrow = |nearest: &Problem, steps: Steps, unseen: &[SignalId]| {
        let solve = |budget: &Budget| strategy_of(Player::Controller, nearest, steps, budget);
        let controller = oracle.attempt(2, solve)??;
        let duel = |budget: &Budget| opponent.duel((&controller).into(), unseen, budget);
        let is_output =
            |&(id, _): &(SignalId, bool)| problem.signals[id.index()].role == Role::Output;
        let outputs = |step: Values| step.into_iter().filter(is_output).collect();
        let Duel { steps, breach } = oracle.attempt(1, duel)??;
        // A try that also fails in another conflict would tell two stories at once.
        let broken = breach.map_or(Vec::new(), |breach| breach.broken);
        let is_beside = |id: &ClauseId| {
            nearest.clauses[id.index()].formula != Formula::TRUE
                && focused.clauses[id.index()].formula == Formula::TRUE
                && purposes[id.index()] == Some(Purpose::Danger)
        };
        (!broken.iter().any(is_beside)).then_some(())?;
        Some(steps.into_iter().map(outputs).collect::<Vec<Values>>())
    };
    for setting in settings {
        for extra in EXTRA_STEPS {
            // With a single step to spare, no controller can dawdle.
            let steps = if extra == 1 { Steps::ANY } else { Steps::Few };
            if let Some(moves) =
                extended(setting, &stakes, extra).and_then(|p| borrow(&p, steps, &[]))
            {
                return Some((moves, Approach::TakesLonger));
            }
        }
        let unseen = match (&found.reveal, &found.conflict.as_ref()?.failure) {
            (Reveal::Helps(signals), _) => &signals.members[..],
            (_, Some(Failure::LacksInformation(signals))) => signals,
            _ => &[],
        };
        // A step for each hidden signal, and one to answer, is no dawdling.
        let brisk = Steps::FewIfOver(problem.signals_with(Role::Hidden).count() + 1);
        if !unseen.is_empty()
            && let Some(moves) = borrow(
                &Variant::of(setting).casting(unseen, Role::Input),
                brisk,
                unseen,
            )
        {
            return Some((moves, Approach::Guesses(unseen.to_vec())));
        }
        // On finite traces, a controller that gives up its only goal would just stop.
        if let [.., last] = stakes[..]
            && (problem.traces == Traces::Infinite && core.len() > 1)
        {
            let others = without(&requirements_of(setting), &[last]);
            if let Some(moves) = borrow(&Variant::of(setting).requiring(&others), Steps::Few, &[]) {
                return Some((moves, Approach::GivesUp(last)));
            }
        }
    }
    None
}

/// `play` with a last move that may win in some worlds, if its own is lost in all. A controller
/// that counts on more time goes on probing when it ought to guess.
fn with_gamble(oracle: &Oracle, opponent: Opponent, play: &Play) -> Option<Play> {
    opponent.problem.signals_with(Role::Hidden).next()?;
    let belief = &play.steps.last()?.belief;
    let lost = belief.tallies.iter().find(|t| t.broken == belief.count)?;
    let gamble = |budget: &Budget| {
        let mut moves = play.moves();
        moves.pop();
        let Some(last) = opponent.gamble(&moves, budget)? else {
            return Ok(None);
        };
        moves.push(last);
        opponent.replay(&moves, budget).map(Some)
    };
    let bolder = oracle.aside(WORK_EACH, WORK_EACH).attempt(1, gamble)??;
    let last = bolder.steps.last()?;
    let mut broken = last.belief.tallies.iter().filter(|tally| tally.broken > 0);
    (last.broken.is_empty() && broken.all(|tally| tally.clause == lost.clause)).then_some(bolder)
}

/// See [`Explanation::overtime`].
fn overtime(
    oracle: &mut Oracle,
    problem: &Problem,
    core: &[ClauseId],
    play: &Play,
) -> Option<Knowledge> {
    (problem.traces == Traces::Finite).then_some(())?;
    problem.signals_with(Role::Hidden).next()?;
    let longer = &extended(&focused(problem, core), &at_stake(problem, core), 1)?;
    oracle.attempt(1, |budget| {
        let trace = play.steps.iter().map(Step::observed);
        Tracker::ask_after(longer, trace, budget, |tracker, at| {
            tracker.if_won_by_waiting(at, &play.notation)
        })
    })?
}

/// Drops the steps after the first that breaks a requirement for good, one of `core` if any does.
fn end_at_setback(play: &mut Play, core: &[ClauseId]) {
    let first = |counts: &dyn Fn(ClauseId) -> bool| {
        play.steps.iter().position(|step| {
            (step.belief.tallies.iter()).any(|tally| tally.broken > 0 && counts(tally.clause))
        })
    };
    if let Some(last) = first(&|clause| core.contains(&clause)).or_else(|| first(&|_| true))
        && let Some(next) = play.steps.drain(last + 1..).next()
    {
        play.opening = play.opening.take().map(|_| next.inputs);
    }
}
