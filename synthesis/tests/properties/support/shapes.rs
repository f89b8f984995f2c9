//! Small random problems: arbitrary ones, and the shapes that the solver treats specially.
//!
//! Signals named `i…` are observable inputs, `u…` hidden inputs and `o…` outputs.

use fastrand::Rng;
use ltlf_problem::{Clause, Formula, Goal, Node, Problem, Role, Section, Semantics, Signal};

/// A problem with at most six signals.
pub(super) fn problem(rng: &mut Rng) -> Problem {
    let mut problem = Problem::default();
    problem.semantics = [Semantics::Mealy, Semantics::Moore][rng.usize(..2)];
    let mut builder = Builder { problem, rng };
    match builder.rng.u8(..8) {
        0 | 1 => builder.one_formula(),
        2 => builder.all_sections(),
        3 => builder.assume_guarantee(),
        4 => builder.independent_parts(),
        5 | 6 => builder.transition_system(),
        _ => builder.symmetric(),
    }
    builder.problem.compact();
    builder.problem
}

type Unary = fn(Formula) -> Node;
type Binary = fn(Formula, Formula) -> Node;

const NEXT: [Unary; 2] = [Node::WeakNext, Node::StrongNext];
const UNARY: [Unary; 4] = [NEXT[0], NEXT[1], Node::Eventually, Node::Always];
const BOOLEAN: [Binary; 4] = [Node::And, Node::Or, Node::Implies, Node::Iff];
const TEMPORAL: [Binary; 3] = [Node::Until, Node::Release, Node::WeakUntil];

struct Builder<'a> {
    problem: Problem,
    rng: &'a mut Rng,
}

/// The pieces.
impl Builder<'_> {
    fn add(&mut self, node: Node) -> Formula {
        self.problem.formulas.add(node)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn signal(&mut self, role: Role) -> Formula {
        let letter = match role {
            Role::Input => 'i',
            Role::Hidden => 'u',
            Role::Output => 'o',
        };
        let name = format!("{letter}{}", self.problem.signals_with(role).count());
        let signal = self.problem.add_signal(Signal::new(name, role));
        self.add(Node::Signal(signal))
    }

    /// New signals, in any order of roles; a role may be left without any.
    fn signals(&mut self, most: usize) -> Vec<Formula> {
        let roles = [Role::Input, Role::Hidden, Role::Output, Role::Output];
        let mut roles = [roles, roles].concat();
        self.rng.shuffle(&mut roles);
        roles.truncate(self.rng.usize(2..=most));
        roles.into_iter().map(|role| self.signal(role)).collect()
    }

    fn clause(&mut self, section: Section, formula: Formula) {
        self.problem.add_clause(Clause::new(section, formula));
    }

    fn literal(&mut self, atoms: &[Formula]) -> Formula {
        let atom = self.pick(atoms);
        match self.rng.u8(..40) {
            0 => Formula::TRUE,
            1 => Formula::FALSE,
            2..16 => self.add(Node::Not(atom)),
            _ => atom,
        }
    }

    /// A formula with `size` operators; they are all Boolean unless `temporal`.
    fn build(&mut self, atoms: &[Formula], size: usize, temporal: bool) -> Formula {
        if size == 0 {
            return self.literal(atoms);
        }
        let kind = self.rng.u8(if temporal { 0..12 } else { 6..12 });
        let node = if matches!(kind, 0..4 | 11) {
            let operator = if kind < 4 {
                self.pick(&UNARY)
            } else {
                Node::Not
            };
            operator(self.build(atoms, size - 1, temporal))
        } else {
            let operator = self.pick(if kind < 6 { &TEMPORAL } else { &BOOLEAN });
            let left = self.rng.usize(..size);
            let a = self.build(atoms, left, temporal);
            operator(a, self.build(atoms, size - 1 - left, temporal))
        };
        self.add(node)
    }

    fn formula(&mut self, atoms: &[Formula], largest: usize) -> Formula {
        let size = self.rng.usize(1..=largest);
        self.build(atoms, size, true)
    }

    fn boolean(&mut self, atoms: &[Formula], largest: usize) -> Formula {
        let size = self.rng.usize(..=largest);
        self.build(atoms, size, false)
    }

    /// A requirement of a kind that people write.
    fn pattern(&mut self, atoms: &[Formula]) -> Formula {
        let (a, b) = (self.boolean(atoms, 1), self.boolean(atoms, 1));
        let node = match self.rng.u8(..6) {
            0 => Node::Eventually(a),
            1 => self.pick(&TEMPORAL)(a, b),
            2 => Node::Always(self.add(Node::Or(a, b))),
            3 => Node::StrongNext(self.formula(atoms, 2)),
            _ => {
                let later = self.pick(&UNARY)(b);
                let later = self.add(later);
                Node::Always(self.add(Node::Implies(a, later)))
            }
        };
        self.add(node)
    }

    /// Often forbids stopping at once, which would make most realizable problems trivial.
    fn maybe_prolong(&mut self) {
        let mut length = Formula::TRUE;
        for _ in 0..self.rng.usize(..4) {
            length = self.add(Node::StrongNext(length));
        }
        if length != Formula::TRUE {
            self.clause(Section::Guarantee, length);
        }
    }
}

