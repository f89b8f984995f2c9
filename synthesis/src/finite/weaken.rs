//! Smaller problems whose loss proves that the whole is lost.
//!
//! Winning every part proves nothing, since the parts must agree on when to stop.

use std::collections::BTreeSet;

use ltlf_problem::{Problem, Role};
use rustc_hash::FxHashMap;

use crate::encoding::term::{Shape, Term, Terms};

/// Deep enough for the way in which the sections of a specification nest.
const ENDING_DEPTH: u32 = 6;
/// Each process repeats all the assumptions, so only this many are tried.
const MOST_PROCESSES: usize = 16;
/// Each requirement is read by itself, which takes long if very many share their subformulas.
const MOST_REQUIREMENTS: usize = 1024;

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

/// The conjuncts of `root`, with each conjunct of an invariant as an invariant of its own.
fn requirements(terms: &mut Terms, root: Term) -> Vec<Term> {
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
    conjuncts
}

/// If `root` is an implication whose conclusion is about several processes: the same for each alone.
///
/// A process is a group of outputs that temporal requirements tie together. Plain invariants across
/// processes, such as those that share out a resource, are left out.
pub(super) fn processes(problem: &Problem, terms: &mut Terms, root: Term) -> Vec<Term> {
    let premises = terms.conjuncts(&!root).to_vec();
    let width = |&at: &usize| match terms[premises[at]] {
        Shape::And(ref parts) => parts.len(),
        _ => 0,
    };
    let Some(at) = (0..premises.len()).max_by_key(width) else {
        return Vec::new();
    };
    let requirements = requirements(terms, !premises[at]);
    if requirements.len() > MOST_REQUIREMENTS {
        return Vec::new();
    }
    let outputs_of = |&requirement: &Term| -> Vec<usize> {
        let output = |term: Term| match terms[term] {
            Shape::Signal(signal) if problem.signals[signal.index()].role == Role::Output => {
                Some(signal.index())
            }
            _ => None,
        };
        let subterms = terms.subterms(requirement).into_iter();
        subterms.filter_map(output).collect()
    };
    let outputs: Vec<Vec<usize>> = requirements.iter().map(outputs_of).collect();
    let mut groups = Groups((0..problem.signals.len()).collect());
    let mut tied = Vec::new();
    for (&requirement, outputs) in requirements.iter().zip(&outputs) {
        if !(terms.invariant(requirement)).is_some_and(|body| terms.is_propositional(body)) {
            outputs
                .windows(2)
                .for_each(|two| groups.join(two[0], two[1]));
            tied.extend(outputs.first());
        }
    }
    let leaders: BTreeSet<usize> = tied.into_iter().map(|at| groups.leader(at)).collect();
    if leaders.len() < 2 {
        return Vec::new();
    }
    let alone = |leader: usize| {
        let own = (requirements.iter().zip(&outputs))
            .filter(|(_, outputs)| outputs.iter().all(|&at| groups.leader(at) == leader));
        let mut premises = premises.clone();
        premises[at] = !terms.and(own.map(|(&requirement, _)| requirement).collect());
        !terms.and(premises)
    };
    leaders
        .into_iter()
        .take(MOST_PROCESSES)
        .map(alone)
        .collect()
}

/// The groups of conjuncts of `root` that share no signal, if there are several.
fn independent_parts(terms: &mut Terms, root: Term) -> Vec<Term> {
    let conjuncts = requirements(terms, root);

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
