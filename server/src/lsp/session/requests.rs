//! The ways in which a handler gets at a document. Each takes the version that is present when the
//! request arrives, and gives `None` for a document that is not open.

use std::sync::Arc;

use ltlf_grammar::Source;
use ltlf_problem::Problem;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{SymbolInformation, Url};

use super::Session;
use super::document::OpenDocument;
use super::revision::{Revision, off_thread};
use super::solved::Solved;
use crate::lsp::protocol::errors;
use crate::lsp::report::play::CurrentPlay;
use crate::lsp::report::status;
use crate::lsp::report::view::View;
use crate::lsp::settings;
use crate::lsp::snapshot::{Snapshot, Subject, belongs_to, is_part, path_of};
use crate::worker::Failure;

impl Session {
    /// Runs `work` on the analysed text of a specification.
    pub(in crate::lsp) async fn on_snapshot<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        match self.revision(uri) {
            Some(revision) => revision.on_snapshot(work).await,
            None => Ok(None),
        }
    }

    /// Like [`on_snapshot`](Self::on_snapshot), and with what is known of its problem so far.
    pub(in crate::lsp) async fn on_view<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        match self.revision(uri) {
            Some(revision) => revision.on_view(work).await,
            None => Ok(None),
        }
    }

    /// Like [`on_snapshot`](Self::on_snapshot), where `uri` may also be a `.part` file.
    pub(in crate::lsp) async fn on_subject<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(Subject) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        if !is_part(uri) {
            let work = |snapshot: &Snapshot| work(snapshot.subject(Source::Specification)?);
            return self.on_snapshot(uri, work).await;
        }
        let work = |snapshot: &Snapshot| work(snapshot.subject(Source::Part)?);
        if let Some(owner) = self.uris().iter().find(|open| belongs_to(uri, open)) {
            return self.on_snapshot(owner, work).await;
        }
        let (services, path) = (Arc::clone(&self.services), path_of(uri));
        let owner = move |extension| {
            let uri = Url::from_file_path(path.as_ref()?.with_extension(extension)).ok()?;
            services.read_from_disk(uri).ok()
        };
        off_thread(move || work(&["ltlf", "tlsf"].into_iter().find_map(owner)?)).await
    }

    /// The analysed text of a specification, open or on disk, or why it cannot be read.
    pub(in crate::lsp) async fn read(
        &self,
        uri: Url,
    ) -> Result<std::result::Result<Arc<Snapshot>, String>> {
        let services = Arc::clone(&self.services);
        match self.revision(&uri) {
            Some(revision) => revision.snapshot().await.map(Ok),
            None => off_thread(move || services.read_from_disk(uri).map(Arc::new)).await,
        }
    }

    pub(in crate::lsp) async fn search(&self, query: String) -> Result<Vec<SymbolInformation>> {
        let revisions: Vec<_> = self.uris().iter().flat_map(|u| self.revision(u)).collect();
        let mut open = Vec::new();
        for revision in revisions {
            open.extend(revision.snapshot().await);
        }
        let session = self.clone();
        off_thread(move || session.workspace.search(&session.services, &open, &query)).await
    }

    /// The first view of the document that is `wanted`, across any edits.
    pub(in crate::lsp) async fn view_where(
        &self,
        uri: &Url,
        wanted: impl Fn(&View) -> bool,
    ) -> Result<View> {
        loop {
            let revision = self.revision(uri).ok_or_else(|| errors::not_open(uri))?;
            if let Some(view) = revision.view_where(&wanted).await? {
                return Ok(view);
            }
        }
    }

    /// Waits for the document's strategy and until its view is `wanted`, or says why none will come.
    pub(in crate::lsp) async fn solved_where(
        &self,
        uri: &Url,
        wanted: impl Fn(&View) -> bool,
    ) -> Result<(Solved, View)> {
        let ends_wait = |view: &View| match (&view.standing.attempt, &view.status) {
            (Some(attempt), _) if attempt.solution.strategy.is_some() => wanted(view),
            (Some(attempt), Some(_)) => attempt.work().is_none(),
            (attempt, _) => attempt.is_none(),
        };
        let view = self.view_where(uri, ends_wait).await?;
        view.snapshot.valid()?;
        if let Some(solved) = Solved::of(&view.standing) {
            return Ok((solved, view));
        }
        let attempt = view.standing.attempt.ok_or_else(errors::bug)?;
        let reason = match attempt.solution.explained {
            true => "it was not found within the limits".to_owned(),
            false => status::obstacle(&attempt.activity, self.services.settings().trigger).1,
        };
        let message = format!("There is no strategy for this file: {reason}.");
        Err(errors::failed(message))
    }

    /// Waits for the earlier requests about the play of this document.
    pub(in crate::lsp) async fn turn(&self, uri: &Url) -> Result<impl Send + use<>> {
        let turn = self.with(uri, |document| Arc::clone(&document.turn));
        let turn = turn.ok_or_else(|| errors::not_open(uri))?;
        Ok(turn.lock_owned().await)
    }

    pub(in crate::lsp) fn set_play(&self, uri: &Url, change: impl FnOnce(&mut CurrentPlay)) {
        self.with(uri, |document| document.set_play(change));
    }

    /// The result of `work` and the view at its end. An edit that makes the document state another
    /// problem than `problem` cancels it.
    pub(in crate::lsp) async fn while_same<T>(
        &self,
        uri: &Url,
        problem: &Arc<Problem>,
        work: impl Future<Output = T>,
    ) -> Result<(T, View)> {
        let differs = |view: &View| {
            let attempt = view.standing.attempt.as_ref();
            attempt.is_none_or(|attempt| attempt.problem != *problem)
        };
        let done = tokio::select! {
            done = work => done,
            _ = self.view_where(uri, differs) => return Err(Error::content_modified()),
        };
        match self.view_where(uri, |_| true).await? {
            view if differs(&view) => Err(Error::content_modified()),
            view => Ok((done, view)),
        }
    }

    /// The error of a request whose worker has failed.
    pub(in crate::lsp) fn no_result(&self, failure: Failure) -> Error {
        let reason = settings::reason(&failure, self.services.settings().limits);
        errors::failed(format!("There is no result: {reason}."))
    }

    fn revision(&self, uri: &Url) -> Option<Revision> {
        self.with(uri, OpenDocument::revision)
    }
}
