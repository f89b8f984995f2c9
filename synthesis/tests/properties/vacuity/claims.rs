//! Witnesses and counter-examples.

use fastrand::Rng;
use ltlf_problem::{Formula, Node, Problem, Quantifier, Role, Section, SignalId, Traces};
use ltlf_synthesis::{Budget, Example, counter_example, witness};

use super::drafts::Draft;
use super::{assumed, is_satisfiable};
use crate::infinite::reference::{Lasso, bits};
use crate::support::*;

/// A claim about `problem`: one of its own subformulas, and the negation of that.
fn claim(problem: &mut Problem, rng: &mut Rng) -> (Formula, Formula) {
    let roots = problem.clauses.iter().map(|clause| clause.formula);
    let claim = rng
        .choice(problem.formulas.subformulas(roots))
        .unwrap_or(Formula::TRUE);
    (claim, problem.formulas.add(Node::Not(claim)))
}

/// The two answers about a claim, each with what its trace has to satisfy.
fn answers(problem: &mut Problem, rng: &mut Rng) -> [(Option<Example>, Vec<Formula>); 2] {
    let (claim, denial) = claim(problem, rng);
    let (assumed, budget) = (assumed(problem), Budget::default());
    let all = problem.clauses.iter().map(|clause| clause.formula);
    let possible = witness(problem, claim, &budget).unwrap();
    let refuted = counter_example(problem, claim, &budget).unwrap();
    [
        (possible, [assumed, vec![claim]].concat()),
        (refuted, all.chain([denial]).collect()),
    ]
}

fn finite(example: &Example) -> Vec<Valuation> {
    assert_eq!(example.loop_start, None);
    let steps = example.steps.iter();
    steps.map(|step| Valuation(bits(step) as usize)).collect()
}

#[test]
fn a_finite_trace_is_given_exactly_if_there_is_one() {
    let mut seen = [0; 2];
    for_random_problems(500, |problem, rng| {
        let mut problem = problem.clone();
        for (example, wanted) in answers(&mut problem, rng) {
            assert_eq!(example.is_some(), is_satisfiable(&problem, &wanted));
            seen[usize::from(example.is_some())] += 1;
            for trace in example.iter().map(finite) {
                assert!(wanted.iter().all(|&f| holds(&problem.formulas, f, &trace)));
            }
        }
    });
    assert!(seen.iter().all(|&count| count >= 100), "too few: {seen:?}");
}

#[test]
fn a_lasso_fits_and_none_is_missed() {
    let mut seen = [0; 2];
    for_random_problems(300, |problem, rng| {
        let mut problem = problem.clone();
        problem.traces = Traces::Infinite;
        for (example, wanted) in answers(&mut problem, rng) {
            let fits = |lasso: Lasso| {
                wanted
                    .iter()
                    .all(|&f| lasso.satisfies(&problem.formulas, f))
            };
            seen[usize::from(example.is_some())] += 1;
            match example {
                Some(example) => assert!(fits(Lasso {
                    steps: example.steps.iter().map(|step| bits(step)).collect(),
                    loop_start: example.loop_start.unwrap(),
                })),
                None => assert!(!(0..50).any(|_| fits(Lasso::random(rng)))),
            }
        }
    });
    assert!(seen.iter().all(|&count| count >= 50), "too few: {seen:?}");
}

#[test]
fn a_counter_example_meets_the_requirements_for_all_values_of_a_quantified_signal() {
    let mut seen = [0; 2];
    for_random_problems(200, |_, rng| {
        let mut draft = Draft::new(rng);
        draft.forbid_something();
        draft.want_something();
        let claim = draft.literal(2..4);
        let mut problem = draft.problem;
        problem.quantifiers = vec![(Quantifier::Forall, SignalId(1))];
        assert!(
            problem
                .clauses
                .iter()
                .all(|c| c.section == Section::Guarantee)
        );
        let refutes = |trace: &[Valuation]| {
            let free: Vec<_> = trace
                .iter()
                .map(|step| step.with(SignalId(1), false))
                .collect();
            let mut all = hidden_histories(&problem, &free).into_iter();
            !holds(&problem.formulas, claim, trace) && all.all(|trace| satisfies(&problem, &trace))
        };
        let example = counter_example(&problem, claim, &Budget::default()).unwrap();
        seen[usize::from(example.is_some())] += 1;
        let mut tries =
            (0..50).map(|_| random_trace(&problem, &[Role::Input, Role::Output], 3, rng));
        match example {
            Some(example) => assert!(refutes(&finite(&example))),
            None => assert!(!tries.any(|trace| refutes(&trace))),
        }
    });
    assert!(seen.iter().all(|&count| count >= 20), "too few: {seen:?}");
}
