//! Random models as people write them: a secret, a sensor, rules, a danger and a goal with a deadline.

use fastrand::Rng;
use ltlf_problem::{Clause, Formula, Node, Problem, Role, Section, Semantics, Signal};

use crate::support::for_random_problems;

/// Calls `property` on random problems, and on as many random models.
pub(super) fn for_problems_and_models(cases: u64, mut property: impl FnMut(&Problem, &mut Rng)) {
    for_random_problems(cases, |problem, rng| {
        property(problem, rng);
        with_model(rng, &mut property);
    });
}

pub(super) fn for_models(cases: u64, mut property: impl FnMut(&Problem, &mut Rng)) {
    for_random_problems(cases, |_, rng| with_model(rng, &mut property));
}

fn with_model(rng: &mut Rng, property: &mut impl FnMut(&Problem, &mut Rng)) {
    let problem = model(rng);
    // The harness shows this only if the test fails.
    let clauses = problem.clauses.iter();
    let shown = clauses.map(|c| format!("{:?}: {}", c.section, problem.display(c.formula)));
    println!("model: {}", Vec::from_iter(shown).join("; "));
    property(&problem, rng);
}

/// The secret is two bits that never change, as a bus or as two signals.
fn model(rng: &mut Rng) -> Problem {
    let mut problem = Problem::default();
    problem.semantics = Semantics::Moore;
    let mut signal = |name: &str, role| {
        let id = problem.add_signal(Signal::new(name, role));
        problem.formulas.add(Node::Signal(id))
    };
    let secret =
        [["u_0", "u_1"], ["u", "v"]][rng.usize(..2)].map(|name| signal(name, Role::Hidden));
    let sensor = signal("i", Role::Input);
    let outputs = ["o_0", "o_1"].map(|name| signal(name, Role::Output));
    let both = [secret, outputs].concat();
    let mut model = Model { problem, rng };

    for bit in secret {
        let off = model.add(Node::Not(bit));
        for literal in [bit, off] {
            let next = model.add(Node::WeakNext(literal));
            model.always(Section::Assumption, Node::Implies(literal, next));
        }
    }
    if model.rng.u8(..3) == 0 {
        let same = model.add(Node::Iff(secret[0], secret[1]));
        model.always(Section::Assumption, Node::Not(same));
    }
    let reading = model.function(&both, 30);
    model.always(Section::Assumption, Node::Iff(sensor, reading));

    if model.rng.bool() {
        let together = model.add(Node::And(outputs[0], outputs[1]));
        model.always(Section::Guarantee, Node::Not(together));
    }
    if model.rng.bool() {
        let (now, then) = (model.function(&outputs, 40), model.function(&outputs, 70));
        let next = model.add(Node::WeakNext(then));
        model.always(Section::Guarantee, Node::Implies(now, next));
    }
    if model.rng.bool() {
        let harm = model.function(&both, 12);
        model.always(Section::Guarantee, Node::Not(harm));
    }
    let target = model.function(&both, 45);
    model.with_goal(target)
}

/// Two hidden bits that the output changes from one step to the next, and a goal about them.
pub(super) fn plant(rng: &mut Rng) -> Problem {
    let mut problem = Problem::default();
    problem.semantics = Semantics::Moore;
    let roles = [
        ("u", Role::Hidden),
        ("v", Role::Hidden),
        ("o", Role::Output),
    ];
    let all = roles.map(|(name, role)| {
        let id = problem.add_signal(Signal::new(name, role));
        problem.formulas.add(Node::Signal(id))
    });
    let mut model = Model { problem, rng };
    for bit in [all[0], all[1]] {
        let becomes = model.function(&all, 50);
        let [off, stays_off] = [bit, becomes].map(|f| model.add(Node::Not(f)));
        for (cause, effect) in [(becomes, bit), (stays_off, off)] {
            let next = model.add(Node::WeakNext(effect));
            model.always(Section::Assumption, Node::Implies(cause, next));
        }
    }
    let target = model.function(&all[..2], 45);
    model.with_goal(target)
}

struct Model<'a> {
    problem: Problem,
    rng: &'a mut Rng,
}

impl Model<'_> {
    fn add(&mut self, node: Node) -> Formula {
        self.problem.formulas.add(node)
    }

    fn always(&mut self, section: Section, body: Node) {
        let body = self.add(body);
        let formula = self.add(Node::Always(body));
        self.problem.add_clause(Clause::new(section, formula));
    }

    /// The problem whose last clause asks for `target` in a given step, or by then.
    fn with_goal(mut self, target: Formula) -> Problem {
        let mut goal = target;
        let is_window = self.rng.bool();
        for _ in 0..self.rng.usize(..3) {
            goal = self.add(Node::StrongNext(goal));
            if is_window {
                goal = self.add(Node::Or(target, goal));
            }
        }
        (self.problem).add_clause(Clause::new(Section::Guarantee, goal));
        self.problem.compact();
        self.problem
    }

    /// A function of `signals` that holds for about `percent` of their values.
    fn function(&mut self, signals: &[Formula], percent: u8) -> Formula {
        let Some((&first, others)) = signals.split_first() else {
            let holds = self.rng.u8(..100) < percent;
            return if holds { Formula::TRUE } else { Formula::FALSE };
        };
        let off = self.add(Node::Not(first));
        let [high, low] = [first, off].map(|literal| {
            let rest = self.function(others, percent);
            self.add(Node::And(literal, rest))
        });
        self.add(Node::Or(high, low))
    }
}
