//! For requests that need the winner's strategy: waiting for it, and computing with it.

use std::sync::Arc;

use ltlf_problem::Problem;
use ltlf_synthesis::Machine;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::document::OpenDocument;
use super::session::Session;
use super::solving::Priority;
use super::{errors, settings, status};
use crate::worker::{Event, Job, Task};

/// A document's problem at some moment, with its strategy.
pub(super) struct Solved {
    pub(super) problem: Arc<Problem>,
    pub(super) strategy: Arc<Machine>,
}

/// Waits until `look` finds something in the document at `uri`, or solving has ended without it.
pub(super) async fn wait_for<T>(
    session: &Arc<Session>,
    uri: &Url,
    look: impl Fn(&OpenDocument) -> Option<T>,
) -> Result<T> {
    loop {
        let news = session.news.notified();
        let outcome = session.with_document(uri, |document| match look(document) {
            Some(found) => Some(Ok(found)),
            None if document.solving.is_working() || !session.is_configured() => None,
            None => Some(Err(unsolved(session, document))),
        });
        match outcome.ok_or_else(|| errors::not_open(uri))? {
            Some(outcome) => return outcome,
            None => news.await,
        }
    }
}

fn unsolved(session: &Session, document: &OpenDocument) -> Error {
    if document.snapshot.specification().is_none() {
        return errors::invalid(&document.snapshot);
    }
    let activity = document.solving.main.as_ref().map(|main| &main.activity);
    let (_, reason) = status::obstacle(activity, session.settings().trigger);
    errors::failed(format!("There is no strategy for this file: {reason}."))
}

impl Solved {
    pub(super) fn of(document: &OpenDocument) -> Option<Solved> {
        let attempt = document.solving.main.as_ref()?;
        Some(Solved {
            problem: Arc::clone(&attempt.problem),
            strategy: attempt.solution.strategy.clone()?,
        })
    }

    /// Has a worker do `task` with the strategy, and returns what `pick` finds in its answer.
    pub(super) async fn compute<T>(
        &self,
        session: &Session,
        task: Task,
        pick: impl Fn(Event) -> Option<T>,
    ) -> Result<T> {
        let job = Job {
            problem: Problem::clone(&self.problem),
            limits: session.settings().limits,
            tasks: vec![Task::Recall(Machine::clone(&self.strategy)), task],
        };
        let mut outcome = Err(Error::internal_error());
        let on_event = |event| match event {
            Event::Failed(failure) => {
                let reason = settings::reason(&failure, job.limits);
                outcome = Err(errors::failed(format!("There is no result: {reason}.")));
            }
            event => pick(event)
                .into_iter()
                .for_each(|found| outcome = Ok(found)),
        };
        session.pool.run(Priority::Foreground, &job, on_event).await;
        outcome
    }

    /// Runs `action` on the document at `uri`, unless an edit has since changed its problem.
    pub(super) fn with_document<T>(
        &self,
        session: &Arc<Session>,
        uri: &Url,
        action: impl FnOnce(&mut OpenDocument) -> Option<T>,
    ) -> Result<T> {
        let result = session.with_document(uri, |document| {
            let attempt = document.solving.main.as_ref();
            attempt.filter(|attempt| attempt.problem == self.problem)?;
            action(document)
        });
        result.flatten().ok_or_else(Error::content_modified)
    }
}
