//! What can be read off the syntax of a formula.

use ltlf_problem::{Formula, Formulas, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each subformula of `root` with each sign that it has there: `true` if it helps `root` by
/// holding. Nothing is listed below a subformula that `is_closed` with its sign.
pub(super) fn occurrences(
    arena: &Formulas,
    root: Formula,
    mut is_closed: impl FnMut(Formula, bool) -> bool,
) -> Vec<(Formula, bool)> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(root, true)];
    while let Some((formula, sign)) = pending.pop() {
        if !seen.insert((formula, sign)) {
            continue;
        }
        found.push((formula, sign));
        if !is_closed(formula, sign) {
            pending.extend(signed_operands(arena[formula], sign).into_iter().rev());
        }
    }
    found
}

/// How often `root`, written out in full, has a subformula that `counts` with its sign there.
pub(super) fn tally(
    arena: &Formulas,
    root: Formula,
    counts: impl Fn(Formula, bool) -> bool,
    is_closed: impl Fn(Formula, bool) -> bool,
) -> usize {
    let mut totals: FxHashMap<Formula, [usize; 2]> = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let both = [false, true].map(|sign| {
            let operands = signed_operands(arena[formula], sign).into_iter();
            let operands = operands.filter(|_| !is_closed(formula, sign));
            let below = operands.map(|(operand, sign)| totals[&operand][usize::from(sign)]);
            below.fold(usize::from(counts(formula, sign)), usize::saturating_add)
        });
        totals.insert(formula, both);
    }
    totals[&root][1]
}

fn signed_operands(node: Node, sign: bool) -> Vec<(Formula, bool)> {
    match node {
        Node::Not(a) => vec![(a, !sign)],
        Node::Implies(a, b) => vec![(a, !sign), (b, sign)],
        Node::Iff(a, b) => vec![(a, false), (a, true), (b, false), (b, true)],
        _ => node.operands().map(|operand| (operand, sign)).collect(),
    }
}

/// How many steps ahead each subformula of a formula looks; [`usize::MAX`] for all of them.
pub(super) struct Reach(FxHashMap<Formula, usize>);

impl Reach {
    pub(super) fn new(arena: &Formulas, root: Formula) -> Reach {
        let mut steps = FxHashMap::default();
        for formula in arena.subformulas([root]) {
            let node = arena[formula];
            let below: usize = node.operands().map(|f| steps[&f]).max().unwrap_or(0);
            let own = match node {
                Node::WeakNext(_) | Node::StrongNext(_) => 1,
                Node::Eventually(_) | Node::Always(_) => usize::MAX,
                Node::Until(..) | Node::Release(..) | Node::WeakUntil(..) => usize::MAX,
                _ => 0,
            };
            steps.insert(formula, below.saturating_add(own));
        }
        Reach(steps)
    }

    pub(super) fn of(&self, formula: Formula) -> usize {
        self.0[&formula]
    }

    /// Whether `formula` is like `last | a`, with an `a` that looks one step ahead at most. It then
    /// asks nothing of the last step, whatever kind of next it has.
    pub(super) fn spares_last_step(&self, arena: &Formulas, formula: Formula) -> bool {
        let says = |formula: Formula, is_last: bool| match (arena[formula], is_last) {
            (Node::WeakNext(Formula::FALSE), true) | (Node::StrongNext(Formula::TRUE), false) => {
                true
            }
            (Node::Not(a), true) => arena[a] == Node::StrongNext(Formula::TRUE),
            (Node::Not(a), false) => arena[a] == Node::WeakNext(Formula::FALSE),
            _ => false,
        };
        self.of(formula) <= 1
            && match arena[formula] {
                Node::Or(a, b) => says(a, true) || says(b, true),
                Node::Implies(a, _) => says(a, false),
                _ => false,
            }
    }
}

/// `root` with each subformula put through `change`, which gets it as it was, and with its
/// operands changed.
pub(crate) fn rebuilt(
    arena: &mut Formulas,
    root: Formula,
    mut change: impl FnMut(&mut Formulas, Formula, Node) -> Node,
) -> Formula {
    let mut copies = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let node = arena[formula].map(|operand| copies[&operand]);
        let node = change(arena, formula, node);
        copies.insert(formula, arena.add(node));
    }
    copies[&root]
}

/// If `formula` is `F[0:n] goal` as it is spelt out, the goal and the next that leads on.
pub(super) fn window(arena: &Formulas, formula: Formula) -> Option<(Formula, Formula)> {
    let Node::Or(goal, later) = arena[formula] else {
        return None;
    };
    let (Node::WeakNext(rest) | Node::StrongNext(rest)) = arena[later] else {
        return None;
    };
    let goes_on = matches!(arena[rest], Node::Or(first, _) if first == goal);
    (rest == goal || goes_on).then_some((goal, later))
}

/// Whether some part of `root` speaks of every step.
pub(super) fn has_always(arena: &Formulas, root: Formula) -> bool {
    let mut parts = arena.subformulas([root]).into_iter();
    parts.any(|part| matches!(arena[part], Node::Always(_)))
}

/// Holds if the trace has at most this many `steps` left, counting this one.
pub(super) fn ends_within(arena: &mut Formulas, steps: usize) -> Formula {
    (0..steps).fold(Formula::FALSE, |rest, _| arena.add(Node::WeakNext(rest)))
}
