//! Tells the client about a document: whatever has changed, and only that.

use std::sync::Arc;

use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{Diagnostic, ProgressToken, PublishDiagnosticsParams};

use super::progress::Indicator;
use super::services::Services;
use crate::lsp::life::{Attempt, Id, Standing};
use crate::lsp::report::findings::{self, Finding};
use crate::lsp::report::known::Known;
use crate::lsp::report::memory::Memory;
use crate::lsp::report::status::{Cause, Status};
use crate::lsp::snapshot::{File, Snapshot};

/// What the client was last told about one document.
#[derive(Default)]
pub(super) struct Publisher {
    pub(super) memory: Memory,
    pub(super) status: Option<Arc<Status>>,
    diagnostics: Option<(Option<i32>, Vec<Diagnostic>)>,
    /// With the job that it stands for.
    indicator: Option<(Id, Indicator)>,
}

impl Publisher {
    /// Sends the diagnostics and then the status, so that a client that waits for a verdict has
    /// both. Returns the findings that come from solving.
    pub(super) fn all(&mut self, services: &Services, known: Known) -> Vec<Finding> {
        let status = Status::of(known, services.settings().trigger);
        let solved = self.memory.update(known, &status);
        let status = status.suspecting(findings::suspicions(&solved));
        self.diagnostics(services, known, &solved);
        if status.has_verdict() || self.status.as_deref().is_some_and(Status::has_verdict) {
            services.refresh_inlay_hints();
        }
        self.send_status(services, status);
        solved
    }

    /// Sends the diagnostics of a text whose problem is not known yet.
    pub(super) fn early(&mut self, services: &Services, snapshot: &Snapshot) {
        let (standing, old) = (&Standing::default(), self.memory.out_of_date());
        self.diagnostics(services, Known { snapshot, standing }, &old);
    }

    /// Says that a bug keeps `file` from getting a verdict. It uses nothing that may have the bug.
    pub(super) fn breakdown(&mut self, services: &Services, file: &File) {
        self.memory = Memory::default();
        self.send_diagnostics(services, file, vec![findings::of_breakdown()]);
        self.send_status(services, Status::of_breakdown(file));
    }

    /// Reports how far the solver has come.
    pub(super) fn progress(&mut self, services: &Services, known: Known, attempt: &Attempt) {
        if let Some(work) = attempt.work()
            && let Some(states) = work.states
            && services.support().progress
        {
            let title = || format!("Solving {}", known.snapshot.file.name());
            let begin = || (work.id, Indicator::begin(&services.peer, title()));
            let (_, indicator) = self.indicator.get_or_insert_with(begin);
            indicator.report(match attempt.solution.answer {
                Some(_) => "explaining the verdict".to_owned(),
                None => format!("{states} states"),
            });
        }
        if attempt.solution.answer.is_none() {
            self.send_status(services, Status::of(known, services.settings().trigger));
        }
    }

    pub(super) fn end_progress(&mut self, job: Id) {
        self.indicator.take_if(|(own, _)| *own == job);
    }

    pub(super) fn shows_progress(&self, token: &ProgressToken) -> bool {
        matches!(&self.indicator, Some((_, indicator)) if indicator.token == *token)
    }

    fn diagnostics(&mut self, services: &Services, known: Known, solved: &[Finding]) {
        let Known { snapshot, standing } = known;
        let of_text = findings::of_text(snapshot, standing);
        let shown = of_text.iter().chain(solved);
        let converted = shown.map(|finding| finding.to_diagnostic(snapshot));
        self.send_diagnostics(services, &snapshot.file, converted.collect());
    }

    fn send_diagnostics(&mut self, services: &Services, file: &File, list: Vec<Diagnostic>) {
        let diagnostics = (file.version, list);
        if self.diagnostics.as_ref() != Some(&diagnostics) {
            let (version, list) = self.diagnostics.insert(diagnostics).clone();
            let params = PublishDiagnosticsParams::new(file.uri.clone(), list, version);
            services.peer.notify::<PublishDiagnostics>(params);
        }
    }

    fn send_status(&mut self, services: &Services, status: Status) {
        // Until the settings are in, it is not known whether the document will wait.
        let premature = status.cause == Some(Cause::Waiting) && !services.is_configured();
        if premature || self.status.as_deref() == Some(&status) {
            return;
        }
        let look = |s: &Status| (s.title.clone(), s.seconds.is_some(), s.claims.clone());
        if self.status.as_deref().map(look) != Some(look(&status)) {
            services.refresh_code_lenses();
        }
        services.peer.notify::<Status>(status.clone());
        self.status = Some(Arc::new(status));
    }
}
