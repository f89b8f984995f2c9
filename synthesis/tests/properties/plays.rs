//! Knowledge, worlds and breaches along plays, against an enumeration of the hidden histories.

use std::collections::{BTreeSet, HashMap};

use ltlf_problem::{Clause, Goal, Problem, Role, Section};
use ltlf_synthesis::{
    Budget, Machine, Play, Player, Step, Values, explain, replay, successors, synthesize, value_of,
};

use crate::support::*;

fn valuation(values: &Values) -> Valuation {
    (values.iter()).fold(Valuation::default(), |all, &(signal, value)| {
        all.with(signal, value)
    })
}

fn losers_moves(problem: &Problem, strategy: &Machine) -> Vec<Values> {
    let role = match strategy.player {
        Player::Controller => Role::Input,
        Player::Environment => Role::Output,
    };
    let values = |all: Valuation| {
        problem
            .signals_with(role)
            .map(|s| (s, all.get(s)))
            .collect()
    };
    valuations(problem, role).into_iter().map(values).collect()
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

fn with_history(observed: &[Valuation], history: &[Values]) -> Vec<Valuation> {
    assert_eq!(observed.len(), history.len());
    let steps = observed.iter().zip(history);
    steps
        .map(|(&seen, hidden)| seen | valuation(hidden))
        .collect()
}

/// The full traces that look like `observed` and satisfy the assumptions, now or after more steps.
fn possible_histories(problem: &Problem, observed: &[Valuation]) -> Vec<Vec<Valuation>> {
    let mut assumed = problem.clone();
    assumed.clauses = (problem.clauses.iter())
        .filter(|clause| clause.section.is_assumption())
        .map(|clause| Clause::new(Section::Guarantee, clause.formula))
        .collect();
    assumed
        .signals
        .iter_mut()
        .for_each(|signal| signal.role = Role::Output);
    let (game, letters) = (Game::new(&assumed), valuations(&assumed, Role::Output));
    let can_be_satisfied = |state: usize| {
        let (mut seen, mut pending) = (BTreeSet::from([state]), vec![state]);
        while let Some(state) = pending.pop() {
            let next = letters.iter().map(|&letter| game.after(state, letter));
            pending.extend(next.filter(|&next| seen.insert(next)));
        }
        seen.into_iter().any(|state| game.may_stop(state))
    };
    let mut answers = HashMap::new();
    let mut histories = hidden_histories(problem, observed);
    histories.retain(|history| {
        let state = history
            .iter()
            .fold(0, |state, &letter| game.after(state, letter));
        *answers
            .entry(state)
            .or_insert_with(|| can_be_satisfied(state))
    });
    histories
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
        let histories = possible_histories(problem, observed);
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

fn telling_play(problem: &Problem, strategy: &Machine) -> Play {
    let verdict = strategy.player.into();
    let explanation = explain(problem, verdict, Some(strategy), &Budget::default(), |_| {});
    explanation.play.unwrap()
}

#[test]
fn the_telling_play_is_the_longest_or_a_lost_one_and_replays_the_same() {
    for_random_problems(500, |problem, _| {
        let strategy = synthesize(problem, &Budget::default()).unwrap();
        let play = telling_play(problem, &strategy);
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
