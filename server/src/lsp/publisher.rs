//! Tells the client about a document: whatever has changed, and only that.

use std::ops::Range;

use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams};

use super::findings::{self, Finding};
use super::progress::Indicator;
use super::session::Session;
use super::snapshot::{File, Snapshot};
use super::solving::{Activity, Solving};
use super::status::{Cause, State, Status};

/// What the client was last told about one document.
#[derive(Default)]
pub(super) struct Publisher {
    pub(super) status: Option<Status>,
    /// The place of the lens. It is kept while there are errors, or the text would jump about.
    pub(super) head: Range<usize>,
    diagnostics: Option<(Option<i32>, Vec<Diagnostic>)>,
    /// The findings of the last verdict, which stay in view until there is a new one.
    of_last_verdict: Vec<Finding>,
}

impl Publisher {
    /// Moves what is in view along with an edit that put `length` bytes in place of `edit`.
    pub(super) fn follow_edit(&mut self, edit: Range<usize>, length: usize) {
        let follow = |span: &mut Range<usize>| {
            let shifted = |offset: usize| offset.max(edit.end) - edit.len() + length;
            if span.start >= edit.start {
                span.start = shifted(span.start);
            }
            span.end = match span.end > edit.end {
                true => shifted(span.end),
                false => span.end.min(edit.start).max(span.start),
            };
        };
        follow(&mut self.head);
        self.of_last_verdict.retain_mut(|finding| {
            follow(&mut finding.span);
            !finding.span.is_empty()
        });
    }

    /// Sends the diagnostics and then the status, so that a client that waits for a verdict has
    /// both.
    pub(super) fn all(&mut self, session: &Session, snapshot: &Snapshot, solving: &Solving) {
        let status = Status::of(snapshot, solving, session.settings().trigger);
        if status.state != State::Invalid {
            self.head = snapshot.head();
        }
        let solved = findings::of_solving(snapshot, solving, &status);
        if status.has_verdict() {
            self.of_last_verdict.clone_from(&solved);
        }
        let is_pending = status.state == State::Solving || status.cause == Some(Cause::Waiting);
        self.diagnostics(session, snapshot, (!is_pending).then_some(solved));
        if status.has_verdict() || self.status.as_ref().is_some_and(Status::has_verdict) {
            session.refresh_inlay_hints();
        }
        self.send_status(session, status);
    }

    /// Sends the findings about the text with those that were `solved`, or else with the old ones.
    pub(super) fn diagnostics(
        &mut self,
        session: &Session,
        snapshot: &Snapshot,
        solved: Option<Vec<Finding>>,
    ) {
        let old = || {
            self.of_last_verdict
                .iter()
                .map(Finding::out_of_date)
                .collect()
        };
        let mut shown = findings::of_text(snapshot);
        shown.extend(solved.unwrap_or_else(old));
        let support = session.support();
        let converted = shown.iter().map(|f| f.to_diagnostic(snapshot, support));
        self.send_diagnostics(session, &snapshot.file, converted.collect());
    }

    /// Whether the client has been told how the solving of `version` has ended.
    pub(super) fn has_settled(&self, version: Option<i32>) -> bool {
        let status = self.status.as_ref();
        status.is_some_and(|status| status.version == version && status.state != State::Solving)
    }

    /// Says that a bug keeps `file` from getting a verdict. It uses nothing that may have the bug.
    pub(super) fn breakdown(&mut self, session: &Session, file: &File) {
        self.of_last_verdict.clear();
        self.send_diagnostics(session, file, vec![findings::of_breakdown()]);
        self.send_status(session, Status::of_breakdown(file));
    }

    /// Reports how far the worker has come.
    pub(super) fn progress(
        &mut self,
        session: &Session,
        snapshot: &Snapshot,
        solving: &mut Solving,
    ) {
        let Some(attempt) = &mut solving.main else {
            return;
        };
        let Activity::Working(work) = &mut attempt.activity else {
            return;
        };
        let Some(states) = work.states else {
            return;
        };
        if session.support().progress {
            let begin =
                || Indicator::begin(&session.peer, format!("Solving {}", snapshot.file.name()));
            work.indicator
                .get_or_insert_with(begin)
                .report(match attempt.solution.answer {
                    Some(_) => "explaining the verdict".to_owned(),
                    None => format!("{states} states"),
                });
        }
        if attempt.solution.answer.is_none() {
            self.send_status(
                session,
                Status::of(snapshot, solving, session.settings().trigger),
            );
        }
    }

    fn send_diagnostics(&mut self, session: &Session, file: &File, list: Vec<Diagnostic>) {
        let diagnostics = (file.version, list);
        if self.diagnostics.as_ref() != Some(&diagnostics) {
            let (version, list) = self.diagnostics.insert(diagnostics).clone();
            let params = PublishDiagnosticsParams::new(file.uri.clone(), list, version);
            session.peer.notify::<PublishDiagnostics>(params);
        }
    }

    fn send_status(&mut self, session: &Session, status: Status) {
        // Until the settings are in, it is not known whether the document will wait.
        let premature = status.cause == Some(Cause::Waiting) && !session.is_configured();
        if premature || self.status.as_ref() == Some(&status) {
            return;
        }
        let look = |status: &Status| (status.title.clone(), status.seconds.is_some());
        if self.status.as_ref().map(look) != Some(look(&status)) {
            session.refresh_code_lenses();
        }
        session.peer.notify::<Status>(status.clone());
        self.status = Some(status);
    }
}
