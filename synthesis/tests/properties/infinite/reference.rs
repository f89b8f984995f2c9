//! LTL on lassos, run literally, and random problems to try it on.

use fastrand::Rng;
use ltlf_problem::{
    Clause, Formula, Formulas, Node, Problem, Role, Section, Semantics, Signal, SignalId, Traces,
};

/// An infinite trace. In a step, bit `n` is signal `n`.
#[derive(Clone, Debug)]
pub(crate) struct Lasso {
    pub(crate) steps: Vec<u32>,
    pub(crate) loop_start: usize,
}

impl Lasso {
    pub(crate) fn random(rng: &mut Rng) -> Lasso {
        // Signals that are mostly constant keep assumptions more often than noise does.
        let (usual, noisy) = (rng.u32(..), rng.u32(..) | rng.u32(..));
        let steps: Vec<u32> = (0..rng.usize(1..6))
            .map(|_| usual ^ noisy & rng.u32(..))
            .collect();
        let loop_start = rng.usize(..steps.len());
        Lasso { steps, loop_start }
    }

    pub(crate) fn after(&self, at: usize) -> usize {
        if at + 1 < self.steps.len() {
            at + 1
        } else {
            self.loop_start
        }
    }

    pub(crate) fn satisfies(&self, formulas: &Formulas, root: Formula) -> bool {
        let length = self.steps.len();
        let mut table = vec![Vec::new(); formulas.count()];
        for formula in formulas.subformulas([root]) {
            let holds = |f: Formula, at: usize| -> bool { table[f.index()][at] };
            let future =
                |at| std::iter::successors(Some(at), |&at| Some(self.after(at))).take(length);
            let until = |at, a: &dyn Fn(usize) -> bool, b: &dyn Fn(usize) -> bool| {
                future(at).find(|&later| b(later) || !a(later)).map(b)
            };
            let row = (0..length).map(|at| match formulas[formula] {
                Node::False => false,
                Node::True => true,
                Node::Signal(signal) => self.steps[at] >> signal.0 & 1 == 1,
                Node::Not(a) => !holds(a, at),
                Node::And(a, b) => holds(a, at) && holds(b, at),
                Node::Or(a, b) => holds(a, at) || holds(b, at),
                Node::Implies(a, b) => !holds(a, at) || holds(b, at),
                Node::Iff(a, b) => holds(a, at) == holds(b, at),
                Node::WeakNext(a) | Node::StrongNext(a) => holds(a, self.after(at)),
                Node::Eventually(a) => future(at).any(|later| holds(a, later)),
                Node::Always(a) => future(at).all(|later| holds(a, later)),
                Node::Until(a, b) => until(at, &|t| holds(a, t), &|t| holds(b, t)) == Some(true),
                Node::WeakUntil(a, b) => {
                    until(at, &|t| holds(a, t), &|t| holds(b, t)) != Some(false)
                }
                Node::Release(a, b) => {
                    until(at, &|t| !holds(a, t), &|t| !holds(b, t)) != Some(true)
                }
            });
            table[formula.index()] = row.collect();
        }
        table[root.index()][0]
    }

    /// This trace, with the signals of `role` set by a strategy instead.
    ///
    /// `react` takes the strategy's memory and the step, and gives its values and its next memory.
    pub(crate) fn against<Memory: PartialEq>(
        &self,
        problem: &Problem,
        role: Role,
        start: Memory,
        react: impl Fn(&Memory, u32) -> (Vec<(SignalId, bool)>, Memory),
    ) -> Lasso {
        let own = mask(problem, role);
        let (mut seen, mut steps, mut now) = (Vec::new(), Vec::new(), (0, start));
        while !seen.contains(&now) {
            let others = self.steps[now.0] & !own;
            let (set, memory) = react(&now.1, others & !mask(problem, Role::Hidden));
            steps.push(others | bits(&set));
            let next = (self.after(now.0), memory);
            seen.push(std::mem::replace(&mut now, next));
        }
        let loop_start = seen.iter().position(|earlier| *earlier == now).unwrap();
        Lasso { steps, loop_start }
    }
}

pub(crate) fn bits(values: &[(SignalId, bool)]) -> u32 {
    values
        .iter()
        .map(|&(signal, value)| u32::from(value) << signal.0)
        .sum()
}

pub(crate) fn mask(problem: &Problem, role: Role) -> u32 {
    problem.signals_with(role).map(|signal| 1 << signal.0).sum()
}

/// Calls `property` on `cases` problems (times `$LTLF_CASES`), from the seed `$LTLF_SEED` on.
pub(crate) fn for_random_problems(cases: u64, property: impl FnMut(&Problem, &mut Rng)) {
    for_problems(cases, random_problem, property);
}

/// The same, where some hidden signals are defined as the reader defines those of past operators.
pub(crate) fn for_problems_with_memories(cases: u64, property: impl FnMut(&Problem, &mut Rng)) {
    let problem = |rng: &mut Rng| {
        let problem = random_problem(rng);
        let hidden: Vec<SignalId> = problem.signals_with(Role::Hidden).collect();
        let mut writer = Writer { problem, rng };
        for signal in hidden {
            if writer.rng.u8(..4) > 0 {
                writer.define(signal);
            }
        }
        writer.problem
    };
    for_problems(cases, problem, property);
}

