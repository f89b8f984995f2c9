//! An order of the signals in which those that constrain each other are close.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Shape, Term, Terms};

/// A subformula over more signals than this says little about which of them belong together.
const LOCAL_SUPPORT: usize = 6;
/// Two signals that exclude each other, and the same others this often, are two of many alternatives.
const SHARED_RIVALS: usize = 3;

/// The positions of `signals`, in their new order.
///
/// This is a breadth-first sweep, which keeps chains and ladders of constraints narrow. *Hubs*,
/// which touch far more signals than most, would flatten it; each goes before its first neighbour.
pub(super) fn arrange(terms: &Terms, subterms: &[Term], signals: &[Term]) -> Vec<usize> {
    let neighbours = neighbours(terms, subterms, signals);
    let mut degrees: Vec<usize> = neighbours.iter().map(Vec::len).collect();
    degrees.sort_unstable();
    let median = degrees.get(degrees.len() / 2).copied().unwrap_or(0);
    let is_hub = |signal: usize| neighbours[signal].len() > LOCAL_SUPPORT.max(median * 3 / 2);

    let mut order = Vec::new();
    let mut placed = vec![false; signals.len()];
    let mut queue = VecDeque::new();
    let mut claim = |signal: usize| !std::mem::replace(&mut placed[signal], true);
    for start in (0..signals.len()).filter(|&signal| !is_hub(signal)) {
        queue.extend(claim(start).then_some(start));
        while let Some(signal) = queue.pop_front() {
            for &next in neighbours[signal].iter().filter(|&&next| claim(next)) {
                match is_hub(next) {
                    true => order.push(next),
                    false => queue.push_back(next),
                }
            }
            order.push(signal);
        }
    }
    let lone_hubs = (0..signals.len()).filter(|&signal| claim(signal));
    lone_hubs.chain(order).collect()
}

/// For each signal, the others that occur with it in a small subformula.
fn neighbours(terms: &Terms, subterms: &[Term], signals: &[Term]) -> Vec<Vec<usize>> {
    let mut supports: FxHashMap<Term, Vec<usize>> = signals
        .iter()
        .zip(0..)
        .map(|(&term, at)| (term, vec![at]))
        .collect();
    let mut neighbours = vec![Vec::new(); signals.len()];
    let exclusions = mass_exclusions(terms, subterms);
    for &term in subterms {
        let operands = terms[term].operands().iter();
        let mut support: Vec<usize> = operands
            .flat_map(|operand| &supports[&operand.positive()])
            .copied()
            .collect();
        support.sort_unstable();
        support.dedup();
        if support.len() <= LOCAL_SUPPORT && !exclusions.contains(&term) {
            for &signal in &support {
                neighbours[signal].extend(support.iter().filter(|&&other| other != signal));
            }
        }
        support.truncate(LOCAL_SUPPORT + 1);
        supports.entry(term).or_insert(support);
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    neighbours
}

/// The pairs `a & b` out of which "at most one of these" is spelled.
///
/// That constraint is small in any order, and its many pairs would drown out those that matter: a
/// request must stay beside its grant, although all the grants exclude each other.
fn mass_exclusions(terms: &Terms, subterms: &[Term]) -> FxHashSet<Term> {
    let is_signal = |term: Term| !term.is_negated() && matches!(terms[term], Shape::Signal(_));
    let conjuncts = subterms.iter().flat_map(|term| terms.conjuncts(term));
    let denied: FxHashSet<Term> = conjuncts.filter(|t| t.is_negated()).map(|&t| !t).collect();
    let pairs = denied.iter().filter_map(|&term| match &terms[term] {
        Shape::And(pair) if pair.len() == 2 && pair.iter().all(|&t| is_signal(t)) => {
            Some((term, pair))
        }
        _ => None,
    });
    let mut rivals: FxHashMap<Term, FxHashSet<Term>> = FxHashMap::default();
    for (_, pair) in pairs.clone() {
        rivals.entry(pair[0]).or_default().insert(pair[1]);
        rivals.entry(pair[1]).or_default().insert(pair[0]);
    }
    let is_among_many = |pair: &[Term]| {
        let shared = rivals[&pair[0]].intersection(&rivals[&pair[1]]);
        shared.take(SHARED_RIVALS).count() == SHARED_RIVALS
    };
    pairs
        .filter(|(_, pair)| is_among_many(pair))
        .map(|(term, _)| term)
        .collect()
}
