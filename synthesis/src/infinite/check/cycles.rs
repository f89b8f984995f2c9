//! The search for fair cycles (Emerson and Lei), forwards and backwards in turns.
//!
//! Neither way is always the better. Forwards, the sets hold only what can be reached, but must
//! describe it exactly. Backwards they need not, but include states that never arise.

use super::model::{Direction, Model};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::budget::Exhausted;
use crate::infinite::upkeep::{Holder, Upkeep};

/// One step of a search may take this much work, or half of what the search has taken so far.
const FIRST_TURN: u64 = if cfg!(test) { 64 } else { 20_000 };

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Adding to `found` what can be reached from the start.
    Reaching,
    /// Taking dead ends out of `fair`.
    Trimming,
    /// Finding the states of `fair` that take a step of the next fairness set.
    Seeding,
    /// Adding to `found` what is connected to those.
    Spreading,
    Done,
}

#[derive(Clone, Copy)]
struct Search {
    direction: Direction,
    stage: Stage,
    /// It shrinks to the states that come after a fair cycle, or backwards, before one.
    fair: Bdd,
    found: Bdd,
    /// The part of `found` whose neighbours have not been looked at.
    fresh: Bdd,
    set: usize,
    /// How many fairness sets in a row have taken nothing from `fair`.
    streak: usize,
    work: u64,
}

impl Search {
    fn new(model: &Model, direction: Direction, stage: Stage) -> Search {
        Search {
            direction,
            stage,
            fair: Bdd::TRUE,
            found: model.initial,
            fresh: model.initial,
            set: 0,
            streak: 0,
            work: 0,
        }
    }

    /// The search after one more image.
    fn advanced(mut self, model: &mut Model) -> Limited<Search> {
        let before = self.fair;
        match self.stage {
            Stage::Reaching | Stage::Spreading => self.spread(model)?,
            Stage::Trimming => {
                let image = model.image(self.fair, Bdd::TRUE, self.direction)?;
                self.fair = model.diagrams.and(self.fair, image)?;
                if self.fair == before {
                    self.stage = Stage::Seeding;
                }
            }
            Stage::Seeding => {
                let image = model.image(self.fair, model.fairness[self.set], self.direction)?;
                self.found = model.diagrams.and(self.fair, image)?;
                self.set = (self.set + 1) % model.fairness.len();
                (self.fresh, self.stage) = (self.found, Stage::Spreading);
            }
            Stage::Done => {}
        }
        if self.fair != before {
            (self.streak, self.stage) = (0, Stage::Trimming);
        }
        let is_backward = self.direction == Direction::Backward;
        if is_backward && model.diagrams.implies(model.initial, !self.fair)? {
            self.fair = Bdd::FALSE;
        }
        if self.fair == Bdd::FALSE || self.streak == model.fairness.len() {
            self.stage = Stage::Done;
        }
        Ok(self)
    }

    fn spread(&mut self, model: &mut Model) -> Limited<()> {
        let is_reaching = self.stage == Stage::Reaching;
        if self.fresh == Bdd::FALSE || self.found == self.fair {
            self.streak += usize::from(!is_reaching);
            (self.fair, self.fresh, self.stage) = (self.found, Bdd::FALSE, Stage::Seeding);
            return Ok(());
        }
        let direction = match is_reaching {
            true => Direction::Forward,
            false => self.direction,
        };
        let fewer = model.diagrams.size(self.fresh) < model.diagrams.size(self.found);
        let from = if fewer { self.fresh } else { self.found };
        let image = model.image(from, Bdd::TRUE, direction)?;
        let image = model.diagrams.and(image, self.fair)?;
        self.fresh = model.diagrams.and(image, !self.found)?;
        self.found = model.diagrams.or(self.found, image)?;
        Ok(())
    }
}

struct Searches<'a> {
    model: &'a mut Model,
    searches: Vec<Search>,
}

impl Searches<'_> {
    /// The set that the first search to end has found.
    fn run(mut self) -> Limited<Bdd> {
        let mut upkeep = Upkeep::new();
        loop {
            upkeep.run(&mut self)?;
            let searches = self.searches.iter_mut();
            let search = searches.min_by_key(|s| s.work).expect("there is one");
            let start = self.model.diagrams.steps();
            let turn = FIRST_TURN.max(search.work / 2);
            let outer = self.model.diagrams.budget().clone();
            self.model.diagrams.set_budget(&outer.with_work(turn));
            let advanced = search.advanced(self.model);
            self.model.diagrams.set_budget(&outer);
            outer.spend(0, self.model.diagrams.bytes())?;
            match advanced {
                Ok(advanced) => *search = advanced,
                Err(Exhausted::Work) => {}
                Err(limit) => return Err(limit),
            }
            search.work += 1 + self.model.diagrams.steps() - start;
            if search.stage == Stage::Done {
                return Ok(search.fair);
            }
        }
    }
}

impl Holder for Searches<'_> {
    fn store(&mut self) -> &mut Diagrams {
        &mut self.model.diagrams
    }

    fn held(&mut self) -> impl Iterator<Item = &mut Bdd> {
        let sets = self.searches.iter_mut();
        let sets = sets.flat_map(|s| [&mut s.fair, &mut s.found, &mut s.fresh]);
        sets.chain(self.model.held())
    }

    fn blocks(&self) -> Vec<Vec<Var>> {
        let bits = 0..self.model.bits;
        bits.map(|bit| vec![2 * bit, 2 * bit + 1]).collect()
    }

    fn reordered(&mut self, order: &[Var]) -> Limited<()> {
        self.model.reordered(order)
    }
}

/// Whether a fair path starts in an initial state. Other handles become invalid.
pub(super) fn has_fair_path(model: &mut Model) -> Limited<bool> {
    let searches = vec![
        Search::new(model, Direction::Forward, Stage::Reaching),
        Search::new(model, Direction::Backward, Stage::Trimming),
    ];
    Ok(Searches { model, searches }.run()? != Bdd::FALSE)
}

/// The reachable states in which a fair path starts. Other handles become invalid.
pub(super) fn fair_states(model: &mut Model) -> Limited<Bdd> {
    let searches = vec![Search::new(model, Direction::Backward, Stage::Reaching)];
    Searches { model, searches }.run()
}
