//! Several engines take turns, and the first that settles the problem wins.
//!
//! Turns are measured in work and never in time, so the same engine wins on every run. A second core
//! takes the next engine's turn early. That turn is planned, and counted, at the same points with
//! one core as with two, so the number of cores changes nothing but the time.

mod task;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, Scope, ScopedJoinHandle};

pub(crate) use self::task::Task;
use crate::bdd::{self, Limited};
use crate::budget::{Budget, Exhausted};

const FIRST_TURN: u64 = if cfg!(test) { 8 } else { 16_384 };
/// A shorter turn is not worth a thread.
const SHARED_TURN: u64 = if cfg!(test) { 512 } else { 100_000 };
/// An early turn is wasted if another engine wins first, so a race of about a second takes none.
const SOLO_WORK: u64 = if cfg!(test) { 0 } else { 30_000_000 };
/// Work is booked in batches, so a turn that has booked none may still have done this much.
const LEAST_WORK: u64 = if cfg!(test) { 1 } else { 256 };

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

    /// Tells it from time to time how many `states` the whole race has explored.
    fn hear_of(&mut self, _states: u64) {}

    /// The length of its next turn, after so much `work`.
    fn turn(&self, work: u64) -> u64 {
        work / 2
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
    static CORES: OnceLock<usize> = OnceLock::new();
    let cores = || *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from));
    run_on(engines, variables, budget, &|| cores() > 1)
}

fn run_on<Win: Send>(
    engines: Engines<'_, Win>,
    variables: usize,
    budget: &Budget,
    has_second_core: &dyn Fn() -> bool,
) -> Limited<Win> {
    let standings = engines.iter().map(|engine| engine.standing(0));
    let queue = standings.zip(0..).map(Reverse).collect();
    let runner = |engine| {
        Some(Runner {
            engine,
            work: 0,
            bytes: 0,
        })
    };
    let mut race = Race {
        queue,
        runners: engines.into_iter().map(runner).collect(),
        bytes: 0,
        states: 0,
        work: 0,
        variables,
        budget,
        is_crowded: false,
        is_over: Arc::default(),
    };
    thread::scope(|scope| {
        let result = race.run(scope, has_second_core);
        race.is_over.store(true, Relaxed);
        result
    })
}

struct Runner<'a, Win> {
    engine: Box<dyn Engine<Win> + 'a>,
    work: u64,
    /// What it held after its last turn.
    bytes: usize,
}

/// A turn that is planned, with all that it takes to run it anywhere.
struct Turn<'a, Win> {
    runner: Runner<'a, Win>,
    budget: Budget,
    outcome: Option<Limited<Option<Win>>>,
}

impl<Win> Turn<'_, Win> {
    fn take(&mut self, variables: usize) {
        if self.outcome.is_none() {
            let advance = || self.runner.engine.advance(&self.budget);
            self.outcome = Some(bdd::with_stack(variables, advance));
        }
    }
}

/// The turn that was planned ahead.
struct Early<'scope, 'a, Win> {
    index: usize,
    /// The memory that it may take beyond what its engine held.
    reserved: usize,
    turn: Arc<Mutex<Turn<'a, Win>>>,
    helper: Option<ScopedJoinHandle<'scope, ()>>,
}

impl<'a, Win> Early<'_, 'a, Win> {
    fn into_turn(self) -> Turn<'a, Win> {
        if let Some(Err(panic)) = self.helper.map(ScopedJoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
        let turn = Arc::into_inner(self.turn).and_then(|turn| turn.into_inner().ok());
        turn.expect("the helper has ended")
    }
}

struct Race<'a, 'b, Win> {
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    runners: Vec<Option<Runner<'a, Win>>>,
    /// What all the runners held after their last turns.
    bytes: usize,
    states: u64,
    work: u64,
    variables: usize,
    budget: &'b Budget,
    /// Memory has run out, and is no longer split between two turns.
    is_crowded: bool,
    is_over: Arc<AtomicBool>,
}

