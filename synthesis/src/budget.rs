//! Limits on a computation, and a window on how far it has come.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use serde::{Deserialize, Serialize};

/// The limit that ended a computation before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// The deadline passed.
    #[error("the time limit was reached")]
    Time,
    /// The decision diagrams outgrew the memory limit.
    #[error("the memory limit was reached")]
    Memory,
    /// The allowed amount of work was done.
    #[error("the work limit was reached")]
    Work,
    /// No engine takes the problem: it has an existential quantifier, and its traces are infinite.
    #[error("existential quantifiers are not supported on infinite traces")]
    Unsupported,
}

/// Counters that another thread may read while the solver runs.
#[derive(Debug, Default)]
pub struct Progress {
    states: AtomicU64,
    work: AtomicU64,
}

impl Progress {
    /// The belief states explored so far.
    pub fn states(&self) -> u64 {
        self.states.load(Relaxed)
    }

    /// The work done so far, in the units of [`Budget::with_work`].
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }
}

/// What a computation may spend. The default is unlimited, and clones draw on the same account.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<usize>,
    /// The memory that others hold, which counts too.
    beside: usize,
    /// The reading of the shared work counter at which to stop.
    work_limit: Option<u64>,
    progress: Arc<Progress>,
    overseer: Option<Arc<dyn Overseer>>,
}

/// Hears of all the work under a budget, and may hold it up or end it.
pub(crate) trait Overseer: Debug + Send + Sync + RefUnwindSafe {
    fn spend(&self, steps: u64, bytes: usize) -> Result<(), Exhausted>;
}

/// Once it is set, nobody waits for the result any more.
impl Overseer for AtomicBool {
    fn spend(&self, _: u64, _: usize) -> Result<(), Exhausted> {
        match self.load(Relaxed) {
            true => Err(Exhausted::Time),
            false => Ok(()),
        }
    }
}

impl Budget {
    /// This budget, ending at `deadline` at the latest.
    #[must_use]
    pub fn with_deadline(&self, deadline: Instant) -> Budget {
        Budget {
            deadline: Some(self.deadline.map_or(deadline, |own| own.min(deadline))),
            ..self.clone()
        }
    }

    /// This budget, with at most `bytes` for each set of decision diagrams.
    #[must_use]
    pub fn with_memory(&self, bytes: usize) -> Budget {
        Budget {
            memory: Some(
                self.memory
                    .unwrap_or(usize::MAX)
                    .min(bytes.saturating_add(self.beside)),
            ),
            ..self.clone()
        }
    }

    /// This budget, with at most `steps` more steps on decision diagrams.
    ///
    /// Unlike time, work is the same on every run, so results that depend on it are reproducible.
    #[must_use]
    pub fn with_work(&self, steps: u64) -> Budget {
        let limit = self.progress.work().saturating_add(steps);
        Budget {
            work_limit: Some(self.work_limit.map_or(limit, |own| own.min(limit))),
            ..self.clone()
        }
    }

    /// The counters of everything that runs under this budget or one derived from it.
    pub fn progress(&self) -> Arc<Progress> {
        Arc::clone(&self.progress)
    }

    /// This budget, for a computation beside others that hold `bytes`.
    pub(crate) fn less_memory(&self, bytes: usize) -> Budget {
        Budget {
            beside: self.beside.saturating_add(bytes),
            ..self.clone()
        }
    }

    /// The memory that a computation may hold.
    pub(crate) fn memory(&self) -> Option<usize> {
        self.memory.map(|limit| limit.saturating_sub(self.beside))
    }

    /// What is left of this budget, on an account of its own, so that work beside it does not count.
    pub(crate) fn apart(&self, overseer: Option<Arc<dyn Overseer>>) -> Budget {
        Budget {
            work_limit: (self.work_limit).map(|limit| limit.saturating_sub(self.progress.work())),
            progress: Arc::default(),
            overseer,
            ..*self
        }
    }

    /// Books `steps` of work by a computation that now holds `bytes` of memory.
    pub(crate) fn spend(&self, steps: u64, bytes: usize) -> Result<(), Exhausted> {
        let work = self.progress.work.fetch_add(steps, Relaxed) + steps;
        let bytes = bytes.saturating_add(self.beside);
        if let Some(overseer) = &self.overseer {
            overseer.spend(steps, bytes)?;
        }
        if self.memory.is_some_and(|limit| bytes > limit) {
            Err(Exhausted::Memory)
        } else if self.work_limit.is_some_and(|limit| work > limit) {
            Err(Exhausted::Work)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Exhausted::Time)
        } else {
            Ok(())
        }
    }

    /// The result of a `slice` of this budget, or `None` if only the slice ran out of work.
    pub(crate) fn unless_spent<T>(
        &self,
        slice: Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        match slice {
            Err(Exhausted::Work) => self.spend(0, 0).map(|()| None),
            other => other.map(Some),
        }
    }

    /// Counts one more explored belief state.
    pub(crate) fn count_state(&self) {
        self.count_states(1);
    }

    pub(crate) fn count_states(&self, states: u64) {
        self.progress.states.fetch_add(states, Relaxed);
    }
}
