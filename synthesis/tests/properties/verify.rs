//! `verify` accepts a machine exactly when playing it out in every way does.

use std::collections::BTreeSet;

use fastrand::Rng;
use ltlf_problem::{Clause, Node, Problem, Role, Section, Semantics, Signal, SignalId};
use ltlf_synthesis::{
    Budget, Exhausted, Flaw, Machine, Move, Player, Reaction, Target, synthesize, verify,
};

use crate::support::{Game, Valuation, for_random_problems, valuations};

fn check(problem: &Problem, machine: &Machine) -> Result<(), Flaw> {
    verify(problem, machine, &Budget::default()).unwrap()
}

/// The role that `player` reads, the one that it sets, and whether it moves first.
fn turn(problem: &Problem, player: Player) -> (Role, Role, bool) {
    let moore = problem.semantics == Semantics::Moore;
    match player {
        Player::Controller => (Role::Input, Role::Output, moore),
        Player::Environment => (Role::Output, Role::Input, !moore),
    }
}

/// Plays every valuation in every reachable pair of a machine state and a belief.
fn wins_by_brute_force(problem: &Problem, game: &Game, machine: &Machine) -> bool {
    let (reads, sets, _) = turn(problem, machine.player);
    let (heard, said) = (valuations(problem, reads), valuations(problem, sets));
    let mut seen = BTreeSet::new();
    let mut layer = BTreeSet::from([(0, 0)]);
    for steps in 0.. {
        if layer.is_empty() {
            break;
        } else if machine.player == Player::Controller && steps == machine.states.len() {
            return false;
        }
        for (state, belief) in std::mem::take(&mut layer) {
            for &opponent in &heard {
                let chosen = machine.react(state, |signal| opponent.get(signal));
                let fits = |own: &&Valuation| chosen.set.iter().all(|&(s, v)| own.get(s) == v);
                for &own in said.iter().filter(fits) {
                    let belief = game.after(belief, opponent | own);
                    match (machine.player, chosen.to) {
                        (_, Target::Stop) if game.may_stop(belief) => {}
                        (_, Target::Stop) => return false,
                        (Player::Environment, _) if game.may_stop(belief) => return false,
                        (player, Target::State(next)) => {
                            if player == Player::Controller || seen.insert((next, belief)) {
                                layer.insert((next, belief));
                            }
                        }
                    }
                }
            }
        }
    }
    true
}

/// Changes a target, a value or a test, and keeps the machine well formed.
fn mutate(problem: &Problem, machine: &mut Machine, rng: &mut Rng) {
    let (_, sets, moves_first) = turn(problem, machine.player);
    let own: Vec<SignalId> = problem.signals_with(sets).collect();
    let stops = machine.player == Player::Controller && rng.bool();
    let target = Target::State(rng.usize(..machine.states.len()));
    let at = rng.usize(..machine.reactions.len());
    let (old, signal) = match (&mut machine.reactions[at], rng.choice(own)) {
        (Reaction::Branch { low, high, .. }, _) => return std::mem::swap(low, high),
        (Reaction::Move(chosen), Some(signal)) if rng.u8(..3) > 0 => (chosen.set.clone(), signal),
        (Reaction::Move(chosen), _) => {
            return chosen.to = if stops { Target::Stop } else { target };
        }
    };
    let mut new = old.clone();
    new.retain(|&(other, _)| other != signal);
    new.extend(rng.bool().then_some((signal, rng.bool())));
    new.sort();
    for (index, reaction) in machine.reactions.iter_mut().enumerate() {
        if let Reaction::Move(Move { set, .. }) = reaction
            && (index == at || moves_first && *set == old)
        {
            set.clone_from(&new);
        }
    }
}

