//! How a controller that cannot win chooses its moves by looking one step ahead.

use ltlf_problem::Traces;
use rustc_hash::FxHashSet;

use super::board::{Board, Position};
use super::lasso::LONGEST_LASSO;
use super::longest::LONGEST_PLAY;
use super::opponent::Opponent;
use super::runner::completed;
use crate::bdd::{Bdd, Limited};
use crate::belief::Values;
use crate::budget::Budget;

/// A controller that neither goes in circles nor breaks anything gives up after this.
const LONGEST_TRY: usize = 12;
/// How many moves a losing controller weighs in a step, and how many worlds it looks at to do so.
const MOVES_WEIGHED: usize = 24;
const WORLDS_WEIGHED: usize = 256;
/// On how many worlds it tries a bet.
const BETS_WEIGHED: usize = 8;

impl Opponent<'_> {
    /// A move that, after `moves`, bets on one world and loses in a small share of them. `None` if
    /// each that is weighed loses in all of them, or in none yet.
    pub(crate) fn gamble(self, moves: &[Values], budget: &Budget) -> Limited<Option<Values>> {
        self.on_board(budget, |board| {
            let Some(at) = board.after(moves, WORLDS_WEIGHED)? else {
                return Ok(None);
            };
            let opening = board.opening(&at.memory).unwrap_or_default();
            let opening = board.tracker.tableau.cube(&opening)?;
            let (mut best, mut odds) = (None, (1, 1));
            for (assumed, demands) in at.situation.worlds.prospects().take(BETS_WEIGHED) {
                let tableau = &mut board.tracker.tableau;
                let step = tableau.unfold(assumed)?;
                let step = tableau.diagrams.and(step, opening)?;
                let step = tableau.diagrams.and_all(step, &demands)?;
                let unrefuted = tableau.unrefuted(step)?;
                let bets = tableau.only(unrefuted, &board.losers)?;
                if let Some(chosen) = tableau.pick(bets).map(|set| completed(&set, &board.losers))
                    && let Some(next) = board.play(&at, &chosen)?
                {
                    let worlds = &next.situation.worlds;
                    let (lost, all) = (worlds.shortfall().0, worlds.count());
                    if lost > 0 && lost * odds.1 < odds.0 * all {
                        (best, odds) = (Some(chosen), (lost, all));
                    }
                }
            }
            Ok(best)
        })
    }

    /// `moves`, with all that can be learnt at no risk put in before the last. `None` if that is
    /// nothing, or if the last move then breaks something.
    pub(crate) fn with_inquiries(
        self,
        moves: &[Values],
        budget: &Budget,
    ) -> Limited<Option<Vec<Values>>> {
        self.on_board(budget, |board| {
            let Some((last, before)) = moves.split_last() else {
                return Ok(None);
            };
            let Some(mut at) = board.after(before, WORLDS_WEIGHED)? else {
                return Ok(None);
            };
            let mut longer = before.to_vec();
            while longer.len() + 1 < LONGEST_PLAY
                && let Some((chosen, next)) = board.inquiry(&at)?
            {
                longer.push(chosen);
                at = next;
            }
            longer.push(last.clone());
            let end = board
                .play(&at, last)?
                .filter(|_| longer.len() > moves.len());
            let Some(end) = end.filter(|end| end.situation.worlds.shortfall().0 == 0) else {
                return Ok(None);
            };
            let is_legal = board.tracker.broken_promises(&end.situation)?.is_empty();
            Ok(is_legal.then_some(longer))
        })
    }

    /// The moves of a controller that keeps its rules, and looks one step ahead to leave little undone.
    pub(crate) fn careful_moves(self, budget: &Budget) -> Limited<Vec<Values>> {
        let is_finite = self.problem.traces == Traces::Finite;
        self.on_board(budget, |board| {
            let mut at = board.start(WORLDS_WEIGHED)?;
            let (mut moves, mut visited) = (Vec::new(), FxHashSet::default());
            while visited.insert(at.id)
                && moves.len()
                    < if is_finite {
                        LONGEST_TRY
                    } else {
                        LONGEST_LASSO
                    }
                && !(is_finite && at.situation.worlds.shortfall().0 > 0)
                && let Some((chosen, next)) = board.careful_move(&at, &visited)?
            {
                moves.push(chosen);
                at = next;
            }
            Ok(moves)
        })
    }
}

