//! The solver's normal form of a formula: few operators, free negation, flat conjunctions.
//!
//! Every rewrite here is an equivalence on non-empty finite traces. Each one saves a state
//! variable or makes equivalent states propositionally equal.

use std::ops::{Index, Not};

use ltlf_problem::{Formula, Formulas, Node, Problem, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Deep enough for the way in which the sections of a specification nest.
const LENDING_DEPTH: u32 = 4;

/// A [`Shape`] in a [`Terms`] arena, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    pub(super) const TRUE: Term = Term(0);
    pub(super) const FALSE: Term = Term(1);

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    fn negated_if(self, negate: bool) -> Term {
        Term(self.0 ^ u32::from(negate))
    }
}

impl Not for Term {
    type Output = Term;

    fn not(self) -> Term {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    True,
    Signal(SignalId),
    And(Vec<Term>),
    Xor([Term; 2]),
    StrongNext(Term),
    Until([Term; 2]),
    /// The operand holds in the last step, which is what both `G F` and `F G` mean.
    AtEnd(Term),
}

impl Shape {
    pub(super) fn operands(&self) -> &[Term] {
        match self {
            Shape::True | Shape::Signal(_) => &[],
            Shape::And(parts) => parts,
            Shape::Xor(pair) | Shape::Until(pair) => pair,
            Shape::StrongNext(only) | Shape::AtEnd(only) => std::slice::from_ref(only),
        }
    }
}

#[derive(Clone)]
pub(super) struct Terms {
    shapes: Vec<Shape>,
    /// For each shape, whether it has no temporal operator.
    propositional: Vec<bool>,
    handles: FxHashMap<Shape, Term>,
}

impl Index<Term> for Terms {
    type Output = Shape;

    /// The shape of a term, whatever its sign.
    fn index(&self, term: Term) -> &Shape {
        &self.shapes[term.0 as usize / 2]
    }
}

impl Terms {
    /// The normal form of the problem's whole formula.
    pub(super) fn of(problem: &Problem) -> (Terms, Term) {
        let mut terms = Terms {
            shapes: Vec::new(),
            propositional: Vec::new(),
            handles: FxHashMap::default(),
        };
        terms.intern(Shape::True);
        let (formulas, whole) = problem.whole_formula();
        let mut done = vec![None; formulas.count()];
        let root = terms.translate(&formulas, whole, &mut done);
        let root = terms.lend_invariants(root, LENDING_DEPTH);
        (terms, root)
    }

    fn translate(&mut self, from: &Formulas, formula: Formula, done: &mut [Option<Term>]) -> Term {
        if let Some(term) = done[formula.index()] {
            return term;
        }
        let term = stacker::maybe_grow(64 * 1024, 1024 * 1024, || {
            let node = from[formula];
            if let Node::And(..) | Node::Or(..) | Node::Implies(..) = node {
                let negate = !matches!(node, Node::And(..));
                let parts = signed_conjuncts(from, formula, negate).into_iter();
                let parts =
                    parts.map(|(f, negate)| self.translate(from, f, done).negated_if(negate));
                let parts = parts.collect();
                return self.and(parts).negated_if(negate);
            }
            let mut operands = node.operands().map(|f| self.translate(from, f, done));
            let [a, b] = [(); 2].map(|()| operands.next().unwrap_or(Term::TRUE));
            drop(operands);
            self.operator(node, a, b)
        });
        done[formula.index()] = Some(term);
        term
    }

    fn operator(&mut self, node: Node, a: Term, b: Term) -> Term {
        match node {
            Node::False => Term::FALSE,
            Node::True => Term::TRUE,
            Node::Signal(signal) => self.intern(Shape::Signal(signal)),
            Node::Not(_) => !a,
            Node::And(..) => self.and(vec![a, b]),
            Node::Or(..) => !self.and(vec![!a, !b]),
            Node::Implies(..) => !self.and(vec![a, !b]),
            Node::Iff(..) => !self.xor(a, b),
            Node::WeakNext(_) => !self.strong_next(!a),
            Node::StrongNext(_) => self.strong_next(a),
            Node::Eventually(_) => self.until(Term::TRUE, a),
            Node::Always(_) => self.always(a),
            Node::Until(..) => self.until(a, b),
            Node::Release(..) => !self.until(!a, !b),
            Node::WeakUntil(..) => {
                let neither = self.and(vec![!a, !b]);
                !self.until(!b, neither)
            }
        }
    }

    fn intern(&mut self, shape: Shape) -> Term {
        if let Some(&term) = self.handles.get(&shape) {
            return term;
        }
        let term = Term(2 * self.shapes.len() as u32);
        let temporal = matches!(
            shape,
            Shape::StrongNext(_) | Shape::Until(_) | Shape::AtEnd(_)
        );
        let propositional = !temporal && shape.operands().iter().all(|&t| self.is_propositional(t));
        self.propositional.push(propositional);
        self.shapes.push(shape.clone());
        self.handles.insert(shape, term);
        term
    }

    pub(super) fn is_propositional(&self, term: Term) -> bool {
        self.propositional[term.0 as usize / 2]
    }

    /// The operands of `term` if it is a conjunction, or else the term alone.
    pub(super) fn conjuncts<'a>(&'a self, term: &'a Term) -> &'a [Term] {
        match &self[*term] {
            Shape::And(parts) if !term.is_negated() => parts,
            _ => std::slice::from_ref(term),
        }
    }

