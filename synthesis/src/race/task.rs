//! An engine made of a plain function, which sleeps on a thread of its own between its turns.
//!
//! So the function needs no way to resume, and never repeats an operation that was cut short.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::{self, Scope};

use super::Engine;
use crate::bdd::{self, Limited};
use crate::budget::{Budget, Exhausted, Overseer, Progress};

/// No task gets more than this many times its share for exploring many states.
const MAX_LEAD: f64 = 32.0;
/// Until a task explores states, its share is the square of the race's states in these units.
const WIDE: f64 = 32.0;
/// Or its share is this much work divided by its own: a start that is not quick is seldom made.
const QUICK_START: f64 = 16_384.0;
/// But it is never less than this.
const LEAST_LEAD: f64 = 1.0 / 16.0;

type Start<'a, Win> = Box<dyn FnOnce(Budget) -> Option<Link<Win>> + Send + 'a>;

pub(crate) struct Task<'a, Win> {
    /// The thread starts with the first turn, which a small problem never comes to.
    start: Option<Start<'a, Win>>,
    link: Option<Link<Win>>,
    bytes: usize,
    states: u64,
    /// By how much its share is divided.
    pub(crate) handicap: u64,
    /// The standing at which it joins.
    pub(crate) joins_at: u64,
    /// Whether it gets more than any other engine once it explores states.
    pub(crate) is_favourite: bool,
    race_states: u64,
}

struct Link<Win> {
    turns: Sender<Budget>,
    /// Why a turn ended and the memory then held. It closes once `result` is ready.
    pauses: Receiver<(Exhausted, usize)>,
    result: Receiver<Limited<Option<Win>>>,
}

impl<'a, Win: Send + 'a> Task<'a, Win> {
    /// `work` gets stack for so many `variables`. It ends with an error once the task is dropped.
    pub(crate) fn new(
        scope: &'a Scope<'a, '_>,
        variables: usize,
        work: impl FnOnce(&Budget) -> Limited<Option<Win>> + Send + 'a,
    ) -> Task<'a, Win> {
        let start = move |turn| {
            let ((turns, next_turns), (paused, pauses)) = (channel(), channel());
            let (finished, result) = channel();
            let pacer = Arc::new(Pacer {
                pace: Mutex::new(Some(Pace {
                    turn,
                    next_turns,
                    paused,
                    states: 0,
                })),
                progress: OnceLock::new(),
            });
            let budget = Budget::default().apart(Some(pacer.clone()));
            pacer.progress.get_or_init(|| budget.progress());
            let run = move || {
                let _end = End(pacer);
                let _ = finished.send(bdd::with_stack(variables, || work(&budget)));
            };
            let builder = thread::Builder::new().stack_size(2 * bdd::stack_need(variables));
            builder.spawn_scoped(scope, run).ok()?;
            Some(Link {
                turns,
                pauses,
                result,
            })
        };
        Task {
            start: Some(Box::new(start)),
            link: None,
            bytes: 0,
            states: 0,
            handicap: 1,
            joins_at: 0,
            is_favourite: false,
            race_states: 0,
        }
    }
}

impl<Win: Send> Engine<Win> for Task<'_, Win> {
    fn advance(&mut self, turn: &Budget) -> Limited<Option<Win>> {
        match (self.start.take(), &self.link) {
            (Some(start), _) => self.link = start(turn.clone()),
            (None, Some(link)) => drop(link.turns.send(turn.clone())),
            (None, None) => {}
        }
        let Some(link) = &self.link else {
            return Ok(None);
        };
        let pause = link.pauses.recv().ok();
        self.states += turn.progress().states();
        match pause {
            Some((limit, bytes)) => {
                self.bytes = bytes;
                Err(limit)
            }
            // A task that has failed by a limit of its own cannot go on.
            None => Ok(link.result.recv().ok().and_then(Result::ok).flatten()),
        }
    }

    fn bytes(&self) -> usize {
        self.bytes
    }

    fn standing(&self, work: u64) -> u64 {
        let width = self.race_states as f64;
        let lead = match self.states {
            0 => ((width / WIDE).powi(2))
                .max(QUICK_START / (QUICK_START + work as f64))
                .clamp(LEAST_LEAD, 2.0 * MAX_LEAD),
            _ if self.is_favourite => (3.0 * width.sqrt()).clamp(MAX_LEAD, 3.0 * MAX_LEAD),
            states => (1.0 + states as f64).sqrt().min(MAX_LEAD),
        };
        self.joins_at + (work.saturating_mul(self.handicap) as f64 / lead) as u64
    }

    fn hear_of(&mut self, states: u64) {
        self.race_states = states;
    }

    fn turn(&self, work: u64) -> u64 {
        work / 8
    }
}

/// Books a task's work to its current turn, and waits for the next when that is spent.
#[derive(Debug)]
struct Pacer {
    /// `None` once the task has ended.
    pace: Mutex<Option<Pace>>,
    progress: OnceLock<Arc<Progress>>,
}

#[derive(Debug)]
struct Pace {
    turn: Budget,
    next_turns: Receiver<Budget>,
    paused: Sender<(Exhausted, usize)>,
    /// The states that have been booked.
    states: u64,
}

impl Overseer for Pacer {
    fn spend(&self, mut steps: u64, bytes: usize) -> Limited<()> {
        let mut pace = self.pace.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(pace) = pace.as_mut() else {
            return Ok(());
        };
        let states = self.progress.get().map_or(0, |progress| progress.states());
        (pace.turn).count_states(states - std::mem::replace(&mut pace.states, states));
        while let Err(limit) = pace.turn.spend(std::mem::take(&mut steps), bytes) {
            let _ = pace.paused.send((limit, bytes));
            pace.turn = pace.next_turns.recv().map_err(|_| Exhausted::Time)?;
        }
        Ok(())
    }
}

/// Tells the race that the task has ended, even if by a panic.
struct End(Arc<Pacer>);

impl Drop for End {
    fn drop(&mut self) {
        let _ = self.0.spend(0, 0);
        self.0
            .pace
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
    }
}
