//! Bounds the number of workers, and gives them to the newest work.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use tokio::sync::{Semaphore, mpsc, oneshot, watch};

use crate::worker::{Event, Failure, Job, Worker};

/// A place in the queue. The greater goes first, and stops a lesser job if it has to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    turn: i64,
    /// Its job only adds to a verdict, and so goes behind the one that finds it.
    only_adds: Reverse<bool>,
    /// Tells apart the jobs of one turn.
    number: Reverse<i64>,
}

/// Of all the jobs that want to run, those at the front of the queue do.
pub(super) struct Pool {
    size: usize,
    queue: watch::Sender<Queue>,
    issued: AtomicI64,
    /// Held until a process is really gone, which is a moment after its job has given way.
    processes: Arc<Semaphore>,
}

/// For each place, whether its job only adds to a verdict.
#[derive(Default)]
struct Queue(BTreeMap<Place, bool>);

impl Queue {
    /// The greatest place comes first. Among the rest, verdicts come before what adds to them.
    fn order(&self) -> impl Iterator<Item = Place> {
        let rest = |wanted| {
            let rest = self.0.iter().rev().skip(1);
            rest.filter_map(move |(place, &only_adds)| (only_adds == wanted).then_some(place))
        };
        let greatest = self.0.keys().next_back().into_iter();
        greatest.chain(rest(false)).chain(rest(true)).copied()
    }
}

/// Holds a place in the queue, and gives it up on drop.
struct Ticket<'a>(&'a Pool, Place);

impl Ticket<'_> {
    fn queue_up(&self, only_adds: bool) {
        let insert = |queue: &mut Queue| queue.0.insert(self.1, only_adds) != Some(only_adds);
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
    /// A place before all others, for what the user is looking at.
    pub(super) fn front(&self) -> Place {
        let turn = self.issued.fetch_add(1, Relaxed);
        Place {
            turn,
            ..Place::default()
        }
    }

    /// A place behind all others.
    pub(super) fn back(&self) -> Place {
        let turn = -self.front().turn;
        Place {
            turn,
            ..Place::default()
        }
    }

    /// A place of its own, as far ahead as `place`.
    pub(super) fn level_with(&self, place: Place) -> Place {
        let number = Reverse(self.front().turn);
        Place { number, ..place }
    }

    /// A place for a job that adds to the one at `place`, and must never delay it.
    pub(super) fn beside(&self, place: Place) -> Place {
        let only_adds = Reverse(true);
        self.level_with(Place { only_adds, ..place })
    }

    /// Runs the job that `make` gives to its end. Dropping the future kills the worker.
    ///
    /// A job that has to give way starts again later, so `on_event` may see an answer twice.
    pub(super) async fn run(
        &self,
        place: Place,
        make: impl Fn() -> Job + Send + Sync + 'static,
        mut on_event: impl FnMut(Event),
    ) {
        let (make, ticket) = (Arc::new(make), Ticket(self, place));
        ticket.queue_up(place.only_adds.0);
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
        let has_turn = |queue: &Queue| queue.order().take(self.size).any(|p| p == place);
        let mut queue = self.queue.subscribe();
        loop {
            let _ = queue.wait_for(has_turn).await;
            tokio::select! {
                biased;
                () = async { _ = queue.wait_for(|all| !has_turn(all)).await } => {}
                () = self.work(Arc::clone(&make), &mut on_event) => return,
            }
        }
    }

    /// Has the job that `make` gives done at once, for the last answer in which `pick` finds
    /// something.
    pub(super) async fn ask<T>(
        &self,
        make: impl Fn() -> Job + Send + Sync + 'static,
        mut pick: impl FnMut(Event) -> Option<T>,
    ) -> Result<T, Failure> {
        let mut outcome = Err(Failure::Crash("it gave no answer".to_owned()));
        let on_event = |event| match event {
            Event::Failed(failure) => outcome = Err(failure),
            event => pick(event)
                .into_iter()
                .for_each(|found| outcome = Ok(found)),
        };
        self.run(self.front(), make, on_event).await;
        outcome
    }

    async fn work(
        &self,
        make: Arc<impl Fn() -> Job + Send + Sync + 'static>,
        on_event: &mut impl FnMut(Event),
    ) {
        let permit = Arc::clone(&self.processes).acquire_owned().await;
        let (sender, mut events) = mpsc::unbounded_channel();
        let (keeper, _stop_on_drop) = oneshot::channel();
        // Copying a large problem and starting a process both take time.
        let thread = tokio::task::spawn_blocking(move || {
            let worker = Worker::spawn(make());
            drop(keeper.send(worker.stopper()));
            worker.for_each(|event| _ = sender.send(event));
            drop(permit);
        });
        while let Some(event) = events.recv().await {
            on_event(event);
        }
        if let Err(bug) = thread.await {
            on_event(Event::Failed(Failure::Crash(bug.to_string())));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Pool, Queue};

    #[test]
    fn only_the_newest_job_goes_before_a_verdict() {
        let pool = Pool::default();
        let [first_check, second_check] = [pool.back(), pool.back()];
        let [oldest, explaining, older, newest] = [(); 4].map(|()| pool.front());
        let review = pool.beside(newest);
        let verdicts = [first_check, second_check, oldest, older].map(|place| (place, false));
        let additions = [explaining, newest, review].map(|place| (place, true));
        let queue = Queue(verdicts.into_iter().chain(additions).collect());
        assert_eq!(
            queue.order().collect::<Vec<_>>(),
            [
                newest,
                older,
                oldest,
                first_check,
                second_check,
                review,
                explaining
            ]
        );
    }
}
