//! Plays on infinite traces, against the meaning of formulas on lassos.

use ltlf_problem::{Formula, Node, Problem, Role};
use ltlf_synthesis::{
    Budget, EndlessBreach, Play, Player, Solution, Steps, Values, explain_with, observe, value_of,
};

use super::worlds::moves;
use crate::infinite::reference::{Lasso, bits, for_random_problems, mask};

fn all_assumed(problem: &Problem) -> (Problem, Formula) {
    let mut with_it = problem.clone();
    let assumed = problem.clauses.iter().filter(|c| c.section.is_assumption());
    let all = with_it.formulas.all(assumed.map(|clause| clause.formula));
    (with_it, all)
}

fn check_breach(problem: &Problem, play: &Play, breach: &EndlessBreach) -> usize {
    let lasso = |steps: Vec<u32>, loop_start| Lasso { steps, loop_start };
    let full = lasso(
        breach.steps.iter().map(|s| bits(s)).collect(),
        breach.loop_start,
    );
    let seen = play.steps.iter().map(|step| bits(&step.observed()));
    let seen = lasso(seen.collect(), play.loop_start.unwrap());
    let (mut here, mut there) = (0, 0);
    for _ in 0..2 * full.steps.len() * seen.steps.len() {
        assert_eq!(
            full.steps[here] & !mask(problem, Role::Hidden),
            seen.steps[there]
        );
        (here, there) = (full.after(here), seen.after(there));
    }
    let (mut formulas, whole) = problem.whole_formula();
    assert!(!full.satisfies(&formulas, whole) && !breach.broken.is_empty());
    for lapse in &breach.broken {
        assert!(!full.satisfies(&formulas, problem.clauses[lapse.clause.index()].formula));
        if let Some(awaited) = lapse.put_off {
            let negated = formulas.add(Node::Not(awaited.formula));
            let comes = Node::Eventually(if awaited.value {
                awaited.formula
            } else {
                negated
            });
            let comes =
                (0..awaited.from).fold(formulas.add(comes), |f, _| formulas.add(Node::WeakNext(f)));
            assert!(!full.satisfies(&formulas, comes));
        }
    }
    breach.broken.iter().filter(|l| l.put_off.is_some()).count()
}

#[test]
fn a_lost_play_is_a_lasso_on_which_something_fails_or_is_put_off() {
    let (budget, mut put_off, mut fair) = (&Budget::default(), 0, 0);
    for_random_problems(150, |problem, _| {
        let solution = Solution::find(problem, budget).unwrap();
        let winning = solution.into_winning(Steps::Few, budget).unwrap();
        let verdict = winning.strategy.player().into();
        let limited = budget.with_work(1 << 22);
        let Some(play) = explain_with(problem, verdict, 0, Some(&winning), &limited, |_| {}).play
        else {
            return;
        };
        assert!(!play.over && play.steps.iter().all(|step| step.breach.is_none()));
        match (play.winner, play.loop_start) {
            (Player::Environment, Some(_)) => {
                put_off += check_breach(problem, &play, play.endless_breach.as_ref().unwrap());
            }
            (Player::Controller, Some(_)) => fair += 1,
            (_, None) => {}
        }
    });
    assert!(put_off >= 10 && fair >= 20, "{put_off} {fair}");
}

#[test]
fn hidden_values_are_possible_just_if_an_infinite_trace_keeps_the_assumptions() {
    let (budget, mut ruled_out) = (&Budget::default(), 0);
    for_random_problems(300, |problem, rng| {
        let (with_it, assumed) = all_assumed(problem);
        let first = rng.u32(..) & !mask(problem, Role::Hidden);
        let visible = [Role::Input, Role::Output]
            .into_iter()
            .flat_map(|r| problem.signals_with(r));
        let mut seen: Values = visible.map(|id| (id, first >> id.0 & 1 == 1)).collect();
        seen.sort_unstable();
        let play = observe(problem, std::slice::from_ref(&seen), budget).unwrap();
        let candidates = play.steps[0].knowledge.candidates.as_ref().unwrap();
        for hidden in moves(problem, Role::Hidden) {
            let fits = |some: &Values| some.iter().all(|&(id, v)| value_of(&hidden, id) == Some(v));
            // It is possible just if a controller of all the signals can start so and keep them.
            let mut alone = with_it.clone();
            let mut parts = vec![assumed];
            for &(id, value) in seen.iter().chain(&hidden) {
                let atom = alone.formulas.add(Node::Signal(id));
                parts.push(if value {
                    atom
                } else {
                    alone.formulas.add(Node::Not(atom))
                });
            }
            let all = alone.formulas.all(parts);
            alone.clauses = vec![ltlf_problem::Clause::new(
                ltlf_problem::Section::Guarantee,
                all,
            )];
            alone
                .signals
                .iter_mut()
                .for_each(|signal| signal.role = Role::Output);
            let verdict = ltlf_synthesis::solve(&alone, budget).unwrap();
            let is_possible = verdict == Player::Controller.into();
            assert_eq!(candidates.iter().any(fits), is_possible);
            ruled_out += usize::from(!is_possible);
        }
    });
    assert!(ruled_out >= 20, "only {ruled_out}");
}
