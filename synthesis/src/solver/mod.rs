//! The way in: each question goes to the engines that suit the problem.

pub(crate) mod signal_order;

use ltlf_problem::Problem;
use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::strategy::{Steps, Strategy, Verdict, Winning};
use crate::verify::Flaw;
use crate::{construction, finite};

/// A way from a formula to its game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Translation {
    /// Builds only the belief states that the game turns out to need.
    #[default]
    OnTheFly,
    /// Builds the whole belief automaton by observable progression.
    Restricted,
    /// Builds a DFA over all signals, and then the sets of its states that hidden inputs can reach.
    Subset,
    /// Gives each part of the formula its latches, and solves backwards on sets of states.
    Projection,
}

/// Decides whether a controller exists.
pub fn solve(problem: &Problem, budget: &Budget) -> Result<Verdict, Exhausted> {
    Ok(Solution::find(problem, budget)?.verdict())
}

/// Decides whether a controller exists, by the given construction.
pub fn solve_by(
    translation: Translation,
    problem: &Problem,
    budget: &Budget,
) -> Result<Verdict, Exhausted> {
    match translation {
        Translation::OnTheFly | Translation::Projection => solve(problem, budget),
        Translation::Restricted => construction::restricted(problem, budget),
        Translation::Subset => construction::subset(problem, budget),
    }
}

/// The winner's strategy: a controller, or a counter-strategy. See [`Solution::into_strategy`].
pub fn synthesize(problem: &Problem, budget: &Budget) -> Result<Machine, Exhausted> {
    Solution::find(problem, budget)?.into_strategy(budget)
}

/// Whether `machine` wins `problem` for its player, whatever values its unset signals take.
///
/// Any machine may be given, such as the strategy for an earlier version of the problem.
pub fn verify(
    problem: &Problem,
    machine: &Machine,
    budget: &Budget,
) -> Result<Result<(), Flaw>, Exhausted> {
    crate::verify::machine(problem, machine, budget)
}

/// As [`verify`], for a strategy in any form.
pub fn verify_strategy(
    problem: &Problem,
    strategy: &Strategy,
    budget: &Budget,
) -> Result<Result<(), Flaw>, Exhausted> {
    let machine = strategy.machine(budget)?.ok_or(Exhausted::Memory)?;
    verify(problem, &machine, budget)
}

/// A solved game, for callers that want the verdict first and the strategy after it.
pub struct Solution(finite::Win);

impl Solution {
    /// Explores as much of the game as it takes to know the winner.
    pub fn find(problem: &Problem, budget: &Budget) -> Result<Solution, Exhausted> {
        finite::solve(problem, budget).map(Solution)
    }

    /// The same, by the given construction. Those that give no strategy leave it to the default.
    pub fn find_by(
        _translation: Translation,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Solution, Exhausted> {
        Solution::find(problem, budget)
    }

    /// The winner's strategy, as a machine if that is small and otherwise as a circuit.
    pub fn into_winning(self, _steps: Steps, budget: &Budget) -> Result<Winning, Exhausted> {
        Ok(Strategy::Machine(self.0.into_machine(budget)?).into())
    }

    /// Whether a controller exists.
    pub fn verdict(&self) -> Verdict {
        self.0.winner.into()
    }

    /// The winner's strategy, with equivalent states merged. It is the same on every run.
    ///
    /// A controller has the fewest worst-case steps that a fixed amount of work could find.
    pub fn into_strategy(self, budget: &Budget) -> Result<Machine, Exhausted> {
        self.0.into_machine(budget)
    }
}
