//! Collects the diagnostics of one analysis.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Code, Diagnostic, Location, Severity};
use crate::limits::DIAGNOSTICS_PER_CODE;

/// Keeps one diagnostic for each place and code, and a bounded number for each code.
#[derive(Default)]
pub(crate) struct Report {
    diagnostics: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Location, Option<String>)>,
    counts: FxHashMap<Code, usize>,
}

impl Report {
    pub(crate) fn push(&mut self, mut diagnostic: Diagnostic) {
        if !self.has_room_for(diagnostic.code) {
            return;
        }
        // Only the message tells apart two diagnostics that have no place.
        let placeless = diagnostic.location.span.is_empty();
        let message = placeless.then(|| diagnostic.message.clone());
        let key = (diagnostic.code, diagnostic.location.clone(), message);
        if self.seen.insert(key) {
            *self.counts.entry(diagnostic.code).or_default() += 1;
            if !self.has_room_for(diagnostic.code) {
                diagnostic.message += " (any more of this kind are not shown)";
            }
            self.diagnostics.push(diagnostic);
        }
    }

    /// Lets a caller skip the work of wording a diagnostic that would be dropped.
    pub(crate) fn has_room_for(&self, code: Code) -> bool {
        self.counts
            .get(&code)
            .is_none_or(|&n| n < DIAGNOSTICS_PER_CODE)
    }

    pub(crate) fn has_errors(&self) -> bool {
        let mut codes = self.counts.keys();
        codes.any(|code| code.is_error())
    }

    /// The diagnostics in the order of the texts, without the warnings that are `allowed`.
    pub(crate) fn finish(mut self, allowed: impl Fn(Code) -> bool) -> Vec<Diagnostic> {
        self.diagnostics
            .retain(|d| d.severity == Severity::Error || !allowed(d.code));
        self.diagnostics
            .sort_by_key(|d| (d.location.source, d.location.span.start, d.code));
        self.diagnostics
    }
}

impl Extend<Diagnostic> for Report {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|d| self.push(d));
    }
}
