//! The forward search as an engine in the race.

use ltlf_problem::Problem;

use super::arena::Blueprint;
use super::search::Search;
use super::win::{Proof, Win};
use crate::bdd::{Diagrams, Limited};
use crate::budget::Budget;
use crate::encoding::order::Layout;
use crate::encoding::term::{Term, Terms};
use crate::machine::Player;
use crate::race::Engine;

/// A stored node costs about as much time as this many steps, through misses in memory.
const NODE_COST: u64 = 4;
/// No search gets more than this many times the work of another.
const MAX_LEAD: f64 = 32.0;

enum Stage {
    Waiting,
    Building(Box<Blueprint>),
    Searching(Box<Search>),
}

pub(super) struct Forward<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    formula: Term,
    layout: Layout,
    /// Whether `formula` only follows from the problem, so that the controller's win proves nothing.
    pub(super) is_easier: bool,
    /// By how much its share is divided.
    pub(super) handicap: usize,
    /// The standing at which it joins.
    pub(super) joins_at: u64,
    pub(super) least_turn: u64,
    stage: Stage,
}

impl<'a> Forward<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        terms: &'a Terms,
        formula: Term,
        layout: Layout,
    ) -> Self {
        Forward {
            problem,
            terms,
            formula,
            layout,
            is_easier: false,
            handicap: 1,
            joins_at: 0,
            least_turn: 0,
            stage: Stage::Waiting,
        }
    }

    fn diagrams(&self) -> Option<&Diagrams> {
        match &self.stage {
            Stage::Waiting => None,
            Stage::Building(blueprint) => Some(blueprint.diagrams()),
            Stage::Searching(search) => Some(&search.arena.diagrams),
        }
    }
}

impl Engine<Win> for Forward<'_> {
    fn advance(&mut self, turn: &Budget) -> Limited<Option<Win>> {
        let winner = loop {
            self.stage = match &mut self.stage {
                Stage::Waiting => Stage::Building(Box::new(Blueprint::new(
                    self.problem,
                    self.terms,
                    self.formula,
                    self.layout,
                ))),
                Stage::Building(blueprint) => {
                    Stage::Searching(Box::new(Search::new(blueprint.build(self.terms, turn)?)))
                }
                Stage::Searching(search) => {
                    search.arena.diagrams.set_budget(turn);
                    break search.run()?;
                }
            };
        };
        Ok(match std::mem::replace(&mut self.stage, Stage::Waiting) {
            Stage::Searching(search) if !self.is_easier || winner == Player::Environment => {
                Some(Win::new(winner, Proof::Search(search)))
            }
            _ => None,
        })
    }

    fn bytes(&self) -> usize {
        self.diagrams().map_or(0, Diagrams::bytes)
    }

    /// This gives each search a share in proportion to its speed.
    fn standing(&self, work: u64) -> u64 {
        let cost = work + NODE_COST * self.diagrams().map_or(0, Diagrams::node_count) as u64;
        let visits = match &self.stage {
            Stage::Searching(search) => search.visits(),
            _ => 0,
        };
        let lead = (1.0 + visits as f64).sqrt().min(MAX_LEAD);
        self.joins_at + (cost as f64 * self.handicap as f64 / lead) as u64
    }

    fn turn(&self, work: u64) -> u64 {
        self.least_turn.max(work / 2)
    }
}
