//! Runs whatever can explode in a process of its own.
//!
//! Only a process can be stopped at once and give all its memory back. The parent starts this
//! same executable, writes a [`Job`] to its stdin as a line of JSON, and reads [`Event`]s from its
//! stdout. The worker leaves when its stdin closes, so it never outlives its parent.

mod audit;
mod child;
mod job;
mod memory;
mod parent;
mod tasks;

pub(crate) use child::{is_requested, serve};
pub(crate) use job::{Event, Failure, Job, Limits, Task};
pub(crate) use parent::Worker;

/// The first argument that makes the executable a worker. It is no part of the public interface.
const SUBCOMMAND: &str = "internal-worker";
