//! What each side has promised: the environment its assumptions, and the controller its rules.

use ltlf_problem::{Clause, ClauseId, Goal, Problem, Quantifier, Role};

use super::Values;
use super::purpose::{Purpose, purposes, reads};
use super::tableau::Tableau;
use crate::bdd::Limited;

/// Each list has the implicit clauses first, and those that read the visible moves last.
#[derive(Default)]
pub(super) struct Promises {
    /// Those that tell possible worlds from impossible ones.
    pub(super) assumptions: Vec<ClauseId>,
    /// With the definitions of the auxiliary signals, which a rule may read.
    pub(super) rules: Vec<ClauseId>,
    /// No promises, but the requirements that a breach had best be about.
    pub(super) dangers: Vec<ClauseId>,
}

impl Promises {
    pub(super) fn of(problem: &Problem) -> Promises {
        let mut promises = Promises::default();
        if !has_worlds(problem) {
            return promises;
        }
        // A misreading may break what the main goal assumes of the readings. The backup goal is
        // there for that very case, so it must not make every world impossible.
        let has_backup = problem.clauses.iter().any(|c| c.goal == Goal::Backup);
        let is_premise = |clause: &Clause| {
            !has_backup
                || clause.goal == Goal::Backup
                || reads(problem, clause.formula, Role::Hidden)
        };
        let defines = |clause: &Clause| {
            let mut signals = problem.formulas.signals([clause.formula]).into_iter();
            clause.implicit && signals.any(|id| problem.signals[id.index()].auxiliary)
        };
        let clauses = (0..).map(ClauseId).zip(&problem.clauses);
        for ((id, clause), purpose) in clauses.zip(purposes(problem)) {
            if purpose.is_none() && is_premise(clause) {
                promises.assumptions.push(id);
            }
            if purpose == Some(Purpose::Danger) {
                promises.dangers.push(id);
            }
            if purpose == Some(Purpose::Rule) || defines(clause) {
                promises.rules.push(id);
            }
        }
        let clause = |id: &ClauseId| problem.clauses[id.index()];
        promises.rules.sort_by_key(|id| !clause(id).implicit);
        promises.assumptions.sort_by_cached_key(|id| {
            let reads_input = reads(problem, clause(id).formula, Role::Input);
            (!clause(id).implicit, reads_input)
        });
        promises
    }
}

/// Whether the formula is judged under each hidden history alone. With `\exists` it is not.
pub(crate) fn has_worlds(problem: &Problem) -> bool {
    (problem.quantifiers.iter()).all(|&(quantifier, _)| quantifier == Quantifier::Forall)
}

/// The position of the step of `trace` after which `clauses` cannot all be met any more.
pub(crate) fn fatal_step(
    tableau: &mut Tableau,
    clauses: &[ClauseId],
    trace: &[Values],
) -> Limited<Option<usize>> {
    let mut residual = tableau.conjunction(clauses)?;
    for (at, observed) in trace.iter().enumerate() {
        let cube = tableau.cube(observed)?;
        let unfolding = tableau.unfolding_under(cube)?;
        let step = tableau.diagrams.compose(residual, &unfolding)?;
        if !tableau.is_viable(step)? {
            return Ok(Some(at));
        }
        residual = tableau.left_by(step)?;
    }
    Ok(None)
}

/// The first of `promises` that cannot be kept after `trace` together with those before it. All of
/// them together must be beyond keeping.
pub(super) fn first_broken(
    problem: &Problem,
    tableau: &mut Tableau,
    promises: &[ClauseId],
    trace: &[Values],
) -> Limited<Option<ClauseId>> {
    let (mut kept, mut broken) = (0, promises.len());
    while broken - kept > 1 {
        let middle = (kept + broken) / 2;
        match fatal_step(tableau, &promises[..middle], trace)? {
            None => kept = middle,
            Some(_) => broken = middle,
        }
    }
    let culprit = promises.get(kept).copied();
    Ok(culprit.filter(|id| !problem.clauses[id.index()].implicit))
}
