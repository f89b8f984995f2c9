//! An order of the signals in which those that constrain each other are close.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::term::{Term, Terms};

/// A subformula over more signals than this says little about which of them belong together.
const LOCAL_SUPPORT: usize = 6;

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
    for &term in subterms {
        let operands = terms[term].operands().iter();
        let mut support: Vec<usize> = operands
            .flat_map(|operand| &supports[&operand.positive()])
            .copied()
            .collect();
        support.sort_unstable();
        support.dedup();
        if support.len() <= LOCAL_SUPPORT {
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
