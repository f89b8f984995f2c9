//! Formulas with negations on signals only, and one shape for all the operators that wait.

use ltlf_problem::{Formula, Formulas, Node, SignalId};
use rustc_hash::FxHashMap;

/// A position in [`Terms::all`]. Operands come before their users.
pub(super) type TermId = usize;

/// What a term is followed for. Terms of different sides share no promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// To learn whether it can still come true.
    Hoped,
    /// To learn whether it has come true already, whatever follows.
    Feared,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Literal(SignalId, bool),
    /// A conjunction if `all`, and otherwise a disjunction. Without parts, it is a constant.
    Junction {
        all: bool,
        parts: Vec<TermId>,
    },
    Next {
        strong: bool,
        body: TermId,
    },
    /// `main | side & next(self)` if `until`, and otherwise `main & (side | next(self))`. A strong
    /// one cannot wait for ever.
    Waiting {
        until: bool,
        strong: bool,
        side: TermId,
        main: TermId,
    },
}

impl Term {
    pub(super) fn operands(&self) -> Vec<TermId> {
        match *self {
            Term::Literal(..) => Vec::new(),
            Term::Junction { ref parts, .. } => parts.clone(),
            Term::Next { body, .. } => vec![body],
            Term::Waiting { side, main, .. } => vec![side, main],
        }
    }

    /// Whether it asks for a further step.
    pub(super) fn is_strong(&self) -> bool {
        use Term::{Next, Waiting};
        matches!(
            self,
            Next { strong: true, .. } | Waiting { strong: true, .. }
        )
    }
}

/// Runs one level of a recursion over a formula, which may be of any depth.
pub(super) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}

#[derive(Default)]
pub(super) struct Terms {
    pub(super) all: Vec<(Term, Side)>,
    ids: FxHashMap<(Term, Side), TermId>,
    translated: FxHashMap<(Formula, bool, Side), TermId>,
}

impl Terms {
    fn add(&mut self, term: Term, side: Side) -> TermId {
        *self.ids.entry((term, side)).or_insert_with_key(|key| {
            self.all.push(key.clone());
            self.all.len() - 1
        })
    }

    /// The term that says that `formula` has the truth value `holds`.
    pub(super) fn of(
        &mut self,
        from: &Formulas,
        formula: Formula,
        holds: bool,
        side: Side,
    ) -> TermId {
        if let Some(&known) = self.translated.get(&(formula, holds, side)) {
            return known;
        }
        let term = deeper(|| self.translate(from, formula, holds, side));
        let id = self.add(term, side);
        self.translated.insert((formula, holds, side), id);
        id
    }

    fn translate(&mut self, from: &Formulas, formula: Formula, holds: bool, on: Side) -> Term {
        let mut waiting = |until: bool, strong: bool, side, main| Term::Waiting {
            until: until == holds,
            strong: strong == holds,
            side: self.of(from, side, holds, on),
            main: self.of(from, main, holds, on),
        };
        match from[formula] {
            Node::Eventually(a) => waiting(true, true, Formula::TRUE, a),
            Node::Always(a) => waiting(false, false, Formula::FALSE, a),
            Node::Until(a, b) => waiting(true, true, a, b),
            Node::WeakUntil(a, b) => waiting(true, false, a, b),
            Node::Release(a, b) => waiting(false, false, a, b),
            Node::Signal(signal) => Term::Literal(signal, holds),
            Node::Not(a) => {
                let opposite = self.of(from, a, !holds, on);
                self.all[opposite].0.clone()
            }
            node @ (Node::WeakNext(a) | Node::StrongNext(a)) => Term::Next {
                strong: matches!(node, Node::StrongNext(_)) == holds,
                body: self.of(from, a, holds, on),
            },
            Node::Iff(a, b) => {
                let case = |value: bool| {
                    let sides = [(a, value), (b, value == holds)];
                    let parts = sides.map(|(f, value)| self.of(from, f, value, on)).into();
                    self.add(Term::Junction { all: true, parts }, on)
                };
                let parts = [true, false].map(case).into();
                Term::Junction { all: false, parts }
            }
            node => {
                let parts: Vec<(Formula, bool)> = match node {
                    Node::Implies(a, b) => vec![(a, !holds), (b, holds)],
                    Node::And(..) => {
                        (from.conjuncts(formula).iter().map(|&f| (f, holds))).collect()
                    }
                    _ => node.operands().map(|f| (f, holds)).collect(),
                };
                let parts = parts.iter().map(|&(f, value)| self.of(from, f, value, on));
                Term::Junction {
                    parts: parts.collect(),
                    all: matches!(node, Node::And(..) | Node::True) == holds,
                }
            }
        }
    }
}
