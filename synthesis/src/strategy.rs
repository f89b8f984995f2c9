//! A strategy in whichever form the engine that won could give it.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Exhausted};
use crate::circuit::Circuit;
use crate::machine::{Machine, Player};

/// A controller, or the environment's counter-strategy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Strategy {
    /// With its states listed.
    Machine(Machine),
    /// With its states in latches.
    Circuit(Circuit),
}

impl Strategy {
    /// The most moves, those of all states together, that [`Strategy::machine`] lists for a circuit.
    pub const MOST_LISTED_MOVES: usize = 100_000;

    /// The strategy with its states listed, or `None` for a circuit with more than
    /// [`Strategy::MOST_LISTED_MOVES`].
    pub fn machine(&self, budget: &Budget) -> Result<Option<Cow<'_, Machine>>, Exhausted> {
        Ok(match self {
            Strategy::Machine(machine) => Some(Cow::Borrowed(machine)),
            Strategy::Circuit(circuit) => {
                (circuit.to_machine(Strategy::MOST_LISTED_MOVES, budget)?).map(Cow::Owned)
            }
        })
    }

    /// Whose strategy this is.
    pub fn player(&self) -> Player {
        match self {
            Strategy::Machine(machine) => machine.player,
            Strategy::Circuit(circuit) => circuit.player,
        }
    }

    /// The most steps that a play lasts, or `None` if it can go on for ever.
    pub fn worst_case_steps(&self, budget: &Budget) -> Result<Option<usize>, Exhausted> {
        match self {
            Strategy::Machine(machine) => Ok(machine.worst_case_steps()),
            Strategy::Circuit(circuit) => circuit.worst_case_steps(budget),
        }
    }

    /// The strategy as a circuit, which every strategy has.
    pub fn circuit(&self) -> Cow<'_, Circuit> {
        match self {
            Strategy::Machine(machine) => Cow::Owned(machine.into()),
            Strategy::Circuit(circuit) => Cow::Borrowed(circuit),
        }
    }
}

/// Whether a controller exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Some controller satisfies the formula: where it stops, or for ever if traces are infinite.
    Realizable,
    /// The environment can prevent that.
    Unrealizable,
}

impl From<Player> for Verdict {
    fn from(winner: Player) -> Verdict {
        match winner {
            Player::Controller => Verdict::Realizable,
            Player::Environment => Verdict::Unrealizable,
        }
    }
}

/// How hard to look for a controller that stops soon.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Steps {
    /// The fewest worst-case steps that a fixed amount of work finds.
    #[default]
    Few,
    /// The fewest of all. If the budget ends first, the best so far is given, as not known minimal.
    Fewest,
    /// As [`Steps::Few`], unless the first controller that is found takes no more than this.
    FewIfOver(usize),
}

impl Steps {
    /// As many as the first controller that is found takes.
    pub(crate) const ANY: Steps = Steps::FewIfOver(usize::MAX);
}

/// The winner's strategy, and how long it plays.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Winning {
    /// The controller, or the counter-strategy.
    pub strategy: Strategy,
    /// The most steps that a play lasts. Only a controller on finite traces has them.
    pub steps: Option<usize>,
    /// Whether it is proven that no controller has fewer.
    pub steps_is_minimal: bool,
}

impl From<Strategy> for Winning {
    /// A strategy of which nothing more is known.
    fn from(strategy: Strategy) -> Winning {
        let steps = match &strategy {
            Strategy::Machine(machine) => machine.worst_case_steps(),
            Strategy::Circuit(_) => None,
        };
        Winning {
            strategy,
            steps,
            steps_is_minimal: steps == Some(1),
        }
    }
}
