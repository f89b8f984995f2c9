//! The ways of winning that an [`Explanation`] lists as suspect.

use ltlf_problem::{Goal, Problem, Traces};

use super::{Explanation, Suspicion};
use crate::question::Oracle;
use crate::vacuity::{applies, assumptions, idle};

pub(super) fn find(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    let mut suspicions = of_assumptions(oracle, problem);
    let may_idle = problem.traces == Traces::Finite && found.steps.is_none_or(|steps| steps == 1);
    if suspicions.is_empty() && may_idle && applies(problem) {
        let waiting = idle::find(oracle, problem).flatten();
        suspicions.extend(waiting.map(Suspicion::StopsAtOnce));
    }
    if !oracle.is_spent() || found.suspicions.is_empty() {
        found.suspicions = suspicions;
    }
}

/// What is wrong with the assumptions of `problem`, which is realizable.
pub(super) fn of_assumptions(oracle: &mut Oracle, problem: &Problem) -> Vec<Suspicion> {
    let of_goal = |goal| match assumptions::contradiction(oracle, problem, goal)? {
        Some(clauses) => Some(Suspicion::ContradictoryAssumptions(clauses)),
        None => assumptions::breaking(oracle, problem, goal)?.map(Suspicion::BreaksAssumptions),
    };
    let goals = [Goal::Main, Goal::Backup].into_iter();
    goals
        .filter(|_| applies(problem))
        .filter_map(of_goal)
        .collect()
}
