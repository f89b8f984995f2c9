//! Each engine alone, and the model checker, against the formula on lassos.
//!
//! In unit tests the constants for visits, audits and collections are tiny, and turns are cut short
//! at random, so that small problems are interrupted and resumed at every possible point.

#[path = "../../tests/properties/infinite/reference.rs"]
mod reference;

use fastrand::Rng;
use ltlf_problem::{Formula, Formulas, Node, Role, Semantics, SignalId};

use self::reference::{Lasso, bits, for_problems_with_memories, for_random_problems, mask};
use super::*;
use crate::machine::{Machine, Move, Reaction, Target};

/// A few random problems are hard; they are left out.
const MOST_WORK: u64 = 80_000;

fn finish(solver: &mut dyn Solver, rng: &mut Rng) -> Option<Player> {
    let turns = std::iter::successors(Some(8), |turn| Some(turn + turn / 4));
    let attempt = |turn| {
        solver
            .winner(&Budget::default().with_work(rng.u64(..turn)))
            .ok()
    };
    turns
        .take_while(|&turn| turn < MOST_WORK)
        .find_map(attempt)?
}

/// A trace that satisfies `root` and agrees with `lasso` on the `known` signals. It is checked.
fn history(
    problem: &Problem,
    formulas: &Formulas,
    root: Formula,
    lasso: &Lasso,
    known: u32,
) -> bool {
    let known = known & ((1 << problem.signals.len()) - 1);
    let signals = (0..problem.signals.len() as u32).filter(|signal| known >> signal & 1 == 1);
    let values =
        |step: &u32| (signals.clone().map(|s| (SignalId(s), step >> s & 1 == 1))).collect();
    let given: Vec<_> = lasso.steps.iter().map(values).collect();
    let found = history_on_lasso(
        problem,
        formulas,
        root,
        &given,
        lasso.loop_start,
        &Budget::default(),
    );
    let Some((steps, loop_start)) = found.unwrap() else {
        return false;
    };
    let steps = steps.iter().map(|step| bits(step)).collect();
    let found = Lasso { steps, loop_start };
    assert!(found.satisfies(formulas, root));
    let (mut here, mut there) = (0, 0);
    for _ in 0..=lasso.steps.len() * found.steps.len() {
        assert_eq!(lasso.steps[here] & known, found.steps[there] & known);
        (here, there) = (lasso.after(here), found.after(there));
    }
    true
}

/// Whether `circuit` wins some random plays.
fn wins_lassos(problem: &Problem, circuit: &Circuit, rng: &mut Rng) -> bool {
    let (mut formulas, whole) = problem.whole_formula();
    let broken = formulas.add(Node::Not(whole));
    let hidden = mask(problem, Role::Hidden);
    let (role, plays) = match circuit.player {
        Player::Controller => (Role::Output, 30),
        Player::Environment => (Role::Input, if hidden == 0 { 30 } else { 6 }),
    };
    let is_first = (role == Role::Output) == (problem.semantics == Semantics::Moore);
    let react = |latches: &Vec<bool>, step: u32| {
        let tick = circuit.react(latches, |signal| step >> signal.0 & 1 == 1);
        assert!(!is_first || tick.set == circuit.react(latches, |_| false).set);
        assert_eq!(bits(&tick.set) & !mask(problem, role), 0);
        (tick.set, tick.next.unwrap())
    };
    (0..plays).all(|_| {
        let start = vec![false; circuit.latches.len()];
        let play = Lasso::random(rng).against(problem, role, start, react);
        match (play.satisfies(&formulas, whole), circuit.player) {
            (true, Player::Environment) => history(problem, &formulas, broken, &play, !hidden),
            (holds, player) => holds == (player == Player::Controller),
        }
    })
}

/// Has each engine solve `problem`. Gives for each the winner, whose strategy has been checked.
fn winners(problem: &Problem, rng: &mut Rng) -> [Option<Player>; 4] {
    let budget = Budget::default();
    let solvers: [Box<dyn Solver>; 4] = [
        Box::new(Fixpoints::new(Arc::new(Goal::remembering(problem)))),
        Box::new(Search::new(Arc::new(Goal::of(problem)), &budget)),
        Box::new(Shortcut::revealed(problem)),
        Box::new(Shortcut::wary(&Goal::remembering(problem))),
    ];
    let winners = solvers.map(|mut solver| {
        let winner = finish(&mut *solver, rng)?;
        let circuit = solver.strategy(winner, &budget).unwrap();
        assert!(
            wins_lassos(problem, &circuit, rng),
            "{winner:?} loses a play"
        );
        let strategy = Strategy::Circuit(circuit);
        let checked = wins(problem, &strategy, &budget.with_work(MOST_WORK));
        assert_ne!(checked, Ok(false), "{winner:?} is refuted");
        Some(winner)
    });
    assert!(
        winners.iter().flatten().is_sorted_by(|a, b| a == b),
        "{winners:?}"
    );
    winners
}

