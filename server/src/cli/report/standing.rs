//! Whether a report is as it should be, and the exit status that follows.

use ltlf_grammar::{Code, Expectation, Severity};
use ltlf_synthesis::Verdict;

use super::note::Note;
use super::{Outcome, Report};
use crate::cli::status::Status;
use crate::review::Review;

impl Report {
    pub(in crate::cli) fn status(&self) -> Status {
        let has_open_claim = self.count_claims(None) > 0;
        let fails = |note: &Note| note.severity == Severity::Error || self.denies(note);
        match &self.outcome {
            Outcome::Invalid => Status::Invalid,
            Outcome::Unknown(_) if !self.is_only_read => Status::Unknown,
            _ if self.shortfall.is_some() || has_open_claim => Status::Unknown,
            _ if self.is_surprise() || self.notes.iter().any(fails) => Status::Unexpected,
            _ => Status::Success,
        }
    }

    pub(super) fn denies(&self, note: &Note) -> bool {
        let mut denied = self.denied.iter();
        denied.any(|denial| denial.covers(note.code, note.severity))
    }

    /// Whether there is a verdict, and not the expected one.
    pub(super) fn is_surprise(&self) -> bool {
        self.solved().is_some_and(|(_, found)| !self.expects(found))
    }

    pub(in crate::cli) fn expects(&self, verdict: Verdict) -> bool {
        self.expected() == Outcome::Decided(verdict)
    }

    pub(super) fn is_suspect(&self) -> bool {
        self.answers.review.as_ref().is_some_and(Review::is_suspect)
    }

    /// The checks that were left without an answer.
    pub(super) fn unsettled(&self) -> &[Code] {
        (self.answers.review.as_ref()).map_or(&[], |review| &review.unsettled)
    }

    pub(super) fn expectation(&self) -> Option<Expectation> {
        self.specification()?.expectation()
    }

    pub(super) fn expected(&self) -> Outcome {
        Outcome::Decided(match self.expectation() {
            Some(Expectation::Unrealizable) => Verdict::Unrealizable,
            Some(Expectation::Realizable) | None => Verdict::Realizable,
        })
    }
}

#[cfg(test)]
mod tests {
    use ltlf_grammar::{Document, Language, Overrides};
    use ltlf_synthesis::Flaw;
    use serde_json::{Map, Value};

    use super::*;
    use crate::cli::answers::Answers;
    use crate::cli::input::Input;
    use crate::cli::report::Verification;

    /// The report on a realizable problem whose verification ended in this way.
    fn verified(verification: Option<Result<(), Flaw>>) -> (Status, Value) {
        let mut report = Report::of(Input {
            name: "a.ltlf".to_owned(),
            lines_before: 0,
            encoding: Default::default(),
            part: None,
            typed: None,
            overrides: Overrides::default(),
            analysis: Document::new("F o", Language::Ltlf).analyze(&Overrides::default()),
        });
        report.verification = Verification::Missing(String::new());
        let mut answers = Answers::default();
        answers.verdict = Some(Verdict::Realizable);
        answers.verification = verification;
        report.record(answers, None);
        (
            report.status(),
            report.to_json_line(Map::new()).parse().unwrap(),
        )
    }

    #[test]
    fn a_flawed_strategy_takes_the_verdict_with_it() {
        let (status, json) = verified(Some(Err(Flaw::NeverStops)));
        assert_eq!(status, Status::Unknown);
        assert_eq!(json["verdict"], "unknown");
        assert_eq!(json["verified"], false);
    }

    #[test]
    fn an_unfinished_verification_leaves_the_verdict_unverified() {
        let (status, json) = verified(None);
        assert_eq!(status, Status::Success);
        assert_eq!(json["verdict"], "realizable");
        assert_eq!(json["verified"], false);
    }
}
