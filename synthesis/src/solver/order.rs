//! Variable orders. No one order suits every formula, so there are several to try.

use ltlf_problem::{Problem, Role, Semantics, SignalId};
use rustc_hash::FxHashMap;

use super::term::{Shape, Term, Terms};

/// What a variable of the diagrams stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    /// The signal's value in this step.
    Now(SignalId),
    /// Whether a signal, or a temporal term, holds from the next step.
    Later(Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// Signals as the formula first mentions them.
    Appearance,
    /// The most used signals first: they tend to select which of the others matter.
    HubsFirst,
    /// Signals in the order in which a step is played, then all state variables.
    Turns,
    Visible,
}

pub(super) fn variables(
    problem: &Problem,
    terms: &Terms,
    root: Term,
    layout: Layout,
) -> Vec<Variable> {
    let subterms = terms.subterms(root);
    let signal = |term: Term| match terms[term] {
        Shape::Signal(signal) => Some((term, signal)),
        _ => None,
    };
    let mut signals: Vec<(Term, SignalId)> = subterms.iter().copied().filter_map(signal).collect();
    signals.sort_unstable();
    let turn = |signal: SignalId| match (problem.signals[signal.index()].role, problem.semantics) {
        (Role::Hidden, _) => 2,
        (Role::Input, Semantics::Mealy) | (Role::Output, Semantics::Moore) => 0,
        _ => 1,
    };
    if layout == Layout::HubsFirst || layout == Layout::Visible {
        let uses = use_counts(terms, &subterms);
        signals.sort_by_key(|(term, _)| std::cmp::Reverse(uses[term].max(1.0).log2() as u32));
    }
    if layout == Layout::Visible {
        signals.sort_by_key(|&(_, s)| turn(s) == 2);
    }

    // A temporal term goes just above the first of its signals, outer terms above inner ones.
    let mut anchor: FxHashMap<Term, usize> = signals
        .iter()
        .zip(0..)
        .map(|(&(term, _), at)| (term, at))
        .collect();
    let mut above = vec![Vec::new(); signals.len() + 1];
    for &term in &subterms {
        let operands = terms[term].operands().iter();
        let first = operands.map(|operand| anchor[&operand.positive()]).min();
        let at = *anchor.entry(term).or_insert(first.unwrap_or(signals.len()));
        if let Shape::StrongNext(_) | Shape::Until(_) | Shape::AtEnd(_) = terms[term] {
            above[at].push(Variable::Later(term));
        }
    }
    let mut order = Vec::new();
    for (at, temporal) in above.into_iter().enumerate() {
        order.extend(temporal.into_iter().rev());
        if let Some(&(term, signal)) = signals.get(at) {
            order.extend([Variable::Now(signal), Variable::Later(term)]);
        }
    }
    if layout == Layout::Turns {
        order.sort_by_key(|variable| match *variable {
            Variable::Now(signal) => turn(signal),
            Variable::Later(term) if !terms.is_propositional(term) => 3,
            Variable::Later(_) => 4,
        });
    }
    if layout == Layout::Visible {
        order.sort_by_key(|variable| match *variable {
            Variable::Now(signal) if turn(signal) < 2 => turn(signal),
            Variable::Later(term) if !terms.is_propositional(term) => 3,
            _ => 4,
        });
    }
    order
}

/// How often each term would occur if the formula were written out without sharing.
fn use_counts(terms: &Terms, subterms: &[Term]) -> FxHashMap<Term, f64> {
    let mut uses: FxHashMap<Term, f64> = FxHashMap::default();
    for &term in subterms.iter().rev() {
        let own = *uses.entry(term).or_insert(1.0);
        for operand in terms[term].operands() {
            *uses.entry(operand.positive()).or_default() += own;
        }
    }
    uses
}
