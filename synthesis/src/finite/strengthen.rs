//! A harder problem whose controller also wins the whole.
//!
//! Under an assumption, a controller that has broken its own rules has not lost yet: it might still
//! make the environment break the assumption. Such moves are many, and with hidden inputs they look
//! promising, because they reveal more than the rules allow. They seldom win.

use ltlf_problem::{Problem, Role};
use rustc_hash::FxHashSet;

use crate::encoding::term::{Shape, Term, Terms};

/// Deep enough for the way in which the sections of a specification nest.
const RULE_DEPTH: u32 = 6;

/// `root`, with its invariants on the outputs alone kept whatever the environment does. `None` if
/// that changes nothing.
pub(super) fn with_own_rules(problem: &Problem, terms: &mut Terms, root: Term) -> Option<Term> {
    let mut on_outputs = FxHashSet::default();
    for term in terms.subterms(root) {
        let is_own = match &terms[term] {
            Shape::Signal(signal) => problem.signals[signal.index()].role == Role::Output,
            shape => (shape.operands().iter()).all(|part| on_outputs.contains(&part.positive())),
        };
        on_outputs.extend(is_own.then_some(term));
    }
    let mut rules = Vec::new();
    collect_invariants(terms, root, RULE_DEPTH, &mut rules);
    rules.retain(|rule| on_outputs.contains(&rule.positive()));
    let rules = terms.and(rules);
    let rules = terms.always(rules);
    Some(terms.and(vec![root, rules])).filter(|&strict| strict != root && strict != Term::FALSE)
}

/// Adds the conjuncts of each invariant that `term` asks for, under whatever condition.
fn collect_invariants(terms: &Terms, term: Term, depth: u32, found: &mut Vec<Term>) {
    match (terms.invariant(term), &terms[term]) {
        (Some(body), _) => found.extend(terms.conjuncts(&body)),
        (None, Shape::And(parts)) if depth > 0 => {
            for &part in parts {
                collect_invariants(terms, part.negated_if(term.is_negated()), depth - 1, found);
            }
        }
        _ => {}
    }
}
