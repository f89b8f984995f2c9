//! Longer deadlines, which give the nearest problem that a controller can win.

use ltlf_problem::{ClauseId, Formula, Formulas, Node, Problem};

use crate::belief::purpose::is_deadline;
use crate::question::Variant;

/// Deadlines that lie deeper in a requirement are left alone.
const DEPTH: usize = 24;

/// `problem` with `extra` more steps for each deadline in `clauses`; `None` if they have none.
pub(super) fn extended(problem: &Problem, clauses: &[ClauseId], extra: usize) -> Option<Variant> {
    let mut longer = Variant::of(problem);
    for id in clauses {
        let Variant(Problem {
            formulas, clauses, ..
        }) = &mut longer;
        let clause = &mut clauses[id.index()];
        clause.formula = extend(formulas, clause.formula, extra, true, DEPTH);
    }
    (longer.clauses != problem.clauses).then_some(longer)
}

/// `F[0:2] a` is stored as `a | X(a | X a)`, and `X[2] a`, a deadline if it is `outermost`, as `X X a`.
fn extend(
    arena: &mut Formulas,
    f: Formula,
    extra: usize,
    outermost: bool,
    depth: usize,
) -> Formula {
    let Some(depth) = depth.checked_sub(1) else {
        return f;
    };
    match arena[f] {
        Node::Or(goal, later) if is_deadline(arena, f) => (0..extra).fold(f, |rest, _| {
            let later = arena.add(arena[later].map(|_| rest));
            arena.add(Node::Or(goal, later))
        }),
        node @ (Node::WeakNext(a) | Node::StrongNext(a)) if a != Formula::FALSE => {
            match extend(arena, a, extra, false, depth) {
                same if same == a && outermost => {
                    (0..extra).fold(f, |rest, _| arena.add(node.map(|_| rest)))
                }
                inner => arena.add(node.map(|_| inner)),
            }
        }
        Node::And(..) => {
            let parts = arena.conjuncts(f);
            let extend = |&part: &Formula| extend(arena, part, extra, outermost, depth / 2);
            let longer: Vec<Formula> = parts.iter().map(extend).collect();
            if longer == parts {
                f
            } else {
                arena.all(longer)
            }
        }
        Node::Implies(condition, then) => {
            let then = extend(arena, then, extra, outermost, depth);
            arena.add(Node::Implies(condition, then))
        }
        Node::Always(a) => {
            let body = extend(arena, a, extra, false, depth);
            arena.add(Node::Always(body))
        }
        _ => f,
    }
}
