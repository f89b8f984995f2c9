//! The constructions that build a whole automaton, against brute force.

use std::collections::BTreeSet;

use ltlf_synthesis::{Budget, Transition, Translation, Verdict, belief_automaton, solve_by};

use crate::support::{Game, fewest_steps, for_random_problems, holds, observations};

#[test]
fn the_three_constructions_agree_with_brute_force() {
    for_random_problems(2000, |problem, _| {
        let expected = match fewest_steps(problem) {
            Some(_) => Verdict::Realizable,
            None => Verdict::Unrealizable,
        };
        for translation in [
            Translation::OnTheFly,
            Translation::Restricted,
            Translation::Subset,
        ] {
            let verdict = solve_by(translation, problem, &Budget::default());
            assert_eq!(verdict, Ok(expected), "{translation:?}");
        }
    });
}

#[test]
fn the_belief_automaton_accepts_what_every_hidden_history_satisfies() {
    for_random_problems(300, |problem, _| {
        let automaton = belief_automaton(problem, &Budget::default()).unwrap();
        let game = Game::new(problem);
        let mut seen = BTreeSet::from([(0, 0)]);
        let mut pending = vec![(0, 0)];
        while let Some((state, belief)) = pending.pop() {
            for step in observations(problem) {
                let fits = |edge: &&Transition| holds(&automaton.formulas, edge.when, &[step]);
                let taken: Vec<&Transition> = automaton.states[state].iter().filter(fits).collect();
                assert_eq!(taken.len(), 1, "state {state} on {step:?}");
                let next = (taken[0].to, game.after(belief, step));
                assert_eq!(taken[0].may_stop, game.may_stop(next.1));
                pending.extend(seen.insert(next).then_some(next));
            }
        }
    });
}
