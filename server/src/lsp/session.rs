//! The state that all handlers share.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use ltlf_grammar::Document;
use parking_lot::Mutex;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::lsp_types::Url;

use super::capabilities::Support;
use super::document::OpenDocument;
use super::part_files::PartFiles;
use super::peer::Peer;
use super::settings::Settings;
use super::snapshot::{File, Snapshot};
use super::solving::{Cache, Pool};

pub(super) struct Session {
    pub(super) peer: Peer,
    /// Set by `initialize`, before any other handler runs.
    pub(super) support: OnceLock<Support>,
    pub(super) settings: Mutex<Settings>,
    /// The client has had its chance to send settings. Nothing is solved unasked before that.
    pub(super) configured: AtomicBool,
    pub(super) documents: DashMap<Url, OpenDocument>,
    pub(super) parts: PartFiles,
    pub(super) pool: Pool,
    pub(super) cache: Mutex<Cache>,
    /// Signalled whenever something new is known of a document, or it is closed.
    pub(super) news: Notify,
}

impl Session {
    pub(super) fn new(client: Client) -> Session {
        Session {
            peer: Peer::new(client),
            support: OnceLock::new(),
            settings: Mutex::default(),
            configured: AtomicBool::new(false),
            documents: DashMap::new(),
            parts: PartFiles::default(),
            pool: Pool::default(),
            cache: Mutex::default(),
            news: Notify::new(),
        }
    }

    pub(super) fn support(&self) -> &Support {
        self.support.get_or_init(Support::default)
    }

    pub(super) fn settings(&self) -> Settings {
        self.settings.lock().clone()
    }

    pub(super) fn is_configured(&self) -> bool {
        self.configured.load(Relaxed)
    }

    pub(super) fn refresh_code_lenses(&self) {
        if self.support().code_lens_refresh {
            self.peer.code_lenses.ask();
        }
    }

    pub(super) fn refresh_inlay_hints(&self) {
        if self.support().inlay_hint_refresh {
            self.peer.inlay_hints.ask();
        }
    }

    pub(super) fn refresh_semantic_tokens(&self) {
        if self.support().editing.semantic_tokens_refresh {
            self.peer.semantic_tokens.ask();
        }
    }

    /// Runs `action` on the open specification at `uri`, brought up to date with all its edits.
    ///
    /// The map is locked meanwhile, so `action` must not reach for a document itself.
    pub(super) fn with_document<T>(
        self: &Arc<Self>,
        uri: &Url,
        action: impl FnOnce(&mut OpenDocument) -> T,
    ) -> Option<T> {
        Some(self.documents.get_mut(uri)?.guarded(self, |document| {
            document.refresh(self);
            action(document)
        }))
    }

    /// The present state of the open specification at `uri`.
    pub(super) fn snapshot(self: &Arc<Self>, uri: &Url) -> Option<Arc<Snapshot>> {
        self.with_document(uri, |document| Arc::clone(&document.snapshot))
    }

    /// The open specifications.
    pub(super) fn uris(&self) -> Vec<Url> {
        self.documents.iter().map(|d| d.key().clone()).collect()
    }

    /// Reads `file` with its `.part` file and the settings. `syntax` must hold its text.
    pub(super) fn analyze(&self, file: File, syntax: &Document) -> Snapshot {
        let part = self.parts.read(&file.uri, self.support().encoding);
        Snapshot::new(file, syntax, part, &self.settings().allow)
    }
}
