//! The edges of a machine, measured before they are written.
//!
//! A small decision diagram can stand for more text than any disk holds.

use ltlf_problem::{Formula, Formulas};
use ltlf_synthesis::{Budget, Machine, Move};

/// The most signals that one export may name, counting repetitions.
pub(super) const LIMIT: u64 = 20_000_000;
/// The most memory for the conditions of one machine.
const MEMORY: usize = 256 << 20;

/// For each formula of the arena, how many signals and constants it has when it is written out.
pub(super) fn lengths(formulas: &Formulas, roots: impl Iterator<Item = Formula>) -> Vec<u64> {
    let mut lengths = vec![0; formulas.count()];
    for formula in formulas.subformulas(roots) {
        let operands = formulas[formula].operands().map(|f| lengths[f.index()]);
        lengths[formula.index()] = operands.fold(0, u64::saturating_add).max(1);
    }
    lengths
}

/// Whether the sum of `lengths` is within the limit.
pub(super) fn fits(lengths: impl Iterator<Item = u64>) -> bool {
    lengths.fold(0, u64::saturating_add) <= LIMIT
}

/// A machine with one edge for each move of a state.
pub(super) struct Listing<'a> {
    pub(super) formulas: Formulas,
    /// The moves of each state and their conditions, the shortest first.
    pub(super) states: Vec<Vec<(Formula, &'a Move)>>,
    /// By [`Formula::index`].
    pub(super) lengths: Vec<u64>,
}

impl<'a> Listing<'a> {
    /// `None` if it is too long.
    pub(super) fn of(machine: &'a Machine) -> Option<Listing<'a>> {
        let budget = Budget::default().with_work(LIMIT).with_memory(MEMORY);
        let mut formulas = Formulas::default();
        let mut states = Vec::new();
        for state in 0..machine.states.len() {
            states.push(machine.choices(state, &mut formulas, &budget).ok()?);
        }
        let lengths = lengths(&formulas, states.iter().flatten().map(|&(when, _)| when));
        for edges in &mut states {
            edges.sort_by_key(|(when, _)| lengths[when.index()]);
        }
        let length = |(when, then): &(Formula, &Move)| {
            lengths[when.index()].saturating_add(then.set.len() as u64)
        };
        fits(states.iter().flatten().map(length)).then_some(Listing {
            formulas,
            states,
            lengths,
        })
    }
}
