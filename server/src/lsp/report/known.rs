//! A text, together with what its life knows of it.

use crate::explanation::Explainer;
use crate::lsp::life::Standing;
use crate::lsp::snapshot::Snapshot;
use crate::review::Review;

#[derive(Clone, Copy)]
pub(in crate::lsp) struct Known<'a> {
    pub(in crate::lsp) snapshot: &'a Snapshot,
    pub(in crate::lsp) standing: &'a Standing,
}

impl<'a> Known<'a> {
    /// What puts the verdict into the words and places of this text.
    pub(super) fn explainer(self) -> Option<Explainer<'a>> {
        let (attempt, chores) = (self.standing.attempt.as_ref()?, &self.standing.chores);
        let explanation = attempt.solution.explanation.as_ref()?;
        let text = self.snapshot.analysis.document().text();
        let explainer = Explainer::new(self.snapshot.specification()?, text, explanation)
            .with_nearest(chores.nearest.as_deref())
            .with_suspicion(chores.doubts.as_deref().is_some_and(Review::is_suspect));
        Some(explainer)
    }
}
