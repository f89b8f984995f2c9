//! Writes down the steps of a play, with what is known after each.

use ltlf_problem::{Role, Traces};

use super::{Play, Step};
use crate::bdd::Limited;
use crate::belief::promises::has_worlds;
use crate::belief::tracker::{Situation, Tracker};
use crate::belief::{Notation, Values};
use crate::machine::Player;

/// The most worlds that a play follows. On infinite traces each costs a search for a cycle.
pub(super) fn most_worlds(traces: Traces) -> usize {
    match traces {
        Traces::Finite => 10_000,
        Traces::Infinite => 256,
    }
}

/// A play without steps, which stands at `start`.
pub(super) fn begin(
    tracker: &mut Tracker,
    winner: Player,
    start: &Situation,
    id: u64,
) -> Limited<Play> {
    let notation = Notation::of(tracker.problem, tracker.tableau.diagrams.budget())?;
    Ok(Play {
        winner,
        start: tracker.describe(&start.worlds, id)?,
        steps: Vec::new(),
        over: false,
        opening: None,
        initial: Some(tracker.knowledge(start, &notation)?),
        notation,
        loop_start: None,
        endless_breach: None,
        recorded: false,
        judged: has_worlds(tracker.problem),
    })
}

/// The step with the `observed` values that has led to `situation`.
pub(super) fn step(
    tracker: &mut Tracker,
    notation: &Notation,
    observed: &Values,
    situation: &Situation,
    id: u64,
) -> Limited<Step> {
    let signals = &tracker.problem.signals;
    let with_role = |role| {
        let all = observed.iter().copied();
        Vec::from_iter(all.filter(|(signal, _)| signals[signal.index()].role == role))
    };
    Ok(Step {
        inputs: with_role(Role::Input),
        outputs: with_role(Role::Output),
        knowledge: tracker.knowledge(situation, notation)?,
        belief: tracker.describe(&situation.worlds, id)?,
        breach: tracker.breach(situation)?,
        broken: tracker.broken_promises(situation)?,
        idle: tracker.idle(situation, notation)?,
    })
}
