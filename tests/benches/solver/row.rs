//! One case, as it went.

use crate::cases::Case;
use crate::measure::Usage;

pub(crate) struct Row {
    pub(crate) case: Case,
    pub(crate) verdict: String,
    /// What `--verify` said, if it was asked for.
    pub(crate) verified: Option<bool>,
    pub(crate) has_hidden_inputs: bool,
    pub(crate) ours: Usage,
    pub(crate) baseline_verdict: Option<String>,
    /// `None` if the baseline gave no answer.
    pub(crate) baseline: Option<Usage>,
}

impl Row {
    pub(crate) fn solved(&self) -> bool {
        self.verdict.ends_with("realizable")
    }

    /// Whether the verdict is not the known one.
    pub(crate) fn wrong(&self) -> bool {
        self.differs_from(&self.case.expected)
    }

    /// Whether the baseline says otherwise. Either may be wrong.
    pub(crate) fn disputed(&self) -> bool {
        self.differs_from(&self.baseline_verdict)
    }

    fn differs_from(&self, other: &Option<String>) -> bool {
        self.solved() && other.as_ref().is_some_and(|other| *other != self.verdict)
    }
}