/// Each engine must have had its say, and a shortcut can speak for only one player.
fn assert_varied(results: &[[Option<Player>; 4]]) {
    for (engine, winner) in [
        (0, Player::Controller),
        (0, Player::Environment),
        (1, Player::Controller),
        (1, Player::Environment),
        (2, Player::Environment),
        (3, Player::Controller),
    ] {
        let count = results.iter().filter(|r| r[engine] == Some(winner)).count();
        assert!(count > results.len() / 8, "{engine} {winner:?} {count}");
    }
}

#[test]
fn the_engines_agree_and_give_winning_strategies() {
    let mut results = Vec::new();
    for_random_problems(400, |problem, rng| results.push(winners(problem, rng)));
    assert_varied(&results);
}

#[test]
fn so_they_do_with_memories_of_the_past() {
    let mut results = Vec::new();
    for_problems_with_memories(300, |problem, rng| {
        if !memories::of(problem).is_empty() {
            results.push(winners(problem, rng));
        }
    });
    assert_varied(&results);
}

#[test]
fn a_history_is_found_exactly_if_there_is_one() {
    for_random_problems(300, |problem, rng| {
        let ((formulas, whole), lasso) = (problem.whole_formula(), Lasso::random(rng));
        let holds = lasso.satisfies(&formulas, whole);
        assert_eq!(history(problem, &formulas, whole, &lasso, u32::MAX), holds);
        assert!(history(problem, &formulas, whole, &lasso, rng.u32(..)) || !holds);
    });
}

#[test]
fn rules_with_one_consequence_are_joined_without_changing_their_meaning() {
    for_random_problems(100, |problem, rng| {
        let mut problem = problem.clone();
        let last = problem.clauses.len() - 1;
        let (consequence, count) = (problem.clauses[last].formula, problem.signals.len() as u32);
        let mut add = |node| problem.formulas.add(node);
        let [first, second] = [(); 2].map(|()| {
            let trigger = add(Node::Signal(SignalId(rng.u32(..count))));
            let rule = add(Node::Implies(trigger, consequence));
            add(Node::Always(rule))
        });
        problem.clauses[last].formula = add(Node::And(first, second));
        winners(&problem, rng);
    });
}

/// A machine with up to three states that keeps to its turn, and sets all its signals.
fn random_machine(problem: &Problem, player: Player, rng: &mut Rng) -> Machine {
    let (own, read, first_under) = match player {
        Player::Controller => (Role::Output, Role::Input, Semantics::Moore),
        Player::Environment => (Role::Input, Role::Output, Semantics::Mealy),
    };
    let (count, mut reactions) = (rng.usize(1..4), Vec::new());
    for _ in 0..count {
        let mut values = rng.u32(..);
        for _ in 0..2 {
            let set = problem
                .signals_with(own)
                .map(|s| (s, values >> s.0 & 1 == 1))
                .collect();
            let to = Target::State(rng.usize(..count));
            reactions.push(Reaction::Move(Move { set, to }));
            values ^= if problem.semantics == first_under {
                0
            } else {
                rng.u32(..)
            };
        }
        let signal = rng
            .choice(problem.signals_with(read).collect::<Vec<_>>())
            .unwrap();
        let (low, high) = (reactions.len() - 2, reactions.len() - 1);
        reactions.push(Reaction::Branch { signal, low, high });
    }
    let states = (0..count).map(|state| 3 * state + 2).collect();
    Machine {
        player,
        states,
        reactions,
    }
}

#[test]
fn the_model_checker_accepts_no_strategy_that_loses() {
    let mut accepted = [0, 0];
    for_problems_with_memories(300, |problem, rng| {
        let budget = Budget::default();
        let Ok(winner) = decide(problem, &budget.with_work(MOST_WORK)).map(|win| win.winner())
        else {
            return;
        };
        for player in [winner, winner.opponent()] {
            let machine = random_machine(problem, player, rng);
            let circuit = Circuit::from(&machine);
            let limited = || budget.with_work(MOST_WORK);
            let listed = wins(problem, &Strategy::Machine(machine), &limited());
            let wired = wins(problem, &Strategy::Circuit(circuit.clone()), &limited());
            assert!(listed == wired || listed.is_err() || wired.is_err());
            if listed == Ok(true) {
                assert!(player == winner && wins_lassos(problem, &circuit, rng));
                accepted[usize::from(player == Player::Controller)] += 1;
            }
        }
    });
    assert!(accepted.iter().all(|&count| count > 20), "{accepted:?}");
}
