//! Synthesis on infinite traces, through the public functions.
//!
//! `src/infinite/tests.rs` tries each engine alone against the same `reference`.

mod known;
mod plays;
pub(crate) mod reference;

use ltlf_problem::{Problem, Role, Semantics};
use ltlf_synthesis::{Budget, Exhausted, Solution, Steps, Strategy, Verdict};
use ltlf_synthesis::{solve, verify_strategy};

use self::reference::{for_problems_with_memories, for_random_problems};

/// A few random problems are hard; they are left out.
fn budget() -> Budget {
    Budget::default().with_work(400_000)
}

fn strategy(problem: &Problem, budget: &Budget) -> Result<Strategy, Exhausted> {
    let winning = Solution::find(problem, budget)?.into_winning(Steps::Few, budget)?;
    assert_eq!(winning.steps, None);
    Ok(winning.strategy)
}

#[test]
fn the_winner_wins_random_lassos_and_passes_the_model_checker() {
    let (mut tried, mut verified) = (0, 0);
    let mut property = |problem: &Problem, rng: &mut fastrand::Rng| {
        tried += 1;
        if let Ok(strategy) = strategy(problem, &budget()) {
            plays::check(problem, &strategy, rng);
            if let Ok(result) = verify_strategy(problem, &strategy, &budget()) {
                assert_eq!(result, Ok(()));
                verified += 1;
            }
        }
    };
    for_random_problems(400, &mut property);
    for_problems_with_memories(200, &mut property);
    assert!(verified > tried * 9 / 10, "{verified} of {tried}");
}

#[test]
fn seeing_more_or_sooner_never_hurts() {
    let mut helped = 0;
    for_random_problems(400, |problem, rng| {
        let mut easier = problem.clone();
        match problem.signals_with(Role::Hidden).next() {
            Some(signal) if rng.bool() => easier.signals[signal.index()].role = Role::Input,
            _ => easier.semantics = Semantics::Mealy,
        }
        let verdicts = [problem, &easier].map(|problem| solve(problem, &budget()).ok());
        let (won, lost) = (Some(Verdict::Realizable), Some(Verdict::Unrealizable));
        assert_ne!(verdicts, [won, lost]);
        helped += usize::from(verdicts == [lost, won]);
    });
    assert!(helped > 0);
}

#[test]
fn every_run_gives_the_same_strategy() {
    for_random_problems(60, |problem, _| {
        assert_eq!(strategy(problem, &budget()), strategy(problem, &budget()));
    });
}
