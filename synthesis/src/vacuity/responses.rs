//! The weak nexts of a requirement that ask for something to be done.
//!
//! Most weak nexts are right as they are: `X !grant` forbids, `on -> X on` says what stays, and
//! `(a -> X b) & (!a -> X !b)` defines `b`. Nothing is owed if the trace ends instead.

use ltlf_problem::{Formula, Formulas, Node, Problem, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::{Reach, has_always, occurrences, rebuilt, window};

/// The nexts in `root` whose response is dropped when the trace ends.
pub(super) fn of(problem: &Problem, root: Formula) -> FxHashSet<Formula> {
    let arena = &problem.formulas;
    let reach = Reach::new(arena, root);
    if reach.of(root) == 0 {
        return FxHashSet::default();
    }
    let all = occurrences(arena, root, |f, _| reach.spares_last_step(arena, f));
    let positive: FxHashSet<Formula> = all.iter().filter(|o| o.1).map(|o| o.0).collect();
    let mut harmless = FxHashSet::default();
    for &formula in &positive {
        match arena[formula] {
            Node::WeakNext(body) => {
                if let Node::Not(a) = arena[body] {
                    harmless.insert(Node::WeakNext(a));
                }
            }
            Node::Implies(state, then) => {
                if let Node::WeakNext(body) = arena[then]
                    && (body == state || arena[body] == Node::Always(state))
                {
                    harmless.insert(arena[then]);
                }
            }
            _ => {}
        }
    }
    // A deadline waits for something, whatever that is. In every step, though, `!a | X !a` is
    // just how one says "not twice in a row".
    let repeats = has_always(arena, root);
    let mut waiting = FxHashSet::default();
    for (_, later) in positive
        .iter()
        .filter_map(|&formula| window(arena, formula))
    {
        let inner = arena[later].operands().find_map(|rest| window(arena, rest));
        if !repeats || inner.is_some() {
            waiting.extend(inner.map(|(_, inner)| inner).into_iter().chain([later]));
        }
    }
    let at_rest = at_rest(problem, root);
    let is_response = |&(formula, sign): &(Formula, bool)| match arena[formula] {
        Node::WeakNext(body) if waiting.contains(&formula) => at_rest[&body].is_some(),
        node @ Node::WeakNext(body) if sign && !harmless.contains(&node) => {
            at_rest[&body].is_some_and(|holds| holds.count_ones() < holds.count_zeros())
        }
        Node::StrongNext(body) if !positive.contains(&formula) => {
            at_rest[&body].is_some_and(|holds| holds.count_ones() > holds.count_zeros())
        }
        _ => false,
    };
    all.into_iter().filter(is_response).map(|o| o.0).collect()
}

/// For each subformula that mentions a signal, whether it holds on 64 traces on which nothing
/// happens: plain signals stay false, and each variable stays at one of its values in turn.
fn at_rest(problem: &Problem, root: Formula) -> FxHashMap<Formula, Option<u64>> {
    let mut bits: FxHashMap<SignalId, u64> = FxHashMap::default();
    for variable in &problem.variables {
        let place = |bit: SignalId| variable.bits.iter().position(|&b| b == bit).unwrap_or(0);
        let is_value = |code: &u64| variable.decode(|bit| code >> place(bit) & 1 == 1).is_some();
        let codes: Vec<u64> = (0..64).filter(is_value).collect();
        for (at, &bit) in variable.bits.iter().enumerate() {
            let traces = codes.iter().cycle().take(64);
            bits.insert(bit, traces.fold(0, |row, code| row << 1 | code >> at & 1));
        }
    }
    let mut rows: FxHashMap<Formula, (u64, bool)> = FxHashMap::default();
    for formula in problem.formulas.subformulas([root]) {
        let (node, row) = (problem.formulas[formula], |f| rows[&f].0);
        let holds = match node {
            Node::False => 0,
            Node::True => !0,
            Node::Signal(signal) => bits.get(&signal).copied().unwrap_or(0),
            Node::Not(a) => !row(a),
            Node::And(a, b) => row(a) & row(b),
            Node::Or(a, b) | Node::WeakUntil(a, b) => row(a) | row(b),
            Node::Implies(a, b) => !row(a) | row(b),
            Node::Iff(a, b) => !(row(a) ^ row(b)),
            Node::WeakNext(a) | Node::StrongNext(a) | Node::Eventually(a) | Node::Always(a) => {
                row(a)
            }
            Node::Until(_, b) | Node::Release(_, b) => row(b),
        };
        let has_signal = matches!(node, Node::Signal(_)) || node.operands().any(|f| rows[&f].1);
        rows.insert(formula, (holds, has_signal));
    }
    let known =
        |(formula, (holds, has_signal)): (_, (u64, bool))| (formula, has_signal.then_some(holds));
    rows.into_iter().map(known).collect()
}

/// `root` with its `responses` due even if the trace would end.
pub(super) fn insisted(
    arena: &mut Formulas,
    root: Formula,
    responses: &FxHashSet<Formula>,
) -> Formula {
    rebuilt(arena, root, |_, old, node| match node {
        Node::WeakNext(body) if responses.contains(&old) => Node::StrongNext(body),
        Node::StrongNext(body) if responses.contains(&old) => Node::WeakNext(body),
        _ => node,
    })
}

/// Holds if `root` does without ever needing one of its `responses`.
pub(super) fn untriggered(
    arena: &mut Formulas,
    root: Formula,
    responses: &FxHashSet<Formula>,
) -> Formula {
    rebuilt(arena, root, |_, old, node| match node {
        Node::WeakNext(_) if responses.contains(&old) => Node::False,
        Node::StrongNext(_) if responses.contains(&old) => Node::True,
        _ => node,
    })
}
