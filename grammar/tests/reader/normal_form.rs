//! Proves formulas equivalent by rewriting them to one form, with laws that hold on finite and on
//! infinite traces. Equal forms mean equivalence; different forms prove nothing.

use std::collections::{BTreeSet, HashMap};

use ltlf_problem::{Node, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Form(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Signal(String),
    Not(Form),
    /// Flat and unordered; `true` if empty.
    All(BTreeSet<Form>),
    Iff(Form, Form),
    Next {
        strong: bool,
        operand: Form,
    },
    Always(Form),
    Until(Form, Form),
    WeakUntil(Form, Form),
}

#[derive(Default)]
pub(crate) struct Forms {
    shapes: Vec<Shape>,
    forms: HashMap<Shape, Form>,
}

impl Forms {
    /// The form of the whole problem. Names count without their case.
    pub(crate) fn of(&mut self, problem: &Problem) -> Form {
        let (formulas, whole) = problem.whole_formula();
        let mut forms = HashMap::new();
        for formula in formulas.subformulas([whole]) {
            let operands: Vec<Form> = formulas[formula]
                .operands()
                .map(|operand| forms[&operand])
                .collect();
            let form = match formulas[formula] {
                Node::Signal(id) => self.intern(Shape::Signal(
                    problem.signals[id.index()].name.to_lowercase(),
                )),
                node => self.apply(node, &operands),
            };
            forms.insert(formula, form);
        }
        forms[&whole]
    }

    fn apply(&mut self, node: Node, operands: &[Form]) -> Form {
        let negated: Vec<Form> = operands.iter().map(|&operand| self.not(operand)).collect();
        // syfco spells `a W b` as `(a U b) | G a`.
        if let Node::Or(..) = node
            && let Shape::Until(a, b) = self.shapes[operands[0].0]
            && self.each_conjunct(a, Shape::Always) == operands[1]
        {
            return self.weak_until(a, b);
        }
        let dual = match node {
            Node::True | Node::And(..) => return self.all(operands.iter().copied()),
            Node::Not(_) => return negated[0],
            Node::Iff(..) => return self.iff(operands[0], operands[1]),
            Node::WeakNext(_) | Node::StrongNext(_) => {
                let strong = matches!(node, Node::StrongNext(_));
                return self.intern(Shape::Next {
                    strong,
                    operand: operands[0],
                });
            }
            Node::Always(_) => return self.each_conjunct(operands[0], Shape::Always),
            Node::Until(..) => return self.intern(Shape::Until(operands[0], operands[1])),
            Node::WeakUntil(..) => return self.weak_until(operands[0], operands[1]),
            Node::False | Node::Or(..) => self.all(negated),
            Node::Implies(..) => self.all([operands[0], negated[1]]),
            Node::Eventually(_) => self.each_conjunct(negated[0], Shape::Always),
            Node::Release(..) => self.intern(Shape::Until(negated[0], negated[1])),
            Node::Signal(_) => unreachable!(),
        };
        self.not(dual)
    }

    fn intern(&mut self, shape: Shape) -> Form {
        *self.forms.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            Form(self.shapes.len() - 1)
        })
    }

    fn not(&mut self, form: Form) -> Form {
        match self.shapes[form.0] {
            Shape::Not(inner) => inner,
            _ => self.intern(Shape::Not(form)),
        }
    }

    fn conjuncts(&self, form: Form) -> BTreeSet<Form> {
        match &self.shapes[form.0] {
            Shape::All(parts) => parts.clone(),
            _ => BTreeSet::from([form]),
        }
    }

    fn all(&mut self, parts: impl IntoIterator<Item = Form>) -> Form {
        let parts: BTreeSet<Form> = parts
            .into_iter()
            .flat_map(|part| self.conjuncts(part))
            .collect();
        let truth = self.intern(Shape::All(BTreeSet::new()));
        let falsity = self.not(truth);
        match parts.first() {
            _ if parts.contains(&falsity) => falsity,
            Some(&only) if parts.len() == 1 => only,
            _ => self.intern(Shape::All(parts)),
        }
    }

    fn iff(&mut self, a: Form, b: Form) -> Form {
        let truth = self.all([]);
        for (constant, other) in [(a, b), (b, a)] {
            if constant == truth {
                return other;
            } else if self.not(constant) == truth {
                return self.not(other);
            }
        }
        self.intern(Shape::Iff(a.min(b), a.max(b)))
    }

    fn weak_until(&mut self, a: Form, b: Form) -> Form {
        match self.not(b) == self.all([]) {
            true => self.each_conjunct(a, Shape::Always),
            false => self.each_conjunct(a, |a| Shape::WeakUntil(a, b)),
        }
    }

    /// For an operator that distributes over `&`.
    fn each_conjunct(&mut self, form: Form, shape: impl Fn(Form) -> Shape) -> Form {
        let parts: Vec<Form> = self
            .conjuncts(form)
            .into_iter()
            .map(|part| self.intern(shape(part)))
            .collect();
        self.all(parts)
    }
}

pub(crate) fn provably_equivalent(a: &Problem, b: &Problem) -> bool {
    let mut forms = Forms::default();
    forms.of(a) == forms.of(b)
}

#[test]
fn tells_rewritten_formulas_from_different_ones() {
    let same = |a: &str, b: &str| {
        let [a, b] = [a, b].map(|text| crate::support::file(text).output_c().specification());
        provably_equivalent(a.problem(), b.problem())
    };
    assert!(same("G(a & b) & true -> F c", "!(G b & G a) | F !!c"));
    assert!(!same("G a -> F c", "G a -> G c"));
    assert!(!same("a -> X c", "a -> X[!] c"));
    assert!(!same("(a & !a) -> (b U c)", "(a & !a) -> (c U b)"));
}
