//! The way in: each question goes to the engines that suit the problem.

use std::borrow::Cow;

use ltlf_problem::{Problem, Traces};
use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Exhausted};
use crate::construction::BeliefAutomaton;
use crate::machine::{Machine, Player};
use crate::strategy::{Steps, Strategy, Verdict, Winning};
use crate::verify::Flaw;
use crate::{construction, finite, infinite, quantified};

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

/// Decides whether a controller exists, by the given construction. Infinite traces have only one.
pub fn solve_by(
    translation: Translation,
    problem: &Problem,
    budget: &Budget,
) -> Result<Verdict, Exhausted> {
    match translation {
        _ if problem.traces == Traces::Infinite => solve(problem, budget),
        Translation::OnTheFly | Translation::Projection => {
            Ok(Solution::find_by(translation, problem, budget)?.verdict())
        }
        Translation::Restricted => construction::restricted(&*universal(problem, budget)?, budget),
        Translation::Subset => construction::subset(&*universal(problem, budget)?, budget),
    }
}

/// Every belief state that observable progression reaches.
pub fn belief_automaton(problem: &Problem, budget: &Budget) -> Result<BeliefAutomaton, Exhausted> {
    construction::automaton::explore(&*universal(problem, budget)?, budget)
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
    if problem.traces == Traces::Infinite {
        return verify_strategy(problem, &Strategy::Machine(machine.clone()), budget);
    }
    crate::verify::machine(&*universal(problem, budget)?, machine, budget)
}

/// As [`verify`], for a strategy in any form.
pub fn verify_strategy(
    problem: &Problem,
    strategy: &Strategy,
    budget: &Budget,
) -> Result<Result<(), Flaw>, Exhausted> {
    if problem.traces == Traces::Finite {
        return crate::verify::strategy(&*universal(problem, budget)?, strategy, budget);
    }
    refuse_existential(problem)?;
    Ok(
        match (
            crate::verify::well_formed(problem, strategy),
            strategy.player(),
        ) {
            (Err(flaw), _) => Err(flaw),
            _ if infinite::wins(problem, strategy, budget)? => Ok(()),
            (_, Player::Controller) => Err(Flaw::AllowsViolation),
            (_, Player::Environment) => Err(Flaw::Beaten),
        },
    )
}

/// A solved game, for callers that want the verdict first and the strategy after it.
pub struct Solution(Settled);

enum Settled {
    Finite(Box<finite::Settled>),
    Infinite(Box<infinite::Win>),
    /// With the problem, from which a shortest controller is found afresh.
    Quantified(Box<(quantified::Win, Problem)>),
}

impl Solution {
    /// Explores as much of the game as it takes to know the winner.
    pub fn find(problem: &Problem, budget: &Budget) -> Result<Solution, Exhausted> {
        Ok(Solution(if problem.traces == Traces::Infinite {
            refuse_existential(problem)?;
            Settled::Infinite(Box::new(infinite::decide(problem, budget)?))
        } else if quantified::is_existential(problem) {
            Settled::Quantified(Box::new((
                quantified::solve(problem, budget)?,
                problem.clone(),
            )))
        } else {
            Settled::Finite(Box::new(finite::solve(problem, budget)?))
        }))
    }

    /// The same, by the given construction. Those that give no strategy leave it to the default.
    pub fn find_by(
        translation: Translation,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Solution, Exhausted> {
        if translation != Translation::Projection || problem.traces == Traces::Infinite {
            return Solution::find(problem, budget);
        }
        let settled = finite::project(&*universal(problem, budget)?, budget)?;
        Ok(Solution(Settled::Finite(Box::new(settled))))
    }

    /// Whether a controller exists.
    pub fn verdict(&self) -> Verdict {
        Verdict::from(match &self.0 {
            Settled::Finite(win) => win.winner(),
            Settled::Infinite(win) => win.winner(),
            Settled::Quantified(settled) => settled.0.winner(),
        })
    }

    /// The winner's strategy, as a machine if that is small and otherwise as a circuit. It is the
    /// same on every run.
    pub fn into_winning(self, steps: Steps, budget: &Budget) -> Result<Winning, Exhausted> {
        let realizable = self.verdict() == Verdict::Realizable;
        match self.0 {
            Settled::Finite(win) => win.into_winning(steps, budget),
            Settled::Infinite(win) => Ok(win.into_strategy(budget)?.into()),
            Settled::Quantified(settled) if steps == Steps::Fewest && realizable => {
                Solution::find(&*universal(&settled.1, budget)?, budget)?
                    .into_winning(steps, budget)
            }
            Settled::Quantified(settled) => Ok(settled.0.into_strategy(budget)?.into()),
        }
    }

    /// A strategy to play against. It may come much sooner than [`Solution::into_winning`], as a
    /// circuit whose states are too many to list or to verify.
    pub fn into_opponent(mut self, steps: Steps, budget: &Budget) -> Result<Winning, Exhausted> {
        if let Settled::Finite(settled) = &mut self.0 {
            settled.prefer_speed();
        }
        self.into_winning(steps, budget)
    }

    /// The winner's strategy with its states listed, and equivalent ones merged.
    ///
    /// A controller has the fewest worst-case steps that a fixed amount of work could find. A
    /// strategy with too many moves to list gives [`Exhausted::Memory`], and needs
    /// [`Solution::into_winning`].
    pub fn into_strategy(self, budget: &Budget) -> Result<Machine, Exhausted> {
        match self.into_winning(Steps::Few, budget)?.strategy {
            Strategy::Machine(machine) => Ok(machine),
            Strategy::Circuit(circuit) => {
                (circuit.to_machine(MOST_MOVES_OF_A_MACHINE, budget)?).ok_or(Exhausted::Memory)
            }
        }
    }
}

/// A caller that can take nothing but a machine gets one of up to so many moves.
const MOST_MOVES_OF_A_MACHINE: usize = 1 << 22;

/// The engines for infinite traces would take an existential signal for a hidden input.
fn refuse_existential(problem: &Problem) -> Result<(), Exhausted> {
    match quantified::is_existential(problem) {
        true => Err(Exhausted::Unsupported),
        false => Ok(()),
    }
}

/// A problem with the same good traces in which every hidden signal is universal.
fn universal<'a>(problem: &'a Problem, budget: &Budget) -> Result<Cow<'a, Problem>, Exhausted> {
    Ok(match quantified::is_existential(problem) {
        true => Cow::Owned(quantified::eliminate(problem, budget)?),
        false => Cow::Borrowed(problem),
    })
}
