//! Strategies as finite machines: a controller, or the environment's counter-strategy.

pub(crate) mod merge;

use ltlf_problem::SignalId;
use serde::{Deserialize, Serialize};

/// One side of the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Player {
    /// Reads the observable inputs, sets the outputs, and decides when to stop.
    Controller,
    /// Reads the outputs and sets the observable inputs.
    Environment,
}

impl Player {
    /// The other side.
    pub fn opponent(self) -> Player {
        match self {
            Player::Controller => Player::Environment,
            Player::Environment => Player::Controller,
        }
    }
}

/// Where a step leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Target {
    /// The trace ends after this step. Only a controller stops.
    Stop,
    /// The next step starts in this state.
    State(usize),
}

/// What the machine's player does in one step.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Move {
    /// The values that it sets, ordered by signal. Any value will do for a missing signal.
    pub set: Vec<(SignalId, bool)>,
    /// Where it continues.
    pub to: Target,
}

/// A position in [`Machine::reactions`].
pub type ReactionId = usize;

/// A node of the decision diagram by which a state picks its move.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Reaction {
    /// Looks at one signal of the opponent. No path looks at a signal twice.
    Branch {
        /// The signal that is read.
        signal: SignalId,
        /// How to go on if it is false.
        low: ReactionId,
        /// How to go on if it is true.
        high: ReactionId,
    },
    /// The decision.
    Move(Move),
}

/// One path through a state's decision diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge<'a> {
    /// The opponent's values on this path.
    pub when: Vec<(SignalId, bool)>,
    /// The move that they lead to.
    pub then: &'a Move,
}

/// A strategy with finite memory. State 0 is the initial state.
///
/// A state is a decision diagram rather than a list of edges, which can be exponentially longer.
/// The player who moves first in a step sets the same values in all the moves of a state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// Whose strategy this is.
    pub player: Player,
    /// The root of each state's diagram.
    pub states: Vec<ReactionId>,
    /// The nodes of all the diagrams; a branch comes after both of its continuations.
    pub reactions: Vec<Reaction>,
}

impl Machine {
    /// The move in `state`, given the opponent's values in this step.
    pub fn react(&self, state: usize, mut value: impl FnMut(SignalId) -> bool) -> &Move {
        let mut at = self.states[state];
        loop {
            match &self.reactions[at] {
                Reaction::Move(chosen) => return chosen,
                Reaction::Branch { signal, low, high } => {
                    at = if value(*signal) { *high } else { *low };
                }
            }
        }
    }

    /// The edges of `state`, produced lazily. Their conditions are disjoint and cover every case.
    pub fn edges(&self, state: usize) -> impl Iterator<Item = Edge<'_>> {
        let mut pending = vec![(self.states[state], Vec::new())];
        std::iter::from_fn(move || {
            let (mut at, mut when) = pending.pop()?;
            loop {
                match &self.reactions[at] {
                    Reaction::Move(then) => return Some(Edge { when, then }),
                    Reaction::Branch { signal, low, high } => {
                        pending.push((*low, [when.as_slice(), &[(*signal, false)]].concat()));
                        when.push((*signal, true));
                        at = *high;
                    }
                }
            }
        })
    }

    /// The most steps that a play lasts, or `None` if it can go on for ever.
    pub fn worst_case_steps(&self) -> Option<usize> {
        Some(self.steps_left()?[self.states[0]])
    }

    /// The same, from each reachable reaction on.
    pub(crate) fn steps_left(&self) -> Option<Vec<usize>> {
        let mut steps = vec![0; self.reactions.len()];
        for at in self.reactions_from_last()? {
            let after = self.continuations(at).map(|next| steps[next]).max();
            steps[at] =
                after.unwrap_or(0) + usize::from(matches!(self.reactions[at], Reaction::Move(_)));
        }
        Some(steps)
    }

    /// The reachable states, each after all that it leads to; `None` if there is a cycle.
    pub(crate) fn states_from_last(&self) -> Option<Vec<usize>> {
        let mut place = vec![None; self.reactions.len()];
        for (position, at) in self.reactions_from_last()?.into_iter().enumerate() {
            place[at] = Some(position);
        }
        let mut states: Vec<usize> = (0..self.states.len()).collect();
        states.retain(|&state| place[self.states[state]].is_some());
        states.sort_by_key(|&state| place[self.states[state]]);
        Some(states)
    }

    fn reactions_from_last(&self) -> Option<Vec<ReactionId>> {
        let mut order = Vec::new();
        // `Some(false)` while a reaction is on the current path, `Some(true)` once it is listed.
        let mut listed = vec![None; self.reactions.len()];
        let mut pending = vec![(self.states[0], false)];
        while let Some((at, leaving)) = pending.pop() {
            match listed[at] {
                _ if leaving => order.push(at),
                Some(true) => continue,
                Some(false) => return None,
                None => {
                    pending.push((at, true));
                    pending.extend(self.continuations(at).map(|next| (next, false)));
                }
            }
            listed[at] = Some(leaving);
        }
        Some(order)
    }

    /// The reactions that can follow `at`, within this step or at the start of the next.
    fn continuations(&self, at: ReactionId) -> impl Iterator<Item = ReactionId> {
        let next = match self.reactions[at] {
            Reaction::Branch { low, high, .. } => [Some(low), Some(high)],
            Reaction::Move(Move {
                to: Target::State(state),
                ..
            }) => [Some(self.states[state]), None],
            Reaction::Move(_) => [None, None],
        };
        next.into_iter().flatten()
    }
}