/// The shapes.
impl Builder<'_> {
    fn one_formula(&mut self) {
        let atoms = self.signals(5);
        let formula = self.formula(&atoms, 12);
        self.clause(Section::Guarantee, formula);
        self.maybe_prolong();
    }

    fn all_sections(&mut self) {
        use Section::*;
        let atoms = self.signals(4);
        for _ in 0..self.rng.usize(..=5) {
            let section = self.pick(&[Initially, Preset, Assumption, Guarantee, Guarantee]);
            let mut clause = Clause::new(section, self.formula(&atoms, 3));
            clause.goal = self.pick(&[Goal::Main, Goal::Main, Goal::Backup]);
            self.problem.add_clause(clause);
        }
    }

    fn assume_guarantee(&mut self) {
        let inputs = [Role::Input, Role::Hidden].map(|role| self.signal(role));
        let atoms = [inputs.to_vec(), self.signals(3)].concat();
        for _ in 0..self.rng.usize(1..=2) {
            let assumption = self.pattern(&inputs);
            self.clause(Section::Assumption, assumption);
        }
        for _ in 0..self.rng.usize(1..=3) {
            let guarantee = self.pattern(&atoms);
            self.clause(Section::Guarantee, guarantee);
        }
    }

    /// Parts that share no signal, and must still agree on when to stop.
    fn independent_parts(&mut self) {
        for _ in 0..self.rng.usize(2..=3) {
            let other = self.pick(&[Role::Input, Role::Hidden, Role::Output]);
            let (output, other) = (self.signal(Role::Output), self.signal(other));
            let part = self.formula(&[output, output, other], 4);
            self.clause(Section::Guarantee, part);
        }
    }

    /// A plant with hidden state, a sensor, and a goal: invariants over this step and the next.
    fn transition_system(&mut self) {
        let count = self.rng.usize(1..=2);
        let state: Vec<Formula> = (0..count).map(|_| self.signal(Role::Hidden)).collect();
        let (sensor, action) = (self.signal(Role::Input), self.signal(Role::Output));
        let now = [&state[..], &[action]].concat();
        let start = self.boolean(&state, 1);
        let section = self.pick(&[Section::Initially, Section::Assumption]);
        self.clause(section, start);
        for &bit in &state {
            let next = self.pick(&NEXT)(bit);
            let update = Node::Iff(self.add(next), self.boolean(&now, 2));
            let mut rule = self.add(update);
            if self.rng.u8(..8) > 0 {
                let goes_on = self.add(Node::StrongNext(Formula::TRUE));
                rule = self.add(Node::Implies(goes_on, rule));
            }
            self.invariant(Section::Assumption, rule);
        }
        let reading = Node::Iff(sensor, self.boolean(&now, 1));
        let reading = self.add(reading);
        self.invariant(Section::Assumption, reading);
        let goal = Node::Eventually(self.boolean(&now, 2));
        let goal = self.add(goal);
        self.clause(Section::Guarantee, goal);
        if self.rng.bool() {
            let also = self.pattern(&[&now[..], &[sensor]].concat());
            self.clause(Section::Guarantee, also);
        }
        self.maybe_prolong();
    }

    fn invariant(&mut self, section: Section, body: Formula) {
        let always = self.add(Node::Always(body));
        self.clause(section, always);
    }

    /// The same clauses for each rotation of a ring of signals, sometimes with the symmetry spoilt.
    fn symmetric(&mut self) {
        let size = self.rng.usize(2..=3);
        let role = self.pick(&[Role::Input, Role::Hidden]);
        let inputs: Vec<Formula> = (0..size).map(|_| self.signal(role)).collect();
        let outputs: Vec<Formula> = (0..size).map(|_| self.signal(Role::Output)).collect();
        for section in [Section::Assumption, Section::Guarantee] {
            let seed = self.rng.u64(..);
            for at in 0..size {
                self.rng.seed(seed);
                let atoms = [inputs[at], inputs[(at + 1) % size], outputs[at]];
                let formula = self.pattern(&atoms[..if section.is_assumption() { 2 } else { 3 }]);
                self.clause(section, formula);
            }
        }
        if self.rng.u8(..3) == 0 {
            let odd_one = self.formula(&[inputs[0], outputs[0]], 2);
            self.clause(Section::Guarantee, odd_one);
        }
    }
}