    /// `a`, if `term` is `G a`.
    pub(super) fn invariant(&self, term: Term) -> Option<Term> {
        match self[term] {
            Shape::Until([Term::TRUE, goal]) if term.is_negated() => Some(!goal),
            _ => None,
        }
    }

    /// The conjunction of `parts`, with `G a & G b` merged into `G(a & b)`.
    pub(super) fn and(&mut self, parts: Vec<Term>) -> Term {
        let (mut flat, mut invariants) = (Vec::new(), Vec::new());
        for &part in parts.iter().flat_map(|part| self.conjuncts(part)) {
            match self.invariant(part) {
                Some(body) => invariants.push(body),
                None => flat.push(part),
            }
        }
        if !invariants.is_empty() {
            let body = match invariants[..] {
                [only] => only,
                _ => stacker::maybe_grow(64 * 1024, 1024 * 1024, || self.and(invariants)),
            };
            flat.push(self.always(body));
        }
        flat.retain(|&part| part != Term::TRUE);
        flat.sort_unstable();
        flat.dedup();
        let clash = flat.windows(2).any(|pair| pair[0] == !pair[1]);
        match flat[..] {
            [] => Term::TRUE,
            [only] => only,
            [first, ..] if clash || first == Term::FALSE => Term::FALSE,
            _ => self.intern(Shape::And(flat)),
        }
    }

    /// Repeats the plain invariants of the assumptions in the invariant that they guard:
    /// `G a -> G b` becomes `G a -> G(a & b)`, whose diagram need not cover what `a` rules out.
    fn lend_invariants(&mut self, term: Term, depth: u32) -> Term {
        let Shape::And(mut parts) = self[term].clone() else {
            return term;
        };
        let mut plain = Vec::new();
        for body in parts.iter().filter_map(|&part| self.invariant(part)) {
            plain.extend(
                self.conjuncts(&body)
                    .iter()
                    .filter(|&&part| self.is_propositional(part)),
            );
        }
        let plain = self.and(plain);
        let lent = self.always(plain);
        for part in parts.iter_mut().filter(|_| depth > 0) {
            // The term is `!(assumptions & !guarded)`.
            let guarded = !*part;
            if term.is_negated()
                && self
                    .conjuncts(&guarded)
                    .iter()
                    .any(|&c| self.invariant(c).is_some())
            {
                *part = !self.and(vec![guarded, lent]);
            }
            *part = self.lend_invariants(*part, depth - 1);
        }
        self.and(parts).negated_if(term.is_negated())
    }

    fn xor(&mut self, a: Term, b: Term) -> Term {
        let negate = a.is_negated() != b.is_negated();
        let (a, b) = (
            a.positive().min(b.positive()),
            a.positive().max(b.positive()),
        );
        let term = match a {
            _ if a == b => Term::FALSE,
            Term::TRUE => !b,
            _ => self.intern(Shape::Xor([a, b])),
        };
        term.negated_if(negate)
    }

    fn strong_next(&mut self, a: Term) -> Term {
        match a {
            Term::FALSE => a,
            _ => self.intern(Shape::StrongNext(a)),
        }
    }

    pub(super) fn always(&mut self, a: Term) -> Term {
        !self.until(Term::TRUE, !a)
    }

    fn until(&mut self, hold: Term, goal: Term) -> Term {
        match (hold, &self[goal]) {
            (Term::FALSE, _) | (_, Shape::True | Shape::AtEnd(_)) => goal,
            _ if hold == goal => goal,
            (_, Shape::Until([Term::TRUE, _])) if !goal.is_negated() => goal,
            (Term::TRUE, &Shape::Until([Term::TRUE, broken])) => {
                let at_end = self.intern(Shape::AtEnd(broken.positive()));
                at_end.negated_if(!broken.is_negated())
            }
            _ => self.intern(Shape::Until([hold, goal])),
        }
    }

    /// The positive form of each term under `root` once, operands first, left to right.
    pub(super) fn subterms(&self, root: Term) -> Vec<Term> {
        let mut order = Vec::new();
        let mut entered = FxHashSet::default();
        let mut stack = vec![(root.positive(), false)];
        while let Some((term, operands_done)) = stack.pop() {
            if operands_done {
                order.push(term);
            } else if entered.insert(term) {
                stack.push((term, true));
                let operands = self[term].operands().iter().rev();
                stack.extend(operands.map(|operand| (operand.positive(), false)));
            }
        }
        order
    }
}

/// The conjuncts of `formula`, or of its negation, each with whether it is negated.
///
/// Collecting a whole chain at once keeps the translation linear.
fn signed_conjuncts(from: &Formulas, formula: Formula, negate: bool) -> Vec<(Formula, bool)> {
    let mut parts = Vec::new();
    let mut seen = FxHashSet::default();
    let mut stack = vec![(formula, negate)];
    while let Some((formula, negate)) = stack.pop() {
        match (from[formula], negate) {
            _ if !seen.insert((formula, negate)) => {}
            (Node::Not(a), _) => stack.push((a, !negate)),
            (Node::And(a, b), false) | (Node::Or(a, b), true) => {
                stack.extend([(b, negate), (a, negate)]);
            }
            (Node::Implies(a, b), true) => stack.extend([(b, true), (a, false)]),
            _ => parts.push((formula, negate)),
        }
    }
    parts
}
