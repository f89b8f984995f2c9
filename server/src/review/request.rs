//! What a review is asked.

use ltlf_grammar::{Analysis, Document, Language, Overrides};
use serde::{Deserialize, Serialize};

/// What the doubts may spend even if the verdict took nothing.
const BRIEF_WORK: u64 = 2 << 20;
const THOROUGH_WORK: u64 = 24 << 20;

/// A specification as it was read, and what is to be found out about it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(super) text: String,
    pub(super) language: Language,
    /// With the text of the `.part` file.
    pub(super) overrides: Overrides,
    /// Whether the file's name ends in `.ltl`, which other tools take for infinite traces.
    pub(super) is_ltl_file: bool,
    pub(crate) topics: Topics,
    pub(crate) effort: Effort,
}

/// The parts of a review.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Topics {
    /// Whether a win is suspect, and whether another reading changes the verdict.
    pub(crate) doubts: bool,
    /// `@possible` and `@ensures`.
    pub(crate) claims: bool,
}

/// How much work the doubts get. Claims are tests, and get the whole budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Effort {
    /// About as much as the verdict took, and a little more.
    Brief,
    /// Several times that.
    Thorough,
}

impl Effort {
    /// The work for a problem whose verdict took `verdict_work`.
    pub(super) fn work(self, verdict_work: u64) -> u64 {
        match self {
            Effort::Brief => BRIEF_WORK.saturating_add(verdict_work / 2),
            Effort::Thorough => THOROUGH_WORK.saturating_add(verdict_work.saturating_mul(4)),
        }
    }
}

impl Request {
    /// A brief review of all topics. `name` is the path or URI of the file.
    pub(crate) fn new(document: &Document, overrides: &Overrides, name: &str) -> Request {
        let extension = name.rsplit_once('.').map(|(_, extension)| extension);
        Request {
            text: document.text().to_owned(),
            language: document.language(),
            overrides: overrides.clone(),
            is_ltl_file: extension.is_some_and(|e| e.eq_ignore_ascii_case("ltl")),
            topics: Topics {
                doubts: true,
                claims: true,
            },
            effort: Effort::Brief,
        }
    }

    pub(super) fn analyze(&self) -> Analysis {
        Document::new(self.text.as_str(), self.language).analyze(&self.overrides)
    }
}
