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
use super::*;
use crate::encoding::order::Layout;
use crate::solver::{solve, synthesize, verify};
use crate::strategy::Verdict;

#[test]
fn an_interrupted_race_gives_the_right_strategy() {
    for_random_problems(1500, |problem, _| {
        let budget = Budget::default();
        let machine = synthesize(problem, &budget).unwrap();
        let (steps, fewest) = (machine.worst_case_steps(), fewest_steps(problem));
        let (mut terms, root) = Terms::of(problem);
        match strengthen::with_own_rules(problem, &mut terms, root) {
            // A controller that keeps its rules may take longer than one that breaks them.
            Some(_) => assert_eq!(steps.is_some(), fewest.is_some()),
            None => assert_eq!(steps, fewest),
        }
        assert_eq!(verify(problem, &machine, &budget), Ok(Ok(())));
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
fn a_controller_that_keeps_its_own_rules_wins_the_whole() {
    let won = std::cell::Cell::new(0);
    for_random_problems(5000, |problem, _| {
        let (mut terms, root) = Terms::of(problem);
        let Some(strict) = strengthen::with_own_rules(problem, &mut terms, root) else {
            return;
        };
        let budget = Budget::default();
        let arena = Blueprint::new(problem, &terms, strict, Layout::Local).build(&terms, &budget);
        let mut search = Search::new(arena.unwrap());
        if let winner @ Player::Controller = search.run().unwrap() {
            let machine = Win { search, winner }.into_machine(&budget).unwrap();
            assert!(fewest_steps(problem).is_some());
            assert_eq!(verify(problem, &machine, &budget), Ok(Ok(())));
            won.set(won.get() + 1);
        }
    });
    assert!(won.get() >= 20, "only {} such problems", won.get());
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
