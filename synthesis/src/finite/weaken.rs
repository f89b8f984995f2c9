//! Smaller problems whose loss proves that the whole is lost.
//!
//! Winning every part proves nothing, since the parts must agree on when to stop.

use rustc_hash::FxHashMap;

use crate::encoding::term::{Shape, Term, Terms};

/// Deep enough for the way in which the sections of a specification nest.
const ENDING_DEPTH: u32 = 6;

/// Formulas that `root` implies, and that are far cheaper to solve.
pub(super) fn consequences(terms: &mut Terms, root: Term) -> Vec<Term> {
    let mut found = independent_parts(terms, root);
    let ending = ending(terms, root, ENDING_DEPTH);
    found.extend((ending != root && ending != Term::TRUE).then_some(ending));
    found
}

/// What the invariants of `term` demand of the last step.
///
/// The environment often wins just by leaving something open in every step, such as a request.
fn ending(terms: &mut Terms, term: Term, depth: u32) -> Term {
    if let Some(body) = terms.invariant(term) {
        return terms.at_end(body);
    }
    match terms[term].clone() {
        Shape::And(parts) if depth > 0 && !term.is_negated() => {
            let parts = parts
                .into_iter()
                .map(|part| ending(terms, part, depth - 1))
                .collect();
            terms.and(parts)
        }
        // In a disjunction, whatever cannot be weakened must stay, such as the assumptions.
        Shape::And(parts) if depth > 0 => {
            let weaken = |part: Term| match ending(terms, !part, depth - 1) {
                Term::TRUE => part,
                weaker => !weaker,
            };
            let parts: Vec<Term> = parts.into_iter().map(weaken).collect();
            !terms.and(parts)
        }
        Shape::AtEnd(_) => term,
        _ => Term::TRUE,
    }
}

/// The groups of conjuncts of `root` that share no signal, if there are several.
fn independent_parts(terms: &mut Terms, root: Term) -> Vec<Term> {
    let mut conjuncts = Vec::new();
    for conjunct in terms.conjuncts(&root).to_vec() {
        match terms.invariant(conjunct) {
            Some(body) => {
                let bodies = terms.conjuncts(&body).to_vec();
                conjuncts.extend(bodies.into_iter().map(|body| terms.always(body)));
            }
            None => conjuncts.push(conjunct),
        }
    }

    // Each term belongs to the first conjunct that contains it; meeting it again joins the two.
    let mut groups = Groups((0..conjuncts.len()).collect());
    let mut first_seen_in = FxHashMap::default();
    for (index, &conjunct) in conjuncts.iter().enumerate() {
        let mut pending = vec![conjunct];
        while let Some(term) = pending.pop() {
            if matches!(terms[term], Shape::True | Shape::StrongNext(Term::TRUE)) {
                continue;
            }
            match first_seen_in.insert(term.positive(), index) {
                Some(other) => groups.join(index, other),
                None => pending.extend(terms[term].operands()),
            }
        }
    }

    let mut parts = vec![Vec::new(); conjuncts.len()];
    for (index, conjunct) in conjuncts.into_iter().enumerate() {
        parts[groups.leader(index)].push(conjunct);
    }
    parts.retain(|part| !part.is_empty());
    if parts.len() < 2 {
        return Vec::new();
    }
    parts.into_iter().map(|part| terms.and(part)).collect()
}

/// Disjoint sets, as the parent of each member.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }
}
