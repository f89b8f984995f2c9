//! The rules that a strategy must keep whatever the formula says.

use fixedbitset::FixedBitSet;
use ltlf_problem::{Problem, Role, Semantics, SignalId, Traces};

use super::Flaw;
use crate::circuit::{Circuit, Gate, Wire};
use crate::machine::{Machine, Move, Player, Reaction, Target};

/// What the check knows of the diagram below a reaction.
struct Below<'a> {
    reads: FixedBitSet,
    /// What any one of its moves sets.
    set: &'a [(SignalId, bool)],
}

/// Checks that every reference is in range, and that the player keeps to its own signals and turn.
pub(super) fn check(problem: &Problem, machine: &Machine) -> Result<(), Flaw> {
    let (opponents, own, first_under) = sides(machine.player);
    let expect = |id, role, flaw: fn(String) -> Flaw| expect(problem, id, role, flaw);
    let mut checked: Vec<Below> = Vec::new();
    for reaction in &machine.reactions {
        checked.push(match *reaction {
            Reaction::Move(Move { ref set, to }) => {
                let exists = match to {
                    Target::Stop => machine.player == Player::Controller,
                    Target::State(state) => state < machine.states.len(),
                };
                let ordered = set.is_sorted_by(|a, b| a.0 < b.0);
                require(exists && ordered, || Flaw::Malformed)?;
                require(
                    to != Target::Stop || problem.traces == Traces::Finite,
                    || Flaw::Stops,
                )?;
                for &(signal, _) in set {
                    expect(signal, own, Flaw::Sets)?;
                }
                let reads = FixedBitSet::new();
                Below { reads, set }
            }
            Reaction::Branch { signal, low, high } => {
                expect(signal, opponents, Flaw::Reads)?;
                let (low, high) = checked
                    .get(low)
                    .zip(checked.get(high))
                    .ok_or(Flaw::Malformed)?;
                let may_look = problem.semantics != first_under;
                require(may_look || low.set == high.set, || Flaw::Peeks)?;
                let mut reads = &low.reads | &high.reads;
                require(!reads.contains(signal.index()), || Flaw::Malformed)?;
                reads.grow_and_insert(signal.index());
                let set = low.set;
                Below { reads, set }
            }
        });
    }
    let in_range = machine.states.iter().all(|&root| root < checked.len());
    require(in_range && !machine.states.is_empty(), || Flaw::Malformed)
}

/// The same for a circuit.
pub(super) fn check_circuit(problem: &Problem, circuit: &Circuit) -> Result<(), Flaw> {
    let (opponents, own, first_under) = sides(circuit.player);
    // For each gate, whether it depends on the opponent's move in this step.
    let mut looks: Vec<bool> = Vec::new();
    let read = |looks: &[bool], wire: Wire| looks.get(wire.gate()).copied().ok_or(Flaw::Malformed);
    require(circuit.gates.first() == Some(&Gate::False), || {
        Flaw::Malformed
    })?;
    for gate in &circuit.gates {
        looks.push(match *gate {
            Gate::False => false,
            Gate::Signal(signal) => {
                expect(problem, signal, opponents, Flaw::Reads).map(|()| true)?
            }
            Gate::Latch(at) => {
                require(at < circuit.latches.len(), || Flaw::Malformed).map(|()| false)?
            }
            Gate::And(a, b) => read(&looks, a)? | read(&looks, b)?,
        });
    }
    for &wire in circuit.latches.iter().chain([&circuit.stop]) {
        read(&looks, wire)?;
    }
    require(circuit.sets.is_sorted_by(|a, b| a.0 < b.0), || {
        Flaw::Malformed
    })?;
    for &(signal, wire) in &circuit.sets {
        expect(problem, signal, own, Flaw::Sets)?;
        require(
            !read(&looks, wire)? || problem.semantics != first_under,
            || Flaw::Peeks,
        )?;
    }
    let goes_on = circuit.stop == Wire::FALSE;
    require(goes_on || circuit.player == Player::Controller, || {
        Flaw::Malformed
    })?;
    require(goes_on || problem.traces == Traces::Finite, || Flaw::Stops)
}

/// The signals that `player` reads, those that it sets, and the semantics under which it moves first.
fn sides(player: Player) -> (Role, Role, Semantics) {
    match player {
        Player::Controller => (Role::Input, Role::Output, Semantics::Moore),
        Player::Environment => (Role::Output, Role::Input, Semantics::Mealy),
    }
}

fn expect(
    problem: &Problem,
    id: SignalId,
    role: Role,
    flaw: fn(String) -> Flaw,
) -> Result<(), Flaw> {
    let signal = problem.signals.get(id.index()).ok_or(Flaw::Malformed)?;
    require(signal.role == role, || flaw(signal.label.clone()))
}

fn require(holds: bool, flaw: impl FnOnce() -> Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw()) }
}
