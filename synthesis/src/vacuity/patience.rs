//! Assumptions that the controller can break just by ending the trace.
//!
//! The *patient* reading of a formula gives it the benefit of the doubt about all that lies past
//! the last step. It holds of every trace that can be continued so that the formula holds.

use ltlf_problem::{ClauseId, Formula, Formulas, Node, Problem, Traces};
use rustc_hash::FxHashMap;

use super::Vacuity;
use super::shape::{Reach, tally};
use crate::question::{Oracle, Variant, assumptions_of};

/// The assumptions whose patient reading makes the controller lose, if there are any. It is the
/// controller that the user would get: that another one would wait is no comfort.
pub(super) fn find(oracle: &mut Oracle, problem: &Problem) -> Option<Option<Vacuity>> {
    let loses = |oracle: &mut Oracle, patient: &[ClauseId]| match patient {
        [] => Some(false),
        _ => {
            let fair = with_patient(problem, patient);
            let wins = oracle.carries_over(problem, &fair);
            wins.map(|wins| !wins)
                .or_else(|| (!oracle.shortcut(&fair)?).then_some(true))
        }
    };
    let open = open_among(problem, assumptions_of(problem));
    Some(loses(oracle, &open)?.then(|| Vacuity::Stops(oracle.minimize(open, loses))))
}

/// Those of `clauses` that the patient reading changes.
pub(super) fn open_among(problem: &Problem, mut clauses: Vec<ClauseId>) -> Vec<ClauseId> {
    let is_open = |id: &ClauseId| {
        problem.traces == Traces::Finite
            && open_ends(&problem.formulas, problem.clauses[id.index()].formula) > 0
    };
    clauses.retain(is_open);
    clauses
}

pub(super) fn with_patient(problem: &Problem, clauses: &[ClauseId]) -> Variant {
    let open = open_among(problem, clauses.to_vec());
    Variant::of(problem).rewriting(&open, |arena, _, root| patient(arena, root))
}

/// The number of operators in `root` that count the end of the trace against it.
pub(super) fn open_ends(arena: &Formulas, root: Formula) -> usize {
    let reach = Reach::new(arena, root);
    let is_closed =
        |formula, sign| reach.of(formula) == 0 || sign && reach.spares_last_step(arena, formula);
    let is_open = |formula: Formula, sign: bool| match arena[formula] {
        Node::StrongNext(_) | Node::Eventually(_) | Node::Until(..) => sign,
        Node::WeakNext(_) | Node::Always(_) | Node::Release(..) | Node::WeakUntil(..) => !sign,
        _ => false,
    };
    tally(arena, root, is_open, is_closed)
}

fn patient(arena: &mut Formulas, root: Formula) -> Formula {
    let reach = Reach::new(arena, root);
    // For each subformula, the patient version and the one that needs proof; `!` swaps them.
    let mut versions: FxHashMap<Formula, [Formula; 2]> = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let node = arena[formula];
        let both = [0, 1].map(|side| {
            let (same, other) = (|f| versions[&f][side], |f| versions[&f][1 - side]);
            let version = match (node, side == 0) {
                _ if reach.of(formula) == 0 => node,
                (_, true) if reach.spares_last_step(arena, formula) => node,
                (Node::Not(a), _) => Node::Not(other(a)),
                (Node::Implies(a, b), _) => Node::Implies(other(a), same(b)),
                (Node::Iff(a, b), _) => Node::And(
                    arena.add(Node::Implies(other(a), same(b))),
                    arena.add(Node::Implies(other(b), same(a))),
                ),
                (Node::WeakNext(a) | Node::StrongNext(a), true) => Node::WeakNext(same(a)),
                (Node::WeakNext(a) | Node::StrongNext(a), false) => Node::StrongNext(same(a)),
                (Node::Eventually(_), true) => Node::True,
                (Node::Always(_), false) => Node::False,
                (Node::Until(a, b), true) => Node::WeakUntil(same(a), same(b)),
                (Node::WeakUntil(a, b), false) => Node::Until(same(a), same(b)),
                (Node::Release(a, b), false) => {
                    Node::Until(same(b), arena.add(Node::And(same(a), same(b))))
                }
                _ => node.map(same),
            };
            arena.add(version)
        });
        versions.insert(formula, both);
    }
    versions[&root][0]
}
