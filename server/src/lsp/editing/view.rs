//! The file that a request is about: a specification, or the `.part` file of one.

use std::path::Path;
use std::sync::Arc;

use ltlf_grammar::editing::Cursor;
use ltlf_grammar::{Analysis, Document, Source};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

use crate::files;
use crate::lsp::part_files::{belongs_to, is_part, path_of};
use crate::lsp::session::Session;
use crate::lsp::snapshot::{File, Snapshot};
use crate::lsp::text::Text;

pub(in crate::lsp) struct View {
    pub(in crate::lsp) snapshot: Arc<Snapshot>,
    pub(in crate::lsp) source: Source,
    pub(in crate::lsp) text: Text,
}

impl View {
    /// `None` for a specification that is not open, and for a `.part` file that has none.
    pub(in crate::lsp) fn of(session: &Arc<Session>, uri: &Url) -> Option<View> {
        let (snapshot, source) = match is_part(uri) {
            true => (owner_of_part(session, uri)?, Source::Part),
            false => (session.snapshot(uri)?, Source::Specification),
        };
        let text = snapshot.source(source)?.text.clone();
        Some(View {
            snapshot,
            source,
            text,
        })
    }

    pub(in crate::lsp) fn at(
        session: &Arc<Session>,
        place: &TextDocumentPositionParams,
    ) -> Option<(View, Cursor)> {
        let view = View::of(session, &place.text_document.uri)?;
        let (source, offset) = (view.source, view.text.offset(place.position));
        Some((view, Cursor { source, offset }))
    }

    pub(in crate::lsp) fn analysis(&self) -> &Analysis {
        &self.snapshot.analysis
    }
}

fn owner_of_part(session: &Arc<Session>, part: &Url) -> Option<Arc<Snapshot>> {
    if let Some(open) = session
        .uris()
        .into_iter()
        .filter(|uri| belongs_to(part, uri))
        .min()
    {
        return session.snapshot(&open);
    }
    let path = path_of(part)?;
    let mut candidates = ["ltlf", "tlsf"].into_iter();
    candidates
        .find_map(|extension| from_disk(session, &path.with_extension(extension)).map(Arc::new))
}

/// Reads a specification that is not open.
pub(super) fn from_disk(session: &Session, path: &Path) -> Option<Snapshot> {
    let text = files::read(path).ok()?.text;
    let file = File {
        uri: Url::from_file_path(path).ok()?,
        version: None,
        text: Text::new(&text, session.support().encoding),
    };
    Some(session.analyze(file, &Document::new(text, files::language_of(path)?)))
}
