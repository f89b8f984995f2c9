//! Strategies, circuits and belief automata as Graphviz graphs.

use ltlf_problem::Problem;
use ltlf_synthesis::{BeliefAutomaton, Machine, Target};

use super::aiger::{Literal, Netlist};
use super::listing::{Listing, fits, lengths};
use super::spelling::Spelling;
use super::{stops, title};

/// A label's line ends at the first operator after this many characters.
const LINE_WIDTH: usize = 36;
/// Graphviz reads no quoted string of 16 KiB, but joins shorter ones.
const LONGEST_STRING: usize = 8000;

pub(super) fn strategy(problem: &Problem, machine: &Machine) -> Option<String> {
    let listing = Listing::of(machine)?;
    let spelling = Spelling::of(problem);
    let mut dot = opening(title(machine.player));
    if stops(problem, machine.player) {
        dot += "  stop [shape=doublecircle];\n";
    }
    for (state, edges) in listing.states.iter().enumerate() {
        for &(when, chosen) in edges {
            let mut label = spelling.condition(&listing.formulas, when);
            if !chosen.set.is_empty() {
                label += &format!(" / {}", spelling.values(&chosen.set));
            }
            let to = match chosen.to {
                Target::Stop => "stop".to_owned(),
                Target::State(next) => next.to_string(),
            };
            dot += &format!("  {state} -> {to} [label={}];\n", quoted(&label));
        }
    }
    Some(dot + "}\n")
}

pub(super) fn automaton(problem: &Problem, automaton: &BeliefAutomaton) -> Option<String> {
    let conditions = || automaton.states.iter().flatten().map(|edge| edge.when);
    let lengths = lengths(&automaton.formulas, conditions());
    if !fits(conditions().map(|when| lengths[when.index()])) {
        return None;
    }
    let spelling = Spelling::of(problem);
    let mut dot = opening("belief automaton");
    dot += "  label=\"The controller may stop after a bold edge.\";\n";
    for (state, label) in [
        (automaton.satisfied, "satisfied"),
        (automaton.broken, "broken"),
    ] {
        if let Some(state) = state {
            dot += &format!("  {state} [shape=box, style=rounded, label={label}];\n");
        }
    }
    for (state, edges) in automaton.states.iter().enumerate() {
        for edge in edges {
            let label = quoted(&spelling.condition(&automaton.formulas, edge.when));
            let style = if edge.may_stop {
                ", style=bold, color=forestgreen"
            } else {
                ""
            };
            dot += &format!("  {state} -> {} [label={label}{style}];\n", edge.to);
        }
    }
    Some(dot + "}\n")
}

/// A node for each variable of the circuit. A dot on an arrow inverts it.
pub(super) fn circuit(netlist: &Netlist) -> String {
    let mut dot = format!("digraph \"{}\" {{\n  rankdir=LR;\n", netlist.title);
    let mut arrows: Vec<(Literal, String)> = Vec::new();
    let mut variable = 0;
    let mut node = |shape: &str, label: &str| {
        variable += 1;
        dot += &format!("  {variable} [shape={shape}, label={}];\n", quoted(label));
        variable.to_string()
    };
    for name in &netlist.inputs {
        node("rarrow", name);
    }
    for (at, &next) in netlist.latches.iter().enumerate() {
        arrows.push((next, node("box", &format!("latch {at}"))));
    }
    for &[a, b] in &netlist.gates {
        let gate = node("circle", "and");
        arrows.extend([(a, gate.clone()), (b, gate)]);
    }
    for (name, literal) in &netlist.outputs {
        arrows.push((*literal, node("cds", name)));
    }
    if arrows.iter().any(|&(from, _)| from < 2) {
        dot += "  0 [shape=plain, label=false];\n";
    }
    for (from, to) in arrows {
        let head = if from % 2 == 1 {
            " [arrowhead=dot]"
        } else {
            ""
        };
        dot += &format!("  {} -> {to}{head};\n", from / 2);
    }
    dot + "}\n"
}

fn opening(name: &str) -> String {
    format!(
        "digraph \"{name}\" {{
  rankdir=LR;
  node [shape=circle];
  start [shape=point];
  start -> 0;
"
    )
}

/// A label that Graphviz shows as it is, but for line breaks after operators.
fn quoted(label: &str) -> String {
    let mut out = String::from('"');
    let (mut line, mut string_start, mut previous) = (0, 0, ' ');
    let mut characters = label.chars().peekable();
    while let Some(character) = characters.next() {
        line += 1;
        match character {
            ' ' if line > LINE_WIDTH && matches!(previous, '&' | '|' | ',' | '/') => {
                out += "\\n";
                line = 0;
            }
            '"' | '\\' => out.extend(['\\', character]),
            // Graphviz expands HTML entities in plain labels too.
            '&' if characters.peek() != Some(&' ') => out += "&amp;",
            _ if character.is_control() => out += &format!("\\{}", character.escape_default()),
            _ => out.push(character),
        }
        if out.len() - string_start > LONGEST_STRING {
            out += "\" + \"";
            string_start = out.len();
        }
        previous = character;
    }
    out + "\""
}
