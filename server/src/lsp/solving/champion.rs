//! Carries a strategy over an edit, so that a worker can see whether it still wins.

use std::sync::Arc;
use std::time::Duration;

use ltlf_problem::{Problem, SignalId};
use ltlf_synthesis::{Machine, Reaction};
use rustc_hash::FxHashMap;

use super::Attempt;
use crate::worker::Task;

/// The work that a check of any strategy may take: a few milliseconds.
const LEAST_WORK: u64 = 100_000;
/// What it may take besides, for each microsecond that the strategy took: a fraction of that time.
const WORK_PER_MICROSECOND: u64 = 4;

/// The last strategy that was found for a document.
#[derive(Clone)]
pub(super) struct Champion {
    problem: Arc<Problem>,
    strategy: Arc<Machine>,
    pub(super) effort: Duration,
}

impl Champion {
    pub(super) fn of(attempt: &Attempt) -> Option<Champion> {
        Some(Champion {
            problem: Arc::clone(&attempt.problem),
            strategy: attempt.solution.strategy.clone()?,
            effort: attempt.solution.effort,
        })
    }

    /// The task that tries it on `problem`.
    pub(super) fn retry(&self, problem: &Problem) -> Option<Task> {
        Some(Task::Retry {
            strategy: carry_over(&self.strategy, &self.problem, problem)?,
            work: LEAST_WORK + WORK_PER_MICROSECOND * self.effort.as_micros() as u64,
        })
    }
}

/// `strategy`, which was made for `old`, over the signals of the same names in `new`.
///
/// There is none if it reads a signal that is gone. Whether it is any good is for `verify` to say.
fn carry_over(strategy: &Machine, old: &Problem, new: &Problem) -> Option<Machine> {
    let names = new.signals.iter().map(|signal| &signal.name);
    let by_name: FxHashMap<_, _> = names.zip((0..).map(SignalId)).collect();
    let renamed = |signal: SignalId| by_name.get(&old.signals[signal.index()].name).copied();
    let mut carried = strategy.clone();
    for reaction in &mut carried.reactions {
        match reaction {
            Reaction::Branch { signal, .. } => *signal = renamed(*signal)?,
            Reaction::Move(chosen) => {
                let set = chosen.set.iter();
                chosen.set = set
                    .filter_map(|&(s, value)| Some((renamed(s)?, value)))
                    .collect();
                chosen.set.sort_unstable();
            }
        }
    }
    Some(carried)
}

#[cfg(test)]
mod tests {
    use ltlf_grammar::{Document, Language, Overrides};
    use ltlf_synthesis::{Budget, synthesize, verify};

    use super::*;

    fn problem(inputs: &str, outputs: &str, formula: &str) -> Problem {
        let text = format!("// @inputs {inputs}\n// @outputs {outputs}\n{formula}");
        let analysis = Document::new(text, Language::Ltlf).analyze(&Overrides::default());
        analysis.specification().unwrap().problem().clone()
    }

    #[test]
    fn signals_are_matched_by_name() {
        let budget = Budget::default();
        let old = problem("a, b", "x, y, z", "(a <-> x) & (b <-> y) & z");
        let strategy = synthesize(&old, &budget).unwrap();

        let reordered = problem("c, b, a", "y, x", "(b <-> y) & (a <-> x)");
        let carried = carry_over(&strategy, &old, &reordered).unwrap();
        assert_eq!(verify(&reordered, &carried, &budget), Ok(Ok(())));
        assert_eq!(
            carry_over(&strategy, &old, &problem("a", "x", "a <-> x")),
            None
        );
    }
}
