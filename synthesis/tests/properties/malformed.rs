//! `verify` refuses a machine that breaks the rules of the game, whatever the formula.

use ltlf_problem::{Problem, Role, Semantics, Signal, SignalId};
use ltlf_synthesis::{Budget, Flaw, Move, Player, Reaction, Target, synthesize, verify};

const INPUT: SignalId = SignalId(0);
const HIDDEN: SignalId = SignalId(1);
const OUTPUT: SignalId = SignalId(2);

/// Checks a machine of one state, whose root is the last reaction, against `true`.
fn flaw(player: Player, semantics: Semantics, reactions: &[Reaction]) -> Option<Flaw> {
    let mut problem = Problem::default();
    for (name, role) in [("i", Role::Input), ("u", Role::Hidden), ("o", Role::Output)] {
        problem.add_signal(Signal::new(name, role));
    }
    problem.semantics = semantics;
    let mut machine = synthesize(&problem, &Budget::default()).unwrap();
    machine.player = player;
    machine.states = vec![reactions.len() - 1];
    machine.reactions = reactions.to_vec();
    verify(&problem, &machine, &Budget::default())
        .unwrap()
        .err()
}

fn controller(reactions: &[Reaction]) -> Option<Flaw> {
    flaw(Player::Controller, Semantics::Mealy, reactions)
}

fn set(signal: SignalId, value: bool, to: Target) -> Reaction {
    let set = vec![(signal, value)];
    Reaction::Move(Move { set, to })
}

fn branch(signal: SignalId, low: usize, high: usize) -> Reaction {
    Reaction::Branch { signal, low, high }
}

fn copy(from: SignalId, onto: SignalId, to: Target) -> Vec<Reaction> {
    vec![
        set(onto, false, to),
        set(onto, true, to),
        branch(from, 0, 1),
    ]
}

#[test]
fn the_first_mover_may_not_peek() {
    let copying = copy(INPUT, OUTPUT, Target::Stop);
    assert_eq!(controller(&copying), None);
    let first = flaw(Player::Controller, Semantics::Moore, &copying);
    assert_eq!(first, Some(Flaw::Peeks));
    let copying = copy(OUTPUT, INPUT, Target::State(0));
    let first = flaw(Player::Environment, Semantics::Mealy, &copying);
    assert_eq!(first, Some(Flaw::Peeks));
}

#[test]
fn a_player_keeps_to_its_signals() {
    let reads_hidden = controller(&copy(HIDDEN, OUTPUT, Target::Stop));
    assert_eq!(reads_hidden, Some(Flaw::Reads("u".into())));
    let sets_input = controller(&[set(INPUT, true, Target::Stop)]);
    assert_eq!(sets_input, Some(Flaw::Sets("i".into())));
}

#[test]
fn only_the_controller_stops_and_it_always_does() {
    let looping = controller(&[set(OUTPUT, true, Target::State(0))]);
    assert_eq!(looping, Some(Flaw::NeverStops));
    let stopping = [set(INPUT, true, Target::Stop)];
    let environment = flaw(Player::Environment, Semantics::Mealy, &stopping);
    assert_eq!(environment, Some(Flaw::Malformed));
}

#[test]
fn broken_tables_are_refused() {
    let stop = || set(OUTPUT, true, Target::Stop);
    for reactions in [
        vec![set(OUTPUT, true, Target::State(1))],
        vec![set(SignalId(9), true, Target::Stop)],
        vec![stop(), branch(INPUT, 0, 1)],
        vec![stop(), branch(INPUT, 0, 0), branch(INPUT, 0, 1)],
    ] {
        assert_eq!(
            controller(&reactions),
            Some(Flaw::Malformed),
            "{reactions:?}"
        );
    }
}
