//! What is known about one problem, and its forms as text, JSON and SARIF.

mod json;
mod note;
pub(super) mod sarif;
pub(super) mod text;

use ltlf_grammar::{Code, Expectation, Severity, Specification};
use ltlf_synthesis::{Explanation, Verdict};

use super::answers::Answers;
use super::input::Input;
use super::options::Denial;
use super::status::Status;
use crate::explanation::Explainer;
use crate::export::Written;
use crate::review::{self, Review};
use note::{Locator, Note};

/// The code of the diagnostic for a file whose text could not be had.
const UNREADABLE: &str = "unreadable-file";

/// The answer to "is it realizable?".
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Decided(Verdict),
    /// With the reason.
    Unknown(String),
    Invalid,
}

impl Outcome {
    fn name(&self) -> &'static str {
        match self {
            Outcome::Decided(Verdict::Realizable) => "realizable",
            Outcome::Decided(Verdict::Unrealizable) => "unrealizable",
            Outcome::Unknown(_) => "unknown",
            Outcome::Invalid => "invalid",
        }
    }
}

/// What became of `--verify`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verification {
    NotAsked,
    Passed,
    /// With the reason.
    Missing(String),
}

pub(super) struct Report {
    pub(super) file: String,
    /// `None` if the file cannot be read.
    input: Option<Input>,
    pub(super) notes: Vec<Note>,
    pub(super) outcome: Outcome,
    pub(super) verification: Verification,
    /// What the solver found. It counts only if the outcome is a verdict.
    answers: Answers,
    /// Why the strategy that was asked for is missing, although there is a verdict.
    pub(super) shortfall: Option<String>,
    /// Whether the outcome is unknown only because no verdict was asked for.
    is_only_read: bool,
    pub(super) reading_seconds: f64,
    pub(super) denied: Vec<Denial>,
}

impl Report {
    fn new(file: String, input: Option<Input>, notes: Vec<Note>) -> Report {
        Report {
            file,
            input,
            notes,
            outcome: Outcome::Invalid,
            verification: Verification::NotAsked,
            answers: Answers::default(),
            shortfall: None,
            is_only_read: false,
            reading_seconds: 0.0,
            denied: Vec::new(),
        }
    }

    pub(super) fn unreadable(file: String, message: String) -> Report {
        let note = Note::new(Severity::Error, UNREADABLE, message);
        Report::new(file, None, vec![note])
    }

    /// What reading `input` has shown. Whoever solves it fills in the outcome.
    pub(super) fn of(input: Input) -> Report {
        let notes = notes(&input, None);
        Report::new(input.name.clone(), Some(input), notes)
    }

    /// Leaves the problem unsolved, which is no failure.
    pub(super) fn unsolved(mut self) -> Report {
        if self.specification().is_some() {
            self.outcome = Outcome::Unknown("--no-solve was given".to_owned());
            self.is_only_read = true;
        }
        self
    }

    /// Takes in the verdict. One whose strategy is flawed is no verdict.
    pub(super) fn record_verdict(&mut self, answers: &Answers) {
        (self.answers.states, self.answers.seconds) = (answers.states, answers.seconds);
        self.answers.steps = answers.steps;
        self.outcome = match (answers.verdict, &answers.verification) {
            (_, Some(Err(flaw))) => Outcome::Unknown(format!(
                "verification failed, which is a bug in the solver: {flaw}"
            )),
            (Some(verdict), _) => Outcome::Decided(verdict),
            (None, _) => Outcome::Unknown(answers.failure()),
        };
        if self.verification != Verification::NotAsked {
            self.verification = match (&self.outcome, &answers.verification) {
                (Outcome::Unknown(reason), _) => Verification::Missing(reason.clone()),
                (_, Some(Ok(()))) => Verification::Passed,
                _ => Verification::Missing(answers.failure()),
            };
        }
    }

    /// Takes in all that the solver found.
    pub(super) fn record(&mut self, mut answers: Answers) {
        self.record_verdict(&answers);
        if self.solved().is_none() {
            answers.review = None;
        }
        if let (Some(input), Some(review)) = (&self.input, &answers.review) {
            self.notes = notes(input, Some(review));
        }
        self.answers = answers;
    }

    /// What a worker needs to solve variants of the text.
    pub(super) fn review_request(&self) -> Option<review::Request> {
        let input = self.input.as_ref()?;
        let document = input.analysis.document();
        Some(review::Request::new(document, &input.overrides, &self.file))
    }

    pub(super) fn has_claims(&self) -> bool {
        true
    }

