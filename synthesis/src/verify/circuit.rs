//! Checks a circuit, by saying what it does in a formula.
//!
//! Its latches become signals, and a single player looks for a trace that follows the circuit and
//! yet defeats it. That is the check of a counter-strategy which leaves everything open.

use ltlf_problem::{Clause, Formula, Node, Problem, Role, Section, Semantics, Signal, SignalId};

use super::counter;
use crate::bdd::Limited;
use crate::budget::Budget;
use crate::circuit::{Circuit, Gate, Wire};
use crate::machine::{Machine, Move, Player, Reaction, Target};

/// Whether no finite play defeats `circuit`.
pub(super) fn wins(problem: &Problem, circuit: &Circuit, budget: &Budget) -> Limited<bool> {
    let (formulas, whole) = problem.whole_formula();
    let mut joint = Problem::default();
    (joint.formulas, joint.signals) = (formulas, problem.signals.clone());
    joint.semantics = Semantics::Mealy;
    for signal in &mut joint.signals {
        // Whoever defeats a controller chooses the hidden values too.
        if signal.role != Role::Hidden || circuit.player == Player::Controller {
            signal.role = Role::Output;
        }
    }
    let defeat = match circuit.player {
        Player::Controller => joint.formulas.add(Node::Not(whole)),
        Player::Environment => whole,
    };
    let behaviour = behaviour(problem, circuit, &mut joint);
    for formula in [defeat, behaviour] {
        joint.add_clause(Clause::new(Section::Guarantee, formula));
    }
    let idle = Machine {
        player: Player::Environment,
        states: vec![0],
        reactions: vec![Reaction::Move(Move {
            set: Vec::new(),
            to: Target::State(0),
        })],
    };
    counter::wins(&joint, &idle, budget)
}

/// The formula, in `joint`, that holds on the plays of `circuit`.
fn behaviour(problem: &Problem, circuit: &Circuit, joint: &mut Problem) -> Formula {
    let latch = |at| joint.add_signal(Signal::new(format!("latch {at}"), Role::Output));
    let latches: Vec<SignalId> = (0..circuit.latches.len()).map(latch).collect();
    let f = &mut joint.formulas;
    // Each gate, and its negation.
    let mut gates: Vec<[Formula; 2]> = Vec::new();
    let read =
        |gates: &[[Formula; 2]], wire: Wire| gates[wire.gate()][usize::from(wire.is_inverted())];
    for gate in &circuit.gates {
        let holds = f.add(match *gate {
            Gate::False => Node::False,
            Gate::Signal(signal) => Node::Signal(signal),
            Gate::Latch(at) => Node::Signal(latches[at]),
            Gate::And(a, b) => Node::And(read(&gates, a), read(&gates, b)),
        });
        gates.push([holds, f.add(Node::Not(holds))]);
    }
    let own = match circuit.player {
        Player::Controller => Role::Output,
        Player::Environment => Role::Input,
    };
    let (mut first, mut always) = (Vec::new(), Vec::new());
    for signal in problem.signals_with(own) {
        let set = circuit.sets.binary_search_by_key(&signal, |set| set.0);
        let value = set.map_or(Formula::FALSE, |at| read(&gates, circuit.sets[at].1));
        let signal = f.add(Node::Signal(signal));
        always.push(f.add(Node::Iff(signal, value)));
    }
    for (&latch, &next) in latches.iter().zip(&circuit.latches) {
        let on = f.add(Node::Signal(latch));
        let off = f.add(Node::Not(on));
        first.push(off);
        for (wire, value) in [(next, on), (!next, off)] {
            let then = f.add(Node::WeakNext(value));
            always.push(f.add(Node::Implies(read(&gates, wire), then)));
        }
    }
    if circuit.player == Player::Controller {
        let is_last = f.add(Node::WeakNext(Formula::FALSE));
        always.push(f.add(Node::Iff(read(&gates, circuit.stop), is_last)));
    }
    let always = f.all(always);
    first.push(f.add(Node::Always(always)));
    f.all(first)
}
