//! The `ltlf/status` notification: the state of a document, for a status bar or a script.

use ltlf_grammar::Expectation;
use ltlf_synthesis::Verdict;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

use super::settings::{self, Trigger};
use super::snapshot::{File, Snapshot};
use super::solving::{Activity, Solving};
use crate::worker::Failure;

pub(super) const INFINITE: &str = "the file is about infinite traces";
pub(super) const BREAKDOWN: &str = "the server met a bug in this file; its stderr has the details";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum State {
    Solving,
    Realizable,
    Unrealizable,
    Unknown,
    Invalid,
}

impl From<Verdict> for State {
    fn from(verdict: Verdict) -> State {
        match verdict {
            Verdict::Realizable => State::Realizable,
            Verdict::Unrealizable => State::Unrealizable,
        }
    }
}

impl State {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            State::Solving => "solving",
            State::Realizable => "realizable",
            State::Unrealizable => "unrealizable",
            State::Unknown => "unknown",
            State::Invalid => "invalid",
        }
    }

    /// The verdict that the document should have.
    pub(super) fn expected(snapshot: &Snapshot) -> State {
        match snapshot.specification().and_then(|s| s.expectation()) {
            Some(Expectation::Unrealizable) => State::Unrealizable,
            _ => State::Realizable,
        }
    }
}

/// Why a verdict is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Cause {
    Time,
    Memory,
    Crash,
    Cancelled,
    Waiting,
    Infinite,
}

/// `docs/protocol.md` describes each field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Status {
    pub(super) uri: Url,
    pub(super) version: Option<i32>,
    pub(super) state: State,
    pub(super) title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) states: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) previous: Option<State>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cause: Option<Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) reason: Option<String>,
    pub(super) expected: State,
    pub(super) explaining: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) summary: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) steps: Option<usize>,
    pub(super) core: Vec<Range>,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "ltlf/status";
}

impl Status {
    fn blank(file: &File) -> Status {
        Status {
            uri: file.uri.clone(),
            version: file.version,
            state: State::Unknown,
            title: String::new(),
            states: None,
            seconds: None,
            previous: None,
            cause: None,
            reason: None,
            expected: State::Realizable,
            explaining: false,
            summary: None,
            steps: None,
            core: Vec::new(),
        }
    }

    pub(super) fn of_breakdown(file: &File) -> Status {
        let mut status = Status::blank(file);
        (status.cause, status.reason) = (Some(Cause::Crash), Some(BREAKDOWN.to_owned()));
        status.title = status.one_line();
        status
    }

    pub(super) fn of(snapshot: &Snapshot, solving: &Solving, trigger: Trigger) -> Status {
        let mut status = Status {
            previous: solving.previous.map(State::from),
            expected: State::expected(snapshot),
            ..Status::blank(&snapshot.file)
        };
        let attempt = solving.main.as_ref();
        if snapshot.specification().is_none() {
            status.state = State::Invalid;
            status.reason = snapshot.first_error().map(|(message, _)| message);
        } else if let Some(answer) = attempt.and_then(|attempt| attempt.solution.answer) {
            status.state = answer.verdict.into();
            status.states = Some(answer.states);
            status.seconds = Some(answer.seconds);
            status.previous = None;
            status.explaining = solving.is_working();
            status.explain(snapshot, solving);
        } else if let Some(work) = attempt.and_then(|attempt| attempt.work()) {
            status.state = State::Solving;
            status.states = Some(work.states.unwrap_or(0));
            status.seconds = work.states.map(|_| work.started.elapsed().as_secs_f64());
        } else {
            let (cause, reason) = obstacle(attempt.map(|attempt| &attempt.activity), trigger);
            (status.cause, status.reason) = (Some(cause), Some(reason));
        }
        status.title = status.one_line();
        status
    }

    pub(super) fn has_verdict(&self) -> bool {
        matches!(self.state, State::Realizable | State::Unrealizable)
    }

    fn explain(&mut self, snapshot: &Snapshot, solving: &Solving) -> Option<()> {
        let specification = snapshot.specification()?;
        let explanation = solving.solution()?.explanation.as_ref()?;
        let range = |&clause| snapshot.file.text.range(specification.clause(clause).span);
        self.core = explanation.core().iter().map(range).collect();
        self.steps = explanation.steps;
        self.summary = Some(solving.explainer(snapshot)?.summary());
        Some(())
    }

    /// Begins with the state. It leaves out whatever ticks, so that the lens keeps still.
    fn one_line(&self) -> String {
        let mut line = self.state.as_str().to_owned();
        match (self.state, self.expected) {
            (State::Solving, _) => line += "…",
            (State::Unknown, _) => line += &format!(": {}", self.reason.as_deref().unwrap_or("")),
            (State::Invalid, _) => line += ": the file has errors",
            (State::Unrealizable, State::Unrealizable) => line += ", as expected",
            (State::Realizable, State::Unrealizable) => line += ", but expected not to be",
            _ => {}
        }
        match self.steps {
            Some(1) => line += " · 1 step",
            Some(steps) => line += &format!(" · at most {steps} steps"),
            None => {}
        }
        if let conflicting @ 2.. = self.core.len() {
            line += &format!(" · {conflicting} requirements conflict");
        }
        if let Some(previous) = self.previous {
            line += &format!(" (out of date: {})", previous.as_str());
        }
        line
    }
}

/// What keeps a document without errors from being worked on.
pub(super) fn obstacle(activity: Option<&Activity>, trigger: Trigger) -> (Cause, String) {
    let (cause, reason) = match (activity, trigger) {
        (None, _) => (Cause::Infinite, INFINITE),
        (Some(Activity::Failed(failure, limits)), _) => {
            let cause = match failure {
                Failure::Time => Cause::Time,
                Failure::Memory => Cause::Memory,
                Failure::Crash(_) => Cause::Crash,
            };
            return (cause, settings::reason(failure, *limits));
        }
        (Some(Activity::Cancelled), _) => (Cause::Cancelled, "solving was cancelled"),
        (Some(_), Trigger::Save) => (Cause::Waiting, "it is solved when it is saved"),
        (Some(_), _) => (Cause::Waiting, "it is solved on request"),
    };
    (cause, reason.to_owned())
}
