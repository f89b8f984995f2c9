//! A version of a specification that is analysed when it is first needed, and only once.

use std::sync::{Arc, OnceLock};

use ltlf_grammar::{Document, Language};
use tokio::sync::Mutex;

use super::Snapshot;
use super::file::File;
use super::parts::{self, Stamp};
use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::text::difference;

/// From this size on, a pass over the whole text takes long enough to be noticed.
const LARGE_BYTES: usize = 128 << 10;

/// All that an analysis depends on, but for the disk.
pub(in crate::lsp) struct Sources {
    pub(in crate::lsp) file: File,
    pub(in crate::lsp) language: Language,
    /// The `.part` file, if it is open.
    pub(in crate::lsp) buffer: Option<File>,
    pub(in crate::lsp) allow: Vec<String>,
    pub(in crate::lsp) client: Support,
}

impl Sources {
    /// Analyses them from scratch.
    pub(in crate::lsp) fn analyze(&self) -> Snapshot {
        self.analyze_after(&mut None)
    }

    /// Parses only what differs from the text that `syntax` holds. It is taken out meanwhile, so
    /// that a panic leaves none behind rather than a damaged one.
    fn analyze_after(&self, syntax: &mut Option<Document>) -> Snapshot {
        crate::fault::panic_if_asked("analysis");
        let (uri, text) = (&self.file.uri, self.file.text.to_string());
        let document = match syntax.take() {
            Some(mut document) => {
                let (span, new) = difference(document.text(), &text);
                document.edit(span, new);
                document
            }
            None => Document::new(text, self.language),
        };
        let stamp = Stamp::of(uri, self.buffer.as_ref());
        let part = match &self.buffer {
            Some(buffer) => Ok(Some(buffer.clone())),
            None => parts::from_disk(uri, self.client.encoding),
        };
        let snapshot = Snapshot::new(self, &document, part, stamp);
        *syntax = Some(document);
        snapshot
    }
}

pub(in crate::lsp) struct Draft {
    pub(in crate::lsp) sources: Sources,
    /// Shared by all the drafts of a document, which are analysed one at a time.
    syntax: Arc<Mutex<Option<Document>>>,
    snapshot: OnceLock<Arc<Snapshot>>,
}

impl Draft {
    pub(in crate::lsp) fn new(sources: Sources, previous: Option<&Draft>) -> Arc<Draft> {
        Arc::new(Draft {
            sources,
            syntax: previous.map_or_else(Arc::default, |draft| Arc::clone(&draft.syntax)),
            snapshot: OnceLock::new(),
        })
    }

    pub(in crate::lsp) fn is_large(&self) -> bool {
        self.sources.file.text.bytes() >= LARGE_BYTES
    }

    /// The analysis, if it has been made.
    pub(in crate::lsp) fn analyzed(&self) -> Option<&Arc<Snapshot>> {
        self.snapshot.get()
    }

    /// The analysis, made on another thread; `None` if that meets a bug. If this is dropped before
    /// its turn comes, nothing is analysed, so a backlog of edits costs one analysis.
    pub(in crate::lsp) async fn snapshot(self: &Arc<Self>) -> Option<Arc<Snapshot>> {
        if let Some(snapshot) = self.analyzed() {
            return Some(Arc::clone(snapshot));
        }
        let (draft, mut syntax) = (Arc::clone(self), self.syntax.clone().lock_owned().await);
        let analyze = move || {
            let analyze = || Arc::new(draft.sources.analyze_after(&mut syntax));
            Arc::clone(draft.snapshot.get_or_init(analyze))
        };
        tokio::task::spawn_blocking(analyze).await.ok()
    }
}
