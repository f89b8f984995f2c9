//! Runs a property on many seeded problems, and says which one failed.

use std::fmt::Write;

use fastrand::Rng;
use ltlf_problem::{Problem, Role};

use super::{Valuation, shapes, valuations};

fn setting(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    let number = text.parse();
    Some(number.unwrap_or_else(|_| panic!("{name} must be a whole number, not `{text}`")))
}

/// Calls `property` on `cases` problems (times `$LTLF_CASES`), with a generator for its own use.
pub(crate) fn for_random_problems(cases: u64, property: impl FnMut(&Problem, &mut Rng)) {
    for_problems_of(shapes::problem, cases, property);
}

/// The same, for the problems of another `source`.
pub(crate) fn for_problems_of(
    source: fn(&mut Rng) -> Problem,
    cases: u64,
    mut property: impl FnMut(&Problem, &mut Rng),
) {
    let first = setting("LTLF_SEED").unwrap_or(0);
    for seed in first..first + cases * setting("LTLF_CASES").unwrap_or(1) {
        let mut rng = Rng::with_seed(seed);
        let problem = &source(&mut rng);
        let _report = ReportOnPanic { seed, problem };
        property(problem, &mut rng);
    }
}

/// A trace of one to `longest` steps in which only signals with one of `roles` are ever true.
pub(crate) fn random_trace(
    problem: &Problem,
    roles: &[Role],
    longest: usize,
    rng: &mut Rng,
) -> Vec<Valuation> {
    let mut trace = vec![Valuation::default(); rng.usize(1..=longest)];
    for &role in roles {
        let choices = valuations(problem, role);
        for step in &mut trace {
            *step = *step | choices[rng.usize(..choices.len())];
        }
    }
    trace
}

struct ReportOnPanic<'a> {
    seed: u64,
    problem: &'a Problem,
}

impl Drop for ReportOnPanic<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            return;
        }
        let ReportOnPanic { seed, problem } = *self;
        let mut text = format!("LTLF_SEED={seed} fails: {:?},", problem.semantics);
        for signal in &problem.signals {
            let _ = write!(text, " {}", signal.name);
        }
        for clause in &problem.clauses {
            let formula = problem.display(clause.formula);
            let _ = write!(
                text,
                "\n  {:?} {:?}: {formula}",
                clause.goal, clause.section
            );
        }
        eprintln!("{text}");
    }
}
