//! The graphs, laid out by Graphviz.

use ltlf_problem::Role;
use ltlf_synthesis::Budget;
use serde_json::Value;

use super::support::for_random_problems;
use super::{
    AWKWARD_NAMES, StrategyFormat, awkwardly_named, export, is_installed, problem_of, run, solved,
};
use crate::export::belief_automaton;

/// The number of nodes, and the text that is drawn beside each edge.
fn drawn(dot: &str) -> (usize, Vec<String>) {
    let graph: Value = serde_json::from_str(&run("dot", &["-Tjson"], dot)).unwrap();
    let items = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let label = |edge: &Value| {
        let drawing = items(&edge["_ldraw_"]);
        let lines = drawing.iter().filter_map(|item| item["text"].as_str());
        lines.collect::<Vec<_>>().join(" ")
    };
    (
        items(&graph["objects"]).len(),
        items(&graph["edges"]).iter().map(label).collect(),
    )
}

#[test]
fn every_state_of_a_strategy_is_drawn() {
    if !is_installed("dot") {
        return;
    }
    for_random_problems(15, |problem, _| {
        let machine = solved(problem);
        let start_and_stop = 1 + usize::from(machine.worst_case_steps().is_some());
        let (nodes, _) = drawn(&export(StrategyFormat::Dot, problem));
        assert_eq!(nodes, machine.states.len() + start_and_stop);
    });
}

#[test]
fn names_are_drawn_as_they_are_written() {
    if !is_installed("dot") {
        return;
    }
    let problem = awkwardly_named();
    let automaton = belief_automaton(&problem, &Budget::default()).unwrap();
    for graph in [export(StrategyFormat::Dot, &problem), automaton] {
        let (_, labels) = drawn(&graph);
        let has_all = |label: &String| AWKWARD_NAMES.iter().all(|name| label.contains(name));
        assert!(labels.iter().any(has_all), "{labels:?}");
    }
}

#[test]
fn a_very_long_label_is_read() {
    if !is_installed("dot") {
        return;
    }
    let names: Vec<String> = (0..1500).map(|n| format!("a_long_name_{n}")).collect();
    let outputs = names.iter().map(|name| (name, Role::Output));
    let problem = problem_of(outputs, |formulas, atoms| {
        formulas.all(atoms.iter().copied())
    });
    let (_, labels) = drawn(&export(StrategyFormat::Dot, &problem));
    assert!(labels.contains(&format!("true / {}", names.join(", "))));
}
