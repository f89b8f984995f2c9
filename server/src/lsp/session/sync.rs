//! Keeps the server's documents in step with the editor's buffers and with the disk.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use ltlf_grammar::Language;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    ProgressToken, PublishDiagnosticsParams, TextDocumentContentChangeEvent, TextDocumentItem, Url,
};

use super::Session;
use super::document::OpenDocument;
use super::errands::{Address, Errands};
use crate::lsp::life::Event;
use crate::lsp::protocol::text::Text;
use crate::lsp::settings::Trigger;
use crate::lsp::snapshot::{File, Stamp, belongs_to, is_part};

/// Many clients watch no files, and none watches outside its workspace.
const PART_POLL: Duration = Duration::from_secs(1);

impl Session {
    pub(in crate::lsp) fn open(&self, item: TextDocumentItem) {
        static OPENED: AtomicU64 = AtomicU64::new(0);
        let (uri, services) = (item.uri, &self.services);
        let file = File {
            uri: uri.clone(),
            version: Some(item.version),
            text: Text::new(&item.text, services.support().encoding),
        };
        if is_part(&uri) {
            services.parts.open(file);
            return self.part_changed(&uri, Trigger::Change);
        }
        let language = Language::from_extension(&item.language_id);
        let language = language.unwrap_or_else(|| file.language());
        let errands = Errands {
            services: Arc::clone(services),
            address: Address {
                uri: uri.clone(),
                opening: OPENED.fetch_add(1, Relaxed),
            },
            post: self.post.clone(),
        };
        let document = OpenDocument::open(services.sources(file, language), errands);
        self.documents.insert(uri, document);
    }

    pub(in crate::lsp) fn edit(
        &self,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        if !is_part(uri) {
            self.with(uri, |document| document.edit(version, changes));
        } else if let Some(mut file) = self.services.parts.buffer(uri) {
            file.edit(version, changes);
            self.services.parts.open(file);
            self.part_changed(uri, Trigger::Change);
        }
    }

    pub(in crate::lsp) fn save(&self, uri: &Url) {
        self.changed_on_disk(uri);
        self.with(uri, |document| document.tell(Event::Saved));
    }

    pub(in crate::lsp) fn changed_on_disk(&self, uri: &Url) {
        if is_part(uri) {
            self.part_changed(uri, Trigger::Save);
        }
    }

    pub(in crate::lsp) fn close(&self, uri: Url) {
        if is_part(&uri) {
            self.services.parts.close(&uri);
            self.part_changed(&uri, Trigger::Change);
        } else if self.documents.remove(&uri).is_some() {
            let none = PublishDiagnosticsParams::new(uri, Vec::new(), None);
            self.services.peer.notify::<PublishDiagnostics>(none);
        }
    }

    /// Drops all documents, and with them their workers.
    pub(in crate::lsp) fn close_all(&self) {
        self.documents.clear();
    }

    /// Passes on the user's wish. Returns `None` if the document is not open.
    pub(in crate::lsp) fn command(&self, uri: &Url, wish: Event) -> Option<()> {
        self.with(uri, |document| {
            // A status follows even if nothing changes, since the client may be waiting for one.
            document.publisher.status = None;
            document.tell(wish);
        })
    }

    /// Stops the work that the progress indicator with `token` stands for.
    pub(in crate::lsp) fn cancel_progress(&self, token: &ProgressToken) {
        self.with_each(|document| {
            if document.publisher.shows_progress(token) {
                document.tell(Event::Cancel);
            }
        });
    }

    /// Reads again the specifications that take their roles from `part`.
    fn part_changed(&self, part: &Url, occasion: Trigger) {
        for uri in self.uris().iter().filter(|uri| belongs_to(part, uri)) {
            self.with(uri, |document| document.reread(occasion));
            self.services.refresh_semantic_tokens();
        }
    }

    /// Notices `.part` files that change on disk with no word from the client.
    pub(super) async fn poll_parts(self) {
        loop {
            tokio::time::sleep(PART_POLL).await;
            for uri in self.uris() {
                let stamp = Stamp::of(&uri, self.services.parts.buffer(&uri).as_ref());
                self.with(&uri, |document| {
                    if document.draft.analyzed().is_some_and(|s| s.stamp != stamp) {
                        document.reread(Trigger::Save);
                        self.services.refresh_semantic_tokens();
                    }
                });
            }
        }
    }
}
