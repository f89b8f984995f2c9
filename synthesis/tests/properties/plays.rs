//! Knowledge, worlds and breaches along plays, against an enumeration of the hidden histories.

mod claims;
mod lassos;
mod models;
mod opponents;
mod worlds;

use std::collections::BTreeSet;

use ltlf_problem::{Goal, Problem, Role};
use ltlf_synthesis::{
    Budget, Machine, Player, Step, Values, replay, successors, synthesize, value_of,
};

use self::claims::explained;
use self::worlds::{Prospect, moves, valuation, with_history};
use crate::support::*;

fn losers_moves(problem: &Problem, strategy: &Machine) -> Vec<Values> {
    match strategy.player {
        Player::Controller => moves(problem, Role::Input),
        Player::Environment => moves(problem, Role::Output),
    }
}

/// Calls `property` on each step of a random play, with the inputs and outputs up to there.
fn for_random_steps(cases: u64, mut property: impl FnMut(&Problem, &[Valuation], &Step)) {
    for_random_problems(cases, |problem, rng| {
        let strategy = synthesize(problem, &Budget::default()).unwrap();
        let choices = losers_moves(problem, &strategy);
        let moves = [(); 3].map(|()| choices[rng.usize(..choices.len())].clone());
        let play = replay(problem, &strategy, &moves, &Budget::default()).unwrap();
        assert!(play.over || play.steps.len() == moves.len());
        let mut observed = Vec::new();
        for step in &play.steps {
            observed.push(valuation(&step.inputs) | valuation(&step.outputs));
            property(problem, &observed, step);
        }
    });
}

#[test]
fn what_is_known_is_what_all_possible_histories_agree_on() {
    let mut known_values = 0;
    for_random_steps(1500, |problem, observed, step| {
        if problem
            .clauses
            .iter()
            .any(|clause| clause.goal == Goal::Backup)
        {
            return;
        }
        let histories = Prospect::of_assumptions(problem).histories(observed);
        let latest: BTreeSet<Valuation> = histories.iter().map(|h| h[h.len() - 1]).collect();
        assert_eq!(step.knowledge.consistent, !histories.is_empty());
        assert_eq!(step.belief.count == 0, histories.is_empty());
        for signal in problem.signals_with(Role::Hidden) {
            let values: BTreeSet<bool> = latest.iter().map(|all| all.get(signal)).collect();
            let agreed = values.first().copied().filter(|_| values.len() == 1);
            assert_eq!(value_of(&step.knowledge.known, signal), agreed);
            known_values += usize::from(agreed.is_some());
        }
        let candidates = step.knowledge.candidates.as_ref().unwrap();
        for hidden in valuations(problem, Role::Hidden) {
            let fits = |values: &Values| values.iter().all(|&(s, value)| hidden.get(s) == value);
            let is_possible = latest.contains(&(hidden | observed[observed.len() - 1]));
            assert_eq!(candidates.iter().any(fits), is_possible);
        }
        for world in &step.belief.worlds {
            assert!(histories.contains(&with_history(observed, &world.history)));
        }
    });
    assert!(known_values >= 50, "only {known_values} values were known");
}

#[test]
fn a_breach_is_given_exactly_where_stopping_loses() {
    for_random_steps(1500, |problem, observed, step| {
        let histories = hidden_histories(problem, observed);
        let may_stop = histories.iter().all(|trace| satisfies(problem, trace));
        assert_eq!(step.breach.is_none(), may_stop);
        let fails = |clause: ltlf_problem::ClauseId, trace: &[Valuation]| {
            !holds(
                &problem.formulas,
                problem.clauses[clause.index()].formula,
                trace,
            )
        };
        if let Some(breach) = &step.breach {
            let trace = with_history(observed, &breach.history);
            assert!(!satisfies(problem, &trace) && !breach.broken.is_empty());
            assert!(breach.broken.iter().all(|&clause| fails(clause, &trace)));
        }
        for world in &step.belief.worlds {
            let trace = with_history(observed, &world.history);
            let mut failing = world
                .obligations
                .iter()
                .filter(|obligation| obligation.fails);
            assert!(failing.all(|obligation| fails(obligation.clause, &trace)));
        }
    });
}

#[test]
fn the_telling_play_is_won_or_lost_and_replays_the_same() {
    for_random_problems(500, |problem, _| {
        let strategy = synthesize(problem, &Budget::default()).unwrap();
        let play = explained(problem).play.unwrap();
        match strategy.worst_case_steps() {
            Some(steps) => assert!(play.over && play.steps.len() <= steps),
            None => {
                assert!(!play.steps.is_empty() && play.steps.iter().all(|s| s.breach.is_some()))
            }
        }
        assert_eq!(
            replay(problem, &strategy, &play.moves(), &Budget::default()),
            Ok(play)
        );
    });
}

#[test]
fn successors_are_the_belief_states_that_single_moves_reach() {
    for_random_problems(400, |problem, rng| {
        let budget = &Budget::default();
        let strategy = &synthesize(problem, budget).unwrap();
        let choices = losers_moves(problem, strategy);
        let path = Vec::from_iter(
            rng.bool()
                .then(|| choices[rng.usize(..choices.len())].clone()),
        );
        let step_after = |chosen: &Values| {
            let longer = [&path[..], std::slice::from_ref(chosen)].concat();
            let play = replay(problem, strategy, &longer, budget).unwrap();
            play.steps.into_iter().nth(path.len())
        };
        let reached = choices
            .iter()
            .filter_map(step_after)
            .map(|step| step.belief.id);
        let listed = successors(problem, strategy, &path, 100, budget).unwrap();
        let mut ids: Vec<u64> = listed
            .moves
            .iter()
            .map(|next| next.step.belief.id)
            .collect();
        ids.sort_unstable();
        assert_eq!(ids, Vec::from_iter(BTreeSet::from_iter(reached)));
        assert!(!listed.more);
        for next in listed.moves {
            assert_eq!(step_after(&next.when), Some(next.step));
        }
    });
}
