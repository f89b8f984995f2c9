//! Tests of a specification: what its clauses allow, and what they imply.

use ltlf_problem::{ClauseId, Formula, Node, Problem, Quantifier, Section, SignalId};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Exhausted};
use crate::question::subset::Subset;
use crate::question::{Example, Oracle, Variant, assumptions_of, clauses_where};

/// A trace that meets the assumptions and `claim`, which is in the problem's arena, if there is one.
pub fn witness(
    problem: &Problem,
    claim: Formula,
    budget: &Budget,
) -> Result<Option<Example>, Exhausted> {
    Example::find(&meeting(problem, &assumptions_of(problem), claim), budget)
}

/// Assumptions that are enough to leave `claim` without a [`witness`], as all of them must be.
pub fn ruled_out_by(problem: &Problem, claim: Formula, budget: &Budget) -> Subset<ClauseId> {
    Oracle::new(budget).minimize(assumptions_of(problem), |oracle, kept| {
        oracle.unrealizable(&meeting(problem, kept, claim))
    })
}

fn meeting(problem: &Problem, clauses: &[ClauseId], claim: Formula) -> Variant {
    let possible = Variant::of(problem).satisfying(clauses);
    possible.adding(Section::Guarantee, |_| claim)
}

/// A trace that meets the assumptions and the requirements but not `claim`, if there is one.
pub fn counter_example(
    problem: &Problem,
    claim: Formula,
    budget: &Budget,
) -> Result<Option<Example>, Exhausted> {
    let mut quantifiers = problem.quantifiers.iter();
    let allowed = match quantifiers.any(|&(quantifier, _)| quantifier == Quantifier::Forall) {
        true => meeting_quantified_formula(problem),
        false => Variant::of(problem).satisfying(&clauses_where(problem, |_| true)),
    };
    let refuting = allowed.adding(Section::Guarantee, |arena| arena.add(Node::Not(claim)));
    let mut example = Example::find(&refuting, budget)?;
    for step in example.iter_mut().flat_map(|example| &mut example.steps) {
        step.truncate(problem.signals.len());
    }
    Ok(example)
}

/// Realizable if a trace meets the assumptions, and the whole formula with its quantifiers. These
/// range over copies of their signals.
fn meeting_quantified_formula(problem: &Problem) -> Variant {
    let mut variant = Variant::of(problem).satisfying(&assumptions_of(problem));
    let mut copies = FxHashMap::default();
    for (id, signal) in (0..).map(SignalId).zip(&problem.signals) {
        if signal.auxiliary || problem.quantifiers.iter().any(|&(_, bound)| bound == id) {
            copies.insert(id, variant.0.add_signal(signal.clone()));
        }
    }
    let prefix = problem.quantifiers.iter();
    variant.0.quantifiers = prefix.map(|(kind, id)| (*kind, copies[id])).collect();
    let (formulas, whole) = problem.whole_formula();
    let copy = |id| copies.get(&id).copied().unwrap_or(id);
    variant.adding(Section::Guarantee, |arena| {
        arena.import(&formulas, &[whole], copy)[0]
    })
}
