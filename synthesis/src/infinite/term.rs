//! The normal form of formulas on infinite traces. Every rewrite here is an equivalence.

use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// The index of a signal, or beyond those, of a latch.
pub(super) type Atom = u32;

/// A formula in a [`Terms`] arena. The lowest bit negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    pub(super) const TRUE: Term = Term(0);
    pub(super) const FALSE: Term = Term(1);

    pub(super) fn negated_if(self, negate: bool) -> Term {
        Term(self.0 ^ u32::from(negate))
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    fn slot(self) -> usize {
        self.0 as usize / 2
    }
}

impl Not for Term {
    type Output = Term;

    fn not(self) -> Term {
        self.negated_if(true)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    True,
    Atom(Atom),
    And(Vec<Term>),
    Next(Term),
    Until(Term, Term),
}

/// The top of a term, with its negation pushed inwards.
#[derive(Clone, Debug)]
pub(super) enum View {
    Constant(bool),
    Literal(Atom, bool),
    And(Vec<Term>),
    Or(Vec<Term>),
    Next(Term),
    Until(Term, Term),
    Release(Term, Term),
}

#[derive(Clone, Copy)]
struct Traits {
    depth: Option<u32>,
    /// Whether it equals `F` of itself, and whether its negation does.
    eventual: [bool; 2],
}

/// Terms, each stored once, after its operands.
#[derive(Clone)]
pub(super) struct Terms {
    shapes: IndexSet<Shape, FxBuildHasher>,
    traits: Vec<Traits>,
}

/// Runs one level of a recursion over terms, which may nest to any depth.
pub(super) fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, work)
}

impl Terms {
    pub(super) fn new() -> Terms {
        let mut terms = Terms {
            shapes: IndexSet::default(),
            traits: Vec::new(),
        };
        terms.add(Shape::True);
        terms
    }

    fn add(&mut self, shape: Shape) -> Term {
        let both = |holds: &dyn Fn(bool) -> bool| [holds(false), holds(true)];
        let eventual = |term: Term, negate| self.is_eventual(term.negated_if(negate));
        let (depth, eventual) = match shape {
            Shape::True => (Some(0), [true; 2]),
            Shape::Atom(_) => (Some(0), [false; 2]),
            Shape::And(ref parts) => (
                (parts.iter()).try_fold(0, |most, &part| Some(self.depth(part)?.max(most))),
                both(&|negate| parts.iter().all(|&part| eventual(part, negate))),
            ),
            Shape::Next(a) => (self.depth(a).map(|d| d + 1), both(&|n| eventual(a, n))),
            Shape::Until(a, b) => (
                None,
                [a == Term::TRUE, eventual(a, true) && eventual(b, true)],
            ),
        };
        let (slot, is_new) = self.shapes.insert_full(shape);
        if is_new {
            self.traits.push(Traits { depth, eventual });
        }
        Term(2 * slot as u32)
    }

    /// How many steps ahead `term` looks; `None` if there is no bound.
    pub(super) fn depth(&self, term: Term) -> Option<u32> {
        self.traits[term.slot()].depth
    }

    pub(super) fn is_bounded(&self, term: Term) -> bool {
        self.depth(term).is_some()
    }

    fn is_eventual(&self, term: Term) -> bool {
        self.traits[term.slot()].eventual[usize::from(term.is_negated())]
    }

    /// Whether no finite part of a trace matters to `term`, as with `G F a`.
    fn ignores_prefix(&self, term: Term) -> bool {
        self.is_eventual(term) && self.is_eventual(!term)
    }

    pub(super) fn view(&self, term: Term) -> View {
        let negated = term.is_negated();
        match self.shapes[term.slot()] {
            Shape::True => View::Constant(!negated),
            Shape::Atom(atom) => View::Literal(atom, !negated),
            Shape::And(ref parts) if negated => View::Or(parts.iter().map(|&p| !p).collect()),
            Shape::And(ref parts) => View::And(parts.clone()),
            Shape::Next(a) => View::Next(a.negated_if(negated)),
            Shape::Until(a, b) if negated => View::Release(!a, !b),
            Shape::Until(a, b) => View::Until(a, b),
        }
    }

    /// The operands in the [view](Self::view) of `term`.
    pub(super) fn operands(&self, term: Term) -> Vec<Term> {
        match self.view(term) {
            View::Constant(_) | View::Literal(..) => Vec::new(),
            View::And(parts) | View::Or(parts) => parts,
            View::Next(a) => vec![a],
            View::Until(a, b) | View::Release(a, b) => vec![a, b],
        }
    }

    /// The operands of the `&` at the top of `term`, or else `term` alone.
    pub(super) fn conjuncts(&self, term: Term) -> Vec<Term> {
        match &self.shapes[term.slot()] {
            Shape::And(parts) if !term.is_negated() => parts.clone(),
            _ => vec![term],
        }
    }

    /// `a`, if `term` is `G a`.
    pub(super) fn invariant(&self, term: Term) -> Option<Term> {
        match self.shapes[term.slot()] {
            Shape::Until(Term::TRUE, a) if term.is_negated() => Some(!a),
            _ => None,
        }
    }

    /// `a`, if `term` is `G F a`.
    pub(super) fn recurrence(&self, term: Term) -> Option<Term> {
        Some(!self.invariant(!self.invariant(term)?)?)
    }

