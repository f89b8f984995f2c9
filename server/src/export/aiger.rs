//! A strategy as an ASCII AIGER circuit.

use ltlf_problem::{Problem, SignalId};
use ltlf_synthesis::{Circuit, Gate, Wire};
use rustc_hash::FxHashMap;

use super::{Ending, role_of, stops, title};

/// Twice a variable, plus one if it is negated.
pub(super) type Literal = usize;

const FALSE: Literal = 0;
const TRUE: Literal = 1;

/// A circuit whose variables are numbered from 1: the inputs, then the latches, then the gates.
pub(super) struct Netlist {
    pub(super) title: &'static str,
    pub(super) inputs: Vec<String>,
    /// The next value of each.
    pub(super) latches: Vec<Literal>,
    pub(super) gates: Vec<[Literal; 2]>,
    pub(super) outputs: Vec<(String, Literal)>,
}

impl Netlist {
    pub(super) fn of(problem: &Problem, circuit: &Circuit, ending: &Ending) -> Netlist {
        let name = |signal: SignalId| problem.signals[signal.index()].name.clone();
        let read = || problem.signals_with(role_of(circuit.player.opponent()));
        let marks_end = stops(problem, circuit.player) && *ending != Ending::Unmarked;
        let mut netlist = Netlist {
            title: title(circuit.player),
            inputs: read().map(name).collect(),
            latches: vec![FALSE; circuit.latches.len() + usize::from(marks_end)],
            gates: Vec::new(),
            outputs: Vec::new(),
        };
        let literal = netlist.copy(circuit, &read().zip(1..).collect());
        for (latch, &next) in netlist.latches.iter_mut().zip(&circuit.latches) {
            *latch = literal(next);
        }
        // One more latch remembers that the controller has stopped.
        let last = netlist.inputs.len() + netlist.latches.len();
        let alive = if marks_end { 2 * last + 1 } else { TRUE };
        let sets: FxHashMap<SignalId, Wire> = circuit.sets.iter().copied().collect();
        for signal in problem.signals_with(role_of(circuit.player)) {
            let value = sets.get(&signal).map_or(FALSE, |&wire| literal(wire));
            let output = (name(signal), netlist.and(alive, value));
            netlist.outputs.push(output);
        }
        if marks_end {
            let stop = netlist.and(alive, literal(!circuit.stop)) ^ 1;
            netlist.latches[circuit.latches.len()] = stop;
            let outputs = &mut netlist.outputs;
            let mark = |name: &str, literal| (free_name(problem, name), literal);
            match ending {
                Ending::Alive(name) => outputs.insert(0, mark(name, alive)),
                Ending::AliveAndStop => {
                    outputs.extend([mark(Ending::ALIVE, alive), mark("stop", stop)]);
                }
                Ending::Stop | Ending::Unmarked => outputs.push(mark("stop", stop)),
            }
        }
        netlist
    }

    /// Adds the gates of `circuit`, given the variable of each input, and says what its wires became.
    fn copy(
        &mut self,
        circuit: &Circuit,
        inputs: &FxHashMap<SignalId, usize>,
    ) -> impl Fn(Wire) -> Literal + use<> {
        let of = |all: &[Literal], wire: Wire| all[wire.gate()] ^ usize::from(wire.is_inverted());
        let mut literals = Vec::with_capacity(circuit.gates.len());
        for gate in &circuit.gates {
            literals.push(match *gate {
                Gate::False => FALSE,
                Gate::Signal(signal) => 2 * inputs[&signal],
                Gate::Latch(at) => 2 * (self.inputs.len() + at + 1),
                Gate::And(a, b) => self.and(of(&literals, a), of(&literals, b)),
            });
        }
        move |wire| of(&literals, wire)
    }

    fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a.max(b), a.min(b)) {
            (_, FALSE) => FALSE,
            (other, TRUE) => other,
            (a, b) => {
                self.gates.push([a, b]);
                2 * (self.inputs.len() + self.latches.len() + self.gates.len())
            }
        }
    }

    pub(super) fn to_aiger(&self) -> String {
        let (i, l, a) = (self.inputs.len(), self.latches.len(), self.gates.len());
        let (o, title) = (self.outputs.len(), self.title);
        let after = |variables: usize| (variables + 1..).map(|variable| 2 * variable);
        let mut lines = vec![format!("aag {} {i} {l} {o} {a}", i + l + a)];
        lines.extend(after(0).take(i).map(|input| input.to_string()));
        lines.extend((after(i).zip(&self.latches)).map(|(now, next)| format!("{now} {next}")));
        lines.extend(self.outputs.iter().map(|(_, literal)| literal.to_string()));
        lines.extend((after(i + l).zip(&self.gates)).map(|(out, [a, b])| format!("{out} {a} {b}")));
        let inputs = self.inputs.iter().enumerate();
        lines.extend(inputs.map(|(n, name)| format!("i{n} {}", symbol(name))));
        let outputs = self.outputs.iter().enumerate();
        lines.extend(outputs.map(|(n, (name, _))| format!("o{n} {}", symbol(name))));
        lines.push(format!("c\n{title} from ltlf-analyzer\n"));
        lines.join("\n")
    }
}

/// `wanted`, with underscores after it if a signal has that name.
fn free_name(problem: &Problem, wanted: &str) -> String {
    let mut name = wanted.to_owned();
    while problem.signals.iter().any(|signal| signal.name == name) {
        name.push('_');
    }
    name
}

/// A symbol runs to the end of its line, and AIGER has no escapes.
fn symbol(name: &str) -> String {
    name.replace(char::is_control, " ")
}
