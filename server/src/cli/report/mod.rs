//! What is known about one problem, and its forms as text, JSON and SARIF.

mod claims;
mod json;
mod note;
pub(super) mod sarif;
mod standing;
pub(super) mod text;

use ltlf_grammar::{Severity, Specification};
use ltlf_synthesis::{Explanation, Verdict};

use super::answers::Answers;
use super::input::Input;
use super::options::Denial;
use crate::explanation::Explainer;
use crate::export::Written;
use crate::review::{self, Review};
use claims::Claims;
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
    /// `None` unless there are claims, and they were to be checked.
    claims: Option<Claims>,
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
            claims: None,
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
        let notes = notes(&input, &[]);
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

    /// Takes in all that was found, about the problem and about its `claims`.
    pub(super) fn record(&mut self, mut answers: Answers, claims: Option<Answers>) {
        self.record_verdict(&answers);
        if self.solved().is_none() {
            answers.review = None;
        }
        if let Some(input) = &self.input {
            self.claims = claims.map(|found| Claims::new(&input.analysis, found));
            let of_claims = self.claims.iter().map(|claims| &claims.review);
            let reviews: Vec<&Review> = answers.review.iter().chain(of_claims).collect();
            if !reviews.is_empty() {
                self.notes = notes(input, &reviews);
                self.annotate_claims();
            }
        }
        self.answers = answers;
    }

    /// What a worker needs to solve variants of the text.
    pub(super) fn review_request(&self) -> Option<review::Request> {
        let input = self.input.as_ref()?;
        let document = input.analysis.document();
        Some(review::Request::new(document, &input.overrides, &self.file))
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

    fn seconds(&self) -> f64 {
        self.reading_seconds + self.answers.seconds
    }

    fn locator(&self) -> Option<Locator<'_>> {
        self.input.as_ref().map(Locator::new)
    }
}

/// The diagnostics of the text together with those of its `reviews`, the gravest first.
fn notes(input: &Input, reviews: &[&Review]) -> Vec<Note> {
    let locator = Locator::new(input);
    let of_text = input.analysis.diagnostics().iter();
    let of_text = of_text.filter(|found| !reviews.iter().any(|review| review.supersedes(found)));
    let all = of_text.chain(reviews.iter().flat_map(|review| &review.findings));
    let mut notes: Vec<Note> = all.map(|diagnostic| locator.note(diagnostic)).collect();
    notes.sort_by_key(|note| note.severity);
    notes
}
