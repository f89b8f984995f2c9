//! The solver under stress, against the brute-force one.
//!
//! Problems that brute force can solve end within a first turn. So in unit tests the constants for
//! turns, audits, collections and postponed conjuncts are tiny: searches are interrupted and resumed
//! at every possible point, and each variable order gets to finish.

#[path = "../../../tests/properties/support/mod.rs"]
#[allow(
    dead_code,
    unused_imports,
    reason = "shared with the integration tests"
)]
mod support;
mod symmetric;

use self::support::random::for_problems_of;
use self::support::{fewest_steps, for_random_problems};
use super::backward::Backward;
use super::monitors::{Hidden, lookahead};
use super::search::Search;
use super::win::Proof;
use super::*;
use crate::solver::{solve, verify_strategy};
use crate::strategy::{Strategy, Verdict};

/// Checks a win against brute force and the verifier, and says whether its strategy is a circuit.
fn is_right(problem: &Problem, win: Win) -> bool {
    let (budget, fewest) = (Budget::default(), fewest_steps(problem));
    assert_eq!(win.winner == Player::Controller, fewest.is_some());
    assert!(win.has_strategy());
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
fn the_search_on_worlds_needs_no_backward_game_and_survives_interruptions() {
    let mut symmetric = 0;
    for_random_problems(2000, |problem, rng| {
        let (budget, (terms, root)) = (Budget::default(), Terms::of(problem));
        let monitors = monitors::build(problem, (&terms, root), Hidden::Read, &budget).unwrap();
        let mut arena = worlds::arena(&monitors).unwrap();
        if rng.bool() {
            symmetry::find(problem, &monitors, &mut arena).unwrap();
            symmetric += usize::from(!arena.symmetries.is_empty());
        }
        let mut search = Search::new(arena);
        let winner = finish(&mut search, rng);
        is_right(problem, Win::new(winner, Proof::Search(Box::new(search))));
    });
    assert!(symmetric >= 20, "only {symmetric} symmetric problems");
}

#[test]
fn a_proof_that_skips_mirror_images_answers_them_too() {
    let (mut mirrored, mut with_numbers) = (0, 0);
    for_problems_of(symmetric::problem, 600, |problem, rng| {
        let (budget, (terms, root)) = (Budget::default(), Terms::of(problem));
        let limited = budget.with_work(100_000);
        let without_backward_game = || {
            let monitors = monitors::build(problem, (&terms, root), Hidden::Read, &limited)?;
            let mut arena = worlds::arena(&monitors)?;
            symmetry::find(problem, &monitors, &mut arena)?;
            let mut search = Search::new(arena);
            Ok(Win::new(search.run()?, Proof::Search(Box::new(search))))
        };
        let win = match rng.bool() {
            true => without_backward_game(),
            false => worlds::search(problem, (&terms, root), true, &limited),
        };
        let Some(win) = win.ok().filter(Win::has_gaps) else {
            return;
        };
        // Some of these problems are too much for the verifier.
        let limited = budget.with_work(300_000);
        let winning = win.into_winning(Steps::Few, &limited);
        if let Ok(outcome) = winning.and_then(|w| verify_strategy(problem, &w.strategy, &limited)) {
            assert_eq!(outcome, Ok(()));
            mirrored += 1;
            with_numbers += usize::from(!problem.variables.is_empty());
        }
    });
    assert!(mirrored >= 100, "only {mirrored} proofs had gaps");
    assert!(with_numbers >= 30, "only {with_numbers} had numbers");
}

#[test]
fn the_backward_game_is_exact_when_the_hidden_inputs_can_be_worked_out() {
    let mut exact = 0;
    for_random_problems(2000, |problem, _| {
        if problem.signals_with(Role::Hidden).next().is_none() {
            return;
        }
        let (budget, (terms, root)) = (Budget::default(), Terms::of(problem));
        let mut monitors = monitors::build(problem, (&terms, root), Hidden::Read, &budget).unwrap();
        let region = backward::enclosure(&mut monitors).unwrap();
        let is_exact = backward::is_in_plain_sight(&mut monitors, region).unwrap();
        let mut game = Backward::new(&mut monitors, region, true).unwrap();
        let winner = game.solve(&mut monitors).unwrap();
        if is_exact || winner == Player::Environment {
            let proof = Proof::FixedPoint(Box::new((monitors, game)));
            is_right(problem, Win::new(winner, proof));
        }
        exact += usize::from(is_exact && winner == Player::Controller);
    });
    assert!(exact >= 20, "only {exact} controllers");
}

#[test]
fn a_lost_process_refutes_the_whole() {
    let mut refuted = 0;
    for_random_problems(3000, |problem, _| {
        let (terms, root) = Terms::of(problem);
        if let Some(win) = lose_a_process(problem, &terms, root, &Budget::default()).unwrap() {
            is_right(problem, win);
            refuted += 1;
        }
    });
    assert!(refuted >= 20, "only {refuted} refuted");
}

#[test]
fn an_invariant_by_cases_has_the_same_traces() {
    let mut split = 0;
    for_random_problems(1000, |problem, _| {
        let (budget, (mut terms, root)) = (Budget::default(), Terms::of(problem));
        let by_cases = lookahead::split_cases(&mut terms, root, &budget).unwrap();
        split += usize::from(by_cases != root);
        // A controller that sets every signal wins if any trace tells the two apart.
        let mut free = problem.clone();
        (free.signals.iter_mut()).for_each(|signal| signal.role = Role::Output);
        let differ = terms.xor(root, by_cases);
        let arena = Blueprint::new(&free, &terms, differ, Layout::Local).build(&terms, &budget);
        assert_eq!(Search::new(arena.unwrap()).run(), Ok(Player::Environment));
    });
    assert!(split >= 50, "only {split} were split");
}

/// Runs `search` to its end in turns of random lengths.
fn finish(search: &mut Search, rng: &mut fastrand::Rng) -> Player {
    let budget = Budget::default();
    let winner = (1..).find_map(|turn| {
        let turn = budget.with_work(rng.u64(..turn));
        search.arena.diagrams.set_budget(&turn);
        search.run().ok()
    });
    winner.unwrap()
}

#[test]
fn each_order_finds_the_winner_however_often_it_is_interrupted() {
    for_random_problems(1000, |problem, rng| {
        let (terms, root) = Terms::of(problem);
        for layout in [Layout::Local, Layout::Turns] {
            let budget = Budget::default();
            let arena = Blueprint::new(problem, &terms, root, layout).build(&terms, &budget);
            let mut search = Search::new(arena.unwrap());
            let winner = finish(&mut search, rng);
            is_right(problem, Win::new(winner, Proof::Search(Box::new(search))));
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
