//! Seeded histories, in which answers come late, out of order, or after they were given up.
//!
//! The world checks its invariants after every event.

mod world;

use fastrand::Rng;
use ltlf_synthesis::Verdict;

use super::{Event, Topic};
use crate::lsp::settings::Trigger;
use world::{Kind, LIMITS, World, truth};

/// Runs `test` on each seed, and names the one that fails.
fn for_seeds(test: impl Fn(&mut Rng) + std::panic::RefUnwindSafe) {
    let number = |name| std::env::var(name).ok()?.parse::<u64>().ok();
    let all = 0..300 * number("LTLF_CASES").unwrap_or(1);
    for seed in number("LTLF_SEED").map_or(all, |seed| seed..seed + 1) {
        let outcome = std::panic::catch_unwind(|| test(&mut Rng::with_seed(seed)));
        assert!(outcome.is_ok(), "LTLF_SEED={seed} repeats this");
    }
}

fn world(trigger: Trigger) -> World {
    let mut world = World::default();
    world.trigger = Some(trigger);
    world
}

/// Edits, saves and letters in any order, and with `commands` the user's as well.
fn live(world: &mut World, rng: &mut Rng, commands: bool) {
    world.edit(Some(0), false);
    for _ in 0..rng.usize(..150) {
        match rng.u8(..16) {
            0 | 1 => world.edit(Some(rng.usize(..6)), rng.bool()),
            2 => world.edit(world.text.signals.filter(|_| rng.bool()), rng.bool()),
            3 => world.tell(Event::Saved),
            4 if commands => world.tell(Event::Solve(LIMITS)),
            5 if commands => world.tell(Event::Cancel),
            _ => {
                if let Some(id) = rng.choice(world.letters.keys()).copied() {
                    world.deliver(id);
                }
            }
        }
    }
}

#[track_caller]
fn assert_complete(world: &World) {
    let (version, standing) = world.published.as_ref().unwrap();
    assert_eq!(*version, world.text.version);
    assert_eq!(standing.verdict(), world.text.signals.map(truth));
    assert!(!standing.is_working() && world.running.is_empty());
    let is_valid = world.text.signals.is_some();
    assert_eq!(standing.chores.doubts.is_some(), is_valid);
    let has_claims = is_valid && world.text.has_claims;
    assert_eq!(standing.chores.claims.is_some(), has_claims);
    let is_lost = standing.verdict() == Some(Verdict::Unrealizable);
    assert_eq!(standing.chores.nearest.is_some(), is_lost);
}

fn solves(world: &World) -> usize {
    let started = world.started.iter();
    started.filter(|k| matches!(k, Kind::Solve(_))).count()
}

#[test]
fn when_the_typing_ends_the_client_learns_everything() {
    for_seeds(|rng| {
        let mut world = world(Trigger::Change);
        live(&mut world, rng, false);
        world.settle();
        assert_complete(&world);
    });
}

#[test]
fn after_any_faults_and_commands_a_request_brings_the_verdict() {
    for_seeds(|rng| {
        let triggers = [Trigger::Change, Trigger::Save, Trigger::Request];
        let mut world = world(rng.choice(triggers).unwrap());
        world.faults = Some(rng.fork());
        live(&mut world, rng, true);
        world.settle();
        assert!(world.running.is_empty());
        let published = world.published.iter();
        assert!(published.clone().all(|(_, last)| !last.is_working()));

        world.faults = None;
        world.tell(Event::Solve(LIMITS));
        world.settle();
        assert_complete(&world);
    });
}

#[test]
fn no_worker_starts_unasked_or_before_the_settings_are_in() {
    for_seeds(|rng| {
        let mut world = World::default();
        world.trigger = rng.bool().then_some(Trigger::Request);
        live(&mut world, rng, false);
        world.settle();
        assert!(world.started.iter().all(|&kind| kind == Kind::Read));
    });
}

#[test]
fn cancelling_stops_every_worker_for_good() {
    for_seeds(|rng| {
        let mut world = world(Trigger::Change);
        live(&mut world, rng, true);
        world.tell(Event::Cancel);
        world.settle_but(|kind| kind != Kind::Read);
        assert!(world.running.is_empty());
        let started = world.started.len();
        world.settle();
        assert_eq!(world.started.len(), started);
    });
}

#[test]
fn a_burst_of_typing_starts_one_worker() {
    let mut world = world(Trigger::Change);
    for signals in 0..5 {
        world.edit(Some(signals), false);
        world.settle_but(|kind| kind == Kind::Wait);
    }
    world.settle();
    assert_eq!(solves(&world), 1);
}

#[test]
fn a_comment_keeps_the_worker_and_an_undo_needs_none() {
    let mut world = world(Trigger::Change);
    for _comment in 0..2 {
        world.edit(Some(1), false);
        world.settle_but(|kind| matches!(kind, Kind::Solve(_)));
    }
    for signals in [2, 1] {
        world.settle();
        world.edit(Some(signals), false);
    }
    world.settle();
    assert_complete(&world);
    assert_eq!(solves(&world), 2);
}

#[test]
fn neither_the_verdict_nor_the_claims_wait_for_the_other() {
    let mut world = world(Trigger::Change);
    world.edit(Some(1), true);
    world.settle_but(|kind| matches!(kind, Kind::Review(..)));
    let (_, standing) = world.published.as_ref().unwrap();
    assert_eq!(standing.verdict(), Some(truth(1)));

    world.edit(Some(2), true);
    world.settle_but(|kind| {
        !matches!(
            kind,
            Kind::Read | Kind::Wait | Kind::Review(Topic::Claims, _)
        )
    });
    let (_, standing) = world.published.as_ref().unwrap();
    assert!(standing.verdict().is_none() && standing.chores.claims.is_some());
}
