//! Bounds the number of workers, and gives them to the newest work.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use tokio::sync::{Semaphore, mpsc, watch};

use crate::worker::{Event, Job, Worker};

/// Whether the user is looking at the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lsp) enum Priority {
    /// Goes before all older jobs, and stops one if it has to.
    Foreground,
    /// Goes after all older jobs.
    Background,
}

/// Of all the jobs that want to run, those with the highest tickets do.
pub(in crate::lsp) struct Pool {
    size: usize,
    tickets: watch::Sender<BTreeSet<i64>>,
    issued: AtomicI64,
    /// Held until a process is really gone, which is a moment after its job has given way.
    processes: Arc<Semaphore>,
}

/// A job's place in the queue, given up on drop.
struct Ticket<'a>(&'a Pool, i64);

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        self.0.tickets.send_modify(|all| _ = all.remove(&self.1));
    }
}

impl Default for Pool {
    fn default() -> Pool {
        // Two at least, so that one hard problem never holds up the rest; few, since each of
        // them may take the whole memory limit.
        let size = std::thread::available_parallelism().map_or(2, |n| n.get().clamp(2, 4));
        Pool {
            size,
            tickets: watch::Sender::default(),
            issued: AtomicI64::new(1),
            processes: Arc::new(Semaphore::new(size)),
        }
    }
}

impl Pool {
    /// Runs `job` to its end. Dropping the future kills the worker.
    ///
    /// A job that has to give way starts again later, so `on_event` may see an answer twice.
    pub(in crate::lsp) async fn run(
        &self,
        priority: Priority,
        job: &Job,
        mut on_event: impl FnMut(Event),
    ) {
        let number = self.issued.fetch_add(1, Relaxed);
        let ticket = match priority {
            Priority::Foreground => Ticket(self, number),
            Priority::Background => Ticket(self, -number),
        };
        self.tickets.send_modify(|all| _ = all.insert(ticket.1));
        let has_turn = |all: &BTreeSet<i64>| all.range(ticket.1..).nth(self.size).is_none();
        let mut queue = self.tickets.subscribe();
        loop {
            let _ = queue.wait_for(has_turn).await;
            tokio::select! {
                biased;
                () = async { _ = queue.wait_for(|all| !has_turn(all)).await } => {}
                () = self.work(job, &mut on_event) => return,
            }
        }
    }

    async fn work(&self, job: &Job, on_event: &mut impl FnMut(Event)) {
        let permit = Arc::clone(&self.processes).acquire_owned().await;
        let worker = Worker::spawn(job.clone());
        let _stop_on_drop = worker.stopper();
        let (sender, mut events) = mpsc::unbounded_channel();
        tokio::task::spawn_blocking(move || {
            worker.for_each(|event| _ = sender.send(event));
            drop(permit);
        });
        while let Some(event) = events.recv().await {
            on_event(event);
        }
    }
}