#[test]
fn mutants_are_rejected_exactly_when_they_lose() {
    // By player, then by whether the mutant still wins.
    let mut counts = [[0; 2]; 2];
    for_random_problems(1500, |problem, rng| {
        let game = Game::new(problem);
        let mut machine = synthesize(problem, &Budget::default()).unwrap();
        for _ in 0..4 {
            mutate(problem, &mut machine, rng);
            let wins = wins_by_brute_force(problem, &game, &machine);
            let checked = check(problem, &machine);
            assert_eq!(checked.is_ok(), wins, "{checked:?} for {machine:?}");
            counts[machine.player as usize][usize::from(wins)] += 1;
        }
    });
    assert!(counts.as_flattened().iter().all(|&n| n > 200), "{counts:?}");
}

#[test]
fn a_strategy_carries_over_to_an_edited_problem_exactly_when_it_still_wins() {
    for_random_problems(1000, |problem, rng| {
        let machine = synthesize(problem, &Budget::default()).unwrap();
        let mut edited = problem.clone();
        if let Some(dropped) = rng.choice(0..edited.clauses.len()) {
            edited.clauses.remove(dropped);
        }
        let wins = wins_by_brute_force(&edited, &Game::new(&edited), &machine);
        assert_eq!(check(&edited, &machine).is_ok(), wins, "{machine:?}");
    });
}

/// Adds 120 outputs in pairs that must be equal. Keeping them all false meets that, so no verdict
/// changes, but their first mention puts them in an order in which the diagram has 2^60 nodes.
fn with_ballast(problem: &Problem) -> Problem {
    let mut heavy = Problem::default();
    heavy.semantics = problem.semantics;
    heavy.signals.clone_from(&problem.signals);
    let (formulas, whole) = problem.whole_formula();
    heavy.formulas = formulas;
    let output = |n| {
        let signal = heavy.add_signal(Signal::new(format!("ballast{n}"), Role::Output));
        heavy.formulas.add(Node::Signal(signal))
    };
    let outputs: Vec<_> = (0..120).map(output).collect();
    let all_set = heavy.formulas.all(outputs.iter().copied());
    let mut parts = vec![heavy.formulas.add(Node::Not(all_set))];
    for (&a, &b) in outputs.iter().zip(&outputs[60..]) {
        parts.push(heavy.formulas.add(Node::Iff(a, b)));
    }
    let body = heavy.formulas.all(parts);
    for formula in [heavy.formulas.add(Node::Always(body)), whole] {
        heavy.add_clause(Clause::new(Section::Guarantee, formula));
    }
    heavy
}

#[test]
fn a_counter_strategy_is_judged_without_the_conjuncts_that_do_not_matter() {
    let mut counts = [0; 2];
    for_random_problems(400, |problem, rng| {
        let mut machine = synthesize(problem, &Budget::default()).unwrap();
        if machine.player == Player::Environment {
            mutate(problem, &mut machine, rng);
            let wins = wins_by_brute_force(problem, &Game::new(problem), &machine);
            let budget = Budget::default().with_work(10_000_000);
            let checked = verify(&with_ballast(problem), &machine, &budget).unwrap();
            assert_eq!(checked.is_ok(), wins, "{machine:?}");
            counts[usize::from(wins)] += 1;
        }
    });
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn a_check_that_cannot_finish_reports_its_limit() {
    let mut machine = synthesize(&Problem::default(), &Budget::default()).unwrap();
    machine.player = Player::Environment;
    let to = Target::State(0);
    machine.reactions = vec![Reaction::Move(Move { set: vec![], to })];
    machine.states = vec![0];
    let mut problem = with_ballast(&Problem::default());
    // Under `F` the ballast is one conjunct, and keeping all outputs false is no longer enough.
    let ballast = problem.clauses[0].formula;
    let first = problem.formulas.add(Node::Signal(SignalId(0)));
    let both = problem.formulas.add(Node::And(ballast, first));
    problem.clauses[0].formula = problem.formulas.add(Node::Eventually(both));
    let budget = Budget::default().with_work(100_000);
    assert_eq!(verify(&problem, &machine, &budget), Err(Exhausted::Work));
}
