//! A strategy as an ASCII AIGER circuit, with one multiplexer for each branch of its diagrams.

use ltlf_problem::{Problem, SignalId};
use ltlf_synthesis::{Machine, Move, Player, Reaction, Target};
use rustc_hash::FxHashMap;

use super::{role_of, title};

/// Twice a variable, plus one if it is negated.
type Literal = usize;

const FALSE: Literal = 0;
const TRUE: Literal = 1;

pub(super) fn strategy(problem: &Problem, machine: &Machine) -> String {
    let inputs: Vec<SignalId> = problem
        .signals_with(role_of(machine.player.opponent()))
        .collect();
    let stops = machine.player == Player::Controller;
    // The latches hold a state's number. The one after the last says that the controller has stopped.
    let stopped = machine.states.len();
    let width = (stopped + usize::from(stops)).next_power_of_two().ilog2() as usize;
    let mut circuit = Circuit {
        machine,
        inputs: inputs
            .iter()
            .zip(1..)
            .map(|(&signal, var)| (signal, 2 * var))
            .collect(),
        latches: (1..=width).map(|bit| 2 * (inputs.len() + bit)).collect(),
        gates: Vec::new(),
        known: FxHashMap::default(),
    };

    let next_bit = |bit: usize| {
        let is_set = |state: usize| state >> bit & 1 == 1;
        circuit.function(is_set(stopped), |chosen| match chosen.to {
            Target::Stop => is_set(stopped),
            Target::State(next) => is_set(next),
        })
    };
    let next_bits: Vec<Literal> = (0..width).map(next_bit).collect();
    let name = |signal: SignalId| problem.signals[signal.index()].name.clone();
    let mut outputs = Vec::new();
    for signal in problem.signals_with(role_of(machine.player)) {
        let is_true = |chosen: &Move| chosen.set.binary_search(&(signal, true)).is_ok();
        outputs.push((name(signal), circuit.function(false, is_true)));
    }
    if stops {
        let stop = circuit.function(true, |chosen| chosen.to == Target::Stop);
        outputs.push((stop_name(problem), stop));
    }

    let Circuit { latches, gates, .. } = circuit;
    let (i, o, a) = (inputs.len(), outputs.len(), gates.len());
    let mut lines = vec![format!("aag {} {i} {width} {o} {a}", i + width + a)];
    lines.extend((1..=i).map(|var| (2 * var).to_string()));
    lines.extend(
        latches
            .iter()
            .zip(next_bits)
            .map(|(now, next)| format!("{now} {next}")),
    );
    lines.extend(outputs.iter().map(|(_, literal)| literal.to_string()));
    lines.extend(gates.iter().map(|[out, a, b]| format!("{out} {a} {b}")));
    lines.extend(
        (0..)
            .zip(inputs)
            .map(|(n, signal)| format!("i{n} {}", symbol(&name(signal)))),
    );
    lines.extend(
        (0..)
            .zip(&outputs)
            .map(|(n, (name, _))| format!("o{n} {}", symbol(name))),
    );
    lines.push(format!("c\n{} from ltlf-analyzer\n", title(machine.player)));
    lines.join("\n")
}

/// `stop`, or `stop_`, and so on, if a signal has that name.
fn stop_name(problem: &Problem) -> String {
    let mut name = "stop".to_owned();
    while problem.signals.iter().any(|signal| signal.name == name) {
        name.push('_');
    }
    name
}

/// A symbol runs to the end of its line, and AIGER has no escapes.
fn symbol(name: &str) -> String {
    name.replace(char::is_control, " ")
}

struct Circuit<'a> {
    machine: &'a Machine,
    inputs: FxHashMap<SignalId, Literal>,
    /// The lowest bit first.
    latches: Vec<Literal>,
    /// Each gate's output and its two inputs.
    gates: Vec<[Literal; 3]>,
    known: FxHashMap<(Literal, Literal), Literal>,
}

impl Circuit<'_> {
    /// A wire that says whether the current move is one that `holds` for.
    fn function(&mut self, after_stopping: bool, holds: impl Fn(&Move) -> bool) -> Literal {
        let machine = self.machine;
        let mut wires: Vec<Literal> = Vec::with_capacity(machine.reactions.len());
        for reaction in &machine.reactions {
            wires.push(match *reaction {
                Reaction::Move(ref chosen) => holds(chosen).into(),
                Reaction::Branch { signal, low, high } => {
                    self.select(self.inputs[&signal], wires[low], wires[high])
                }
            });
        }
        let mut layer: Vec<Literal> = machine.states.iter().map(|&root| wires[root]).collect();
        if machine.player == Player::Controller {
            layer.push(after_stopping.into());
        }
        // A number that no state has is never reached, so it may behave like its neighbour.
        for latch in self.latches.clone() {
            let select = |pair: &[Literal]| self.select(latch, pair[0], pair[pair.len() - 1]);
            layer = layer.chunks(2).map(select).collect();
        }
        layer[0]
    }

    fn select(&mut self, by: Literal, low: Literal, high: Literal) -> Literal {
        match (low, high) {
            _ if low == high => low,
            (TRUE, _) => self.or(by ^ 1, high),
            (_, TRUE) => self.or(by, low),
            _ => {
                let (low, high) = (self.and(by ^ 1, low), self.and(by, high));
                self.or(low, high)
            }
        }
    }

    fn or(&mut self, a: Literal, b: Literal) -> Literal {
        self.and(a ^ 1, b ^ 1) ^ 1
    }

    fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a.max(b), a.min(b)) {
            (_, FALSE) => FALSE,
            (other, TRUE) => other,
            (a, b) => *self.known.entry((a, b)).or_insert_with(|| {
                let out = 2 * (self.inputs.len() + self.latches.len() + self.gates.len() + 1);
                self.gates.push([out, a, b]);
                out
            }),
        }
    }
}
