//! Which parts of a formula get a monitor of their own, and where their latches go.

use ltlf_problem::{Problem, Role, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Hidden;
use super::obligations::{Automaton, Expander};
use super::packing::{self, Pack};
use crate::bdd::{Diagrams, Limited, Var};
use crate::budget::Budget;
use crate::encoding::encoder::Encoder;
use crate::encoding::indices::Indexed;
use crate::encoding::order::Variable;
use crate::encoding::term::{Shape, Term, Terms};

/// Monitors nest at most this deep.
const MOST_DEPTH: u32 = 64;
/// Both sides of an equivalence are monitored twice, so few may nest.
const EQUIVALENCE_DEPTH: u32 = 16;

/// A monitor, which accepts if its automaton does and none of its children.
pub(super) struct Part {
    pub(super) automaton: Automaton,
    pub(super) packs: Vec<Pack>,
    pub(super) children: Vec<usize>,
    /// Whether the controller wants it to accept.
    pub(super) is_wanted: bool,
}

/// The monitors of a formula, with guards over nothing but the signals.
pub(in crate::finite) struct Plan {
    pub(super) diagrams: Diagrams,
    /// The signal of each variable.
    pub(super) signals: Vec<SignalId>,
    /// The whole formula is first, and each part comes before its children.
    pub(super) parts: Vec<Part>,
    /// For each positive term, its first and its last signal.
    pub(super) spans: FxHashMap<Term, Option<Span>>,
    /// So many signals at the top are shared by all the others.
    pub(super) shared: usize,
}

type Span = (Var, Var);

/// The `shared` signals count only where there are no others.
pub(super) fn span_of_both(shared: usize, a: Span, b: Span) -> Span {
    match [a, b].map(|span| (span.0 as usize) < shared) {
        [true, false] => b,
        [false, true] => a,
        _ => (a.0.min(b.0), a.1.max(b.1)),
    }
}

impl Plan {
    pub(super) fn new(
        problem: &Problem,
        terms: &Terms,
        root: Term,
        hidden: Hidden,
        Indexed { signals, shared }: Indexed,
        budget: &Budget,
    ) -> Limited<Plan> {
        let order = Vec::from_iter(signals.iter().copied().map(Variable::Now));
        let is_projected = |signal: SignalId| {
            hidden == Hidden::Projected && problem.signals[signal.index()].role == Role::Hidden
        };
        let mut encoder = Encoder::new(&order);
        encoder.diagrams.set_budget(budget);

        let mut spans = FxHashMap::<Term, Option<(Var, Var)>>::default();
        let mut whole = FxHashSet::default();
        for term in terms.subterms(root) {
            encoder.diagrams.step()?;
            let operands = terms[term]
                .operands()
                .iter()
                .map(|operand| operand.positive());
            let (span, projected) = match terms[term] {
                Shape::Signal(signal) => (
                    encoder.var(Variable::Now(signal)).map(|var| (var, var)),
                    is_projected(signal),
                ),
                _ => (
                    (operands.clone().filter_map(|operand| spans[&operand]))
                        .reduce(|a, b| span_of_both(shared, a, b)),
                    operands.clone().any(|operand| whole.contains(&operand)),
                ),
            };
            spans.insert(term, span);
            whole.extend(projected.then_some(term));
        }
        let projected = (0..)
            .zip(&signals)
            .filter(|&(_, &signal)| is_projected(signal));
        let projected = encoder.diagrams.var_set(projected.map(|(var, _)| var))?;
        let mut expander = Expander::new(terms, encoder);
        expander.projected = projected;

        let mut parts: Vec<Part> = Vec::new();
        let mut wanted = vec![(vec![root], true, 0)];
        while let Some((conjunction, is_wanted, depth)) = wanted.get(parts.len()).cloned() {
            let (mut own, first_child) = (Vec::new(), wanted.len());
            for &term in conjunction.iter().flat_map(|term| terms.conjuncts(term)) {
                match terms[term] {
                    // The hidden signals are quantified over the whole of such a term.
                    _ if depth >= MOST_DEPTH || whole.contains(&term.positive()) => own.push(term),
                    Shape::Xor([a, b]) if !terms.is_propositional(term) => {
                        let b = b.negated_if(term.is_negated());
                        let depth = depth + EQUIVALENCE_DEPTH;
                        wanted.extend(
                            [[a, b], [!a, !b]].map(|both| (both.to_vec(), !is_wanted, depth)),
                        );
                    }
                    _ if negation_is_simpler(terms, term) => {
                        wanted.push((vec![!term], !is_wanted, depth + 1))
                    }
                    _ => own.push(term),
                }
            }
            let automaton = expander.automaton(&own)?;
            let diagrams = &mut expander.encoder.diagrams;
            let automaton = packing::merge_twins(diagrams, automaton)?;
            parts.push(Part {
                packs: packing::packs(diagrams, terms, &automaton)?,
                automaton,
                children: (first_child..wanted.len()).collect(),
                is_wanted,
            });
        }
        let diagrams = expander.encoder.diagrams;
        Ok(Plan {
            diagrams,
            signals,
            parts,
            spans,
            shared,
        })
    }
}

/// Whether `term` is a disjunction at heart. Its obligations would be the product of those of its
/// sides, and those of its negation are only their sum.
fn negation_is_simpler(terms: &Terms, term: Term) -> bool {
    let is_temporal = |term: &&Term| !terms.is_propositional(**term);
    let is_flat = |term: &Term| !terms[*term].operands().iter().any(|t| is_temporal(&t));
    match &terms[term] {
        Shape::And(sides) if term.is_negated() => {
            match sides.iter().filter(is_temporal).collect::<Vec<_>>()[..] {
                [] => false,
                [&only] => !matches!(terms[only], Shape::StrongNext(_)) && !is_flat(&only),
                [a, b] => !is_flat(a) || !is_flat(b),
                _ => true,
            }
        }
        Shape::Until([_, goal]) if !term.is_negated() => {
            is_temporal(&goal) && terms.conjuncts(goal).len() > 1
        }
        _ => false,
    }
}
