//! Keeps the server's documents in step with the editor's buffers and with the disk.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use dashmap::mapref::one::RefMut;
use ltlf_grammar::Language;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, PublishDiagnosticsParams, TextDocumentItem, Url,
};

use super::document::OpenDocument;
use super::part_files::{belongs_to, is_part};
use super::session::Session;
use super::settings::Trigger;
use super::snapshot::File;
use super::text::Text;

/// Many clients watch no files, and none watches outside its workspace.
const PART_POLL: Duration = Duration::from_secs(1);
/// Time for early diagnostics to leave, before the thread is busy again.
const DEPARTURE: Duration = Duration::from_millis(20);

pub(super) fn open(session: &Arc<Session>, item: TextDocumentItem) {
    let uri = item.uri;
    let file = File {
        uri: uri.clone(),
        version: Some(item.version),
        text: Text::new(&item.text, session.support().encoding),
    };
    if is_part(&uri) {
        session.parts.open(file);
        return part_changed(session, &uri, Trigger::Change);
    }
    let language = Language::from_extension(&item.language_id);
    let language = language.unwrap_or_else(|| language_of(&uri, &item.text));
    let document = OpenDocument::new(file, language);
    session.documents.insert(uri.clone(), document);
    session.with_document(&uri, |_| ());
}

/// The language by the extension, or else by the text.
pub(super) fn language_of(uri: &Url, text: &str) -> Language {
    let language = crate::files::language_of(Path::new(uri.path()));
    language.unwrap_or_else(|| Language::detect(text))
}

pub(super) fn change(session: &Arc<Session>, params: DidChangeTextDocumentParams) {
    let (uri, version) = (params.text_document.uri, params.text_document.version);
    if is_part(&uri) {
        session.parts.change(&uri, |file| {
            file.version = Some(version);
            for change in &params.content_changes {
                file.text.apply(change);
            }
        });
        return part_changed(session, &uri, Trigger::Change);
    }
    // A task runs after the messages that have already arrived, so a backlog of edits is analysed
    // once, not once each.
    tokio::spawn(after_edit(Arc::clone(session), uri.clone()));
    if let Some(mut document) = session.documents.get_mut(&uri) {
        document.edit(version, params.content_changes);
    }
}

async fn after_edit(session: Arc<Session>, uri: Url) {
    let diagnose = |mut document: RefMut<_, OpenDocument>| {
        document.guarded(&session, |document| document.diagnose_early(&session))
    };
    if session.documents.get_mut(&uri).is_some_and(diagnose) {
        tokio::time::sleep(DEPARTURE).await;
    }
    session.with_document(&uri, |_| ());
}

pub(super) fn save(session: &Arc<Session>, uri: &Url) {
    if is_part(uri) {
        return part_changed(session, uri, Trigger::Save);
    }
    session.with_document(uri, |document| document.solve_on(session, Trigger::Save));
}

pub(super) fn close(session: &Arc<Session>, uri: Url) {
    if is_part(&uri) {
        session.parts.close(&uri);
        return part_changed(session, &uri, Trigger::Change);
    }
    if session.documents.remove(&uri).is_some() {
        let none = PublishDiagnosticsParams::new(uri, Vec::new(), None);
        session.peer.notify::<PublishDiagnostics>(none);
        session.news.notify_waiters();
    }
}

/// Reads again the specifications that take their roles from `part`.
pub(super) fn part_changed(session: &Arc<Session>, part: &Url, occasion: Trigger) {
    for uri in session.uris().iter().filter(|uri| belongs_to(part, uri)) {
        reread(session, uri, occasion);
    }
}

/// Notices `.part` files that change on disk with no word from the client.
pub(super) async fn poll_parts(session: Arc<Session>) {
    loop {
        tokio::time::sleep(PART_POLL).await;
        for uri in session.uris() {
            let stamp = session.parts.stamp(&uri);
            let changed = |d: &OpenDocument| d.part_stamp != stamp;
            if session.documents.view(&uri, |_, d| changed(d)) == Some(true) {
                // In a task of its own, a panic cannot end the polling.
                let session = Arc::clone(&session);
                tokio::spawn(async move { reread(&session, &uri, Trigger::Save) });
            }
        }
    }
}

/// Analyses a document again, although its own text is the same.
pub(super) fn reread(session: &Arc<Session>, uri: &Url, occasion: Trigger) {
    if let Some(mut document) = session.documents.get_mut(uri) {
        document.invalidate();
    }
    session.with_document(uri, |document| document.solve_on(session, occasion));
    session.refresh_semantic_tokens();
}
