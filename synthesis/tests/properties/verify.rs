//! `verify` accepts a machine exactly when playing it out in every way does.

use std::collections::BTreeSet;

use fastrand::Rng;
use ltlf_problem::{Problem, Role, Semantics, SignalId};
use ltlf_synthesis::{Budget, Flaw, Machine, Move, Player, Reaction, Target, synthesize, verify};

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

mod malformed {
    use ltlf_problem::Signal;

    use super::*;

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
        check(&problem, &machine).err()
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
}
