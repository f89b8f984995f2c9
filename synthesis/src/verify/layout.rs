//! The variables of a check, and their order.

use ltlf_problem::{Problem, Role, SignalId};

use super::gates::{Gate, Operator, Wire};
use crate::bdd::Var;

/// Where the observable signals of the current step go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Observables {
    /// Above all else, so that the nodes below them are the different outcomes of a step.
    First,
    /// Beside what they affect, which keeps a relation between two steps small.
    Interleaved,
}

/// What a variable stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// The value of a signal in the step that is being taken.
    Signal(SignalId),
    /// The truth of a gate in the step that is still to be taken.
    Gate(usize),
}

pub(super) struct Layout {
    pub(super) meanings: Vec<Meaning>,
    pub(super) of_signal: Vec<Var>,
    /// Only signals, temporal gates and roots have a variable.
    pub(super) of_gate: Vec<Option<Var>>,
}

impl Layout {
    pub(super) fn new(
        problem: &Problem,
        gates: &[Gate],
        roots: &[Wire],
        observables: Observables,
    ) -> Layout {
        let mut meanings = Vec::new();
        let mut mentioned = vec![false; problem.signals.len()];
        for gate in neighbourly_order(gates, roots) {
            if let Operator::Signal(signal) = gates[gate].operator {
                mentioned[signal.index()] = true;
                meanings.push(Meaning::Signal(signal));
            }
            meanings.push(Meaning::Gate(gate));
        }
        let others = (0..).zip(mentioned).filter(|&(_, mentioned)| !mentioned);
        meanings.extend(others.map(|(id, _)| Meaning::Signal(SignalId(id))));
        let boolean_roots = roots.iter().filter(|root| is_boolean(&gates[root.gate]));
        meanings.extend(boolean_roots.map(|root| Meaning::Gate(root.gate)));
        if observables == Observables::First {
            meanings.sort_by_key(|meaning| match meaning {
                Meaning::Signal(signal) => problem.signals[signal.index()].role == Role::Hidden,
                Meaning::Gate(_) => true,
            });
        }
        let mut of_signal = vec![0; problem.signals.len()];
        let mut of_gate = vec![None; gates.len()];
        for (var, meaning) in (0..).zip(&meanings) {
            match *meaning {
                Meaning::Signal(signal) => of_signal[signal.index()] = var,
                Meaning::Gate(gate) => of_gate[gate] = Some(var),
            }
        }
        Layout {
            meanings,
            of_signal,
            of_gate,
        }
    }
}

fn is_boolean(gate: &Gate) -> bool {
    matches!(gate.operator, Operator::And | Operator::Iff)
}

/// The signals and temporal gates, each right after the last one met before its first appearance.
///
/// A signal that turns up late, in a rule about an early one, thus lands beside that one.
fn neighbourly_order(gates: &[Gate], roots: &[Wire]) -> Vec<usize> {
    let head = gates.len();
    let mut following: Vec<Option<usize>> = vec![None; head + 1];
    let mut ends_at: Vec<Option<usize>> = vec![None; head];
    let mut cursor = head;
    let mut pending: Vec<_> = roots.iter().rev().map(|root| (root.gate, false)).collect();
    while let Some((gate, leaving)) = pending.pop() {
        let operands = &gates[gate].operands;
        if let Some(end) = ends_at[gate] {
            cursor = end;
        } else if !leaving {
            pending.push((gate, true));
            pending.extend(operands.iter().rev().map(|wire| (wire.gate, false)));
        } else if !is_boolean(&gates[gate]) {
            following[gate] = following[cursor].replace(gate);
            cursor = gate;
            ends_at[gate] = Some(cursor);
        } else if !operands.is_empty() {
            ends_at[gate] = Some(cursor);
        }
    }
    std::iter::successors(following[head], |&gate| following[gate]).collect()
}
