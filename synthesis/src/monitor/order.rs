//! The order of the variables.

use std::cmp::Reverse;

use ltlf_problem::{Problem, SignalId};
use rustc_hash::FxHashSet;

use super::terms::{Side, Term, TermId};
use crate::encoding::order::local_signal_order;

/// What a variable stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// The signal holds in this step.
    Signal(SignalId),
    /// The term holds in the next step.
    Promise(TermId),
}

/// Signals come in the solver's order. A temporal term goes just above the first of its signals,
/// and above the terms that it contains. A hoped literal shares a variable with its opposite.
pub(super) fn placed(problem: &Problem, terms: &[(Term, Side)]) -> Vec<Meaning> {
    let mut ranks: Vec<usize> = (problem.signals.len()..2 * problem.signals.len()).collect();
    for (rank, signal) in local_signal_order(problem).into_iter().enumerate() {
        ranks[signal.index()] = rank;
    }
    let signals = (0..).map(SignalId).zip(&ranks);
    let signals = signals.map(|(id, &rank)| ((rank, 1, Reverse(0)), Meaning::Signal(id)));
    let mut placed: Vec<_> = signals.collect();
    let (mut first_signal, mut hoped) = (Vec::new(), FxHashSet::default());
    for (id, (term, side)) in terms.iter().enumerate() {
        let inherited = term.operands().into_iter().map(|t| first_signal[t]).min();
        let (rank, layer) = match *term {
            Term::Literal(signal, _) => (ranks[signal.index()], 2),
            _ => (inherited.unwrap_or(usize::MAX), 0),
        };
        first_signal.push(rank);
        match *term {
            Term::Junction { .. } => {}
            Term::Literal(signal, _) if *side == Side::Hoped && !hoped.insert(signal) => {}
            _ => placed.push(((rank, layer, Reverse(id)), Meaning::Promise(id))),
        }
    }
    placed.sort_by_key(|&(place, _)| place);
    placed.into_iter().map(|(_, meaning)| meaning).collect()
}
