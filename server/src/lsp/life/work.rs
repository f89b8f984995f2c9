//! A job, from the pause before it to its end.

use std::time::Instant;

use crate::worker::Limits;

/// Names a reading, a wait or a job. No two of one document have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::lsp) struct Id(u64);

#[derive(Default)]
pub(super) struct Ids(u64);

impl Ids {
    pub(super) fn issue(&mut self) -> Id {
        self.0 += 1;
        Id(self.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::lsp) struct Work {
    pub(in crate::lsp) id: Id,
    pub(super) limits: Limits,
    pub(in crate::lsp) started: Instant,
    /// `None` until the worker has run for long enough to report.
    pub(in crate::lsp) states: Option<u64>,
}

impl Work {
    pub(super) fn new(id: Id, limits: Limits, now: Instant) -> Work {
        Work {
            id,
            limits,
            started: now,
            states: None,
        }
    }
}
