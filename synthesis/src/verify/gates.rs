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
    /// Whether its truth depends on one step alone.
    pub(super) is_plain: bool,
}

const TRUE: Wire = Wire {
    gate: 0,
    negated: false,
};

/// The gates of `roots`, operands first, and the wire of each root.
pub(super) fn compile(formulas: &Formulas, roots: &[Formula]) -> (Vec<Gate>, Vec<Wire>) {
    let mut builder = Builder::default();
    builder.add(Operator::And, &[]);
    for formula in formulas.subformulas(roots.iter().copied()) {
        let meaning = builder.translate(formulas[formula]);
        builder.meanings.insert(formula, meaning);
    }
    let roots: Vec<Wire> = roots.iter().map(|&root| builder.wire(root)).collect();
    flatten(&mut builder.gates, &roots);
    (builder.gates, roots)
}

/// `once & G always`. Invariants are gathered, so that each can prune the diagrams of the others.
#[derive(Clone, Copy)]
struct Meaning {
    once: Wire,
    always: Wire,
}

#[derive(Default)]
struct Builder {
    gates: Vec<Gate>,
    known: FxHashMap<Gate, usize>,
    meanings: FxHashMap<Formula, Meaning>,
}

impl Builder {
    fn translate(&mut self, node: Node) -> Meaning {
        use Operator::{Iff, Signal, StrongNext, Until};
        if let Node::And(a, b) = node {
            let (a, b) = (self.meanings[&a], self.meanings[&b]);
            let (once, always) = (self.and(a.once, b.once), self.and(a.always, b.always));
            return Meaning { once, always };
        }
        let mut operands = node.operands();
        let [a, b] = [(); 2].map(|()| operands.next().map_or(TRUE, |f| self.wire(f)));
        let once = match node {
            Node::False => !TRUE,
            Node::True | Node::Always(_) => TRUE,
            Node::Signal(signal) => self.add(Signal(signal), &[]),
            Node::Not(_) => !a,
            Node::And(..) => self.and(a, b),
            Node::Or(..) => !self.and(!a, !b),
            Node::Implies(..) => !self.and(a, !b),
            Node::Iff(..) => self.add(Iff, &[a, b]),
            Node::WeakNext(_) => !self.add(StrongNext, &[!a]),
            Node::StrongNext(_) => self.add(StrongNext, &[a]),
            Node::Eventually(_) => self.add(Until, &[TRUE, a]),
            Node::Until(..) => self.add(Until, &[a, b]),
            Node::Release(..) => !self.add(Until, &[!a, !b]),
            Node::WeakUntil(..) => {
                let neither = self.and(!a, !b);
                !self.add(Until, &[!b, neither])
            }
        };
        let always = if let Node::Always(_) = node { a } else { TRUE };
        Meaning { once, always }
    }

    fn wire(&mut self, formula: Formula) -> Wire {
        match self.meanings[&formula] {
            Meaning { once, always: TRUE } => once,
            Meaning { once, always } => {
                let broken = self.add(Operator::Until, &[TRUE, !always]);
                self.and(once, !broken)
            }
        }
    }

    fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match (a, b) {
            (TRUE, only) | (only, TRUE) => only,
            _ => self.add(Operator::And, &[a, b]),
        }
    }

    fn add(&mut self, operator: Operator, operands: &[Wire]) -> Wire {
        let is_temporal = matches!(operator, Operator::StrongNext | Operator::Until);
        let gate = Gate {
            operator,
            operands: operands.to_vec(),
            is_plain: !is_temporal && operands.iter().all(|wire| self.gates[wire.gate].is_plain),
        };
        let gate = *self.known.entry(gate).or_insert_with_key(|gate| {
            self.gates.push(gate.clone());
            self.gates.len() - 1
        });
        let negated = false;
        Wire { gate, negated }
    }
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

/// The operands of `wire` if it is a conjunction, or else `wire` alone.
pub(super) fn conjuncts(gates: &[Gate], wire: Wire) -> impl Iterator<Item = Wire> {
    let gate = &gates[wire.gate];
    let splits = gate.operator == Operator::And && !wire.negated;
    let operands = splits.then_some(&gate.operands).into_iter().flatten();
    operands.copied().chain((!splits).then_some(wire))
}
