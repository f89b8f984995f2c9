//! What is known about one problem, and its forms as text, JSON and SARIF.

mod json;
mod note;
pub(super) mod sarif;
pub(super) mod text;

use ltlf_grammar::{Code, Diagnostic, Expectation, Severity, Specification};
use ltlf_synthesis::{Machine, Verdict};

use super::answers::Answers;
use super::input::Input;
use super::status::Status;
use crate::export::{self, StrategyFormat};
use note::{Locator, Note};

/// The code of the diagnostic for a file whose text could not be had.
const UNREADABLE: &str = "unreadable-file";

/// Why a file about infinite traces gets no verdict.
pub(super) const INFINITE_TRACES: &str = "the file is about infinite traces; to read it on finite \
                                          ones, add Finite to its SEMANTICS or pass --finite";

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
    pub(super) seconds: f64,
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
            seconds: 0.0,
        }
    }

    pub(super) fn unreadable(file: String, message: String) -> Report {
        let note = Note::new(Severity::Error, UNREADABLE, message);
        Report::new(file, None, vec![note])
    }

    /// What reading `input` has shown. Whoever solves it fills in the outcome.
    pub(super) fn of(input: Input) -> Report {
        let locator = Locator::new(&input);
        let notes = input.analysis.diagnostics().iter();
        let mut notes: Vec<Note> = notes.map(|diagnostic| locator.note(diagnostic)).collect();
        notes.sort_by_key(|note| note.severity);
        Report::new(input.name.clone(), Some(input), notes)
    }

    /// Takes in what the solver found. A verdict whose strategy is flawed is no verdict.
    pub(super) fn record(&mut self, answers: Answers) {
        self.seconds += answers.seconds;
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
        self.answers = answers;
    }

    /// Whether the user has turned off the warnings with `code`.
    pub(super) fn allows(&self, code: Code) -> bool {
        let input = self.input.as_ref();
        input.is_some_and(|input| input.analysis.allows(code.as_str()))
    }

    /// Adds a diagnostic that only solving could show.
    pub(super) fn add(&mut self, diagnostic: &Diagnostic) {
        let note = self.locator().map(|locator| locator.note(diagnostic));
        self.notes.extend(note);
    }

    /// Adds that the `warning` about the other reading of a plain `X` may or may not apply.
    pub(super) fn add_doubt_about_next(&mut self, warning: &Diagnostic) {
        let mut doubt = warning.clone();
        doubt.severity = Severity::Information;
        doubt.message = "nothing says whether `X` is weak or strong; it was read as weak, and the \
                         strong reading was too hard to compare"
            .to_owned();
        self.add(&doubt);
    }

    /// `None` if the file cannot be read or has errors.
    pub(super) fn specification(&self) -> Option<&Specification> {
        self.input.as_ref()?.analysis.specification()
    }

    /// The text of the specification.
    pub(super) fn source_text(&self) -> Option<&str> {
        Some(self.input.as_ref()?.analysis.document().text())
    }

    /// The specification and its verdict, if it has one.
    pub(super) fn solved(&self) -> Option<(&Specification, Verdict)> {
        match self.outcome {
            Outcome::Decided(verdict) => Some((self.specification()?, verdict)),
            Outcome::Unknown(_) | Outcome::Invalid => None,
        }
    }

    /// The winner's strategy, if there is a verdict and a strategy was found.
    pub(super) fn strategy(&self) -> Option<&Machine> {
        self.solved().and(self.answers.strategy.as_ref())
    }

    /// The strategy as text. If a verdict is left without one, that becomes the shortfall.
    pub(super) fn export(&mut self, format: StrategyFormat) -> Option<String> {
        let problem = self.solved()?.0.problem();
        let text = match self.strategy() {
            Some(machine) => export::strategy(format, problem, machine).map_err(|e| e.to_string()),
            None => Err(self.answers.failure()),
        };
        text.map_err(|reason| self.shortfall = Some(reason)).ok()
    }

    pub(super) fn status(&self) -> Status {
        match &self.outcome {
            Outcome::Invalid => Status::Invalid,
            Outcome::Unknown(_) => Status::Unknown,
            _ if self.shortfall.is_some() => Status::Unknown,
            outcome if *outcome == self.expected() => Status::Success,
            Outcome::Decided(_) => Status::Unexpected,
        }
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
