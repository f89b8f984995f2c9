//! The game as the loser meets it: the winner's strategy answers, and the belief state follows.

use ltlf_problem::{Problem, Role, Semantics, SignalId};
use rustc_hash::FxHashMap;

use super::runner::{Memory, Runner, completed};
use crate::bdd::{Bdd, Limited};
use crate::belief::Values;
use crate::belief::split::Classes;
use crate::belief::tracker::{Situation, Tracker};
use crate::budget::Budget;
use crate::machine::Player;

/// Sorting moves into classes passes through more of them than it ends with.
const SPARE_CLASSES: usize = 256;

/// Where a play stands.
#[derive(Clone)]
pub(super) struct Position {
    /// See [`Belief::id`](crate::belief::Belief::id).
    pub(super) id: u64,
    pub(super) situation: Situation,
    pub(super) memory: Memory,
    /// The inputs and outputs of the latest step.
    pub(super) observed: Values,
}

/// Moves of the loser that lead to different places.
pub(super) struct Choices {
    pub(super) moves: Vec<Values>,
    pub(super) more: bool,
}

pub(super) struct Board<'a> {
    pub(super) tracker: Tracker<'a>,
    pub(super) strategy: Runner<'a>,
    pub(super) losers: Vec<SignalId>,
    pub(super) winners: Vec<SignalId>,
    /// The steps that the strategy admits, which for a circuit are costly to find.
    admitted: FxHashMap<Memory, Bdd>,
}

impl<'a> Board<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        strategy: Runner<'a>,
        budget: &Budget,
    ) -> Limited<Self> {
        let (winner, loser) = match strategy.player() {
            Player::Controller => (Role::Output, Role::Input),
            Player::Environment => (Role::Input, Role::Output),
        };
        Ok(Board {
            tracker: Tracker::new(problem, budget)?,
            strategy,
            losers: problem.signals_with(loser).collect(),
            winners: problem.signals_with(winner).collect(),
            admitted: FxHashMap::default(),
        })
    }

    pub(super) fn start(&mut self, most_worlds: usize) -> Limited<Position> {
        let situation = self.tracker.start(most_worlds)?;
        Ok(self.position(situation, self.strategy.start(), Vec::new()))
    }

    fn position(&self, situation: Situation, memory: Memory, observed: Values) -> Position {
        Position {
            id: self.tracker.identity(&situation, &memory),
            situation,
            memory,
            observed,
        }
    }

    /// The inputs and outputs of the step in which the loser raises `chosen`, and the memory then.
    pub(super) fn exchange(&self, memory: &Memory, chosen: &Values) -> (Values, Memory) {
        let mut observed = completed(chosen, &self.losers);
        let (answer, next) = self.strategy.react(memory, &observed);
        observed.extend(completed(&answer, &self.winners));
        observed.sort_unstable();
        (observed, next)
    }

    /// The position after the loser's move `chosen`; `None` if that does not fit.
    pub(super) fn play(&mut self, from: &Position, chosen: &Values) -> Limited<Option<Position>> {
        let mut raised: Values = chosen.iter().copied().filter(|&(_, value)| value).collect();
        raised.sort_unstable();
        let is_foreign = |(signal, _): &_| self.losers.binary_search(signal).is_err();
        if from.memory == Memory::Stopped || raised.iter().any(is_foreign) {
            return Ok(None);
        }
        let (observed, memory) = self.exchange(&from.memory, &raised);
        let situation = self.tracker.advance(&from.situation, &observed)?;
        Ok(Some(self.position(situation, memory, observed)))
    }

    /// The position after all of `moves`; `None` if one does not fit.
    pub(super) fn after(&mut self, moves: &[Values], worlds: usize) -> Limited<Option<Position>> {
        let mut position = self.start(worlds)?;
        for chosen in moves {
            match self.play(&position, chosen)? {
                Some(next) => position = next,
                None => return Ok(None),
            }
        }
        Ok(Some(position))
    }

    /// What the loser's promises still ask.
    pub(super) fn promised(&self, position: &Position) -> Bdd {
        match self.strategy.player() {
            Player::Controller => position.situation.assumed,
            Player::Environment => position.situation.ruled,
        }
    }

    /// The loser's moves after which the residual `promised` can still be met.
    pub(super) fn keeping(&mut self, memory: &Memory, promised: Bdd) -> Limited<Bdd> {
        let step = self.step_against(memory, promised)?;
        let tableau = &mut self.tracker.tableau;
        let step = tableau.only(step, &self.losers)?;
        tableau.viable_values(step)
    }

    /// The step of `residual` in which the winner follows its strategy.
    pub(super) fn step_against(&mut self, memory: &Memory, residual: Bdd) -> Limited<Bdd> {
        let admitted = match self.admitted.get(memory) {
            Some(&admitted) => admitted,
            None => (self.strategy).steps(&mut self.tracker.tableau, memory, &self.winners)?,
        };
        self.admitted.insert(memory.clone(), admitted);
        let step = match self.opening(memory) {
            Some(opening) => {
                let tableau = &mut self.tracker.tableau;
                let opening = tableau.cube(&opening)?;
                let unfolding = tableau.unfolding_under(opening)?;
                tableau.diagrams.compose(residual, &unfolding)?
            }
            None => self.tracker.tableau.unfold(residual)?,
        };
        self.tracker.tableau.diagrams.and(step, admitted)
    }

    /// Up to `limit` of the `allowed` moves that differ in where they lead.
    pub(super) fn choices(
        &mut self,
        from: &Position,
        allowed: Bdd,
        limit: usize,
    ) -> Limited<Choices> {
        let tableau = &mut self.tracker.tableau;
        let (answers, mut more) = self.strategy.answers(tableau, &from.memory, allowed)?;
        let mut moves = Vec::new();
        for answer in answers {
            if moves.len() > limit {
                break;
            }
            let set = tableau.cube(&completed(&answer.set, &self.winners))?;
            let unfolding = tableau.unfolding_under(set)?;
            let mut list = vec![answer.when];
            let situation = &from.situation;
            for residual in [situation.assumed, situation.ruled, situation.violated] {
                let step = tableau.diagrams.compose(residual, &unfolding)?;
                list.push(tableau.some_hidden(step)?);
            }
            let cap = limit.saturating_add(SPARE_CLASSES);
            let classes = Classes::of(tableau, vec![list], &self.losers, cap)?;
            more |= classes.capped;
            moves.extend((classes.found.iter()).map(|c| completed(&c.values, &self.losers)));
        }
        more |= moves.len() > limit;
        moves.truncate(limit);
        Ok(Choices { moves, more })
    }

    /// The winner's move in the next step, if it moves first.
    pub(super) fn opening(&self, memory: &Memory) -> Option<Values> {
        let first = match self.tracker.problem.semantics {
            Semantics::Mealy => Player::Environment,
            Semantics::Moore => Player::Controller,
        };
        let moves_first = first == self.strategy.player() && *memory != Memory::Stopped;
        moves_first.then(|| completed(&self.strategy.react(memory, &Vec::new()).0, &self.winners))
    }
}
