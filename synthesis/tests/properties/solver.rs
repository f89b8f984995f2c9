//! The solver against brute force.

use ltlf_synthesis::{Budget, Player, Verdict, solve, synthesize, verify};

use crate::support::{fewest_steps, for_random_problems};

#[test]
fn verdicts_agree_with_brute_force() {
    for_random_problems(5000, |problem, _| {
        let realizable = solve(problem, &Budget::default()).unwrap() == Verdict::Realizable;
        assert_eq!(realizable, fewest_steps(problem).is_some());
    });
}

#[test]
fn strategies_pass_verification_and_take_the_fewest_steps() {
    for_random_problems(5000, |problem, _| {
        let machine = synthesize(problem, &Budget::default()).unwrap();
        let fewest = fewest_steps(problem);
        assert_eq!(machine.player == Player::Controller, fewest.is_some());
        let checked = verify(problem, &machine, &Budget::default());
        assert_eq!(checked, Ok(Ok(())), "{machine:?}");
        assert_eq!(machine.worst_case_steps(), fewest, "{machine:?}");
    });
}

#[test]
fn the_same_problem_gives_the_same_strategy() {
    for_random_problems(500, |problem, _| {
        let [first, second] = [(); 2].map(|()| synthesize(problem, &Budget::default()).unwrap());
        assert_eq!(first, second);
    });
}
