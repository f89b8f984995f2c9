//! Each finding about a win, and each answer about a claim, against its definition.

mod assumptions;
mod claims;
mod drafts;
mod requirements;

use ltlf_problem::{Clause, ClauseId, Formula, Problem, Role, Section};
use ltlf_synthesis::{Budget, Examination, Oracle, Vacuity};

use crate::support::fewest_steps;

/// All that is found about a realizable problem, given the work.
fn examined(problem: &Problem) -> Vec<Vacuity> {
    let mut oracle = Oracle::new(&Budget::default());
    loop {
        let examination = Examination::of(&mut oracle, problem);
        if !oracle.next_round() {
            assert_eq!(examination.unsettled, []);
            return examination.found;
        }
    }
}

fn formulas_of(problem: &Problem, clauses: &[ClauseId]) -> Vec<Formula> {
    let clauses = clauses.iter();
    clauses
        .map(|id| problem.clauses[id.index()].formula)
        .collect()
}

fn assumed(problem: &Problem) -> Vec<Formula> {
    let assumptions = problem.clauses.iter().filter(|c| c.section.is_assumption());
    assumptions.map(|clause| clause.formula).collect()
}

/// Whether some finite trace satisfies all of `formulas`, by brute force.
fn is_satisfiable(problem: &Problem, formulas: &[Formula]) -> bool {
    let mut free = problem.clone();
    for signal in &mut free.signals {
        signal.role = Role::Output;
    }
    let required = |&formula| Clause::new(Section::Guarantee, formula);
    free.clauses = formulas.iter().map(required).collect();
    fewest_steps(&free).is_some()
}
