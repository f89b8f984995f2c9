//! The meaning of LTLf on finite traces, quantifier by quantifier.

use ltlf_problem::{Formula, Formulas, Goal, Node, Problem, Role, Section, SignalId};

/// The values of all signals in one step: bit `n` is signal `n`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Valuation(pub(crate) usize);

impl Valuation {
    pub(crate) fn get(self, signal: SignalId) -> bool {
        self.0 >> signal.0 & 1 == 1
    }

    pub(crate) fn with(self, signal: SignalId, value: bool) -> Valuation {
        Valuation(self.0 & !(1 << signal.0) | usize::from(value) << signal.0)
    }
}

/// Joins the values of two disjoint sets of signals.
impl std::ops::BitOr for Valuation {
    type Output = Valuation;

    fn bitor(self, other: Valuation) -> Valuation {
        Valuation(self.0 | other.0)
    }
}

/// Every way to set the signals with `role`, all others being false.
pub(crate) fn valuations(problem: &Problem, role: Role) -> Vec<Valuation> {
    let mut all = vec![Valuation::default()];
    for signal in problem.signals_with(role) {
        let both = |v: &Valuation| [*v, v.with(signal, true)];
        all = all.iter().flat_map(both).collect();
    }
    all
}

/// Every way to set the observable inputs and the outputs.
pub(crate) fn observations(problem: &Problem) -> Vec<Valuation> {
    let outputs = valuations(problem, Role::Output);
    let inputs = valuations(problem, Role::Input).into_iter();
    inputs
        .flat_map(|i| outputs.iter().map(move |&o| i | o))
        .collect()
}

/// Every full trace that looks like `observed`, whose hidden signals must be false.
pub(crate) fn hidden_histories(problem: &Problem, observed: &[Valuation]) -> Vec<Vec<Valuation>> {
    let hidden = valuations(problem, Role::Hidden);
    let mut histories = vec![Vec::new()];
    for &seen in observed {
        let longer = histories.iter().flat_map(|history| {
            let extend = move |&unseen| [history.as_slice(), &[seen | unseen]].concat();
            hidden.iter().map(extend)
        });
        histories = longer.collect();
    }
    histories
}

/// Whether `formula` holds at the first step of a non-empty trace.
pub(crate) fn holds(formulas: &Formulas, formula: Formula, trace: &[Valuation]) -> bool {
    let end = trace.len();
    let mut truth: Vec<Vec<bool>> = vec![Vec::new(); formulas.count()];
    for part in formulas.subformulas([formula]) {
        let at = |f: Formula, step: usize| truth[f.index()][step];
        let until = |a, b, now| (now..end).any(|j| at(b, j) && (now..j).all(|k| at(a, k)));
        let value = |now: usize| match formulas[part] {
            Node::False => false,
            Node::True => true,
            Node::Signal(signal) => trace[now].get(signal),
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
            Node::Release(a, b) => (now..end).all(|j| at(b, j) || (now..j).any(|k| at(a, k))),
            Node::WeakUntil(a, b) => until(a, b, now) || (now..end).all(|j| at(a, j)),
        };
        truth[part.index()] = (0..end).map(value).collect();
    }
    truth[formula.index()][0]
}

/// Whether a non-empty trace meets both goals of `problem`.
pub(crate) fn satisfies(problem: &Problem, trace: &[Valuation]) -> bool {
    [Goal::Main, Goal::Backup].into_iter().all(|goal| {
        let met = |section| {
            let clauses = problem.clauses.iter();
            clauses
                .filter(|clause| clause.goal == goal && clause.section == section)
                .all(|clause| holds(&problem.formulas, clause.formula, trace))
        };
        !met(Section::Initially)
            || met(Section::Preset) && (!met(Section::Assumption) || met(Section::Guarantee))
    })
}
