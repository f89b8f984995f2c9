//! The outcome of a run, from its definition: every hidden history, and every continuation.
//!
//! A continuation matters only through the truth of each subformula at its start, so there are
//! finitely many kinds of them.

use std::collections::BTreeSet;

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, Section, SignalId, Traces};
use ltlf_synthesis::RunOutcome;

use crate::support::{Valuation, hidden_histories};

/// No formula of the tests needs a longer loop.
const LONGEST_LOOP: u32 = 4;
const MOST_KINDS: usize = 200;

/// The truth of each formula of the arena, in one step.
type Truths = Vec<bool>;

pub(super) struct Reference<'a> {
    problem: &'a Problem,
    nodes: Vec<Node>,
    /// `None` is the empty one.
    continuations: BTreeSet<Option<Truths>>,
    assumed: Formula,
    whole: Formula,
}

/// The truth of `node`, which is formula number `at`, given that of its operands and the next step.
fn truth(node: Node, at: usize, step: Valuation, now: &Truths, next: Option<&Truths>) -> bool {
    let holds = |f: Formula| now[f.index()];
    let (surely, perhaps) = (next.is_some_and(|n| n[at]), next.is_none_or(|n| n[at]));
    match node {
        Node::False => false,
        Node::True => true,
        Node::Signal(signal) => step.get(signal),
        Node::Not(a) => !holds(a),
        Node::And(a, b) => holds(a) && holds(b),
        Node::Or(a, b) => holds(a) || holds(b),
        Node::Implies(a, b) => !holds(a) || holds(b),
        Node::Iff(a, b) => holds(a) == holds(b),
        Node::WeakNext(a) => next.is_none_or(|next| next[a.index()]),
        Node::StrongNext(a) => next.is_some_and(|next| next[a.index()]),
        Node::Eventually(a) => holds(a) || surely,
        Node::Always(a) => holds(a) && perhaps,
        Node::Until(a, b) => holds(b) || holds(a) && surely,
        Node::WeakUntil(a, b) => holds(b) || holds(a) && perhaps,
        Node::Release(a, b) => holds(b) && (holds(a) || perhaps),
    }
}

impl<'a> Reference<'a> {
    /// `None` if the problem is too large for this.
    pub(super) fn of(problem: &'a Problem) -> Option<Reference<'a>> {
        let (mut formulas, whole): (Formulas, _) = problem.whole_formula();
        let assumptions = problem.clauses.iter().filter(|c| c.section.is_assumption());
        let assumed = formulas.all(assumptions.map(|clause| clause.formula));
        let mut reference = Reference {
            problem,
            nodes: formulas.into(),
            continuations: BTreeSet::new(),
            assumed,
            whole,
        };
        let letters: usize = 1 << problem.signals.len();
        let mut pending = vec![None];
        if problem.traces == Traces::Infinite {
            let lengths = (1..=LONGEST_LOOP).filter(|_| letters <= 8);
            let loops =
                lengths.flat_map(|length| (0..letters.pow(length)).map(move |code| (length, code)));
            let steps = |(length, code): (u32, usize)| {
                Vec::from_iter((0..length).map(|at| Valuation(code / letters.pow(at) % letters)))
            };
            pending = loops.map(|l| Some(reference.on_loop(&steps(l)))).collect();
        }
        while let Some(tail) = pending
            .pop()
            .filter(|_| reference.continuations.len() < MOST_KINDS)
        {
            if reference.continuations.insert(tail.clone()) {
                let longer = |step| reference.before(&[Valuation(step)], &tail);
                pending.extend((0..letters).map(longer));
            }
        }
        (1..MOST_KINDS)
            .contains(&reference.continuations.len())
            .then_some(reference)
    }

    fn on_loop(&self, steps: &[Valuation]) -> Truths {
        let mut table = vec![vec![false; self.nodes.len()]; steps.len()];
        for (at, &node) in self.nodes.iter().enumerate() {
            let may_wait_for_ever = !matches!(node, Node::Eventually(_) | Node::Until(..));
            table.iter_mut().for_each(|row| row[at] = may_wait_for_ever);
            for now in (0..2 * steps.len()).rev().map(|round| round % steps.len()) {
                let next = &table[(now + 1) % steps.len()];
                table[now][at] = truth(node, at, steps[now], &table[now], Some(next));
            }
        }
        table.swap_remove(0)
    }

    fn before(&self, steps: &[Valuation], tail: &Option<Truths>) -> Option<Truths> {
        steps.iter().rev().fold(tail.clone(), |next, &step| {
            let mut now = Vec::new();
            for (at, &node) in self.nodes.iter().enumerate() {
                now.push(truth(node, at, step, &now, next.as_ref()));
            }
            Some(now)
        })
    }

    /// Whether some continuation of `history` makes all of `wanted` true.
    fn can_hold(&self, history: &[Valuation], wanted: &[Formula]) -> bool {
        let mut starts = self
            .continuations
            .iter()
            .filter_map(|tail| self.before(history, tail));
        starts.any(|start| wanted.iter().all(|formula| start[formula.index()]))
    }

    pub(super) fn fitting(&self, run: &[Valuation]) -> Vec<Vec<Valuation>> {
        let mut histories = hidden_histories(self.problem, run);
        histories.retain(|history| self.can_hold(history, &[self.assumed]));
        histories
    }

    /// The values that `signal` may have in the last step.
    pub(super) fn possible(&self, run: &[Valuation], signal: SignalId) -> BTreeSet<bool> {
        let histories = self.fitting(run).into_iter();
        histories
            .map(|history| history[run.len() - 1].get(signal))
            .collect()
    }

    pub(super) fn outcome(&self, run: &[Valuation]) -> RunOutcome {
        let (all, fitting) = (hidden_histories(self.problem, run), self.fitting(run));
        let ends_well = |h: &Vec<_>| {
            self.before(h, &None)
                .is_some_and(|start| start[self.whole.index()])
        };
        let is_doomed = |history: &Vec<_>| !self.can_hold(history, &[self.assumed, self.whole]);
        if fitting.is_empty() {
            RunOutcome::AssumptionBroken
        } else if self.problem.traces == Traces::Finite && all.iter().all(ends_well) {
            RunOutcome::Satisfied
        } else if fitting.iter().any(is_doomed) {
            RunOutcome::Violated
        } else {
            RunOutcome::Undecided
        }
    }

    /// Whether the monitor may know more than [`Reference::outcome`]: a preset also binds under the
    /// hidden histories that break a later assumption.
    pub(super) fn has_wider_presets(&self) -> bool {
        let has = |section| self.problem.clauses.iter().any(|c| c.section == section);
        let has_hidden = self.problem.signals_with(Role::Hidden).next().is_some();
        has(Section::Preset) && has(Section::Assumption) && has_hidden
    }
}
