//! Tells the controller's rules from its goals, so that a story can keep the one and miss the other.

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, SignalId, Traces};
use serde::{Deserialize, Serialize};

/// What a requirement is for. The later ones are the more interesting when things go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Purpose {
    /// It limits the controller's moves, in terms of what it sees: a start position, legal moves.
    Rule,
    /// It waits for something to happen.
    Goal,
    /// It forbids something that the controller cannot see, or that is not its own doing.
    Danger,
}

/// What the parts of a formula amount to.
#[derive(Clone, Copy, Default)]
struct Traits {
    /// Whether it waits for something, and whether its negation does.
    waits: [bool; 2],
    reads_output: bool,
    reads_secret: bool,
}

/// The purpose of each clause of `problem`; `None` for an assumption.
pub fn purposes(problem: &Problem) -> Vec<Option<Purpose>> {
    let secret = secrets(problem);
    let must_go_on = problem.traces == Traces::Finite;
    let mut traits = vec![Traits::default(); problem.formulas.count()];
    let roots = problem.clauses.iter().map(|clause| clause.formula);
    for formula in problem.formulas.subformulas(roots) {
        let node = problem.formulas[formula];
        let of = |f: Formula| traits[f.index()];
        let any = |side: usize| node.operands().any(|f| of(f).waits[side]);
        let waits = match node {
            Node::Not(_) => [any(1), any(0)],
            Node::Implies(a, b) => [0, 1].map(|side| of(a).waits[1 - side] || of(b).waits[side]),
            Node::Iff(..) => [any(0) || any(1); 2],
            Node::Or(..) if is_window(&problem.formulas, formula) => [true, any(1)],
            Node::StrongNext(_) => [must_go_on || any(0), any(1)],
            Node::WeakNext(_) => [any(0), must_go_on || any(1)],
            Node::Eventually(_) | Node::Until(..) => [true, any(1)],
            Node::Always(_) | Node::Release(..) | Node::WeakUntil(..) => [any(0), true],
            _ => [any(0), any(1)],
        };
        let (reads_output, reads_secret) = match node {
            Node::Signal(id) => (
                problem.signals[id.index()].role == Role::Output,
                secret[id.index()],
            ),
            _ => (
                node.operands().any(|f| of(f).reads_output),
                node.operands().any(|f| of(f).reads_secret),
            ),
        };
        traits[formula.index()] = Traits {
            waits,
            reads_output,
            reads_secret,
        };
    }
    let purpose = |traits: Traits| match traits {
        _ if traits.waits[0] => Purpose::Goal,
        _ if traits.reads_output && !traits.reads_secret => Purpose::Rule,
        _ => Purpose::Danger,
    };
    (problem.clauses.iter())
        .map(|c| (!c.section.is_assumption()).then(|| purpose(traits[c.formula.index()])))
        .collect()
}

/// Whether `formula` is `F[0:n] a`, which is stored as `a | X(a | X …)`.
pub(crate) fn is_deadline(arena: &Formulas, formula: Formula) -> bool {
    let Node::Or(goal, later) = arena[formula] else {
        return false;
    };
    let (Node::WeakNext(rest) | Node::StrongNext(rest)) = arena[later] else {
        return false;
    };
    rest == goal || matches!(arena[rest], Node::Or(again, _) if again == goal)
}

/// Whether `formula` is a deadline, but not `a | X a` for a single bit: that is how `NEXT` relates
/// two values.
fn is_window(arena: &Formulas, formula: Formula) -> bool {
    let is_signal = |f: Formula| matches!(arena[f], Node::Signal(_));
    let is_bit = |f: Formula| is_signal(f) || matches!(arena[f], Node::Not(a) if is_signal(a));
    let is_relation = match arena[formula] {
        Node::Or(now, later) => is_bit(now) && arena[later].operands().eq([now]),
        _ => false,
    };
    is_deadline(arena, formula) && !is_relation
}

/// For each signal, whether it is hidden. The memory of a visible past is not.
fn secrets(problem: &Problem) -> Vec<bool> {
    let signals = problem.signals.iter();
    let mut secret: Vec<bool> = signals
        .map(|signal| signal.role == Role::Hidden && !signal.auxiliary)
        .collect();
    let definitions = problem.clauses.iter().filter(|clause| clause.implicit);
    let definitions: Vec<Vec<SignalId>> = definitions
        .map(|clause| problem.formulas.signals([clause.formula]))
        .collect();
    loop {
        let mut changed = false;
        for read in &definitions {
            if read.iter().any(|id| secret[id.index()]) {
                for id in read
                    .iter()
                    .filter(|id| problem.signals[id.index()].auxiliary)
                {
                    changed |= !std::mem::replace(&mut secret[id.index()], true);
                }
            }
        }
        if !changed {
            return secret;
        }
    }
}

/// Whether `formula` mentions a signal with `role`.
pub(crate) fn reads(problem: &Problem, formula: Formula, role: Role) -> bool {
    let signals = problem.formulas.signals([formula]);
    (signals.iter()).any(|signal| problem.signals[signal.index()].role == role)
}
