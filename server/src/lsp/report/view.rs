//! A document at one moment: its text, and all that has been published about it.

use std::ops::Range;
use std::sync::Arc;

use ltlf_synthesis::Play;

use super::findings::Finding;
use super::known::Known;
use super::play::CurrentPlay;
use super::status::Status;
use crate::explanation::Explainer;
use crate::lsp::life::Standing;
use crate::lsp::snapshot::Snapshot;

/// Nothing in it ever changes, so a request can compute on it in any thread. A clone is cheap.
#[derive(Clone)]
pub(in crate::lsp) struct View {
    pub(in crate::lsp) snapshot: Arc<Snapshot>,
    pub(in crate::lsp) standing: Standing,
    /// `None` if it is too early to tell.
    pub(in crate::lsp) status: Option<Arc<Status>>,
    /// The findings that come from solving.
    pub(in crate::lsp) findings: Arc<[Finding]>,
    /// The place of the verdict.
    pub(in crate::lsp) head: Range<usize>,
    pub(in crate::lsp) play: CurrentPlay,
}

impl View {
    /// A text of which nothing more is known.
    pub(in crate::lsp) fn bare(snapshot: Arc<Snapshot>) -> View {
        View {
            snapshot,
            standing: Standing::default(),
            status: None,
            findings: Arc::default(),
            head: 0..0,
            play: CurrentPlay::default(),
        }
    }

    pub(in crate::lsp) fn explainer(&self) -> Option<Explainer<'_>> {
        let (snapshot, standing) = (&*self.snapshot, &self.standing);
        Known { snapshot, standing }.explainer()
    }

    /// The current play and its selected step, if it has been computed.
    pub(in crate::lsp) fn current_play(&self) -> Option<(&Play, usize)> {
        self.play.in_attempt(self.standing.attempt.as_ref()?)
    }
}
