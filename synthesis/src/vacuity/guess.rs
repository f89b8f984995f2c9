//! Goals that are met by trying values in turn.

use ltlf_problem::{ClauseId, Formula, Node, Problem, Role, Signal, SignalId, Traces};
use rustc_hash::FxHashMap;

use super::shape::{Reach, ends_within, occurrences, rebuilt, window};
use super::{Vacuity, patience};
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

/// The parts of `root` that wait for a condition on outputs and hidden inputs, each with that
/// condition.
pub(super) fn goals(problem: &Problem, root: Formula) -> FxHashMap<Formula, Formula> {
    let arena = &problem.formulas;
    let awaited = |formula: Formula| match arena[formula] {
        Node::Eventually(goal) | Node::Until(_, goal) => Some(goal),
        _ => Some(window(arena, formula)?.0),
    };
    let reach = Reach::new(arena, root);
    let is_closed = |formula, sign: bool| {
        // What has to happen again and again for ever is a patrol, and no answer.
        let repeats = matches!(arena[formula], Node::Always(_) | Node::Release(..));
        let recurs = repeats && problem.traces == Traces::Infinite;
        !sign || recurs || awaited(formula).is_some() || reach.of(formula) == 0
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
    // If nothing else makes it go on, it can always do so by stopping, which is a smaller game.
    let root = problem.clauses[id.index()].formula;
    if let Node::Eventually(goal) = problem.formulas[root]
        && patience::open_among(problem, requirements_of(problem)) == [id]
    {
        return Variant::of(problem).rewriting(&[id], |arena, _, _| {
            let last = ends_within(arena, 1);
            let at_the_end = arena.add(Node::And(last, goal));
            arena.add(Node::Eventually(at_the_end))
        });
    }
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
            match node {
                Node::Eventually(_) => Node::Until(silent, rightly),
                _ => Node::And(arena.add(node), arena.add(Node::Until(silent, rightly))),
            }
        })
    });
    variant.0.signals.extend(bells);
    variant
}
