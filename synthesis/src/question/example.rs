//! Traces that show a formula to be satisfiable.

use ltlf_problem::{Problem, Role, SignalId, Traces};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Exhausted};
use crate::infinite::satisfying_lasso;
use crate::solver::Solution;
use crate::strategy::{Steps, Verdict};

/// A finite trace, or an infinite one in the form of a lasso.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Example {
    /// The value of every signal in each step, hidden ones included, ordered by signal.
    pub steps: Vec<Vec<(SignalId, bool)>>,
    /// On infinite traces, the position in `steps` that follows the last.
    pub loop_start: Option<usize>,
}

impl Example {
    /// Whether `problem` only asks for a lasso, which is far easier to find than a strategy.
    pub(super) fn needs_no_game(problem: &Problem) -> bool {
        let mut signals = problem.signals.iter();
        problem.traces == Traces::Infinite && signals.all(|signal| signal.role == Role::Output)
    }

    /// What a controller does, if there is one, in a problem that has no inputs.
    pub(crate) fn find(problem: &Problem, budget: &Budget) -> Result<Option<Example>, Exhausted> {
        if Example::needs_no_game(problem) {
            let (formulas, whole) = problem.whole_formula();
            let lasso = satisfying_lasso(problem, &formulas, whole, budget)?;
            return Ok(lasso.map(|(steps, start)| Example {
                steps,
                loop_start: Some(start),
            }));
        }
        let solution = Solution::find(problem, budget)?;
        if solution.verdict() == Verdict::Unrealizable {
            return Ok(None);
        }
        let strategy = solution.into_winning(Steps::Few, budget)?.strategy;
        let circuit = strategy.circuit();
        let unset = (0..problem.signals.len() as u32).map(|id| (SignalId(id), false));
        let mut steps = Vec::new();
        let mut visits = FxHashMap::default();
        let mut state = Some(vec![false; circuit.latches.len()]);
        while let Some(latches) = state.take_if(|latches| !visits.contains_key(latches)) {
            budget.spend(circuit.gates.len() as u64, steps.len() * unset.len())?;
            let tick = circuit.react(&latches, |_| false);
            let mut step: Vec<_> = unset.clone().collect();
            for (signal, value) in tick.set {
                step[signal.index()].1 = value;
            }
            visits.insert(latches, steps.len());
            steps.push(step);
            state = tick.next;
        }
        let loop_start = state.map(|latches| visits[&latches]);
        Ok(Some(Example { steps, loop_start }))
    }
}