    pub(super) fn explanation(&self) -> Option<&Explanation> {
        self.solved().and(self.answers.explanation.as_ref())
    }

    /// Puts `explanation`, which is about this report's problem, into words.
    pub(super) fn explainer<'a>(&'a self, explanation: &'a Explanation) -> Option<Explainer<'a>> {
        let text = self.input.as_ref()?.analysis.document().text();
        let explainer = Explainer::new(self.specification()?, text, explanation);
        let explainer = explainer.with_nearest(self.answers.nearest.as_ref());
        Some(explainer.with_suspicion(self.is_suspect()))
    }

    /// Why an answer that was asked for is missing.
    pub(super) fn failure(&self) -> String {
        self.answers.failure()
    }

    /// The most steps that the controller takes, and whether that is proven to be the fewest.
    pub(super) fn steps(&self) -> Option<(usize, bool)> {
        self.solved().and(self.answers.steps)
    }

    /// `None` if the file cannot be read or has errors.
    pub(super) fn specification(&self) -> Option<&Specification> {
        self.input.as_ref()?.analysis.specification()
    }

    /// The specification and its verdict, if it has one.
    pub(super) fn solved(&self) -> Option<(&Specification, Verdict)> {
        match self.outcome {
            Outcome::Decided(verdict) => Some((self.specification()?, verdict)),
            _ => None,
        }
    }

    /// The export that was asked for. If a verdict is left without it, that becomes the shortfall.
    pub(super) fn exported(&mut self) -> Option<Written> {
        self.solved()?;
        let written = match self.answers.exported.take() {
            Some(written) => written.map_err(|error| error.to_string()),
            None => Err(self.answers.failure()),
        };
        written.map_err(|reason| self.shortfall = Some(reason)).ok()
    }

    pub(super) fn status(&self) -> Status {
        let claims = self.answers.review.iter().flat_map(|review| &review.claims);
        let has_open_claim = claims.into_iter().any(|claim| claim.holds.is_none());
        let fails = |note: &Note| note.severity == Severity::Error || self.denies(note);
        match &self.outcome {
            Outcome::Invalid => Status::Invalid,
            Outcome::Unknown(_) if !self.is_only_read => Status::Unknown,
            _ if self.shortfall.is_some() || has_open_claim => Status::Unknown,
            _ if self.is_surprise() || self.notes.iter().any(fails) => Status::Unexpected,
            _ => Status::Success,
        }
    }

    fn denies(&self, note: &Note) -> bool {
        let mut denied = self.denied.iter();
        denied.any(|denial| denial.covers(note.code, note.severity))
    }

    /// Whether there is a verdict, and not the expected one.
    fn is_surprise(&self) -> bool {
        self.solved().is_some_and(|(_, found)| !self.expects(found))
    }

    pub(super) fn expects(&self, verdict: Verdict) -> bool {
        self.expected() == Outcome::Decided(verdict)
    }

    fn is_suspect(&self) -> bool {
        self.answers.review.as_ref().is_some_and(Review::is_suspect)
    }

    /// The checks that were left without an answer.
    fn unsettled(&self) -> &[Code] {
        (self.answers.review.as_ref()).map_or(&[], |review| &review.unsettled)
    }

    fn seconds(&self) -> f64 {
        self.reading_seconds + self.answers.seconds
    }

    fn locator(&self) -> Option<Locator<'_>> {
        self.input.as_ref().map(Locator::new)
    }

    fn expectation(&self) -> Option<Expectation> {
        self.specification()?.expectation()
    }

    fn expected(&self) -> Outcome {
        Outcome::Decided(match self.expectation() {
            Some(Expectation::Unrealizable) => Verdict::Unrealizable,
            Some(Expectation::Realizable) | None => Verdict::Realizable,
        })
    }
}

/// The diagnostics of the text together with those of its `review`, the gravest first.
fn notes(input: &Input, review: Option<&Review>) -> Vec<Note> {
    let locator = Locator::new(input);
    let of_text = input.analysis.diagnostics().iter();
    let of_text = of_text.filter(|found| !review.is_some_and(|review| review.supersedes(found)));
    let all = of_text.chain(review.iter().flat_map(|review| &review.findings));
    let mut notes: Vec<Note> = all.map(|diagnostic| locator.note(diagnostic)).collect();
    notes.sort_by_key(|note| note.severity);
    notes
}

#[cfg(test)]
mod tests {
    use ltlf_grammar::{Document, Language, Overrides};
    use ltlf_synthesis::Flaw;
    use serde_json::{Map, Value};

    use super::*;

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
        report.record(answers);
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
