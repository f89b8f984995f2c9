//! Plays against a strategy in either form: legal moves, chosen secrets and the longest fair play.

use ltlf_problem::{Problem, Role};
use ltlf_synthesis::{Budget, Opponent, Play, Player, Strategy, Values, synthesize};

use super::claims::explained;
use super::models::{for_models, for_problems_and_models};
use super::worlds::{Prospect, has_one_goal, moves, valuation};
use crate::support::*;

fn both_forms(problem: &Problem) -> [Strategy; 2] {
    let machine = synthesize(problem, &Budget::default()).unwrap();
    [
        Strategy::Circuit((&machine).into()),
        Strategy::Machine(machine),
    ]
}

fn trace(play: &Play) -> Vec<Valuation> {
    play.steps
        .iter()
        .map(|s| valuation(&s.observed()))
        .collect()
}

#[test]
fn a_circuit_plays_as_its_machine_and_the_legal_moves_are_exact() {
    let (budget, mut illegal) = (&Budget::default(), 0);
    for_problems_and_models(60, |problem, rng| {
        let strategies = both_forms(problem);
        let [circuit, machine] = strategies.each_ref().map(|s| Opponent::new(problem, s));
        let (all, promises) = match strategies[0].player() {
            Player::Controller => (
                moves(problem, Role::Input),
                Prospect::of_assumptions(problem),
            ),
            Player::Environment => (moves(problem, Role::Output), Prospect::of_rules(problem)),
        };
        let path = Vec::from_iter(rng.bool().then(|| all[rng.usize(..all.len())].clone()));
        let mut legal: Vec<Values> = Vec::new();
        for chosen in &all {
            let longer = [&path[..], std::slice::from_ref(chosen)].concat();
            let play = machine.replay(&longer, budget).unwrap();
            let same = circuit.replay(&longer, budget).unwrap();
            assert_eq!((trace(&play), play.over), (trace(&same), same.over));
            if play.steps.len() < longer.len() {
                return;
            }
            legal.extend((!promises.histories(&trace(&play)).is_empty()).then(|| chosen.clone()));
        }
        legal.sort();
        for opponent in [circuit, machine]
            .into_iter()
            .filter(|_| has_one_goal(problem))
        {
            let mut offered = opponent.options(&path, &all[0], budget).unwrap().legal;
            offered.sort();
            assert_eq!(offered, legal);
        }
        illegal += all.len() - legal.len();
    });
    assert!(illegal >= 12, "only {illegal} moves were illegal");
}

/// The length of the longest play after `path` that keeps the assumptions.
fn longest(problem: &Problem, opponent: Opponent, assumed: &Prospect, path: &[Values]) -> usize {
    let play = opponent.replay(path, &Budget::default()).unwrap();
    if !path.is_empty() && assumed.histories(&trace(&play)).is_empty() {
        return 0;
    } else if play.over {
        return path.len();
    }
    let longer = |chosen| longest(problem, opponent, assumed, &[path, &[chosen]].concat());
    moves(problem, Role::Input)
        .into_iter()
        .map(longer)
        .max()
        .unwrap()
}

#[test]
fn the_longest_play_is_the_longest_fair_one_and_a_secret_is_kept_to() {
    let (budget, mut secrets) = (&Budget::default(), 0);
    for_models(80, |problem, _| {
        let strategies = both_forms(problem);
        if strategies[0].player() == Player::Environment {
            return;
        }
        let assumed = Prospect::of_assumptions(problem);
        let steps = explained(problem).play.unwrap().steps.len();
        assert_eq!(
            steps,
            longest(
                problem,
                Opponent::new(problem, &strategies[1]),
                &assumed,
                &[]
            )
        );
        for secret in moves(problem, Role::Hidden) {
            let mut first = observations(problem).into_iter();
            let is_possible = first.any(|seen| assumed.is_open(&[seen | valuation(&secret)]));
            for strategy in &strategies {
                let play = Opponent::new(problem, strategy)
                    .with_secret(&secret, budget)
                    .unwrap();
                assert_eq!(play.is_some(), is_possible);
                let Some(play) = play else { continue };
                let truth = trace(&play)
                    .into_iter()
                    .map(|seen| seen | valuation(&secret));
                assert!(play.over && assumed.is_open(&Vec::from_iter(truth)));
                secrets += 1;
            }
        }
    });
    assert!(secrets >= 45, "only {secrets} secrets");
}
