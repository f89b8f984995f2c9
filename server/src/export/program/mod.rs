//! A controller as a program: its circuit, and beside it one that watches the assumptions.

mod c;
mod logic;
mod names;
mod python;

use ltlf_problem::{Problem, Role, Semantics, SignalId, Traces};
use ltlf_synthesis::{AssumptionMonitor, Budget, Circuit, Exhausted, Strategy, Wire};
use rustc_hash::FxHashMap;

use self::logic::{Logic, Syntax};
use self::names::Names;
use super::ports::Port;

pub(super) use self::c::c;
pub(super) use self::python::python;

const LATE: &str = "The assumptions were too intricate to follow in full. The program may report \
                    a broken one late or never, but never one that is kept.";

/// What both languages say.
pub(super) struct Program<'a> {
    problem: &'a Problem,
    inputs: Vec<Port<'a>>,
    outputs: Vec<Port<'a>>,
    circuit: Circuit,
    monitor: AssumptionMonitor,
    /// For each visible signal: its local variable, and its place in the array `seen` or `chosen`.
    locals: FxHashMap<SignalId, (String, String)>,
}

impl<'a> Program<'a> {
    pub(super) fn of(
        problem: &'a Problem,
        controller: &Strategy,
        budget: &Budget,
    ) -> Result<Program<'a>, Exhausted> {
        let [inputs, outputs] = [Role::Input, Role::Output].map(|role| Port::all(problem, role));
        let (mut locals, mut names) = (FxHashMap::default(), Names::default());
        for (ports, prefix, array) in [(&inputs, "in", "seen"), (&outputs, "out", "chosen")] {
            for (at, &bit) in ports.iter().flat_map(Port::bits).enumerate() {
                let local = names.fresh(&format!("{prefix}_{}", problem.signals[bit.index()].name));
                locals.insert(bit, (local, format!("{array}[{at}]")));
            }
        }
        Ok(Program {
            problem,
            inputs,
            outputs,
            circuit: controller.circuit().into_owned(),
            monitor: AssumptionMonitor::new(problem, controller, budget)?,
            locals,
        })
    }

    pub(super) fn caveat(&self) -> Option<String> {
        (!self.monitor.is_exact).then(|| LATE.to_owned())
    }

    fn is_moore(&self) -> bool {
        self.problem.semantics == Semantics::Moore
    }

    /// The paragraphs of the opening comment that do not depend on the language.
    fn introduction(&self) -> Vec<&'static str> {
        let turns = match self.is_moore() {
            true => "In each step it sets the outputs before it sees the inputs.",
            false => "In each step it sees the inputs, and then sets the outputs.",
        };
        let end = match self.problem.traces {
            Traces::Finite => "It is done after finitely many steps, and the trace ends there.",
            Traces::Infinite => "It runs for ever, so it is never done.",
        };
        let mut lines = vec!["A controller, written by ltlf-analyzer.", "", turns, end];
        if !self.monitor.is_exact {
            lines.push("");
            lines.extend(LATE.split_inclusive(". ").map(str::trim_end));
        }
        lines
    }

    /// The body of a function that reads `memory` and `seen`, fills `chosen` and `after`, and
    /// returns whether this step is the last.
    fn deciding(&self, syntax: &Syntax) -> String {
        let circuit = &self.circuit;
        let sets: FxHashMap<SignalId, Wire> = circuit.sets.iter().copied().collect();
        let set = |bit: &SignalId| sets.get(bit).copied().unwrap_or(Wire::FALSE);
        let bits = || self.outputs.iter().flat_map(Port::bits);
        let results = bits().map(set).chain(circuit.latches.iter().copied());
        let results = results.chain([circuit.stop]);
        let mut logic = Logic::new(syntax, &circuit.gates, results, &self.locals);
        for bit in bits() {
            let (local, place) = &self.locals[bit];
            logic.define(local, set(bit));
            logic.assign(place, local);
        }
        logic.finish(&circuit.latches, circuit.stop)
    }

    /// The body of a function that reads `memory`, `seen` and `chosen`, fills `after`, and returns
    /// whether this step breaks the assumptions.
    fn watching(&self, syntax: &Syntax) -> String {
        let monitor = &self.monitor;
        let results = monitor.latches.iter().copied().chain([monitor.broken]);
        Logic::new(syntax, &monitor.gates, results, &self.locals)
            .finish(&monitor.latches, monitor.broken)
    }
}

fn width(ports: &[Port]) -> usize {
    ports.iter().map(|port| port.bits().len()).sum()
}

/// `template` with each `$key$` replaced. What is put in is never searched for keys.
fn filled(template: &str, values: &[(&str, String)]) -> String {
    let piece = |(at, piece)| match at % 2 {
        0 => piece,
        _ => (values.iter().find(|(key, _)| *key == piece))
            .map(|(_, value)| value.as_str())
            .expect("every key of a template has a value"),
    };
    template.split('$').enumerate().map(piece).collect()
}