impl<'a, Win: Send> Race<'a, '_, Win> {
    fn run<'scope>(
        &mut self,
        scope: &'scope Scope<'scope, '_>,
        has_second_core: &dyn Fn() -> bool,
    ) -> Limited<Win>
    where
        'a: 'scope,
        Win: 'scope,
    {
        let mut early: Option<Early<Win>> = None;
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let due = early.take_if(|early| early.index == index);
            let was_early = due.is_some();
            if early.is_none() && !self.is_crowded {
                let reserved = due.as_ref().map_or(0, |due| due.reserved);
                early = self.plan_early(reserved, scope, has_second_core);
            }
            let reserved = early.as_ref().map_or(0, |early| early.reserved);
            let Some(mut turn) =
                (due.map(Early::into_turn)).or_else(|| self.plan(index, reserved, None))
            else {
                continue;
            };
            turn.take(self.variables);
            let Turn {
                mut runner,
                budget,
                outcome,
            } = turn;
            let done = budget.progress();
            let work = done.work().max(LEAST_WORK);
            self.work += work;
            self.budget.count_states(done.states());
            self.count_states(done.states());
            runner.engine.hear_of(self.states);
            let solvent = self.budget.spend(work, 0);
            self.bytes -= runner.bytes;
            let limit = match outcome {
                Some(Ok(Some(win))) => return Ok(win),
                Some(Err(Exhausted::Time)) => return Err(Exhausted::Time),
                Some(Err(limit)) => limit,
                Some(Ok(None)) | None => continue,
            };
            solvent?;
            (runner.work, runner.bytes) = (runner.work + work, runner.engine.bytes());
            self.bytes += runner.bytes;
            self.queue
                .push(Reverse((runner.engine.standing(runner.work), index)));
            self.runners[index] = Some(runner);
            if limit == Exhausted::Memory {
                self.is_crowded = true;
                if !was_early && early.is_none() {
                    self.drop_largest();
                } else if let Some(early) = &early {
                    self.bring_forward(early.index);
                }
            }
        }
        Err(Exhausted::Memory)
    }

    /// The next turn of an engine, while another may take so many `reserved` bytes more.
    fn plan(
        &mut self,
        index: usize,
        reserved: usize,
        cancel: Option<Arc<AtomicBool>>,
    ) -> Option<Turn<'a, Win>> {
        let runner = self.runners[index].take()?;
        let budget = (self.budget.apart(cancel.map(|flag| flag as _)))
            .less_memory(self.bytes - runner.bytes + reserved)
            .with_work(FIRST_TURN.max(runner.engine.turn(runner.work)));
        Some(Turn {
            runner,
            budget,
            outcome: None,
        })
    }

    /// Plans the turn of the engine that is next in the queue, with half of the free memory.
    fn plan_early<'scope>(
        &mut self,
        taken: usize,
        scope: &'scope Scope<'scope, '_>,
        has_second_core: &dyn Fn() -> bool,
    ) -> Option<Early<'scope, 'a, Win>>
    where
        'a: 'scope,
        Win: 'scope,
    {
        let Reverse((_, index)) = *self.queue.peek()?;
        let next = self.runners[index].as_ref()?;
        if next.work == 0 || next.engine.turn(next.work) < SHARED_TURN {
            return None;
        }
        let free = (self.budget.memory()).map_or(0, |limit| limit.saturating_sub(self.bytes));
        let reserved = (free / 2).min(free.saturating_sub(taken));
        let turn = self.plan(index, free - reserved, Some(Arc::clone(&self.is_over)))?;
        let turn = Arc::new(Mutex::new(turn));
        let (shared, variables) = (Arc::clone(&turn), self.variables);
        let take = move || {
            shared
                .lock()
                .into_iter()
                .for_each(|mut turn| turn.take(variables))
        };
        // Without a thread, the turn is taken when it is due.
        let is_worth_it = (SOLO_WORK..).contains(&self.work) && has_second_core();
        let helper = is_worth_it.then(|| thread::Builder::new().spawn_scoped(scope, take));
        Some(Early {
            index,
            reserved,
            turn,
            helper: helper.and_then(Result::ok),
        })
    }

    /// Whenever the states have doubled, those who wait hear of it and take their new places.
    fn count_states(&mut self, states: u64) {
        let before = self.states.checked_ilog2();
        self.states += states;
        if self.states.checked_ilog2() == before {
            return;
        }
        let queue = std::mem::take(&mut self.queue);
        let place = |Reverse((standing, index)): Reverse<(u64, usize)>| {
            let standing = self.runners[index].as_mut().map_or(standing, |runner| {
                runner.engine.hear_of(self.states);
                runner.engine.standing(runner.work)
            });
            Reverse((standing, index))
        };
        self.queue = queue.into_iter().map(place).collect();
    }

    fn bring_forward(&mut self, index: usize) {
        self.queue.retain(|entry| entry.0.1 != index);
        self.queue.push(Reverse((0, index)));
    }

    fn drop_largest(&mut self) {
        let size = |runner: &Option<Runner<Win>>| runner.as_ref().map(|runner| runner.bytes);
        if let Some(largest) = self.runners.iter_mut().max_by_key(|runner| size(runner)) {
            self.bytes -= size(largest).unwrap_or(0);
            *largest = None;
        }
    }
}
