//! The game as the loser meets it: the winner's strategy answers, and the belief state follows.

use std::collections::BTreeMap;

use ltlf_problem::{Problem, Role, Semantics, SignalId};

use super::{Play, Step};
use crate::bdd::{Bdd, Limited};
use crate::belief::{Classes, Situation, Tracker, Values, value_of};
use crate::{Budget, Machine, Move, Player, Reaction, Target};

/// Sorting moves into classes passes through more of them than it ends with.
const SPARE_CLASSES: usize = 256;

/// Where a play stands.
#[derive(Clone)]
pub(super) struct Position {
    /// See [`Belief::id`](crate::Belief::id).
    pub(super) id: u64,
    pub(super) situation: Situation,
    pub(super) state: Target,
    /// The inputs and outputs of the latest step.
    pub(super) observed: Values,
}

impl Position {
    pub(super) fn is_over(&self) -> bool {
        self.state == Target::Stop
    }
}

/// Moves of the loser that lead to different places.
pub(super) struct Choices {
    pub(super) moves: Vec<Values>,
    pub(super) more: bool,
}

/// One way for the winner to answer.
pub(super) struct Answer {
    /// The loser's moves that get this answer.
    pub(super) when: Bdd,
    /// The winner's values, as a cube.
    pub(super) set: Bdd,
    pub(super) to: Target,
}

pub(super) struct Board<'a> {
    pub(super) tracker: Tracker<'a>,
    pub(super) strategy: &'a Machine,
    losers: Vec<SignalId>,
    winners: Vec<SignalId>,
}

