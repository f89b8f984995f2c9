//! From a fixed point to the winner's circuit, whose latches are those of the monitors.

use super::arena::{connect_opponent, settings};
use super::backward::Backward;
use super::monitors::{Monitors, STARTED};
use crate::bdd::{Bdd, Limited, Var};
use crate::circuit::wiring::Wiring;
use crate::circuit::{Circuit, Wire};
use crate::machine::Player;

/// The circuit with which `player` wins. A controller takes the fewest steps from every world.
pub(super) fn circuit(
    monitors: &mut Monitors,
    game: &Backward,
    player: Player,
) -> Limited<Circuit> {
    let mut wiring = Wiring::new(monitors.owners.len());
    let latches = monitors.diagrams.support(monitors.sets.present);
    for (at, &var) in latches.iter().enumerate() {
        let wire = wiring.gates.latch(at);
        wiring.connect(var, wire);
    }
    connect_opponent(&mut wiring, &monitors.owners, player);
    let stop = match player {
        Player::Controller => control(monitors, game, &mut wiring)?,
        Player::Environment => resist(monitors, game, &mut wiring).map(|()| Wire::FALSE)?,
    };
    let mut next = vec![Wire::FALSE; monitors.owners.len()];
    next[STARTED as usize] = Wire::TRUE;
    advance(monitors, 0, Wire::TRUE, &mut wiring, &mut next)?;
    let latches = latches
        .iter()
        .map(|&var: &Var| next[var as usize])
        .collect();
    let sets = settings(&wiring, &monitors.owners, player);
    Ok(wiring
        .gates
        .into_circuit(player, latches, sets, stop)
        .swept())
}

/// Connects the outputs and the hidden values that follow from the step, and gives the wire that stops.
fn control(monitors: &mut Monitors, game: &Backward, wiring: &mut Wiring) -> Limited<Wire> {
    let mut moves = Bdd::FALSE;
    for (steps, pair) in game.layers.windows(2).enumerate() {
        let mut failing = game.failing_moves(monitors, (steps > 0).then_some(pair[0]))?;
        let d = &mut monitors.diagrams;
        if monitors.first_mover == Player::Controller {
            failing = d.exists(failing, monitors.sets.inputs)?;
        }
        let ring = d.and(pair[0], !pair[1])?;
        let ring = d.compose(ring, &monitors.to_present)?;
        let nearer = d.and(ring, !failing)?;
        moves = d.or(moves, nearer)?;
    }
    let refused = game.failing_moves(monitors, None)?;
    let d = &mut monitors.diagrams;
    wiring.choose(d, moves, monitors.sets.outputs)?;
    let going_on = d.exists(monitors.relation, monitors.sets.next)?;
    wiring.choose(d, going_on, monitors.sets.hidden)?;
    let settled = d.compose(monitors.settled, &monitors.to_present)?;
    let possible = d.or(moves, settled)?;
    let stop = d.simplify(!refused, possible)?;
    wiring.function(d, stop)
}

/// Connects the inputs, and the hidden values that the latches follow.
fn resist(monitors: &mut Monitors, game: &Backward, wiring: &mut Wiring) -> Limited<()> {
    let mut moves = game.failing_moves(monitors, Some(game.unwon()))?;
    let (d, sets) = (&mut monitors.diagrams, monitors.sets);
    if monitors.first_mover == Player::Environment {
        moves = d.forall(moves, sets.outputs)?;
    }
    wiring.choose(d, moves, sets.inputs)?;
    let staying = d.and_exists(monitors.relation, game.unwon(), sets.next)?;
    wiring.choose(d, staying, sets.hidden)
}

/// The next values of the latches of monitor `at` and of those below it, all false unless `live`.
fn advance(
    monitors: &mut Monitors,
    at: usize,
    mut live: Wire,
    wiring: &mut Wiring,
    next: &mut [Wire],
) -> Limited<()> {
    let (monitor, d) = (&monitors.tree[at], &mut monitors.diagrams);
    if let Some(failed) = monitor.failed {
        let mut passes = Wire::TRUE;
        for &part in &monitor.passing {
            let part = wiring.function(d, part)?;
            passes = wiring.gates.and(passes, part);
        }
        next[failed as usize] = wiring.gates.and(live, !passes);
        // Once the whole formula has failed, the other latches no longer matter.
        if at > 0 {
            live = wiring.gates.and(live, passes);
        }
    }
    for register in &monitor.registers {
        let mut below = live;
        for (value, &reached) in register.at_least.iter().enumerate().rev() {
            let reached = wiring.function(d, reached)?;
            let exactly = wiring.gates.and(below, reached);
            below = wiring.gates.and(below, !reached);
            for (weight, &bit) in register.bits.iter().rev().enumerate() {
                if (value + 1) >> weight & 1 == 1 {
                    next[bit as usize] = wiring.gates.or(next[bit as usize], exactly);
                }
            }
        }
    }
    for child in monitor.children.clone() {
        advance(monitors, child, live, wiring, next)?;
    }
    Ok(())
}
