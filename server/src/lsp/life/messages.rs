//! What goes into a document's life, and what comes out.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ltlf_problem::Problem;

use super::cache::Cache;
use super::champion::HeadStart;
use super::chores::Topic;
use super::solution::Answer;
use super::work::Id;
use crate::lsp::settings::Trigger;
use crate::worker::{self, Limits};

/// The world at the time of an event.
pub(in crate::lsp) struct Context<'a> {
    pub(in crate::lsp) now: Instant,
    /// `None` until the client has had its chance to send settings.
    pub(in crate::lsp) trigger: Option<Trigger>,
    pub(in crate::lsp) limits: Limits,
    pub(in crate::lsp) cache: &'a mut Cache,
}

/// What a text without errors asks for.
#[derive(Clone, Debug)]
pub(in crate::lsp) struct Reading {
    pub(in crate::lsp) problem: Arc<Problem>,
    /// The reviews that have something to look at in it.
    pub(in crate::lsp) topics: Vec<Topic>,
}

#[derive(Debug)]
pub(in crate::lsp) enum Event {
    /// The document was opened, or its text, its `.part` file or a setting has changed.
    Changed(Trigger),
    Saved,
    /// The first settings are in.
    Configured,
    /// The user wants it solved now, whatever the trigger and however it went before.
    Solve(Limits),
    Cancel,
    /// The answer to [`Effect::Read`].
    Read(Id, Option<Reading>),
    /// [`Effect::Read`] has met a bug.
    Broke(Id),
    /// The answer to [`Effect::Wait`].
    Elapsed(Id),
    /// An event of a job, or with `None` its end.
    Heard(Id, Option<Box<worker::Event>>),
}

#[derive(Debug)]
pub(in crate::lsp) enum Effect {
    /// Analyse the present text.
    Read(Id),
    Wait(Id, Duration),
    /// Have a worker solve and explain `problem`.
    Solve {
        id: Id,
        problem: Arc<Problem>,
        limits: Limits,
        head_start: Option<HeadStart>,
    },
    /// Have a worker review the present text.
    Review {
        id: Id,
        topic: Topic,
        limits: Limits,
        answer: Option<Answer>,
    },
    /// End what was started under this id, if it has not ended by itself.
    Stop(Id),
    /// Tell the client what is known of the present text.
    Publish,
    /// Tell it how far the solver has come.
    Tick,
    /// Tell it that the present text will get no verdict.
    Withdraw,
}
