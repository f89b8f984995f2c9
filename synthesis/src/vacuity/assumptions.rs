//! Assumptions that nobody can keep, or that the controller can break.

use ltlf_problem::{ClauseId, Goal, Problem, Role};

use super::patience;
use crate::question::subset::Subset;
use crate::question::{Oracle, Variant, assumptions_of, clauses_where, used_signals, without};

pub(super) fn of_goal(problem: &Problem, goal: Goal) -> Vec<ClauseId> {
    clauses_where(problem, |c| c.section.is_assumption() && c.goal == goal)
}

/// Assumptions of `goal` that no trace satisfies together, if there are any.
pub(crate) fn contradiction(
    oracle: &mut Oracle,
    problem: &Problem,
    goal: Goal,
) -> Option<Option<Subset<ClauseId>>> {
    let contradict = |oracle: &mut Oracle, kept: &[ClauseId]| match kept {
        [] => Some(false),
        _ => oracle.unrealizable(&Variant::of(problem).satisfying(kept)),
    };
    let all = of_goal(problem, goal);
    // The search for pinned inputs starts from the same trace.
    let is_possible =
        all.is_empty() || (oracle.example(&Variant::of(problem).satisfying(&all))?).is_some();
    Some((!is_possible).then(|| oracle.minimize(all, contradict)))
}

/// Assumptions of `goal` that the controller can make false, if it has no other way to win.
pub(crate) fn breaking(
    oracle: &mut Oracle,
    problem: &Problem,
    goal: Goal,
) -> Option<Option<Subset<ClauseId>>> {
    let mut kept = of_goal(problem, goal);
    let Some(culprits) = breakable(oracle, problem, kept.clone())? else {
        return Some(None);
    };
    // An assumption that can be broken is harmless if the controller also wins without doing so:
    // when it may not cut the trace short to break it, or when the assumption is gone.
    let mut fair = patience::with_patient(problem, &kept);
    while let Some(broken) = breakable(oracle, &fair, kept.clone())? {
        kept = without(&kept, &broken.members);
        fair = fair.assuming(&without(&assumptions_of(problem), &broken.members));
    }
    Some(oracle.unrealizable(&fair)?.then_some(culprits))
}

/// A minimal part of `clauses` that the controller can make false, if there is one.
fn breakable(
    oracle: &mut Oracle,
    problem: &Problem,
    clauses: Vec<ClauseId>,
) -> Option<Option<Subset<ClauseId>>> {
    let hidden = used_signals(problem, Role::Hidden);
    let can_break = |oracle: &mut Oracle, kept: &[ClauseId]| {
        if kept.is_empty() {
            return Some(false);
        }
        // To show that it cannot takes every belief, and what it cannot do in plain sight it
        // cannot do blind.
        let blind = Variant::of(problem).breaking(kept);
        let sighted = blind.clone().casting(&hidden, Role::Input);
        if !hidden.is_empty() && oracle.shortcut(&sighted) == Some(false) {
            return Some(false);
        }
        oracle.realizable(&blind)
    };
    Some(can_break(oracle, &clauses)?.then(|| oracle.minimize(clauses, can_break)))
}