impl Board<'_> {
    /// A harmless move whose answer rules out some hidden history, and that changes nothing else.
    fn inquiry(&mut self, from: &Position) -> Limited<Option<(Values, Position)>> {
        let careful = self.harmless_moves(from)?;
        let answered = self.step_against(&from.memory, from.situation.assumed)?;
        let tableau = &mut self.tracker.tableau;
        let mut possible = [tableau.unfold(from.situation.assumed)?, answered];
        for step in &mut possible {
            let signals = tableau.unrefuted(*step)?;
            *step = tableau.forgetting(signals, &self.winners)?;
        }
        let refuted = tableau.diagrams.and(possible[0], !possible[1])?;
        let telling = tableau.some_hidden(refuted)?;
        let wanted = tableau.diagrams.and(telling, careful)?;
        let Some(chosen) = tableau
            .pick(wanted)
            .map(|set| completed(&set, &self.losers))
        else {
            return Ok(None);
        };
        let Some(next) = self.play(from, &chosen)? else {
            return Ok(None);
        };
        let (before, after) = (from.situation.assumed, next.situation.assumed);
        let knows_more = before != after && self.tracker.tableau.diagrams.implies(after, before)?;
        Ok((knows_more && next.situation.worlds.shortfall().0 == 0).then_some((chosen, next)))
    }

    /// The outputs that leave the least undone, and among those, that lead somewhere new.
    fn careful_move(
        &mut self,
        from: &Position,
        visited: &FxHashSet<u64>,
    ) -> Limited<Option<(Values, Position)>> {
        let careful = self.harmless_moves(from)?;
        let mut weighed = Vec::new();
        // Of moves that lead to the same place, one that might have taught something comes first.
        let probe = self.probe(from, careful)?;
        let others = self.choices(from, careful, MOVES_WEIGHED)?.moves;
        for chosen in probe.into_iter().chain(others) {
            if let Some(next) = self.play(from, &chosen)? {
                let is_futile = visited.contains(&next.id);
                // A move that visibly tries says more than sitting still to no effect.
                let is_idle = is_futile && chosen.iter().all(|&(_, value)| !value);
                let (broken, unmet) = next.situation.worlds.shortfall();
                weighed.push(((broken, is_idle, unmet, is_futile), chosen, next));
            }
        }
        let best = weighed.into_iter().min_by_key(|&(cost, ..)| cost);
        Ok(best.map(|(_, chosen, next)| (chosen, next)))
    }

    /// One of the `allowed` moves to which some answer would rule out a hidden value, unless all do.
    fn probe(&mut self, from: &Position, allowed: Bdd) -> Limited<Option<Values>> {
        let tableau = &mut self.tracker.tableau;
        let step = tableau.unfold(from.situation.assumed)?;
        let possible = tableau.unrefuted(step)?;
        let unanswered = tableau.forgetting(possible, &self.winners)?;
        let refuted = tableau.diagrams.and(unanswered, !possible)?;
        let (answers, refuting) = (
            tableau.some_hidden(possible)?,
            tableau.some_hidden(refuted)?,
        );
        let telling = tableau.diagrams.and_all(allowed, &[answers, refuting])?;
        let probes = tableau.only(telling, &self.losers)?;
        let chosen = tableau.pick(probes).filter(|_| probes != allowed);
        Ok(chosen.map(|set| completed(&set, &self.losers)))
    }

    /// The moves that keep the rules, if any do, and break few other requirements on the spot.
    fn harmless_moves(&mut self, from: &Position) -> Limited<Bdd> {
        let legal = match self.keeping(&from.memory, from.situation.ruled)? {
            Bdd::FALSE => Bdd::TRUE,
            legal => legal,
        };
        let assumed = self.step_against(&from.memory, from.situation.assumed)?;
        let tableau = &mut self.tracker.tableau;
        let possible = tableau.unrefuted(assumed)?;
        let mut careful = legal;
        for demand in from.situation.worlds.demands() {
            let breaking = !tableau.unrefuted(demand)?;
            let breaking = tableau.diagrams.and(breaking, possible)?;
            let risky = tableau.only(breaking, &self.losers)?;
            let safe = tableau.diagrams.and(careful, !risky)?;
            if safe != Bdd::FALSE {
                careful = safe;
            }
        }
        Ok(careful)
    }
}
