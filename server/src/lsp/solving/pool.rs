//! Bounds the number of workers, and gives them to the newest work.

use std::collections::BTreeMap;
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

/// Of all the jobs that want to run, those at the front of the queue do.
pub(in crate::lsp) struct Pool {
    size: usize,
    queue: watch::Sender<Queue>,
    issued: AtomicI64,
    /// Held until a process is really gone, which is a moment after its job has given way.
    processes: Arc<Semaphore>,
}

/// For each ticket, whether its job has given its verdict and is only explaining it.
#[derive(Default)]
struct Queue(BTreeMap<i64, bool>);

impl Queue {
    /// The highest ticket comes first. Among the rest, verdicts come before explanations.
    fn order(&self) -> impl Iterator<Item = i64> {
        let rest = |wanted| {
            let rest = self.0.iter().rev().skip(1);
            rest.filter_map(move |(ticket, &explaining)| (explaining == wanted).then_some(ticket))
        };
        let highest = self.0.keys().next_back().into_iter();
        highest.chain(rest(false)).chain(rest(true)).copied()
    }
}

/// A job's place in the queue, given up on drop.
struct Ticket<'a>(&'a Pool, i64);

impl Ticket<'_> {
    fn queue_up(&self, explaining: bool) {
        let insert = |queue: &mut Queue| queue.0.insert(self.1, explaining) != Some(explaining);
        self.0.queue.send_if_modified(insert);
    }
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        self.0.queue.send_modify(|all| _ = all.0.remove(&self.1));
    }
}

impl Default for Pool {
    fn default() -> Pool {
        // Two at least, so that one hard problem never holds up the rest; few, since each of
        // them may take the whole memory limit.
        let size = std::thread::available_parallelism().map_or(2, |n| n.get().clamp(2, 4));
        Pool {
            size,
            queue: watch::Sender::default(),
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
        ticket.queue_up(false);
        let mut has_verdict = false;
        let mut on_event = |event| {
            match event {
                Event::Verdict { .. } => has_verdict = true,
                // Most explanations are done before the first report, and keep their place.
                Event::Progress { .. } if has_verdict => ticket.queue_up(true),
                _ => {}
            }
            on_event(event);
        };
        let has_turn = |queue: &Queue| queue.order().take(self.size).any(|t| t == ticket.1);
        let mut queue = self.queue.subscribe();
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

#[cfg(test)]
mod tests {
    use super::Queue;

    #[test]
    fn only_the_newest_explanation_goes_before_a_verdict() {
        let jobs = [
            (-6, false),
            (-1, false),
            (2, false),
            (3, true),
            (4, false),
            (5, true),
        ];
        let order: Vec<i64> = Queue(jobs.into()).order().collect();
        assert_eq!(order, [5, 4, 2, -1, -6, 3]);
    }
}