    /// Everything below `roots`, in each polarity in which it occurs, operands first.
    pub(super) fn subterms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut pending: Vec<Term> = roots.into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                pending.extend(self.operands(term));
            }
        }
        let mut all: Vec<Term> = seen.into_iter().collect();
        all.sort_unstable();
        all
    }

    /// The distinct atoms below `roots`, in the order of their first use.
    pub(super) fn atoms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Atom> {
        let atom = |term: Term| match self.shapes[term.slot()] {
            Shape::Atom(atom) => Some(atom),
            _ => None,
        };
        let mut atoms: Vec<Atom> = self.subterms(roots).into_iter().filter_map(atom).collect();
        atoms.dedup();
        atoms
    }

    pub(super) fn atom(&mut self, atom: Atom) -> Term {
        self.add(Shape::Atom(atom))
    }

    /// The conjunction, in which the rules with a bounded view share one `G`, or one `R` for each end.
    pub(super) fn and(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        let (mut flat, mut rules) = (Vec::new(), Vec::new());
        for part in parts.into_iter().flat_map(|part| self.conjuncts(part)) {
            match self.shapes[part.slot()] {
                Shape::Until(a, b)
                    if part.is_negated() && self.is_bounded(a) && self.is_bounded(b) =>
                {
                    rules.push((a, !b));
                }
                _ => flat.push(part),
            }
        }
        rules.sort_unstable();
        for alike in rules.chunk_by(|a, b| a.0 == b.0) {
            let body = self.and(Vec::from_iter(alike.iter().map(|rule| rule.1)));
            flat.push(!self.until(alike[0].0, !body));
        }
        self.join_triggers(&mut flat);
        flat.retain(|&part| part != Term::TRUE);
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Term::TRUE,
            [only] | [only @ Term::FALSE, ..] => only,
            _ if flat.windows(2).any(|pair| pair[0] == !pair[1]) => Term::FALSE,
            _ => self.add(Shape::And(flat)),
        }
    }

    /// Makes one rule of those that differ only in their trigger, as `G(a -> F c)` and `G(b -> F c)`.
    fn join_triggers(&mut self, parts: &mut Vec<Term>) {
        let mut rules = Vec::new();
        parts.retain(|&part| {
            let body = self.invariant(part).filter(|&body| !self.is_bounded(body));
            let Some(View::Or(cases)) = body.map(|body| self.view(body)) else {
                return true;
            };
            let (near, far): (Vec<Term>, Vec<Term>) =
                cases.iter().partition(|&&case| self.depth(case) == Some(0));
            rules.push((far, near, part));
            false
        });
        rules.sort_unstable();
        for alike in rules.chunk_by(|a, b| a.0 == b.0) {
            if let [(_, _, only)] = alike {
                parts.push(*only);
                continue;
            }
            let joined = deeper(|| {
                let excuses: Vec<Term> = alike.iter().map(|r| self.or(r.1.clone())).collect();
                let mut cases = alike[0].0.clone();
                cases.push(self.and(excuses));
                let body = self.or(cases);
                self.always(body)
            });
            parts.extend(self.conjuncts(joined));
        }
    }

    pub(super) fn or(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        !self.and(parts.into_iter().map(Not::not))
    }

    /// `high` if `test` holds, and otherwise `low`.
    pub(super) fn choose(&mut self, test: Term, high: Term, low: Term) -> Term {
        let cases = [self.and([test, high]), self.and([!test, low])];
        self.or(cases)
    }

    pub(super) fn next(&mut self, a: Term) -> Term {
        let inner = match &self.shapes[a.slot()] {
            _ if self.ignores_prefix(a) => return a,
            Shape::And(parts) if !self.is_bounded(a) => {
                let parts = parts.clone().into_iter();
                let parts: Vec<Term> = parts.map(|part| deeper(|| self.next(part))).collect();
                self.and(parts)
            }
            _ => self.add(Shape::Next(a.positive())),
        };
        inner.negated_if(a.is_negated())
    }

    pub(super) fn until(&mut self, a: Term, b: Term) -> Term {
        if self.is_eventual(b) || a == Term::FALSE || a == b {
            b
        } else if a == Term::TRUE || a == !b {
            !self.always(!b)
        } else {
            self.add(Shape::Until(a, b))
        }
    }

    /// `G a`, as a conjunction of invariants that are as small as they can be.
    pub(super) fn always(&mut self, a: Term) -> Term {
        if self.is_eventual(!a) {
            return a;
        }
        let pieces = match self.view(a) {
            _ if self.is_bounded(a) => None,
            View::And(parts) => Some(parts),
            View::Release(_, b) => Some(vec![b]),
            View::Or(parts) => {
                let (lasting, rest): (Vec<Term>, Vec<Term>) =
                    parts.iter().partition(|&&part| self.ignores_prefix(part));
                if !lasting.is_empty() {
                    let rest = self.or(rest);
                    let rest = deeper(|| self.always(rest));
                    return self.or(lasting.into_iter().chain([rest]));
                }
                self.distributed(rest)
            }
            _ => None,
        };
        let Some(pieces) = pieces else {
            return !self.add(Shape::Until(Term::TRUE, !a));
        };
        let pieces: Vec<Term> = (pieces.into_iter().map(|p| deeper(|| self.always(p)))).collect();
        self.and(pieces)
    }

    /// The conjuncts of `a | (b & c)`, where only `b & c` has no bound.
    fn distributed(&mut self, disjuncts: Vec<Term>) -> Option<Vec<Term>> {
        let (near, far): (Vec<Term>, Vec<Term>) =
            disjuncts.iter().partition(|&&part| self.is_bounded(part));
        let parts = self.conjuncts(far[0]);
        let near = self.or(near);
        (far.len() == 1 && parts.len() > 1)
            .then(|| parts.into_iter().map(|p| self.or([near, p])).collect())
    }
}
