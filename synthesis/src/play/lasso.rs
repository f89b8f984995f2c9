//! Plays on infinite traces, which end in a loop.

use std::hash::BuildHasher;

use ltlf_problem::{Formula, Formulas, Node, Problem, Traces};
use rustc_hash::FxBuildHasher;

use super::board::Board;
use super::lapse::lapses;
use super::longest::HonestPlay;
use super::{EndlessBreach, Play, Step};
use crate::bdd::{Bdd, Limited};
use crate::belief::Values;
use crate::budget::Budget;
use crate::infinite::history_on_lasso;
use crate::machine::Player;

/// How many walks look for a loop that keeps the assumptions, and how far each goes.
const WALKS: usize = 24;
pub(super) const LONGEST_LASSO: usize = 64;
const LOOPS_IN_A_WALK: usize = 3;

/// Notes the loop of `play`, if it stands where it stood before, and what fails on it.
pub(super) fn close_loop(problem: &Problem, play: &mut Play, budget: &Budget) -> Limited<()> {
    play.loop_start = (play.repeats()).filter(|_| problem.traces == Traces::Infinite);
    let (Some(loop_start), Player::Environment) = (play.loop_start, play.winner) else {
        return Ok(());
    };
    let (mut formulas, whole) = problem.whole_formula();
    let violated = formulas.add(Node::Not(whole));
    let visible: Vec<Values> = play.steps.iter().map(Step::observed).collect();
    let found = history_on_lasso(problem, &formulas, violated, &visible, loop_start, budget)?;
    play.endless_breach = found.map(|(steps, loop_start)| EndlessBreach {
        broken: lapses(problem, &steps, loop_start),
        steps,
        loop_start,
    });
    Ok(())
}

/// A lasso on which the environment keeps its promises, those about what recurs too, and whose
/// hidden signals start as `secret` says. If none is found, a walk that breaks nothing yet.
pub(super) fn honest_lasso(board: &mut Board, secret: &Values) -> Limited<HonestPlay> {
    let problem = board.tracker.problem;
    let mut formulas = problem.formulas.clone();
    let assumed = problem.clauses.iter().filter(|c| c.section.is_assumption());
    let mut parts: Vec<Formula> = assumed.map(|clause| clause.formula).collect();
    for &(signal, value) in secret {
        let atom = formulas.add(Node::Signal(signal));
        parts.push(if value {
            atom
        } else {
            formulas.add(Node::Not(atom))
        });
    }
    let promised = formulas.all(parts);
    let mut first = None;
    for number in 0..WALKS {
        let play = walk(board, number, secret, (&formulas, promised))?;
        if play.keeps_promises {
            return Ok(play);
        }
        first.get_or_insert(play.moves);
    }
    Ok(HonestPlay {
        moves: first.unwrap_or_default(),
        keeps_promises: false,
    })
}

/// The first walk raises every input that it may. The others follow patterns of growing period.
fn walk(
    board: &mut Board,
    number: usize,
    secret: &Values,
    (formulas, promised): (&Formulas, Formula),
) -> Limited<HonestPlay> {
    let budget = &board.tracker.tableau.diagrams.budget().clone();
    let mut at = board.start(0)?;
    let (mut assumed, mut condition) = (at.situation.assumed, board.tracker.tableau.cube(secret)?);
    let (mut moves, mut ids, mut loops) = (Vec::new(), vec![at.id], 0);
    let period = 1 + number.div_ceil(3);
    while moves.len() < LONGEST_LASSO && loops < LOOPS_IN_A_WALK * period {
        let step = board.step_against(&at.memory, assumed)?;
        let tableau = &mut board.tracker.tableau;
        let step = tableau.diagrams.and(step, condition)?;
        let step = tableau.only(step, &board.losers)?;
        let legal = match tableau.viable_values(step)? {
            Bdd::FALSE => Bdd::TRUE,
            legal => legal,
        };
        let coin = |signal| FxBuildHasher.hash_one((number, signal, moves.len() % period));
        let wish = |signal| number == 0 || coin(signal).count_ones() % 2 == 0;
        let chosen = tableau.wishing(legal, &board.losers, wish)?;
        let cube = tableau.cube(&chosen)?;
        (assumed, condition) = (tableau.diagrams.restrict(step, cube)?, Bdd::TRUE);
        let Some(next) = board.play(&at, &chosen)? else {
            break;
        };
        at = next;
        moves.push(chosen);
        if let Some(start) = ids.iter().position(|&id| id == at.id) {
            let (problem, trace) = (board.tracker.problem, at.situation.trace());
            if history_on_lasso(problem, formulas, promised, &trace, start, budget)?.is_some() {
                return Ok(HonestPlay {
                    moves,
                    keeps_promises: true,
                });
            }
            loops += 1;
        }
        ids.push(at.id);
    }
    Ok(HonestPlay {
        moves,
        keeps_promises: false,
    })
}
