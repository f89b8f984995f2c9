//! Goals that are met by trying values in turn.

use ltlf_problem::{ClauseId, Formula, Node, Problem, Role, Signal, SignalId};
use rustc_hash::FxHashMap;

use super::Vacuity;
use super::shape::{Reach, occurrences, rebuilt};
use crate::question::{Oracle, Variant, requirements_of};

/// A goal that a controller can meet, but none can name a step in which it did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The requirement.
    pub clause: ClauseId,
    /// The outputs and the hidden inputs that the goal is about, in order.
    pub signals: Vec<SignalId>,
}

pub(super) fn find(oracle: &mut Oracle, problem: &Problem) -> Option<Vec<Vacuity>> {
    let mut found = Vec::new();
    for clause in requirements_of(problem) {
        let goals = goals(problem, problem.clauses[clause.index()].formula);
        if !goals.is_empty() && oracle.unrealizable(&announcing(problem, clause, &goals))? {
            let mut signals = problem.formulas.signals(goals.into_values());
            signals.retain(|&id| is_output(problem, id) || is_secret(problem, id));
            signals.sort_unstable();
            found.push(Vacuity::Guesses(Guess { clause, signals }));
        }
    }
    Some(found)
}

fn is_output(problem: &Problem, id: SignalId) -> bool {
    problem.signals[id.index()].role == Role::Output
}

fn is_secret(problem: &Problem, id: SignalId) -> bool {
    let signal = &problem.signals[id.index()];
    signal.role == Role::Hidden && !signal.auxiliary
}

/// The parts of `root` that wait once for a condition on outputs and hidden inputs, each with that
/// condition.
pub(super) fn goals(problem: &Problem, root: Formula) -> FxHashMap<Formula, Formula> {
    let arena = &problem.formulas;
    let awaited = |formula: Formula| match arena[formula] {
        Node::Eventually(goal) | Node::Until(_, goal) => Some(goal),
        // `F[a:b]`, as it is spelt out.
        Node::Or(goal, later) => match arena[later] {
            Node::WeakNext(rest) | Node::StrongNext(rest) => {
                let again = matches!(arena[rest], Node::Or(first, _) if first == goal);
                (rest == goal || again).then_some(goal)
            }
            _ => None,
        },
        _ => None,
    };
    let reach = Reach::new(arena, root);
    let is_closed = |formula, sign: bool| {
        let repeats = matches!(arena[formula], Node::Always(_) | Node::Release(..));
        !sign || repeats || awaited(formula).is_some() || reach.of(formula) == 0
    };
    let is_guessed = |&(_, goal): &(Formula, Formula)| {
        reach.of(goal) == 0 && {
            let signals = arena.signals([goal]);
            signals.iter().any(|&id| is_output(problem, id))
                && signals.iter().any(|&id| is_secret(problem, id))
        }
    };
    let positive = occurrences(arena, root, is_closed)
        .into_iter()
        .filter(|o| o.1);
    let waits = positive.filter_map(|(formula, _)| Some((formula, awaited(formula)?)));
    waits.filter(is_guessed).collect()
}

/// The problem in which the controller must also announce a step in which each goal holds: by a
/// new output in the step after it, or by stopping.
fn announcing(problem: &Problem, id: ClauseId, goals: &FxHashMap<Formula, Formula>) -> Variant {
    let mut bells = Vec::new();
    let mut variant = Variant::of(problem).rewriting(&[id], |arena, _, root| {
        rebuilt(arena, root, |arena, old, node| {
            let Some(&goal) = goals.get(&old) else {
                return node;
            };
            let bell = SignalId((problem.signals.len() + bells.len()) as u32);
            bells.push(Signal::new(format!("announce {}", bell.0), Role::Output));
            let bell = arena.add(Node::Signal(bell));
            let announced = arena.add(Node::WeakNext(bell));
            let silent = arena.add(Node::Not(announced));
            let rightly = arena.add(Node::And(announced, goal));
            Node::And(arena.add(node), arena.add(Node::Until(silent, rightly)))
        })
    });
    variant.0.signals.extend(bells);
    variant
}
