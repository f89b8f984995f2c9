//! The circuit, read by the `aiger` crate and simulated against the formula.

use aiger::{Aiger, Literal, Reader, Symbol};
use ltlf_problem::{Problem, Role, Semantics, SignalId};

use super::support::{Game, Valuation, for_random_problems, valuations};
use super::{AWKWARD_NAMES, StrategyFormat, awkwardly_named, export};

#[derive(Default)]
struct Circuit {
    inputs: Vec<(Literal, String)>,
    outputs: Vec<(Literal, String)>,
    latches: Vec<(Literal, Literal)>,
    gates: Vec<(Literal, [Literal; 2])>,
    /// By variable.
    values: Vec<bool>,
}

impl Circuit {
    fn read(text: &str) -> Circuit {
        let reader = Reader::from_reader(text.as_bytes()).unwrap();
        let mut circuit = Circuit {
            values: vec![false; reader.header().m + 1],
            ..Circuit::default()
        };
        for record in reader.records() {
            match record.unwrap() {
                Aiger::Input(literal) => circuit.inputs.push((literal, String::new())),
                Aiger::Output(literal) => circuit.outputs.push((literal, String::new())),
                Aiger::Latch { output, input } => circuit.latches.push((output, input)),
                Aiger::AndGate { output, inputs } => circuit.gates.push((output, inputs)),
                Aiger::Symbol {
                    type_spec,
                    position,
                    symbol,
                } => match type_spec {
                    Symbol::Input => circuit.inputs[position].1 = symbol,
                    Symbol::Output => circuit.outputs[position].1 = symbol,
                    Symbol::Latch => {}
                },
            }
        }
        circuit
    }

    /// One clock tick from the latches in `values`: the signals that it sets, and whether it stops.
    fn tick(&self, problem: &Problem, values: &mut [bool], heard: Valuation) -> (Valuation, bool) {
        let id = |name: &str| {
            (0..)
                .zip(&problem.signals)
                .find(|(_, s)| s.name == name)
                .map(|(n, _)| SignalId(n))
        };
        let get = |values: &[bool], wire: Literal| values[wire.variable()] != wire.is_inverted();
        for (wire, name) in &self.inputs {
            values[wire.variable()] = heard.get(id(name).unwrap());
        }
        for &(wire, [a, b]) in &self.gates {
            values[wire.variable()] = get(values, a) && get(values, b);
        }
        let (mut said, mut stop) = (Valuation::default(), false);
        for (wire, name) in &self.outputs {
            match id(name) {
                Some(signal) => said = said.with(signal, get(values, *wire)),
                None => stop = get(values, *wire),
            }
        }
        let before = values.to_vec();
        for &(now, next) in &self.latches {
            values[now.variable()] = get(&before, next);
        }
        (said, stop)
    }
}

#[test]
fn circuits_win_when_they_are_simulated() {
    for_random_problems(300, |problem, rng| {
        let circuit = Circuit::read(&export(StrategyFormat::Aiger, problem));
        let is_controller = circuit
            .outputs
            .last()
            .is_some_and(|(_, name)| name == "stop");
        let moves_first = is_controller == (problem.semantics == Semantics::Moore);
        let choices = valuations(
            problem,
            if is_controller {
                Role::Input
            } else {
                Role::Output
            },
        );
        let game = Game::new(problem);
        for _ in 0..8 {
            let (mut values, mut trace, mut belief) = (circuit.values.clone(), Vec::new(), 0);
            let stopped = (0..20).any(|_| {
                let heard = choices[rng.usize(..choices.len())];
                let (blindly, _) = circuit.tick(problem, &mut values.clone(), choices[0]);
                let (said, stop) = circuit.tick(problem, &mut values, heard);
                assert!(!moves_first || said == blindly);
                trace.push(heard | said);
                belief = game.after(belief, heard | said);
                assert!(
                    is_controller || !game.may_stop(belief),
                    "beaten by {trace:?}"
                );
                stop
            });
            assert_eq!(stopped, is_controller);
            if stopped {
                assert!(game.may_stop(belief), "stops after {trace:?}");
                let afterwards = circuit.tick(problem, &mut values, choices[0]);
                assert_eq!(afterwards, (Valuation::default(), true));
            }
        }
    });
}

#[test]
fn symbols_are_the_names_and_stop_makes_way_for_a_signal() {
    let circuit = Circuit::read(&export(StrategyFormat::Aiger, &awkwardly_named()));
    let wires = circuit.inputs.iter().chain(&circuit.outputs);
    let names: Vec<&str> = wires.map(|(_, name)| name.as_str()).collect();
    assert_eq!(names, [&AWKWARD_NAMES[..], &["stop_"]].concat());
}
