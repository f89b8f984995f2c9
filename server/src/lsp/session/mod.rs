//! The open documents: the only state that changes.
//!
//! A document changes under its lock in the map, by an edit or by a letter from one of its errands,
//! and never for long. Requests take an immutable revision of it, and compute elsewhere.

mod background;
mod configuration;
mod document;
mod errands;
pub(super) mod jobs;
mod peer;
mod progress;
mod publisher;
mod requests;
mod revision;
mod services;
mod solved;
mod sync;
mod workspace;

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use dashmap::DashMap;
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};
use tower_lsp::Client;
use tower_lsp::lsp_types::Url;

use document::OpenDocument;
use errands::{Address, Letter};
pub(super) use revision::off_thread;
use services::Services;
pub(super) use solved::Solved;
use workspace::Workspace;

/// A clone is the same session.
#[derive(Clone)]
pub(super) struct Session {
    pub(super) services: Arc<Services>,
    pub(super) workspace: Arc<Workspace>,
    documents: Arc<DashMap<Url, OpenDocument>>,
    post: UnboundedSender<(Address, Letter)>,
}

impl Session {
    pub(super) fn new(client: Client) -> Session {
        let (post, letters) = mpsc::unbounded_channel();
        let session = Session {
            services: Arc::new(Services::new(client)),
            workspace: Arc::default(),
            documents: Arc::default(),
            post,
        };
        tokio::spawn(session.clone().deliver(letters));
        tokio::spawn(session.clone().poll_parts());
        session
    }

    async fn deliver(self, mut letters: UnboundedReceiver<(Address, Letter)>) {
        while let Some((address, letter)) = letters.recv().await {
            let receive = |document: &mut OpenDocument| {
                if document.errands.address == address {
                    document.receive(letter);
                }
            };
            // A bug in one document must not stop the post for all.
            let _ = panic::catch_unwind(AssertUnwindSafe(|| self.with(&address.uri, receive)));
        }
    }

    /// Runs `action` on the open specification at `uri`, which is locked meanwhile.
    fn with<T>(&self, uri: &Url, action: impl FnOnce(&mut OpenDocument) -> T) -> Option<T> {
        Some(action(&mut *self.documents.get_mut(uri)?))
    }

    fn with_each(&self, mut action: impl FnMut(&mut OpenDocument)) {
        for mut document in self.documents.iter_mut() {
            action(&mut document);
        }
    }

    /// The open specifications, in order.
    fn uris(&self) -> Vec<Url> {
        let mut uris: Vec<Url> = self.documents.iter().map(|d| d.key().clone()).collect();
        uris.sort();
        uris
    }
}
