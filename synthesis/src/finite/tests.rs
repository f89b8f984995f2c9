//! The solver under stress, against the brute-force one.
//!
//! Problems that brute force can solve end within a first turn. So in unit tests the constants for
//! turns, audits, collections and postponed conjuncts are tiny: searches are interrupted and resumed
//! at every possible point, and each variable order gets to finish.

#[path = "../../tests/properties/support/mod.rs"]
#[allow(
    dead_code,
    unused_imports,
    reason = "shared with the integration tests"
)]
mod support;

use self::support::{fewest_steps, for_random_problems};
use super::search::Search;
use super::*;
use crate::solver::{solve, verify_strategy};
use crate::strategy::{Strategy, Verdict};

/// Checks a win against brute force and the verifier, and says whether its strategy is a circuit.
fn is_right(problem: &Problem, win: Win) -> bool {
    let (budget, fewest) = (Budget::default(), fewest_steps(problem));
    assert_eq!(win.winner == Player::Controller, fewest.is_some());
    if win.has_gaps() {
        return false;
    }
    let winning = win.into_winning(Steps::Fewest, &budget).unwrap();
    assert_eq!(
        (winning.steps, winning.steps_is_minimal),
        (fewest, fewest.is_some())
    );
    assert_eq!(winning.strategy.worst_case_steps(&budget), Ok(fewest));
    assert_eq!(
        verify_strategy(problem, &winning.strategy, &budget),
        Ok(Ok(()))
    );
    matches!(winning.strategy, Strategy::Circuit(_))
}

#[test]
fn an_interrupted_race_gives_the_right_strategy() {
    for_random_problems(1000, |problem, _| {
        is_right(
            problem,
            run_race(problem, true, &Budget::default()).unwrap(),
        );
    });
}

#[test]
fn projection_alone_gives_the_right_strategy() {
    let mut circuits = 0;
    for_random_problems(1500, |problem, _| {
        let settled = project(problem, &Budget::default()).unwrap();
        circuits += usize::from(is_right(problem, settled.win));
    });
    assert!(circuits >= 50, "only {circuits} circuits");
}

#[test]
fn the_search_on_worlds_alone_gives_the_right_strategy() {
    for_random_problems(2000, |problem, _| {
        let (terms, root) = Terms::of(problem);
        let win = worlds::search(problem, (&terms, root), true, &Budget::default());
        is_right(problem, win.unwrap());
    });
}

#[test]
fn each_order_finds_the_winner_however_often_it_is_interrupted() {
    for_random_problems(1500, |problem, rng| {
        let realizable = fewest_steps(problem).is_some();
        let (terms, root) = Terms::of(problem);
        for layout in [Layout::Local, Layout::Turns] {
            let budget = Budget::default();
            let arena = Blueprint::new(problem, &terms, root, layout).build(&terms, &budget);
            let mut search = Search::new(arena.unwrap());
            let winner = (1..).find_map(|turn| {
                let turn = budget.with_work(rng.u64(..turn));
                search.arena.diagrams.set_budget(&turn);
                search.run().ok()
            });
            assert_eq!(winner == Some(Player::Controller), realizable, "{layout:?}");
        }
    });
}

#[test]
fn a_limit_gives_no_verdict_rather_than_a_wrong_one() {
    for_random_problems(500, |problem, rng| {
        let budget = match rng.bool() {
            true => Budget::default().with_work(rng.u64(..500)),
            false => Budget::default().with_memory(rng.usize(..80_000)),
        };
        if let Ok(verdict) = solve(problem, &budget) {
            assert_eq!(
                verdict == Verdict::Realizable,
                fewest_steps(problem).is_some()
            );
        }
    });
}
