//! The text and the JSON, and the limit on their length.

use ltlf_problem::{Node, Problem, Role, Semantics, SignalId};
use ltlf_synthesis::Target;
use serde_json::{Value, json};

use super::support::{for_random_problems, observations};
use super::{StrategyFormat, export, problem_of, solved, strategy};
use crate::export::ExportError;

/// `!reply & (ask -> X[!] reply)`
fn echo() -> Problem {
    let signals = [("ask", Role::Input), ("reply", Role::Output)];
    let mut problem = problem_of(signals, |formulas, atoms| {
        let quiet = formulas.add(Node::Not(atoms[1]));
        let later = formulas.add(Node::StrongNext(atoms[1]));
        let answered = formulas.add(Node::Implies(atoms[0], later));
        formulas.all([quiet, answered])
    });
    problem.semantics = Semantics::Moore;
    problem
}

#[test]
fn a_controller_reads_as_rules() {
    insta::assert_snapshot!(export(StrategyFormat::Text, &echo()), @r"
    A controller with 2 states, which stops within 2 steps.
    In each step it sets the outputs, then sees the observable inputs.

    state 0 (start)
      set !reply
      if ask: go to state 1
      if !ask: stop

    state 1
      set reply; stop
    ");
}

#[test]
fn a_counter_strategy_reads_as_rules() {
    let signals = [("coin", Role::Input), ("guess", Role::Output)];
    let mut problem = problem_of(signals, |formulas, atoms| {
        let right = formulas.add(Node::Iff(atoms[0], atoms[1]));
        formulas.add(Node::Eventually(right))
    });
    problem.semantics = Semantics::Moore;
    insta::assert_snapshot!(export(StrategyFormat::Text, &problem), @r"
    A counter-strategy with 1 state: against it, the controller can never safely stop.
    In each step the environment sees the outputs, then sets the observable inputs.

    state 0 (start)
      if guess: set !coin; stay in state 0
      if !guess: set coin; stay in state 0
    ");
}

#[test]
fn json_has_one_edge_for_each_step_of_the_machine() {
    for_random_problems(200, |problem, _| {
        let mut problem = problem.clone();
        problem.signals[0].name = "\"quoted\\".to_owned();
        let machine = solved(&problem);
        let text = strategy(StrategyFormat::Json, &problem, &machine).unwrap();
        let json: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(json["initial"], 0);
        assert_eq!(
            json["states"].as_array().unwrap().len(),
            machine.states.len()
        );
        let name = |signal: SignalId| problem.signals[signal.index()].name.clone();
        for state in 0..machine.states.len() {
            for step in observations(&problem) {
                let fits = |edge: &&Value| {
                    let mut signals = (0..problem.signals.len() as u32).map(SignalId);
                    signals.all(|signal| edge["when"][name(signal)] != !step.get(signal))
                };
                let edges = json["states"][state]["edges"].as_array().unwrap().iter();
                let taken: Vec<_> = edges.filter(fits).map(|e| (&e["set"], &e["to"])).collect();
                let chosen = machine.react(state, |signal| step.get(signal));
                let set: Value = chosen
                    .set
                    .iter()
                    .map(|&(s, value)| (name(s), value))
                    .collect();
                let to = match chosen.to {
                    Target::Stop => json!("stop"),
                    Target::State(next) => json!(next),
                };
                assert_eq!(taken, [(&set, &to)]);
            }
        }
    });
}

#[test]
fn only_the_circuit_holds_a_strategy_with_astronomically_many_edges() {
    use StrategyFormat::{Aiger, Dot, Hoa, Json, Text};
    let signals = (0..=70).map(|n| {
        (
            format!("s{n}"),
            if n < 70 { Role::Input } else { Role::Output },
        )
    });
    let parity = problem_of(signals, |formulas, atoms| {
        let chain = atoms
            .iter()
            .copied()
            .reduce(|a, b| formulas.add(Node::Iff(a, b)));
        chain.unwrap()
    });
    let machine = solved(&parity);
    for format in [Text, Json, Dot, Hoa] {
        assert_eq!(
            strategy(format, &parity, &machine),
            Err(ExportError::StrategyTooLong)
        );
    }
    assert!(strategy(Aiger, &parity, &machine).unwrap().lines().count() < 1000);
}
