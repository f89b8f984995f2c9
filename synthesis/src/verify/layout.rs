//! The variables of a check, and their order.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::gates::{Gate, Operator, Wire};
use crate::bdd::Var;

/// A signal's variable is its value in the step that is being taken. A gate's variable is its truth
/// in the step that is still to be taken.
pub(super) struct Layout {
    pub(super) of_signal: Vec<Var>,
    /// Only signals, temporal gates and roots have a variable.
    pub(super) of_gate: Vec<Option<Var>>,
    pub(super) gate_of_var: Vec<Option<usize>>,
    /// `None` for a signal that the formula does not mention.
    pub(super) gate_of_signal: Vec<Option<usize>>,
}

impl Layout {
    pub(super) fn new(signals: usize, gates: &[Gate], roots: &[Wire]) -> Layout {
        // Each other gate goes above the first of its signals, outer gates above inner ones.
        let mut places = vec![usize::MAX; gates.len()];
        for (place, gate) in neighbourly_order(gates).into_iter().enumerate() {
            places[gate] = place;
        }
        let mut order = Vec::new();
        for (index, gate) in gates.iter().enumerate() {
            let first = gate.operands.iter().map(|wire| places[wire.gate]).min();
            places[index] = first.unwrap_or(places[index]);
            order
                .extend((!matches!(gate.operator, Operator::And | Operator::Iff)).then_some(index));
        }
        order.extend(roots.iter().map(|root| root.gate));
        order.sort_unstable_by_key(|&gate| (places[gate], Reverse(gate)));
        order.dedup();

        let mut of_signal = vec![None; signals];
        let mut gate_of_signal = vec![None; signals];
        let mut of_gate = vec![None; gates.len()];
        let mut gate_of_var = Vec::new();
        let mut add = |gate| {
            gate_of_var.push(gate);
            gate_of_var.len() as Var - 1
        };
        for gate in order {
            if let Operator::Signal(signal) = gates[gate].operator {
                of_signal[signal.index()] = Some(add(None));
                gate_of_signal[signal.index()] = Some(gate);
            }
            of_gate[gate] = Some(add(Some(gate)));
        }
        let of_signal = of_signal
            .into_iter()
            .map(|var| var.unwrap_or_else(|| add(None)));
        Layout {
            of_signal: of_signal.collect(),
            of_gate,
            gate_of_var,
            gate_of_signal,
        }
    }

    pub(super) fn gate_of(&self, var: Var) -> usize {
        self.gate_of_var[var as usize].expect("an obligation is about gates")
    }

    pub(super) fn var_of(&self, gate: usize) -> Var {
        self.of_gate[gate].expect("the gate is a signal, temporal or a root")
    }
}

/// The gates of the signals, as they first appear, except that each follows the earliest signal of
/// the smallest subformula that it shares with an earlier one.
///
/// A signal that turns up late, in a rule about an early one, thus lands beside that one.
fn neighbourly_order(gates: &[Gate]) -> Vec<usize> {
    let mut earliest: Vec<Option<usize>> = Vec::new();
    let mut followers = vec![Vec::new(); gates.len()];
    let mut leaders = BTreeSet::new();
    for (index, gate) in gates.iter().enumerate() {
        let firsts = gate.operands.iter().filter_map(|wire| earliest[wire.gate]);
        let mut first = firsts.clone().min();
        if let Operator::Signal(_) = gate.operator {
            first = Some(index);
            leaders.insert(index);
        } else if let Some(first) = first {
            followers[first]
                .extend(firsts.filter(|other| *other != first && leaders.remove(other)));
        }
        earliest.push(first);
    }
    let mut order = Vec::new();
    let mut pending: Vec<usize> = leaders.into_iter().rev().collect();
    while let Some(signal) = pending.pop() {
        order.push(signal);
        pending.extend(followers[signal].iter().rev());
    }
    order
}
