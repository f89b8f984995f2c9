//! The normal form of a formula: few operators, free negation, flat conjunctions.
//!
//! Every rewrite here is an equivalence on non-empty finite traces. Each one saves a state
//! variable or makes equivalent states propositionally equal.

use std::ops::{Index, Not};

use ltlf_problem::{SignalId, Traces};
use rustc_hash::{FxHashMap, FxHashSet};

/// A [`Shape`] in a [`Terms`] arena, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const TRUE: Term = Term(0);
    pub(crate) const FALSE: Term = Term(1);

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    pub(crate) fn negated_if(self, negate: bool) -> Term {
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
pub(crate) enum Shape {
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
    pub(crate) fn operands(&self) -> &[Term] {
        match self {
            Shape::True | Shape::Signal(_) => &[],
            Shape::And(parts) => parts,
            Shape::Xor(pair) | Shape::Until(pair) => pair,
            Shape::StrongNext(only) | Shape::AtEnd(only) => std::slice::from_ref(only),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Terms {
    shapes: Vec<Shape>,
    /// For each shape, whether it has no temporal operator.
    propositional: Vec<bool>,
    handles: FxHashMap<Shape, Term>,
    /// Whether traces have a last step.
    ends: bool,
}

impl Index<Term> for Terms {
    type Output = Shape;

    /// The shape of a term, whatever its sign.
    fn index(&self, term: Term) -> &Shape {
        &self.shapes[term.0 as usize / 2]
    }
}

impl Terms {
    pub(crate) fn new() -> Terms {
        Terms::over(Traces::Finite)
    }

    /// Terms with only those rewrites that hold on such `traces`.
    pub(crate) fn over(traces: Traces) -> Terms {
        let mut terms = Terms {
            ends: traces == Traces::Finite,
            shapes: Vec::new(),
            propositional: Vec::new(),
            handles: FxHashMap::default(),
        };
        terms.intern(Shape::True);
        terms
    }

    pub(crate) fn intern(&mut self, shape: Shape) -> Term {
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

    /// How many shapes there are.
    pub(crate) fn count(&self) -> usize {
        self.shapes.len()
    }

    pub(crate) fn is_propositional(&self, term: Term) -> bool {
        self.propositional[term.0 as usize / 2]
    }

    /// The operands of `term` if it is a conjunction, or else the term alone.
    pub(crate) fn conjuncts<'a>(&'a self, term: &'a Term) -> &'a [Term] {
        match &self[*term] {
            Shape::And(parts) if !term.is_negated() => parts,
            _ => std::slice::from_ref(term),
        }
    }

    /// `a`, if `term` is `G a`.
    pub(crate) fn invariant(&self, term: Term) -> Option<Term> {
        match self[term] {
            Shape::Until([Term::TRUE, goal]) if term.is_negated() => Some(!goal),
            _ => None,
        }
    }

    /// The conjunction of `parts`, with `G a & G b` merged into `G(a & b)`.
    pub(crate) fn and(&mut self, parts: Vec<Term>) -> Term {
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

    pub(crate) fn xor(&mut self, a: Term, b: Term) -> Term {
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

    pub(crate) fn strong_next(&mut self, a: Term) -> Term {
        match a {
            Term::FALSE => a,
            _ => self.intern(Shape::StrongNext(a)),
        }
    }

    pub(crate) fn always(&mut self, a: Term) -> Term {
        !self.until(Term::TRUE, !a)
    }

    pub(crate) fn at_end(&mut self, a: Term) -> Term {
        self.intern(Shape::AtEnd(a.positive()))
            .negated_if(a.is_negated())
    }

    pub(crate) fn until(&mut self, hold: Term, goal: Term) -> Term {
        match (hold, &self[goal]) {
            (Term::FALSE, _) | (_, Shape::True | Shape::AtEnd(_)) => goal,
            _ if hold == goal => goal,
            (_, Shape::Until([Term::TRUE, _])) if !goal.is_negated() => goal,
            (Term::TRUE, &Shape::Until([Term::TRUE, broken])) if self.ends => self.at_end(!broken),
            _ => self.intern(Shape::Until([hold, goal])),
        }
    }

    /// The positive form of each term under `root` once, operands first, left to right.
    pub(crate) fn subterms(&self, root: Term) -> Vec<Term> {
        self.subterms_of_all(&[root])
    }

    /// The same, for several roots.
    pub(crate) fn subterms_of_all(&self, roots: &[Term]) -> Vec<Term> {
        let mut order = Vec::new();
        let mut entered = FxHashSet::default();
        let mut stack = Vec::from_iter(roots.iter().rev().map(|root| (root.positive(), false)));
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
