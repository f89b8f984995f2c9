//! Formulas over few operators: negation, conjunction, equivalence, strong next and until.

use ltlf_problem::{Formula, Formulas, Node, SignalId};
use rustc_hash::FxHashMap;

/// A gate's value, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Wire {
    pub(super) gate: usize,
    pub(super) negated: bool,
}

impl std::ops::Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        let negated = !self.negated;
        Wire { negated, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Signal(SignalId),
    /// Of any number of operands; `true` has none.
    And,
    Iff,
    StrongNext,
    Until,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Gate {
    pub(super) operator: Operator,
    pub(super) operands: Vec<Wire>,
}

/// The gates of `roots`, operands first, and the wire of each root.
pub(super) fn compile(formulas: &Formulas, roots: &[Formula]) -> (Vec<Gate>, Vec<Wire>) {
    use Operator::{And, Iff, Signal, StrongNext, Until};
    let mut gates = Vec::new();
    let mut known = FxHashMap::default();
    let mut add = |operator: Operator, operands: &[Wire]| {
        let operands = operands.to_vec();
        let entry = known.entry(Gate { operator, operands });
        let gate = *entry.or_insert_with_key(|gate| {
            gates.push(gate.clone());
            gates.len() - 1
        });
        let negated = false;
        Wire { gate, negated }
    };
    let truth = add(And, &[]);
    let mut wires: FxHashMap<Formula, Wire> = FxHashMap::default();
    for formula in formulas.subformulas(roots.iter().copied()) {
        let of = |operand: Formula| wires[&operand];
        let wire = match formulas[formula] {
            Node::False => !truth,
            Node::True => truth,
            Node::Signal(signal) => add(Signal(signal), &[]),
            Node::Not(a) => !of(a),
            Node::And(a, b) => add(And, &[of(a), of(b)]),
            Node::Or(a, b) => !add(And, &[!of(a), !of(b)]),
            Node::Implies(a, b) => !add(And, &[of(a), !of(b)]),
            Node::Iff(a, b) => add(Iff, &[of(a), of(b)]),
            Node::WeakNext(a) => !add(StrongNext, &[!of(a)]),
            Node::StrongNext(a) => add(StrongNext, &[of(a)]),
            Node::Eventually(a) => add(Until, &[truth, of(a)]),
            Node::Always(a) => !add(Until, &[truth, !of(a)]),
            Node::Until(a, b) => add(Until, &[of(a), of(b)]),
            Node::Release(a, b) => !add(Until, &[!of(a), !of(b)]),
            Node::WeakUntil(a, b) => {
                let neither = add(And, &[!of(a), !of(b)]);
                !add(Until, &[!of(b), neither])
            }
        };
        wires.insert(formula, wire);
    }
    let roots: Vec<Wire> = roots.iter().map(|root| wires[root]).collect();
    flatten(&mut gates, &roots);
    (gates, roots)
}

/// Turns trees of conjunctions into single gates, so that their operands can be joined in any order.
fn flatten(gates: &mut [Gate], roots: &[Wire]) {
    let mut uses = vec![0_usize; gates.len()];
    for wire in gates.iter().flat_map(|gate| &gate.operands).chain(roots) {
        uses[wire.gate] += 1;
    }
    for outer in (0..gates.len()).rev() {
        if gates[outer].operator != Operator::And {
            continue;
        }
        let mut pending = std::mem::take(&mut gates[outer].operands);
        pending.reverse();
        while let Some(wire) = pending.pop() {
            let inner = &mut gates[wire.gate];
            if inner.operator == Operator::And && !wire.negated && uses[wire.gate] == 1 {
                pending.extend(inner.operands.drain(..).rev());
            } else {
                gates[outer].operands.push(wire);
            }
        }
    }
}

/// The longest chain of gates.
pub(super) fn depth(gates: &[Gate]) -> usize {
    let mut depths: Vec<usize> = Vec::new();
    for gate in gates {
        let below = gate.operands.iter().map(|wire| depths[wire.gate]).max();
        depths.push(below.unwrap_or(0) + 1);
    }
    depths.into_iter().max().unwrap_or(0)
}
