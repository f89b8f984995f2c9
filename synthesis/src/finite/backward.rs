//! The game on the monitors' latches, solved backwards on sets of worlds.
//!
//! The controller is taken to see the latches. That is exact if they hold its belief, or if it can
//! work out all that is hidden. Otherwise it is an easier game, and a world that is lost in it is
//! lost in any belief.

use super::monitors::Monitors;
use crate::bdd::{Bdd, Limited};
use crate::machine::Player;

const FIRST_COLLECTION: usize = if cfg!(test) { 1 } else { 1 << 16 };
/// The reachable worlds are an aid, and get this many times the work that the monitors took.
const REACH_EFFORT: u64 = 16;
const LEAST_REACH_EFFORT: u64 = if cfg!(test) { 200 } else { 200_000 };

/// A fixed point under way.
pub(super) struct Backward {
    /// The worlds and steps after which the controller may not stop.
    refused: Bdd,
    /// The monitors' relation for those steps, with the hidden inputs quantified.
    escapes: Bdd,
    /// The worlds that are not won within 0 steps, within 1, and so on. Only the last is kept
    /// unless `keeps_layers`.
    pub(super) layers: Vec<Bdd>,
    keeps_layers: bool,
    is_begun: bool,
    /// How many nodes there may be before the next garbage collection.
    collect_at: usize,
}

impl Backward {
    /// The game within `region`. Whatever is outside counts as won.
    pub(super) fn new(
        monitors: &mut Monitors,
        region: Bdd,
        keeps_layers: bool,
    ) -> Limited<Backward> {
        let (d, hidden) = (&mut monitors.diagrams, monitors.sets.hidden);
        let present = d.compose(region, &monitors.to_present)?;
        let refused = d.and_exists(present, !monitors.accepting, hidden)?;
        let escapes = d.and_exists(present, monitors.relation, hidden)?;
        Ok(Backward {
            escapes: d.and(escapes, refused)?,
            refused,
            layers: vec![region],
            keeps_layers,
            is_begun: false,
            collect_at: FIRST_COLLECTION,
        })
    }

    /// The worlds that are not won so far.
    pub(super) fn unwon(&self) -> Bdd {
        self.layers[self.layers.len() - 1]
    }

    /// The worlds and moves that neither stop nor avoid `unwon`; with `None`, that do not stop.
    pub(super) fn failing_moves(
        &self,
        monitors: &mut Monitors,
        unwon: Option<Bdd>,
    ) -> Limited<Bdd> {
        match unwon {
            Some(unwon) => (monitors.diagrams).and_exists(self.escapes, unwon, monitors.sets.next),
            None => Ok(self.refused),
        }
    }

    /// Allows one more step, and says whether that wins more worlds.
    fn deepen(&mut self, monitors: &mut Monitors) -> Limited<bool> {
        if monitors.diagrams.node_count() > self.collect_at {
            monitors.collect_garbage(
                self.layers
                    .iter()
                    .copied()
                    .chain([self.refused, self.escapes]),
            );
            self.collect_at = self.collect_at.max(2 * monitors.diagrams.node_count());
        }
        monitors.diagrams.start_task();
        let failing = self.failing_moves(monitors, self.is_begun.then(|| self.unwon()))?;
        let (d, sets) = (&mut monitors.diagrams, monitors.sets);
        let unwon = match monitors.first_mover {
            Player::Controller => d
                .exists(failing, sets.inputs)
                .and_then(|f| d.forall(f, sets.outputs))?,
            Player::Environment => d
                .forall(failing, sets.outputs)
                .and_then(|f| d.exists(f, sets.inputs))?,
        };
        let unwon = d.compose(unwon, &monitors.to_next)?;
        // The relation leaves out settled worlds, so the second step may win where the first did not.
        let is_new = unwon != self.unwon() || !self.is_begun;
        self.is_begun = true;
        monitors.diagrams.budget().count_state();
        if is_new {
            self.layers
                .truncate(if self.keeps_layers { usize::MAX } else { 0 });
            self.layers.push(unwon);
        }
        Ok(is_new)
    }

    /// Deepens until the worlds that are not won are lost.
    pub(super) fn complete(&mut self, monitors: &mut Monitors) -> Limited<()> {
        while self.deepen(monitors)? {}
        Ok(())
    }

    /// Deepens until the winner of the initial world is known.
    pub(super) fn solve(&mut self, monitors: &mut Monitors) -> Limited<Player> {
        while monitors.diagrams.implies(monitors.initial, self.unwon())? {
            if !self.deepen(monitors)? {
                return Ok(Player::Environment);
            }
        }
        Ok(Player::Controller)
    }
}

/// Whether in `region` the visible part of a step leaves the hidden inputs at most one way to go on.
///
/// So it is with the memory of a past operator. The controller can then keep the latches itself.
pub(super) fn is_in_plain_sight(monitors: &mut Monitors, region: Bdd) -> Limited<bool> {
    let (d, sets) = (&mut monitors.diagrams, monitors.sets);
    let present = d.compose(region, &monitors.to_present)?;
    let going_on = d.and_exists(present, monitors.relation, sets.next)?;
    for var in d.support(sets.hidden) {
        let holds = d.variable(var)?;
        let if_true = d.and_exists(going_on, holds, sets.hidden)?;
        let if_false = d.and_exists(going_on, !holds, sets.hidden)?;
        if !d.implies(if_true, !if_false)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Worlds that no step leaves, with all the reachable ones among them.
///
/// Most valuations of the latches mean nothing, and would swell the diagrams of a fixed point.
pub(super) fn enclosure(monitors: &mut Monitors) -> Limited<Bdd> {
    let numbers = monitors
        .registers()
        .filter(|register| register.bits.len() > 1);
    let numbers: Vec<_> = numbers
        .flat_map(|register| &register.bits)
        .map(|bit| bit + 1)
        .collect();
    let Monitors {
        diagrams,
        sets,
        to_present,
        ..
    } = monitors;
    let (relation, initial) = (monitors.relation, monitors.initial);
    let effort = LEAST_REACH_EFFORT + REACH_EFFORT * diagrams.steps();
    let reached = diagrams.within(effort, |d| {
        // Counters would take one round for each of their values.
        let numbers = d.var_set(numbers)?;
        let forgotten = d.and_all(numbers, &[sets.inputs, sets.outputs, sets.hidden])?;
        let steps = d.exists(relation, forgotten)?;
        let mut reached = initial;
        loop {
            let present = d.compose(reached, to_present)?;
            let image = d.and_exists(present, steps, sets.present)?;
            if d.implies(image, reached)? {
                return Ok(reached);
            }
            reached = d.or(reached, image)?;
        }
    })?;
    Ok(reached.unwrap_or(Bdd::TRUE))
}
