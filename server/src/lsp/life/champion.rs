//! Carries a strategy over an edit, so that a worker can see whether it still wins.

use std::sync::Arc;
use std::time::Duration;

use ltlf_problem::{Problem, SignalId};
use ltlf_synthesis::{Gate, Reaction, Strategy};
use rustc_hash::FxHashMap;

use super::attempt::Attempt;
use crate::worker::Task;

/// The work that a check of any strategy may take: a few milliseconds.
const LEAST_WORK: u64 = 100_000;
/// What it may take besides, for each microsecond that the strategy took: a fraction of that time.
const WORK_PER_MICROSECOND: u64 = 4;

/// What may spare a worker the search.
#[derive(Debug)]
pub(in crate::lsp) enum HeadStart {
    /// The strategy for the same problem, and the work that its verdict took.
    Recall(Arc<Strategy>, u64),
    Retry(Champion),
}

impl HeadStart {
    pub(in crate::lsp) fn task(&self, problem: &Problem) -> Option<Task> {
        match self {
            HeadStart::Recall(strategy, worth) => Some(Task::Adopt {
                strategy: Strategy::clone(strategy),
                worth: *worth,
            }),
            HeadStart::Retry(champion) => champion.retry(problem),
        }
    }
}

/// The last strategy that was found for a document.
#[derive(Clone, Debug)]
pub(in crate::lsp) struct Champion {
    problem: Arc<Problem>,
    strategy: Arc<Strategy>,
    pub(super) effort: Duration,
    verdict_work: u64,
}

impl Champion {
    pub(super) fn of(attempt: &Attempt) -> Option<Champion> {
        Some(Champion {
            problem: Arc::clone(&attempt.problem),
            strategy: attempt.solution.strategy.clone()?,
            effort: attempt.solution.effort,
            verdict_work: attempt.solution.answer?.work,
        })
    }

    /// The task that tries it on `problem`.
    fn retry(&self, problem: &Problem) -> Option<Task> {
        Some(Task::Recheck {
            strategy: carry_over(&self.strategy, &self.problem, problem)?,
            work: LEAST_WORK + WORK_PER_MICROSECOND * self.effort.as_micros() as u64,
            worth: self.verdict_work,
        })
    }
}

/// `strategy`, which was made for `old`, over the signals of the same names in `new`.
///
/// There is none if it reads a signal that is gone. Whether it is any good is for `verify` to say.
fn carry_over(strategy: &Strategy, old: &Problem, new: &Problem) -> Option<Strategy> {
    let names = new.signals.iter().map(|signal| &signal.name);
    let by_name: FxHashMap<_, _> = names.zip((0..).map(SignalId)).collect();
    let renamed = |signal: SignalId| by_name.get(&old.signals[signal.index()].name).copied();
    let mut carried = strategy.clone();
    match &mut carried {
        Strategy::Machine(machine) => {
            for reaction in &mut machine.reactions {
                match reaction {
                    Reaction::Branch { signal, .. } => *signal = renamed(*signal)?,
                    Reaction::Move(chosen) => rename_set(&mut chosen.set, renamed),
                }
            }
        }
        Strategy::Circuit(circuit) => {
            for gate in &mut circuit.gates {
                if let Gate::Signal(signal) = gate {
                    *signal = renamed(*signal)?;
                }
            }
            rename_set(&mut circuit.sets, renamed);
        }
        _ => return None,
    }
    Some(carried)
}

/// Renames the signals that a strategy sets, and drops those that are gone.
fn rename_set<T>(set: &mut Vec<(SignalId, T)>, renamed: impl Fn(SignalId) -> Option<SignalId>) {
    set.retain_mut(|(signal, _)| renamed(*signal).map(|new| *signal = new).is_some());
    set.sort_unstable_by_key(|&(signal, _)| signal);
}

#[cfg(test)]
mod tests {
    use ltlf_grammar::{Document, Language, Overrides};
    use ltlf_synthesis::{Budget, synthesize, verify_strategy};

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
        let reordered = problem("c, b, a", "y, x", "(b <-> y) & (a <-> x)");
        let listed = Strategy::Machine(synthesize(&old, &budget).unwrap());
        let circuit = Strategy::Circuit(listed.circuit().into_owned());
        for strategy in [listed, circuit] {
            let carried = carry_over(&strategy, &old, &reordered).unwrap();
            assert_eq!(verify_strategy(&reordered, &carried, &budget), Ok(Ok(())));
            let without_b = problem("a", "x", "a <-> x");
            assert_eq!(carry_over(&strategy, &old, &without_b), None);
        }
    }
}
