//! The second opinion is itself checked: against the definition, and for the mix of its problems.

use ltlf_problem::Role;

use crate::support::{
    Game, fewest_steps, for_random_problems, hidden_histories, holds, random_trace, satisfies,
};

#[test]
fn the_whole_formula_means_what_the_sections_say() {
    for_random_problems(1000, |problem, rng| {
        let trace = random_trace(problem, &[Role::Input, Role::Hidden, Role::Output], 5, rng);
        let (formulas, whole) = problem.whole_formula();
        assert_eq!(holds(&formulas, whole, &trace), satisfies(problem, &trace));
    });
}

#[test]
fn brute_force_stops_exactly_where_every_hidden_history_satisfies() {
    for_random_problems(300, |problem, rng| {
        let game = Game::new(problem);
        for _ in 0..4 {
            let seen = random_trace(problem, &[Role::Input, Role::Output], 3, rng);
            let belief = seen.iter().fold(0, |at, &step| game.after(at, step));
            let histories = hidden_histories(problem, &seen);
            let all_satisfy = histories.iter().all(|trace| satisfies(problem, trace));
            assert_eq!(game.may_stop(belief), all_satisfy, "on {seen:?}");
        }
    });
}

#[test]
fn random_problems_are_a_mix_of_lost_quick_and_long_games() {
    let mut counts = [0; 3];
    for_random_problems(500, |problem, _| {
        counts[fewest_steps(problem).map_or(0, |steps| steps.min(2))] += 1;
    });
    let total: usize = counts.iter().sum();
    assert!(counts.iter().all(|count| count * 5 > total), "{counts:?}");
}
