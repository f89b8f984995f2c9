//! What can be told about a formula from its operands, at the moment it is built.

use std::hash::{BuildHasher, Hash};
use std::mem::discriminant;

use ltlf_problem::Node;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    /// Equal for equal formulas, in any arena.
    pub(crate) fingerprint: u64,
    /// Its operators and names, were it written out.
    pub(crate) size: u32,
    /// It comes from a text with `NEXT` or `UNCHANGED` in it.
    pub(super) uses_next: bool,
    /// It has a next with only Boolean operators above it.
    pub(super) starts_with_next: bool,
    truth: Truth,
    /// The same, were nothing known about next at the end of a trace.
    truth_without_next: Truth,
}

/// `None` is "it depends".
#[derive(Clone, Copy, Debug, Default)]
struct Truth {
    in_last_step: Option<bool>,
    in_every_step: Option<bool>,
}

impl Facts {
    /// A signal, or a constant with `value`, that `identity` tells from all others.
    pub(super) fn leaf(identity: impl Hash, value: Option<bool>) -> Facts {
        let truth = Truth {
            in_last_step: value,
            in_every_step: value,
        };
        Facts {
            fingerprint: FxBuildHasher.hash_one(identity),
            size: 1,
            uses_next: false,
            starts_with_next: false,
            truth,
            truth_without_next: truth,
        }
    }

    /// For an operator. `known` has the facts of the formulas before it in the arena.
    pub(super) fn of(node: Node, known: &[Facts]) -> Facts {
        let mut operands = node.operands().map(|operand| known[operand.index()]);
        let left = operands.next().expect("leaves have their own constructor");
        let right = operands.next();
        let size = left
            .size
            .saturating_add(right.map_or(0, |right| right.size));
        let right = right.unwrap_or(left);
        let (x, y) = (left.fingerprint, right.fingerprint.rotate_left(29));
        Facts {
            fingerprint: FxBuildHasher.hash_one((discriminant(&node), x, x >> 32, y)),
            size: size.saturating_add(1),
            uses_next: left.uses_next || right.uses_next,
            starts_with_next: match node {
                Node::WeakNext(_) | Node::StrongNext(_) => true,
                Node::Not(_) | Node::And(..) | Node::Or(..) | Node::Implies(..) | Node::Iff(..) => {
                    left.starts_with_next || right.starts_with_next
                }
                _ => false,
            },
            truth: truth(node, left.truth, right.truth),
            truth_without_next: match node {
                Node::WeakNext(_) | Node::StrongNext(_) => Truth::default(),
                _ => truth(node, left.truth_without_next, right.truth_without_next),
            },
        }
    }

    pub(super) fn holds_in_last_step(&self) -> bool {
        self.truth.in_last_step == Some(true)
    }

    /// Its value on every finite trace, if it has one only because of how next ends a trace.
    pub(crate) fn forced_by_next(&self) -> Option<bool> {
        let otherwise_open = self.truth_without_next.in_every_step.is_none();
        self.truth.in_every_step.filter(|_| otherwise_open)
    }
}

fn not(a: Option<bool>) -> Option<bool> {
    a.map(|a| !a)
}

fn and(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    match (a, b) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        _ => a.and(b),
    }
}

fn or(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    not(and(not(a), not(b)))
}

fn truth(node: Node, a: Truth, b: Truth) -> Truth {
    let pointwise = |op: fn(Option<bool>, Option<bool>) -> Option<bool>| {
        (
            op(a.in_last_step, b.in_last_step),
            op(a.in_every_step, b.in_every_step),
        )
    };
    let only = |value: bool, known: Option<bool>| known.filter(|&known| known == value);
    let (in_last_step, in_every_step) = match node {
        Node::Not(_) => pointwise(|a, _| not(a)),
        Node::And(..) => pointwise(and),
        Node::Or(..) => pointwise(or),
        Node::Implies(..) => pointwise(|a, b| or(not(a), b)),
        Node::Iff(..) => pointwise(|a, b| Some(a? == b?)),
        Node::WeakNext(_) => (Some(true), only(true, a.in_every_step)),
        Node::StrongNext(_) => (Some(false), only(false, a.in_every_step)),
        // Every step can wait for the last one.
        Node::Eventually(_) => (
            a.in_last_step,
            only(true, a.in_last_step).or(a.in_every_step),
        ),
        Node::Always(_) => (
            a.in_last_step,
            only(false, a.in_last_step).or(a.in_every_step),
        ),
        Node::Until(..) => {
            let waits = only(true, and(a.in_every_step, b.in_last_step));
            (b.in_last_step, waits.or(b.in_every_step))
        }
        Node::Release(..) => {
            let never_released = only(false, or(a.in_every_step, b.in_last_step));
            (b.in_last_step, never_released.or(b.in_every_step))
        }
        Node::WeakUntil(..) => pointwise(or),
        Node::False | Node::True | Node::Signal(_) => (None, None),
    };
    Truth {
        in_last_step,
        in_every_step,
    }
}
