//! The solver against the brute-force one.

use ltlf_synthesis::{Budget, Player, Verdict, solve, synthesize};

use crate::support::{fewest_steps, for_random_problems};

#[test]
fn verdicts_agree_with_brute_force() {
    for_random_problems(4000, |problem, _| {
        let realizable = solve(problem, &Budget::default()).unwrap() == Verdict::Realizable;
        assert_eq!(realizable, fewest_steps(problem).is_some());
    });
}

#[test]
fn controllers_take_the_fewest_steps() {
    for_random_problems(2000, |problem, _| {
        let machine = synthesize(problem, &Budget::default()).unwrap();
        let fewest = fewest_steps(problem);
        assert_eq!(machine.player == Player::Controller, fewest.is_some());
        assert_eq!(machine.worst_case_steps(), fewest);
    });
}
