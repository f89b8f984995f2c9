//! Random first drafts: the patterns that people write, with any kind of next.

use fastrand::Rng;
use ltlf_problem::{Clause, Formula, Node, Problem, Role, Section, Semantics, Signal};

/// A problem under construction, with an input, a hidden input and two outputs.
pub(super) struct Draft<'a> {
    pub(super) problem: Problem,
    pub(super) rng: &'a mut Rng,
    pub(super) signals: [Formula; 4],
}

impl<'a> Draft<'a> {
    pub(super) fn new(rng: &'a mut Rng) -> Draft<'a> {
        let mut problem = Problem::default();
        problem.semantics = [Semantics::Mealy, Semantics::Moore][rng.usize(..2)];
        let roles = [Role::Input, Role::Hidden, Role::Output, Role::Output];
        let signals = [0, 1, 2, 3].map(|at| {
            let signal = problem.add_signal(Signal::new(["i", "u", "o", "p"][at], roles[at]));
            problem.formulas.add(Node::Signal(signal))
        });
        Draft {
            problem,
            rng,
            signals,
        }
    }

    pub(super) fn add(&mut self, node: Node) -> Formula {
        self.problem.formulas.add(node)
    }

    pub(super) fn clause(&mut self, section: Section, node: Node) {
        let formula = self.add(node);
        self.problem.add_clause(Clause::new(section, formula));
    }

    /// One of the signals at these positions, or its negation.
    pub(super) fn literal(&mut self, among: std::ops::Range<usize>) -> Formula {
        let signal = self.signals[self.rng.usize(among)];
        match self.rng.u8(..3) {
            0 => self.add(Node::Not(signal)),
            _ => signal,
        }
    }

    fn next(&mut self, body: Formula) -> Formula {
        let next = [Node::WeakNext, Node::StrongNext][self.rng.usize(..2)];
        self.add(next(body))
    }

    pub(super) fn assume_something(&mut self) {
        let (input, any) = (self.literal(0..2), self.literal(0..4));
        let next = self.next(input);
        let body = match self.rng.u8(..10) {
            0 => return self.clause(Section::Assumption, Node::Eventually(input)),
            1 => return self.clause(Section::Assumption, Node::Until(any, input)),
            2 => return self.clause(Section::Initially, Node::Not(input)),
            3 => Node::Iff(any, next),
            4 => Node::Not(self.add(Node::And(input, next))),
            5 => Node::Implies(any, input),
            6 => {
                let first = self.add(Node::Implies(input, any));
                self.clause(Section::Assumption, Node::Always(first));
                Node::Not(self.add(Node::And(any, input)))
            }
            7 => {
                self.problem
                    .add_clause(Clause::new(Section::Initially, input));
                Node::Implies(input, next)
            }
            _ => Node::Implies(any, next),
        };
        let body = self.add(body);
        self.clause(Section::Assumption, Node::Always(body));
    }

    /// Adds a rule for every step, which never makes the controller go on.
    pub(super) fn forbid_something(&mut self) {
        let (output, any) = (self.literal(2..4), self.literal(0..4));
        let rule = self.add(Node::Implies(output, any));
        self.clause(Section::Guarantee, Node::Always(rule));
    }

    pub(super) fn want_something(&mut self) {
        let (output, any) = (self.literal(2..4), self.literal(0..4));
        let goal = match self.rng.u8(..4) {
            0 => Node::Eventually(self.add(Node::And(output, any))),
            1 => Node::StrongNext(output),
            2 => Node::Or(any, self.add(Node::StrongNext(output))),
            _ => Node::Eventually(output),
        };
        self.clause(Section::Guarantee, goal);
    }

    pub(super) fn finish(mut self) -> Problem {
        self.problem.compact();
        self.problem
    }
}

/// The clauses, for the message of an assertion.
pub(super) fn shown(problem: &Problem) -> String {
    let show = |c: &Clause| format!("\n  {:?}: {}", c.section, problem.display(c.formula));
    let clauses: String = problem.clauses.iter().map(show).collect();
    format!("{:?}{clauses}", problem.semantics)
}
