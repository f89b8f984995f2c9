//! Several engines take turns, and the first that settles the problem wins.
//!
//! Turns are measured in work and never in time, so the same engine wins on every run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bdd::Limited;
use crate::budget::{Budget, Exhausted};

const FIRST_TURN: u64 = if cfg!(test) { 8 } else { 16_384 };

/// One way to settle a problem, which can be interrupted. `Win` is what it hands over if it does.
///
/// Engines share nothing that changes, and each turn may run on another thread.
pub(crate) trait Engine<Win>: Send {
    /// Works until `turn` is spent, which it passes on as the error; it is then called again.
    ///
    /// Turns grow, so an operation that was cut short may simply start over. `None` withdraws the
    /// engine: it has finished without settling the problem.
    fn advance(&mut self, turn: &Budget) -> Limited<Option<Win>>;

    /// The memory that it holds between turns.
    fn bytes(&self) -> usize;

    /// Its place in the queue after so much `work`; the lowest goes next, and of equals the first.
    ///
    /// A factor divides its share, and a summand makes it join late.
    fn standing(&self, work: u64) -> u64 {
        work
    }
}

/// The engines of a race.
pub(crate) type Engines<'a, Win> = Vec<Box<dyn Engine<Win> + 'a>>;

/// What the first engine to settle the problem hands over. One of them must be unable to withdraw.
///
/// Turns have stack for diagrams over so many `variables`. When memory runs out, the largest engine
/// is dropped to make room for the others.
pub(crate) fn run<Win: Send>(
    engines: Engines<'_, Win>,
    variables: usize,
    budget: &Budget,
) -> Limited<Win> {
    let standings = engines.iter().map(|engine| engine.standing(0));
    let mut queue: BinaryHeap<_> = standings.zip(0..).map(Reverse).collect();
    let mut runners: Vec<_> = engines.into_iter().map(|e| Some((e, 0))).collect();
    let mut bytes = 0;
    while let Some(Reverse((_, index))) = queue.pop() {
        let Some((mut engine, mut work)) = runners[index as usize].take() else {
            continue;
        };
        bytes -= if work > 0 { engine.bytes() } else { 0 };
        let turn = budget
            .less_memory(bytes)
            .with_work(FIRST_TURN.max(work / 2));
        let before = budget.progress().work();
        let outcome = crate::bdd::with_stack(variables, || engine.advance(&turn));
        work += (budget.progress().work() - before).max(1);
        match outcome {
            Ok(Some(win)) => return Ok(win),
            Ok(None) => {}
            Err(Exhausted::Time) => return Err(Exhausted::Time),
            Err(limit) => {
                budget.spend(0, 0)?;
                bytes += engine.bytes();
                queue.push(Reverse((engine.standing(work), index)));
                runners[index as usize] = Some((engine, work));
                if limit == Exhausted::Memory {
                    let size = |runner: &Option<(Box<dyn Engine<Win> + '_>, u64)>| {
                        runner.as_ref().filter(|r| r.1 > 0).map(|r| r.0.bytes())
                    };
                    if let Some(largest) = runners.iter_mut().max_by_key(|runner| size(runner)) {
                        bytes -= size(largest).unwrap_or(0);
                        *largest = None;
                    }
                }
            }
        }
    }
    Err(Exhausted::Memory)
}
