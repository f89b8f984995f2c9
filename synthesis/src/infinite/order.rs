//! An order of the atoms in which those that constrain each other are close.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Atom, Term, Terms};

/// A term over more atoms than this says little about which of them belong together.
const LOCAL_SUPPORT: usize = 12;
/// Two atoms that are both paired with so many others are two of many alternatives.
const SHARED_RIVALS: usize = 3;
/// An atom in more groups than this, and in far more than most, selects among the others.
const HUB_DEGREE: usize = 8;
/// The pull of a group whose other members are all placed.
const FULL_PULL: usize = 27_720;

/// The atoms of `roots`: hubs first, then always the one that is most tied to those before it.
pub(super) fn arrange(terms: &Terms, roots: &[Term]) -> Vec<Atom> {
    let atoms = terms.atoms(roots.iter().copied());
    let groups = groups(terms, roots, &atoms);
    let mut memberships = vec![Vec::new(); atoms.len()];
    for group in &groups {
        group.iter().for_each(|&at| memberships[at].push(group));
    }
    let degree = |at: usize| memberships[at].len();
    let mut by_degree: Vec<usize> = (0..atoms.len()).collect();
    by_degree.sort_by_key(|&at| Reverse(degree(at)));
    let median = by_degree.get(atoms.len() / 2).map_or(0, |&at| degree(at));
    let is_hub = |at: usize| degree(at) > HUB_DEGREE.max(3 * median);

    let mut order: Vec<usize> = (0..atoms.len()).filter(|&at| is_hub(at)).collect();
    let mut placed: Vec<bool> = (0..atoms.len()).map(is_hub).collect();
    let mut pull = vec![0; atoms.len()];
    let mut queue: BinaryHeap<_> = (0..atoms.len()).map(|at| (0, Reverse(at))).collect();
    while let Some((_, Reverse(at))) = queue.pop() {
        if std::mem::replace(&mut placed[at], true) {
            continue;
        }
        order.push(at);
        for group in &memberships[at] {
            let members = group.iter().filter(|&&other| !is_hub(other)).count();
            for &other in group.iter().filter(|&&other| !placed[other]) {
                pull[other] += FULL_PULL / (members - 1);
                queue.push((pull[other] / degree(other), Reverse(other)));
            }
        }
    }
    order.into_iter().map(|at| atoms[at]).collect()
}

/// The distinct small sets of atoms that some subterm is about, as positions in `atoms`.
fn groups(terms: &Terms, roots: &[Term], atoms: &[Atom]) -> Vec<Vec<usize>> {
    let positions: FxHashMap<Atom, usize> = atoms.iter().copied().zip(0..).collect();
    let mut supports: FxHashMap<Term, Vec<usize>> = FxHashMap::default();
    for term in terms.subterms(roots.iter().copied()) {
        let operands = terms.operands(term);
        let mut support: Vec<usize> = match operands.is_empty() {
            true => terms.atoms([term]).iter().map(|a| positions[a]).collect(),
            false => operands
                .iter()
                .flat_map(|o| &supports[o])
                .copied()
                .collect(),
        };
        support.sort_unstable();
        support.dedup();
        support.truncate(LOCAL_SUPPORT + 1);
        supports.insert(term, support);
    }
    let is_local = |group: &Vec<usize>| (2..=LOCAL_SUPPORT).contains(&group.len());
    let mut groups: Vec<Vec<usize>> = supports.into_values().filter(is_local).collect();
    groups.sort_unstable();
    groups.dedup();

    // "At most one of these" is small in any order, and its pairs would drown out those that matter.
    let mut rivals = vec![FxHashSet::default(); atoms.len()];
    for group in &groups {
        if let [a, b] = group[..] {
            rivals[a].insert(b);
            rivals[b].insert(a);
        }
    }
    groups.retain(|group| match group[..] {
        [a, b] => (rivals[a].intersection(&rivals[b]).nth(SHARED_RIVALS - 1)).is_none(),
        _ => true,
    });
    groups
}
