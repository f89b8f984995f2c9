//! Formulas on finite traces, by their definition, and the seeds of the random tests.

use fastrand::Rng;
use ltlf_problem::{Formula, Node, Problem, SignalId, Value};

/// The value of each signal in each step.
pub(crate) type Trace = Vec<Vec<bool>>;

/// A generator for each of `count` cases. `LTLF_CASES` multiplies their number.
pub(crate) fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let factor = std::env::var("LTLF_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(Rng::with_seed)
}

/// Whether `root` holds, for each step.
pub(crate) fn truth(problem: &Problem, root: Formula, trace: &Trace) -> Vec<bool> {
    let (arena, end) = (&problem.formulas, trace.len());
    let mut table = vec![Vec::new(); arena.count()];
    for formula in arena.subformulas([root]) {
        let at = |f: Formula, step: usize| -> bool { table[f.index()][step] };
        let until = |a, b, now| (now..end).any(|j| at(b, j) && (now..j).all(|k| at(a, k)));
        let holds = |now: usize| match arena[formula] {
            Node::False => false,
            Node::True => true,
            Node::Signal(signal) => trace[now][signal.index()],
            Node::Not(a) => !at(a, now),
            Node::And(a, b) => at(a, now) && at(b, now),
            Node::Or(a, b) => at(a, now) || at(b, now),
            Node::Implies(a, b) => !at(a, now) || at(b, now),
            Node::Iff(a, b) => at(a, now) == at(b, now),
            Node::WeakNext(a) => now + 1 == end || at(a, now + 1),
            Node::StrongNext(a) => now + 1 < end && at(a, now + 1),
            Node::Eventually(a) => (now..end).any(|j| at(a, j)),
            Node::Always(a) => (now..end).all(|j| at(a, j)),
            Node::Until(a, b) => until(a, b, now),
            Node::WeakUntil(a, b) => until(a, b, now) || (now..end).all(|j| at(a, j)),
            Node::Release(a, b) => (now..end).all(|j| at(b, j) || (now..j).any(|k| at(a, k))),
        };
        table[formula.index()] = (0..end).map(holds).collect();
    }
    table.swap_remove(root.index())
}

/// Whether the clauses that are `implicit`, or else the others, all hold.
pub(crate) fn all_hold(problem: &Problem, implicit: bool, trace: &Trace) -> bool {
    let mut clauses = problem.clauses.iter().filter(|c| c.implicit == implicit);
    clauses.all(|clause| truth(problem, clause.formula, trace)[0])
}

/// A step in which the variables and signals have these values; 1 is `true`.
pub(crate) fn step(problem: &Problem, values: &[(&str, i64)]) -> Vec<bool> {
    let mut step = vec![false; problem.signals.len()];
    for &(name, value) in values {
        let bits = match problem.variables.iter().find(|v| v.name == name) {
            Some(variable) => variable.encode(&Value::Integer(value)).unwrap(),
            None => {
                let at = problem.signals.iter().position(|s| s.name == name).unwrap();
                vec![(SignalId(at as u32), value == 1)]
            }
        };
        for (bit, holds) in bits {
            step[bit.index()] = holds;
        }
    }
    step
}
