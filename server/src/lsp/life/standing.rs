//! All that a document's life shows to the layers above it.

use ltlf_synthesis::Verdict;

use super::attempt::Attempt;
use super::chores::Chores;
use super::solution::Answer;
use super::work::Work;

/// What is known of a document. A clone is cheap.
#[derive(Clone, Default)]
pub(in crate::lsp) struct Standing {
    /// `None` while the document has errors.
    pub(in crate::lsp) attempt: Option<Attempt>,
    pub(in crate::lsp) chores: Chores,
    /// The verdict on the last problem that got one before the present problem.
    pub(in crate::lsp) previous: Option<Verdict>,
}

impl Standing {
    pub(super) fn answer(&self) -> Option<Answer> {
        self.attempt.as_ref()?.solution.answer
    }

    pub(in crate::lsp) fn verdict(&self) -> Option<Verdict> {
        self.answer().map(|answer| answer.verdict)
    }

    /// Whether more is going to be known.
    pub(in crate::lsp) fn is_working(&self) -> bool {
        self.works().next().is_some()
    }

    pub(super) fn works(&self) -> impl Iterator<Item = &Work> {
        let solving = self.attempt.iter().filter_map(Attempt::work);
        solving.chain(self.chores.works())
    }
}
