//! MONA's automaton for the exported formula, against the belief automaton.

use std::collections::BTreeSet;

use ltlf_problem::{Problem, Role, SignalId};
use ltlf_synthesis::{Budget, belief_automaton};

use super::support::{Valuation, for_random_problems, holds, observations};
use super::{awkwardly_named, is_installed, run};
use crate::export::mona;

/// What `mona -w` prints.
struct Dfa {
    accepting: Vec<usize>,
    /// A state, one of `0`, `1` and `X` for each signal, and the next state.
    edges: Vec<(usize, String, usize)>,
    signals: Vec<SignalId>,
}

impl Dfa {
    fn of(problem: &Problem) -> Dfa {
        let printed = run("mona", &["-q", "-u", "-w", "-n"], &mona(problem).unwrap());
        let lines = |start| {
            printed
                .lines()
                .filter_map(move |line| line.strip_prefix(start))
        };
        let edge = |line: &str| {
            let (from, rest) = line.split_once(": ").unwrap();
            let (pattern, to) = rest.split_once(" -> state ").unwrap();
            (
                from.parse().unwrap(),
                pattern.to_owned(),
                to.parse().unwrap(),
            )
        };
        let accepting = lines("Accepting states:").flat_map(str::split_whitespace);
        let declared = [Role::Input, Role::Output].map(|role| problem.signals_with(role));
        Dfa {
            accepting: accepting.map(|state| state.parse().unwrap()).collect(),
            edges: lines("State ").map(edge).collect(),
            signals: declared.into_iter().flatten().collect(),
        }
    }

    fn after(&self, state: usize, step: Valuation) -> usize {
        let fits =
            |(bit, &signal): (char, &SignalId)| bit == 'X' || (bit == '1') == step.get(signal);
        let mut edges = self.edges.iter().filter(|edge| edge.0 == state);
        edges
            .find(|edge| edge.1.chars().zip(&self.signals).all(fits))
            .unwrap()
            .2
    }
}

fn assert_same_language(problem: &Problem) {
    let dfa = Dfa::of(problem);
    let ours = belief_automaton(problem, &Budget::default()).unwrap();
    // MONA spends a first letter on Boolean variables, of which there are none.
    let start = (dfa.after(0, Valuation::default()), 0);
    assert!(!dfa.accepting.contains(&start.0), "traces are not empty");
    let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some((theirs, state)) = pending.pop() {
        for step in observations(problem) {
            let mut edges = ours.states[state].iter();
            let edge = edges
                .find(|edge| holds(&ours.formulas, edge.when, &[step]))
                .unwrap();
            let next = (dfa.after(theirs, step), edge.to);
            assert_eq!(dfa.accepting.contains(&next.0), edge.may_stop);
            pending.extend(seen.insert(next).then_some(next));
        }
    }
}

#[test]
fn mona_accepts_the_language_of_the_belief_automaton() {
    if is_installed("mona") {
        for_random_problems(100, |problem, _| assert_same_language(problem));
    }
}

#[test]
fn any_names_become_distinct_identifiers() {
    if is_installed("mona") {
        let mut problem = awkwardly_named();
        assert_same_language(&problem);
        for (signal, name) in problem.signals.iter_mut().zip(["a b", "a_b", "a\nb", "in"]) {
            signal.name = name.to_owned();
        }
        assert_same_language(&problem);
    }
}
