//! From a problem's formula to its normal form.

use ltlf_problem::{Formula, Formulas, Node, Problem};
use rustc_hash::FxHashSet;

use super::term::{Shape, Term, Terms};

/// Deep enough for the way in which the sections of a specification nest.
const LENDING_DEPTH: u32 = 4;
/// An invariant with fewer conjuncts, such as the one behind `F a`, has a small diagram anyway. A
/// loan would tie it to every signal, and so spoil its place in the variable order.
const WORTH_LENDING: usize = if cfg!(test) { 1 } else { 8 };

impl Terms {
    /// The normal form of the problem's whole formula.
    pub(crate) fn of(problem: &Problem) -> (Terms, Term) {
        let mut terms = Terms::new();
        let (formulas, whole) = problem.whole_formula();
        let mut done = vec![None; formulas.count()];
        let root = terms.translate(&formulas, whole, &mut done);
        let root = terms.lend_invariants(root, LENDING_DEPTH);
        (terms, root)
    }

    /// The normal form of `formula`. `done` remembers it, and has a place for each of `from`.
    pub(crate) fn translate(
        &mut self,
        from: &Formulas,
        formula: Formula,
        done: &mut [Option<Term>],
    ) -> Term {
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
            let conjuncts = self.conjuncts(&guarded).iter();
            let mut bodies = conjuncts.filter_map(|&conjunct| self.invariant(conjunct));
            if term.is_negated() && bodies.any(|body| self.conjuncts(&body).len() >= WORTH_LENDING)
            {
                *part = !self.and(vec![guarded, lent]);
            }
            *part = self.lend_invariants(*part, depth - 1);
        }
        self.and(parts).negated_if(term.is_negated())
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
