//! Controllers that stop before anything has been asked of them.

use ltlf_problem::{ClauseId, Formula, Formulas, Node, Problem, Section};
use rustc_hash::FxHashMap;

use super::shape::ends_within;
use crate::question::{Oracle, Variant, requirements_of};

/// The requirements that have a response, if the controller can stop before any is due.
pub(crate) fn find(oracle: &mut Oracle, problem: &Problem) -> Option<Option<Vec<ClauseId>>> {
    let mut waiting = Vec::new();
    let idle = Variant::of(problem).rewriting(&requirements_of(problem), |arena, id, root| {
        let (formula, has_response) = untriggered(arena, root);
        waiting.extend(has_response.then_some(id));
        formula
    });
    if waiting.is_empty() {
        return Some(None);
    }
    let idle = idle.adding(Section::Preset, |arena| ends_within(arena, 1));
    Some(oracle.realizable(&idle)?.then_some(waiting))
}

/// A formula that holds of a single step only if `root` does, and does so without achieving
/// anything that it waits for. Also tells whether `root` has a response: something that it asks
/// of later steps, or on a condition.
fn untriggered(arena: &mut Formulas, root: Formula) -> (Formula, bool) {
    let mut idle: FxHashMap<Formula, (Formula, bool)> = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let node = arena[formula];
        let (version, has_response) = match node {
            Node::WeakNext(a) => (node, a != Formula::FALSE),
            Node::StrongNext(_) | Node::Eventually(_) | Node::Until(..) => (Node::False, false),
            Node::Implies(condition, then) => {
                let (version, has_response) = idle[&then];
                (
                    Node::Implies(condition, version),
                    has_response || version != then,
                )
            }
            Node::And(..) | Node::Or(..) | Node::Always(_) => (
                node.map(|f| idle[&f].0),
                node.operands().any(|f| idle[&f].1),
            ),
            _ => (node, false),
        };
        idle.insert(formula, (arena.add(version), has_response));
    }
    idle[&root]
}