fn for_problems(
    cases: u64,
    random_problem: impl Fn(&mut Rng) -> Problem,
    mut property: impl FnMut(&Problem, &mut Rng),
) {
    struct Report<'a>(u64, &'a Problem);
    impl Drop for Report<'_> {
        fn drop(&mut self) {
            if std::thread::panicking() {
                let (formulas, whole) = self.1.whole_formula();
                let mut shown = self.1.clone();
                shown.formulas = formulas;
                let (seed, semantics) = (self.0, shown.semantics);
                eprintln!(
                    "LTLF_SEED={seed} fails: {semantics:?} {}",
                    shown.display(whole)
                );
            }
        }
    }
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().expect(name))
    };
    let first = setting("LTLF_SEED").unwrap_or(0);
    for seed in first..first + cases * setting("LTLF_CASES").unwrap_or(1) {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng);
        let _report = Report(seed, &problem);
        property(&problem, rng);
    }
}

fn random_problem(rng: &mut Rng) -> Problem {
    let mut problem = Problem::default();
    problem.traces = Traces::Infinite;
    problem.semantics = [Semantics::Mealy, Semantics::Moore][rng.usize(..2)];
    for (letter, role, count) in [
        ('i', Role::Input, rng.u8(1..3)),
        ('o', Role::Output, rng.u8(1..3)),
        ('u', Role::Hidden, rng.u8(..4).saturating_sub(1)),
    ] {
        for n in 0..count {
            problem.add_signal(Signal::new(format!("{letter}{n}"), role));
        }
    }
    let mut writer = Writer { problem, rng };
    use Section::{Assumption, Guarantee, Initially, Preset};
    for section in [
        Initially, Preset, Assumption, Assumption, Guarantee, Guarantee,
    ] {
        let odds = if matches!(section, Initially | Preset) {
            8
        } else {
            2
        };
        if writer.rng.u8(..odds) == 0 {
            writer.clause(section);
        }
    }
    writer.clause(Guarantee);
    writer.problem
}

struct Writer<'a> {
    problem: Problem,
    rng: &'a mut Rng,
}

impl Writer<'_> {
    fn add(&mut self, node: Node) -> Formula {
        self.problem.formulas.add(node)
    }

    fn clause(&mut self, section: Section) {
        let formula = match self.rng.u8(..4) {
            0 => self.any(3, 14),
            1 => {
                let join = [Node::Iff, Node::Implies, Node::Or][self.rng.usize(..3)];
                let both = join(self.pattern(), self.pattern());
                self.add(both)
            }
            _ => self.pattern(),
        };
        self.problem.add_clause(Clause::new(section, formula));
    }

    /// Makes `signal` remember a formula, which now and then is about the future.
    fn define(&mut self, signal: SignalId) {
        let kinds = [6, 6, 6, 14][self.rng.usize(..4)];
        let (next, set) = (self.any(1, kinds), self.add(Node::Signal(signal)));
        let [fails, unset] = [next, set].map(|formula| self.add(Node::Not(formula)));
        let [sets, clears] = [(next, set), (fails, unset)].map(|(now, then)| {
            let then = self.add(Node::WeakNext(then));
            self.add(Node::Implies(now, then))
        });
        let step = self.add(Node::And(sets, clears));
        let always = self.add(Node::Always(step));
        let mut clause = Clause::new(Section::Initially, self.add(Node::And(unset, always)));
        clause.implicit = true;
        self.problem.add_clause(clause);
        self.problem.signals[signal.index()].auxiliary = true;
    }

    /// The kinds of clause that people write.
    fn pattern(&mut self) -> Formula {
        let kinds = [6, 8, 8, 14][self.rng.usize(..4)];
        let (a, b) = (self.any(1, kinds), self.any(2, kinds));
        let (some, all) = (self.add(Node::Eventually(b)), self.add(Node::Always(b)));
        let (response, later) = (
            self.add(Node::Implies(a, some)),
            self.add(Node::Implies(a, b)),
        );
        let node = [
            Node::Always(some),
            Node::Always(some),
            Node::Eventually(all),
            Node::Always(response),
            Node::Always(later),
            Node::Always(later),
            Node::WeakUntil(b, a),
            Node::Eventually(b),
        ];
        let node = node[self.rng.usize(..node.len())];
        self.add(node)
    }

    /// A formula of the first `kinds` of node: 6 are propositional, and 8 look boundedly ahead.
    fn any(&mut self, depth: u8, kinds: u8) -> Formula {
        let kind = if depth == 0 { 0 } else { self.rng.u8(..kinds) };
        let mut operand = || self.any(depth - 1, kinds);
        let node = match kind {
            0 | 1 => {
                let signal = SignalId(self.rng.u32(..self.problem.signals.len() as u32));
                let signal = self.add(Node::Signal(signal));
                return if self.rng.bool() {
                    signal
                } else {
                    self.add(Node::Not(signal))
                };
            }
            2 => Node::And(operand(), operand()),
            3 => Node::Or(operand(), operand()),
            4 => Node::Iff(operand(), operand()),
            5 => Node::Implies(operand(), operand()),
            6 => Node::WeakNext(operand()),
            7 => Node::StrongNext(operand()),
            8 => Node::Eventually(operand()),
            9 => Node::Always(operand()),
            10 => Node::Until(operand(), operand()),
            11 => Node::Release(operand(), operand()),
            12 => Node::WeakUntil(operand(), operand()),
            _ => Node::Not(operand()),
        };
        self.add(node)
    }
}
