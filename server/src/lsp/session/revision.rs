//! A request's hold on one version of a document.

use std::sync::Arc;

use tokio::sync::{Semaphore, watch};
use tower_lsp::jsonrpc::{Error, Result};

use crate::lsp::protocol::errors;
use crate::lsp::report::view::View;
use crate::lsp::snapshot::{Draft, Snapshot};

/// What can be seen of a version.
#[derive(Default)]
pub(super) enum Sight {
    #[default]
    Reading,
    Seen(Box<View>),
    /// Its analysis has met a bug.
    Broken,
}

pub(super) struct Revision {
    pub(super) draft: Arc<Draft>,
    /// It closes when the document changes or is closed.
    pub(super) sight: watch::Receiver<Sight>,
    pub(super) lanes: Arc<Semaphore>,
}

impl Revision {
    /// Runs `work` on the analysed text, in another thread.
    pub(super) async fn on_snapshot<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        self.unless_overtaken(async {
            let snapshot = self.snapshot().await?;
            self.compute(move || work(&snapshot)).await
        })
        .await
    }

    /// Runs `work` on the text and on what is known of its problem, in another thread.
    pub(super) async fn on_view<T: Send + 'static>(
        &self,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        self.unless_overtaken(async {
            let view = match self.view_where(|_| true).await? {
                Some(view) => view,
                None => View::bare(self.snapshot().await?),
            };
            self.compute(move || work(&view)).await
        })
        .await
    }

    pub(super) async fn snapshot(&self) -> Result<Arc<Snapshot>> {
        self.draft.snapshot().await.ok_or_else(errors::bug)
    }

    /// The first view that is `wanted`, or `None` if this version is overtaken before that.
    pub(super) async fn view_where(&self, wanted: impl Fn(&View) -> bool) -> Result<Option<View>> {
        let ends_wait = |sight: &Sight| match sight {
            Sight::Reading => false,
            Sight::Seen(view) => wanted(view),
            Sight::Broken => true,
        };
        match self.sight.clone().wait_for(ends_wait).await.as_deref() {
            Ok(Sight::Seen(view)) => Ok(Some(View::clone(view))),
            Ok(_) => Err(errors::bug()),
            Err(_) => Ok(None),
        }
    }

    /// If this is dropped before a lane is free, `work` never starts.
    async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let lane = Arc::clone(&self.lanes).acquire_owned().await;
        off_thread(move || (work(), lane).0).await
    }

    /// An edit cancels a request about a large text. One about a small text is done so soon that
    /// its answer is of more use than an error.
    async fn unless_overtaken<T>(&self, answer: impl Future<Output = Result<T>>) -> Result<T> {
        let mut sight = self.sight.clone();
        let overtaken = async { while sight.changed().await.is_ok() {} };
        tokio::select! {
            biased;
            () = overtaken, if self.draft.is_large() => Err(Error::content_modified()),
            answer = answer => answer,
        }
    }
}

/// Runs `work` where it keeps nothing else waiting.
pub(in crate::lsp) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    let done = tokio::task::spawn_blocking(work).await;
    done.map_err(|_| errors::bug())
}