impl<'a> Board<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        strategy: &'a Machine,
        budget: &Budget,
    ) -> Limited<Self> {
        let (winner, loser) = match strategy.player {
            Player::Controller => (Role::Output, Role::Input),
            Player::Environment => (Role::Input, Role::Output),
        };
        Ok(Board {
            tracker: Tracker::new(problem, budget)?,
            strategy,
            losers: problem.signals_with(loser).collect(),
            winners: problem.signals_with(winner).collect(),
        })
    }

    pub(super) fn start(&mut self, most_worlds: usize) -> Limited<Position> {
        let situation = self.tracker.start(most_worlds)?;
        Ok(self.position(situation, Target::State(0), Vec::new()))
    }

    fn position(&self, situation: Situation, state: Target, observed: Values) -> Position {
        Position {
            id: self.tracker.identity(&situation, state),
            situation,
            state,
            observed,
        }
    }

    /// The position after the loser's move `chosen`; `None` if that does not fit.
    pub(super) fn play(&mut self, from: &Position, chosen: &Values) -> Limited<Option<Position>> {
        let Target::State(state) = from.state else {
            return Ok(None);
        };
        let mut raised: Values = chosen.iter().copied().filter(|&(_, value)| value).collect();
        raised.sort_unstable();
        if (raised.iter()).any(|(signal, _)| self.losers.binary_search(signal).is_err()) {
            return Ok(None);
        }
        let answer = (self.strategy).react(state, |signal| value_of(&raised, signal).is_some());
        let mut observed = completed(&raised, &self.losers);
        observed.extend(completed(&answer.set, &self.winners));
        observed.sort_unstable();
        let situation = self.tracker.advance(&from.situation, &observed)?;
        Ok(Some(self.position(situation, answer.to, observed)))
    }

    /// The winner's answers in `position`.
    pub(super) fn answers(&mut self, position: &Position) -> Limited<Vec<Answer>> {
        let Target::State(state) = position.state else {
            return Ok(Vec::new());
        };
        let tableau = &mut self.tracker.tableau;
        let mut answers = Vec::new();
        // A branch comes after its continuations, so the last node has had all its ways in.
        let mut reached = BTreeMap::from([(self.strategy.states[state], Bdd::TRUE)]);
        while let Some((node, when)) = reached.pop_last() {
            match &self.strategy.reactions[node] {
                Reaction::Move(Move { set, to }) => answers.push(Answer {
                    when,
                    set: tableau.cube(&completed(set, &self.winners))?,
                    to: *to,
                }),
                Reaction::Branch { signal, low, high } => {
                    let holds = tableau.cube(&[(*signal, true)])?;
                    for (next, literal) in [(*low, !holds), (*high, holds)] {
                        let way_in = tableau.diagrams.and(when, literal)?;
                        let ways_in = reached.entry(next).or_insert(Bdd::FALSE);
                        *ways_in = tableau.diagrams.or(*ways_in, way_in)?;
                    }
                }
            }
        }
        answers.reverse();
        Ok(answers)
    }

    /// Up to `limit` moves that differ in where they lead, among the steps that are `allowed`.
    pub(super) fn choices(
        &mut self,
        from: &Position,
        allowed: Bdd,
        limit: usize,
    ) -> Limited<Choices> {
        let (mut keeping, mut breaking, mut more) = (Vec::new(), Vec::new(), false);
        for answer in self.answers(from)? {
            let tableau = &mut self.tracker.tableau;
            let allowed = tableau.diagrams.restrict(allowed, answer.set)?;
            let mut list = vec![tableau.diagrams.and(answer.when, allowed)?];
            if list[0] == Bdd::FALSE {
                continue;
            } else if keeping.len() > limit {
                break;
            }
            let unfolding = tableau.unfolding_under(answer.set)?;
            for residual in [from.situation.assumed, from.situation.violated] {
                let step = tableau.diagrams.compose(residual, &unfolding)?;
                list.push(tableau.some_hidden(step)?);
            }
            let cap = limit.saturating_add(SPARE_CLASSES);
            let classes = Classes::of(tableau, vec![list], &self.losers, cap)?;
            more |= classes.capped;
            for class in classes.found {
                match class.diagrams[1] {
                    Bdd::FALSE => &mut breaking,
                    _ => &mut keeping,
                }
                .push(completed(&class.values, &self.losers));
            }
        }
        let mut moves = [keeping, breaking].concat();
        more |= moves.len() > limit;
        moves.truncate(limit);
        Ok(Choices { moves, more })
    }

    /// A play without steps, which stands at `start`.
    pub(super) fn begin_play(&mut self, start: &Position) -> Limited<Play> {
        Ok(Play {
            winner: self.strategy.player,
            start: self.tracker.describe(&start.situation.worlds, start.id)?,
            steps: Vec::new(),
            over: false,
            opening: self.opening(start),
        })
    }

    /// Adds to `play` the step that has led to `position`.
    pub(super) fn record(&mut self, play: &mut Play, position: &Position) -> Limited<()> {
        play.steps.push(self.step(position)?);
        play.over = position.is_over();
        play.opening = self.opening(position);
        Ok(())
    }

    /// The step that has led to `position`.
    pub(super) fn step(&mut self, position: &Position) -> Limited<Step> {
        let Position { situation, id, .. } = position;
        let signals = &self.tracker.problem.signals;
        let (inputs, outputs) = (position.observed.iter())
            .partition(|(signal, _)| signals[signal.index()].role == Role::Input);
        Ok(Step {
            inputs,
            outputs,
            knowledge: self.tracker.knowledge(situation)?,
            belief: self.tracker.describe(&situation.worlds, *id)?,
            breach: self.tracker.breach(situation)?,
        })
    }

    /// The winner's move in the next step, if it moves first.
    pub(super) fn opening(&self, position: &Position) -> Option<Values> {
        let first = match self.tracker.problem.semantics {
            Semantics::Mealy => Player::Environment,
            Semantics::Moore => Player::Controller,
        };
        match position.state {
            Target::State(state) if first == self.strategy.player => {
                let opening = self.strategy.react(state, |_| false);
                Some(completed(&opening.set, &self.winners))
            }
            _ => None,
        }
    }
}

/// Values for exactly `signals`: those in `values`, and otherwise false.
fn completed(values: &Values, signals: &[SignalId]) -> Values {
    let value = |&signal: &SignalId| (signal, value_of(values, signal) == Some(true));
    signals.iter().map(value).collect()
}
