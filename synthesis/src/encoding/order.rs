//! Variable orders. No one order suits every formula, so there are several to try.

use ltlf_problem::{Node, Problem, Role, Semantics, SignalId};
use rustc_hash::FxHashMap;

use super::indices;
use super::term::{Shape, Term, Terms};

/// What a variable of the diagrams stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    /// The signal's value in this step.
    Now(SignalId),
    /// Whether a signal, or a temporal term, holds from the next step.
    Later(Term),
    /// A place that the encoding leaves free.
    Spare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Signals that share a constraint stay close, each beside its value in the next step.
    Local,
    /// The same, with the signals ordered by the numbers in their names.
    Indexed,
    /// Signals in the order in which a step is played, then all state variables.
    Turns,
}

/// No order of `problem` has more variables than this.
pub(crate) fn most_variables(problem: &Problem) -> usize {
    let subformulas = problem
        .formulas
        .subformulas(problem.clauses.iter().map(|c| c.formula));
    let is_boolean = |node| {
        matches!(
            node,
            Node::Not(_) | Node::And(..) | Node::Or(..) | Node::Implies(..) | Node::Iff(..)
        )
    };
    2 * subformulas
        .into_iter()
        .filter(|&f| !is_boolean(problem.formulas[f]))
        .count()
}

/// The signals that matter to `problem`, with those that constrain each other close together.
pub(crate) fn local_signal_order(problem: &Problem) -> Vec<SignalId> {
    let (terms, root) = Terms::of(problem);
    let signal = |variable| match variable {
        Variable::Now(signal) => Some(signal),
        _ => None,
    };
    let variables = variables(problem, &terms, &[root], Layout::Local);
    variables.into_iter().filter_map(signal).collect()
}

/// The variables for `roots`, top first.
pub(crate) fn variables(
    problem: &Problem,
    terms: &Terms,
    roots: &[Term],
    layout: Layout,
) -> Vec<Variable> {
    let subterms = terms.subterms_of_all(roots);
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
    if layout != Layout::Turns {
        let atoms: Vec<Term> = signals.iter().map(|&(term, _)| term).collect();
        let order = super::locality::arrange(terms, &subterms, &atoms);
        signals = order.into_iter().map(|at| signals[at]).collect();
    }
    if layout == Layout::Indexed
        && let Some(indexed) =
            indices::arrange(problem, &Vec::from_iter(signals.iter().map(|s| s.1)))
    {
        let places: FxHashMap<SignalId, usize> = indexed.signals.into_iter().zip(0..).collect();
        signals.sort_by_key(|(_, signal)| places[signal]);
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
        let at = match terms[term] {
            // A chain such as `((a U b) U c) U d` stays narrow with each link beside its own signal.
            Shape::Until(pair) => {
                let plain = pair
                    .iter()
                    .filter(|&&t| t != Term::TRUE && terms.is_propositional(t));
                plain.map(|t| anchor[&t.positive()]).min().unwrap_or(at)
            }
            Shape::StrongNext(_) | Shape::AtEnd(_) => at,
            _ => continue,
        };
        above[at].push(Variable::Later(term));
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
            Variable::Later(_) | Variable::Spare => 4,
        });
    }
    order
}
