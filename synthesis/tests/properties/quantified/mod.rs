//! Quantified formulas against their definition, which tries every history of each signal in turn.

use fastrand::Rng;
use ltlf_problem::{Problem, Quantifier, Role, SignalId, Traces};
use ltlf_synthesis::{Budget, Exhausted, Machine, Player, Target, solve, synthesize, verify};

use crate::support::{Valuation, for_random_problems, satisfies, valuations};

/// Counter-strategies are played for this many steps, and controllers that take more are left out.
const LONGEST: usize = 3;

/// `problem` with up to three of its signals quantified in any order, at least one existentially.
fn quantified(problem: &Problem, rng: &mut Rng) -> Problem {
    let mut problem = problem.clone();
    let mut signals: Vec<SignalId> = (0..problem.signals.len() as u32).map(SignalId).collect();
    rng.shuffle(&mut signals);
    signals.sort_by_key(|id| problem.signals[id.index()].role != Role::Hidden);
    let hidden = rng.usize(1..=3).min(signals.len() - 1).max(1);
    for (position, id) in signals.iter().enumerate() {
        let signal = &mut problem.signals[id.index()];
        match signal.role {
            _ if position < hidden => signal.role = Role::Hidden,
            Role::Hidden => signal.role = Role::Input,
            _ => {}
        }
    }
    let bound = rng.usize(1..=hidden);
    let existential = rng.usize(..bound);
    for (position, &id) in signals[..bound].iter().enumerate() {
        let exists = position == existential || rng.u8(..4) == 0;
        let quantifier = [Quantifier::Forall, Quantifier::Exists][usize::from(exists)];
        problem.quantifiers.push((quantifier, id));
    }
    for id in &signals[bound..hidden] {
        problem.signals[id.index()].auxiliary = rng.bool();
    }
    problem
}

fn is_good(problem: &Problem, seen: &[Valuation]) -> bool {
    let unbound = |auxiliary: bool| {
        let hidden = problem.signals_with(Role::Hidden);
        let free = hidden.filter(|&id| problem.quantifiers.iter().all(|bound| bound.1 != id));
        let wanted = free.filter(move |id| problem.signals[id.index()].auxiliary == auxiliary);
        wanted.map(|id| (Quantifier::Forall, id))
    };
    let bound = problem.quantifiers.iter().copied();
    let prefix: Vec<_> = unbound(false).chain(bound).chain(unbound(true)).collect();
    holds_under(problem, &prefix, seen)
}

fn holds_under(problem: &Problem, prefix: &[(Quantifier, SignalId)], trace: &[Valuation]) -> bool {
    let Some((&(quantifier, signal), inner)) = prefix.split_first() else {
        return satisfies(problem, trace);
    };
    let mut outcomes = (0..1usize << trace.len()).map(|history| {
        let steps = trace.iter().enumerate();
        let steps = steps.map(|(at, step)| step.with(signal, history >> at & 1 == 1));
        holds_under(problem, inner, &steps.collect::<Vec<_>>())
    });
    match quantifier {
        Quantifier::Forall => outcomes.all(|holds| holds),
        Quantifier::Exists => outcomes.any(|holds| holds),
    }
}

/// Plays `machine` against every opponent, from `state` after the steps `so_far`.
fn assert_wins(problem: &Problem, machine: &Machine, state: usize, so_far: &[Valuation]) {
    let is_controller = machine.player == Player::Controller;
    let other = if is_controller {
        Role::Input
    } else {
        Role::Output
    };
    for theirs in valuations(problem, other) {
        let chosen = machine.react(state, |signal| theirs.get(signal));
        let step = (chosen.set.iter()).fold(theirs, |step, &(id, value)| step.with(id, value));
        let trace = [so_far, &[step]].concat();
        match chosen.to {
            Target::Stop => assert!(is_controller && is_good(problem, &trace), "{trace:?}"),
            Target::State(next) => {
                assert!(is_controller || !is_good(problem, &trace), "{trace:?}");
                if trace.len() < LONGEST {
                    assert_wins(problem, machine, next, &trace);
                }
            }
        }
    }
}

#[test]
fn the_winner_of_a_quantified_formula_wins_by_the_definition() {
    let mut wins = [0, 0];
    for_random_problems(250, |plain, rng| {
        if plain.signals.len() > 4 {
            return;
        }
        let (problem, budget) = (&quantified(plain, rng), &Budget::default());
        let machine = synthesize(problem, budget).unwrap();
        let is_controller = machine.player == Player::Controller;
        assert_eq!(machine.worst_case_steps().is_some(), is_controller);
        assert_wins(problem, &machine, 0, &[]);
        assert_eq!(verify(problem, &machine, budget), Ok(Ok(())));
        wins[usize::from(is_controller)] += 1;
    });
    assert!(wins[0] > 10 && wins[1] > 10, "{wins:?}");
}

#[test]
fn an_existential_quantifier_on_infinite_traces_gets_no_verdict() {
    for_random_problems(20, |plain, rng| {
        let (mut problem, budget) = (quantified(plain, rng), &Budget::default());
        let machine = synthesize(plain, budget).unwrap();
        problem.traces = Traces::Infinite;
        assert_eq!(solve(&problem, budget), Err(Exhausted::Unsupported));
        let checked = verify(&problem, &machine, budget);
        assert_eq!(checked, Err(Exhausted::Unsupported));
    });
}
