//! The rules that a machine must keep whatever the formula says.

use fixedbitset::FixedBitSet;
use ltlf_problem::{Problem, Role, Semantics, SignalId};

use super::Flaw;
use crate::{Machine, Move, Player, Reaction, Target};

/// What the check knows of the diagram below a reaction.
struct Below<'a> {
    reads: FixedBitSet,
    /// What any one of its moves sets.
    set: &'a [(SignalId, bool)],
}

/// Checks that every reference is in range, and that the player keeps to its own signals and turn.
pub(super) fn check(problem: &Problem, machine: &Machine) -> Result<(), Flaw> {
    let (opponents, own, first_under) = match machine.player {
        Player::Controller => (Role::Input, Role::Output, Semantics::Moore),
        Player::Environment => (Role::Output, Role::Input, Semantics::Mealy),
    };
    let expect = |id: SignalId, role: Role, flaw: fn(String) -> Flaw| {
        let signal = problem.signals.get(id.index()).ok_or(Flaw::Malformed)?;
        require(signal.role == role, || flaw(signal.label.clone()))
    };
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

fn require(holds: bool, flaw: impl FnOnce() -> Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw()) }
}
