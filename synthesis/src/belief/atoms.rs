//! Atoms: the signals and temporal subformulas, of which every formula is a Boolean combination.

use std::cmp::Reverse;

use ltlf_problem::{Formula, Formulas, Node, Problem};
use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Diagrams, Limited};
use crate::solver::signal_order::local_signal_order;

/// The atoms of `problem`, operands first, each with its place in the order of the variables.
///
/// Signals come in the solver's order. A temporal atom goes just above the first of its signals,
/// and above the atoms that it contains.
pub(super) fn placed(problem: &Problem) -> Vec<(Formula, usize)> {
    use Node::*;
    let formulas = &problem.formulas;
    let ranks: FxHashMap<_, usize> = local_signal_order(problem).into_iter().zip(0..).collect();
    let mut first_signal: FxHashMap<Formula, usize> = FxHashMap::default();
    let mut atoms = Vec::new();
    for formula in formulas.subformulas(problem.clauses.iter().map(|clause| clause.formula)) {
        let node = formulas[formula];
        let rank = match node {
            Signal(signal) => ranks.get(&signal).copied(),
            _ => node.operands().map(|operand| first_signal[&operand]).min(),
        };
        first_signal.insert(formula, rank.unwrap_or(usize::MAX));
        if !matches!(
            node,
            False | True | Not(_) | And(..) | Or(..) | Implies(..) | Iff(..)
        ) {
            atoms.push((formula, 0));
        }
    }
    let mut order: Vec<usize> = (0..atoms.len()).collect();
    order.sort_by_key(|&atom| (first_signal[&atoms[atom].0], Reverse(atom)));
    for (place, atom) in order.into_iter().enumerate() {
        atoms[atom].1 = place;
    }
    atoms
}

/// The diagram of `root`, a Boolean combination of formulas whose diagrams are in `table`.
pub(super) fn combine(
    diagrams: &mut Diagrams,
    formulas: &Formulas,
    table: &mut FxHashMap<Formula, Bdd>,
    root: Formula,
) -> Limited<Bdd> {
    let mut pending = vec![root];
    while let Some(&formula) = pending.last() {
        if table.contains_key(&formula) {
            pending.pop();
            continue;
        }
        let node = formulas[formula];
        let operands = match node {
            Node::And(..) => formulas.conjuncts(formula),
            _ => node.operands().collect(),
        };
        let waiting = pending.len();
        pending.extend(operands.iter().filter(|f| !table.contains_key(f)));
        if pending.len() > waiting {
            continue;
        }
        let diagram = match node {
            Node::False => Bdd::FALSE,
            Node::True => Bdd::TRUE,
            Node::Not(a) => !table[&a],
            Node::And(..) => {
                // From the bottom up, so that a long conjunction only ever grows at its top.
                let mut parts: Vec<Bdd> = operands.iter().map(|f| table[f]).collect();
                parts.sort_by_key(|&part| Reverse(diagrams.top(part)));
                parts
                    .into_iter()
                    .try_fold(Bdd::TRUE, |all, part| diagrams.and(all, part))?
            }
            Node::Or(a, b) => diagrams.or(table[&a], table[&b])?,
            Node::Implies(a, b) => diagrams.or(!table[&a], table[&b])?,
            Node::Iff(a, b) => diagrams.iff(table[&a], table[&b])?,
            _ => unreachable!("atoms are entered before the formulas that use them"),
        };
        table.insert(formula, diagram);
    }
    Ok(table[&root])
}
