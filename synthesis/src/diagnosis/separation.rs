//! Whether a controller could find out which of two hidden histories it faces.
//!
//! That is a game of its own: the controller has no goal but to name the history in its last step.

use ltlf_problem::{ClauseId, Formula, Formulas, Goal, Node, Problem, Role, Section, Signal};

use crate::belief::{Purpose, purposes};
use crate::question::{Oracle, Variant, requirements_of};
use crate::vacuity::shape::rebuilt;

/// See [`Twins::inseparable`](super::Twins::inseparable). `both` is `problem` with only the two
/// histories left, and in its arena `is_first` tells them apart.
pub(super) fn obstacles(
    oracle: &mut Oracle,
    problem: &Problem,
    both: &Problem,
    is_first: Formula,
) -> Option<Vec<ClauseId>> {
    (problem.clauses.iter().all(|c| c.goal == Goal::Main)).then_some(())?;
    let (purposes, requirements) = (purposes(problem), requirements_of(problem));
    let has = |id: ClauseId, purpose| purposes[id.index()] == Some(purpose);
    let mut dangers = requirements.clone();
    dangers.retain(|&id| {
        has(id, Purpose::Danger) && problem.clauses[id.index()].formula != Formula::TRUE
    });
    [Vec::new(), dangers].into_iter().find(|dangers| {
        // Naming what it has learnt is no move, so nothing is asked of that step.
        let kept = Variant::of(both).rewriting(&requirements, |arena, id, formula| {
            match has(id, Purpose::Rule) || dangers.contains(&id) {
                true => before_last_step(arena, formula),
                false => Formula::TRUE,
            }
        });
        oracle.unrealizable(&naming(kept, is_first)) == Some(true)
    })
}

/// `problem` with an output that has to tell whether `fact` holds, in a last step after the first.
/// Another announces that step, or the controller could peek at its inputs and then stop or go on.
fn naming(mut problem: Variant, fact: Formula) -> Variant {
    let outputs = ["(answer)", "(done)"].map(|name| Signal::new(name, Role::Output));
    let outputs = outputs.map(|signal| problem.0.add_signal(signal));
    problem.adding(Section::Guarantee, |arena| {
        let [answer, done] = outputs.map(|signal| arena.add(Node::Signal(signal)));
        let goes_on = arena.add(Node::StrongNext(Formula::TRUE));
        let is_last = arena.add(Node::Not(goes_on));
        let announced = arena.add(Node::Iff(done, is_last));
        let last_answer = arena.all([answer, is_last]);
        let said = arena.add(Node::Eventually(last_answer));
        let parts = [Node::Always(announced), Node::Iff(fact, said)].map(|node| arena.add(node));
        arena.all(parts.into_iter().chain([goes_on]))
    })
}

/// Holds of a trace of several steps if `formula` holds of all but its last.
fn before_last_step(arena: &mut Formulas, formula: Formula) -> Formula {
    let counts = arena.add(Node::StrongNext(Formula::TRUE));
    rebuilt(arena, formula, |arena, _, node| {
        let in_time = |arena: &mut Formulas, a| arena.add(Node::And(counts, a));
        let unless_over = |arena: &mut Formulas, a| arena.add(Node::Implies(counts, a));
        match node {
            Node::StrongNext(_) | Node::Eventually(_) => node.map(|a| in_time(arena, a)),
            Node::WeakNext(_) | Node::Always(_) => node.map(|a| unless_over(arena, a)),
            Node::Until(a, b) => Node::Until(a, in_time(arena, b)),
            Node::Release(a, b) => Node::Release(a, unless_over(arena, b)),
            Node::WeakUntil(a, b) => Node::WeakUntil(a, unless_over(arena, b)),
            _ => node,
        }
    })
}
