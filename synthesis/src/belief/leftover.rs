//! What a history leaves of a formula, in a form that its author will recognise.
//!
//! Diagrams decide which leftovers are equal, but they forget how a formula was written. So the
//! text comes from progressing the syntax itself.

use std::fmt::{self, Write};

use ltlf_problem::{Brackets, Formula, Formulas, Node, Problem, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::value_of;
use super::worlds::Moment;

/// How deep in a formula repetitions are removed. What lies deeper is too long to be shown.
const TIDY_DEPTH: usize = 6;

/// What `formula` asks of the steps after the history that ends in `moment`.
pub(super) fn leftover(arena: &mut Formulas, formula: Formula, moment: Option<&Moment>) -> Formula {
    let mut unknown = Vec::new();
    let mut rest = formula;
    for moment in std::iter::successors(moment, |moment| moment.earlier.as_deref()) {
        if let Some(&known) = moment.leftovers.borrow().get(&formula) {
            rest = known;
            break;
        }
        unknown.push(moment);
    }
    for moment in unknown.into_iter().rev() {
        let holds = |signal| {
            let value = value_of(&moment.observed, signal).or(value_of(&moment.hidden, signal));
            value == Some(true)
        };
        let progressed = progress(arena, rest, holds);
        rest = tidy(arena, progressed, TIDY_DEPTH);
        moment.leftovers.borrow_mut().insert(formula, rest);
    }
    rest
}

/// `formula` in the names of `problem`; as `Err`, its beginning if it is longer than `limit` bytes.
pub(super) fn spell(
    problem: &Problem,
    arena: &Formulas,
    formula: Formula,
    limit: usize,
) -> Result<String, String> {
    /// Refuses more text, since a formula with shared parts can be exponentially long.
    struct Bounded(String, usize);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            if self.0.len() + text.len() > self.1 {
                return Err(fmt::Error);
            }
            self.0.write_str(text)
        }
    }
    let label = |signal: SignalId| problem.signals[signal.index()].label.as_str();
    let mut text = Bounded(String::new(), limit);
    match write!(text, "{}", arena.display(formula, Brackets::Sparing, label)) {
        Ok(()) => Ok(text.0),
        Err(fmt::Error) => Err(text.0),
    }
}

/// What `root` asks from the next step on, given the signals of this one.
fn progress(arena: &mut Formulas, root: Formula, holds: impl Fn(SignalId) -> bool) -> Formula {
    let mut rest: FxHashMap<Formula, Formula> = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let progressed = match arena[formula] {
            Node::Signal(signal) if holds(signal) => Formula::TRUE,
            Node::Signal(_) => Formula::FALSE,
            Node::WeakNext(a) | Node::StrongNext(a) => a,
            Node::Eventually(a) => fold(arena, Node::Or(rest[&a], formula)),
            Node::Always(a) => fold(arena, Node::And(rest[&a], formula)),
            Node::Until(a, b) | Node::WeakUntil(a, b) => {
                let waiting = fold(arena, Node::And(rest[&a], formula));
                fold(arena, Node::Or(rest[&b], waiting))
            }
            Node::Release(a, b) => {
                let released = fold(arena, Node::Or(rest[&a], formula));
                fold(arena, Node::And(rest[&b], released))
            }
            boolean => fold(arena, boolean.map(|operand| rest[&operand])),
        };
        rest.insert(formula, progressed);
    }
    rest[&root]
}

/// Adds `node`, without its constant operands.
fn fold(arena: &mut Formulas, node: Node) -> Formula {
    use Node::*;
    const TRUE: Formula = Formula::TRUE;
    const FALSE: Formula = Formula::FALSE;
    match node {
        Not(TRUE) | And(FALSE, _) | And(_, FALSE) => FALSE,
        Not(FALSE) | Or(TRUE, _) | Or(_, TRUE) | Implies(FALSE, _) | Implies(_, TRUE) => TRUE,
        And(TRUE, a) | And(a, TRUE) | Or(FALSE, a) | Or(a, FALSE) => a,
        Implies(TRUE, a) | Iff(TRUE, a) | Iff(a, TRUE) => a,
        Implies(a, FALSE) | Iff(FALSE, a) | Iff(a, FALSE) => fold(arena, Not(a)),
        Not(a) => match arena[a] {
            Not(positive) => positive,
            _ => arena.add(node),
        },
        _ => arena.add(node),
    }
}

/// `formula` without the repetitions that progression brings: `a & a`, `a & G a` and `a | F a`.
fn tidy(arena: &mut Formulas, formula: Formula, depth: usize) -> Formula {
    let node = arena[formula];
    match node {
        _ if depth == 0 => formula,
        Node::And(..) | Node::Or(..) => {
            let is_conjunction = matches!(node, Node::And(..));
            let parts = chained(arena, formula).into_iter();
            let mut parts: Vec<Formula> = parts.map(|f| tidy(arena, f, depth - 1)).collect();
            let absorbed = parts.iter().filter_map(|&part| match arena[part] {
                Node::Always(a) if is_conjunction => Some(a),
                Node::Eventually(a) if !is_conjunction => Some(a),
                _ => None,
            });
            let mut covered: FxHashSet<Formula> = absorbed.collect();
            parts.retain(|&part| covered.insert(part));
            match is_conjunction {
                true => arena.all(parts),
                false => arena.any(parts),
            }
        }
        Node::Not(_) | Node::Implies(..) | Node::Iff(..) => {
            let node = node.map(|operand| tidy(arena, operand, depth - 1));
            fold(arena, node)
        }
        _ => formula,
    }
}

/// The distinct operands of the run of equal operators at the top of `root`, left to right.
fn chained(arena: &Formulas, root: Formula) -> Vec<Formula> {
    let operator = std::mem::discriminant(&arena[root]);
    let (mut parts, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(formula) = pending.pop() {
        if !seen.insert(formula) {
            continue;
        } else if std::mem::discriminant(&arena[formula]) == operator {
            pending.extend(arena[formula].operands().rev());
        } else {
            parts.push(formula);
        }
    }
    parts
}
