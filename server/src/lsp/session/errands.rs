//! The tasks that do what a document's life asks for. They answer by letter, and touch no document.

use std::sync::Arc;
use std::time::Duration;

use ltlf_problem::Problem;
use ltlf_synthesis::Play;
use tokio::sync::mpsc::UnboundedSender;
use tower_lsp::lsp_types::Url;

use super::background::Background;
use super::services::Services;
use super::solved::Solved;
use crate::lsp::life::{Event, Id, Reading, Topic};
use crate::lsp::report::play::Named;
use crate::lsp::snapshot::{Draft, Snapshot};
use crate::lsp::workers::Place;
use crate::review::Review;
use crate::worker::{Failure, Job, Task};

/// A document, told from one that had the same URI before it was closed.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Address {
    pub(super) uri: Url,
    pub(super) opening: u64,
}

pub(super) enum Letter {
    Life(Event),
    /// The diagnostics of a large text are in, while its problem is still being put together.
    Diagnosed(Id),
    /// What these steps come to in this problem.
    Replayed(Arc<[Named]>, Arc<Problem>, Result<Arc<Play>, Failure>),
}

#[derive(Clone)]
pub(super) struct Errands {
    pub(super) services: Arc<Services>,
    pub(super) address: Address,
    pub(super) post: UnboundedSender<(Address, Letter)>,
}

impl Errands {
    pub(super) fn read(&self, id: Id, draft: Arc<Draft>) -> Background {
        self.spawn(move |this| async move {
            let Some(snapshot) = draft.snapshot().await else {
                return this.send(Letter::Life(Event::Broke(id)));
            };
            // With errors there is no problem to put together.
            if snapshot.first_error().is_some() {
                return this.send(Letter::Life(Event::Read(id, None)));
            }
            if draft.is_large() {
                this.send(Letter::Diagnosed(id));
            }
            let linked = tokio::task::spawn_blocking(move || reading(&snapshot)).await;
            let event = linked.map_or(Event::Broke(id), |reading| Event::Read(id, reading));
            this.send(Letter::Life(event));
        })
    }

    pub(super) fn wait(&self, id: Id, time: Duration) -> Background {
        self.spawn(move |this| async move {
            tokio::time::sleep(time).await;
            this.send(Letter::Life(Event::Elapsed(id)));
        })
    }

    /// Runs the job `id` at `place`, and reports each of its events and its end.
    pub(super) fn work(
        &self,
        id: Id,
        place: Place,
        job: impl Fn() -> Job + Send + Sync + 'static,
    ) -> Background {
        self.spawn(move |this| async move {
            let report = |event| this.send(Letter::Life(Event::Heard(id, event)));
            let pool = &this.services.pool;
            pool.run(place, job, |event| report(Some(Box::new(event))))
                .await;
            report(None);
        })
    }

    pub(super) fn replay(&self, solved: Solved, steps: Arc<[Named]>) -> Background {
        self.spawn(move |this| async move {
            let task = Task::Replay(solved.moves(&steps));
            let play = solved
                .compute(&this.services, task, Solved::pick_play)
                .await;
            this.send(Letter::Replayed(steps, solved.problem, play.map(Arc::new)));
        })
    }

    fn spawn<F>(&self, task: impl FnOnce(Errands) -> F) -> Background
    where
        F: Future<Output = ()> + Send + 'static,
    {
        Background::spawn(task(self.clone()))
    }

    fn send(&self, letter: Letter) {
        let _ = self.post.send((self.address.clone(), letter));
    }
}

fn reading(snapshot: &Snapshot) -> Option<Reading> {
    let problem = Arc::new(snapshot.specification()?.problem().clone());
    let has_claims = !Review::pending(&snapshot.analysis).claims.is_empty();
    let mut topics = vec![Topic::Doubts, Topic::Bounds];
    topics.extend(has_claims.then_some(Topic::Claims));
    Some(Reading { problem, topics })
}
