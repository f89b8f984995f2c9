//! The `ltlf/status` notification: the state of a document, for a status bar or a script.

use ltlf_grammar::Expectation;
use ltlf_problem::Traces;
use ltlf_synthesis::Verdict;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

use super::claims::{self, Claim, Outcome};
use super::known::Known;
use crate::lsp::life::{Activity, Chore, Topic};
use crate::lsp::settings::{self, Trigger};
use crate::lsp::snapshot::{File, Snapshot};
use crate::review::Review;
use crate::worker::Failure;

pub(in crate::lsp) const BREAKDOWN: &str =
    "the server met a bug in this file; its stderr has the details";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::lsp) enum State {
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
    pub(in crate::lsp) fn as_str(self) -> &'static str {
        match self {
            State::Solving => "solving",
            State::Realizable => "realizable",
            State::Unrealizable => "unrealizable",
            State::Unknown => "unknown",
            State::Invalid => "invalid",
        }
    }

    /// The verdict that the document should have.
    pub(in crate::lsp) fn expected(snapshot: &Snapshot) -> State {
        match snapshot.specification().and_then(|s| s.expectation()) {
            Some(Expectation::Unrealizable) => State::Unrealizable,
            _ => State::Realizable,
        }
    }
}

/// Why a verdict is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::lsp) enum Cause {
    Time,
    Memory,
    Crash,
    Cancelled,
    Waiting,
}

/// `docs/protocol.md` describes each field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::lsp) struct Status {
    pub(in crate::lsp) uri: Url,
    pub(in crate::lsp) version: Option<i32>,
    pub(in crate::lsp) state: State,
    pub(in crate::lsp) title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) states: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) previous: Option<State>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) cause: Option<Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) reason: Option<String>,
    pub(in crate::lsp) expected: State,
    pub(in crate::lsp) explaining: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) summary: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::lsp) steps: Option<usize>,
    pub(in crate::lsp) core: Vec<Range>,
    #[serde(skip_serializing_if = "Option::is_none")]
    traces: Option<Traces>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    suspect: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unsettled: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(in crate::lsp) claims: Vec<Claim>,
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
            traces: None,
            suspect: Vec::new(),
            unsettled: Vec::new(),
            claims: Vec::new(),
        }
    }

    pub(in crate::lsp) fn of_breakdown(file: &File) -> Status {
        let mut status = Status::blank(file);
        (status.cause, status.reason) = (Some(Cause::Crash), Some(BREAKDOWN.to_owned()));
        status.titled()
    }

    pub(in crate::lsp) fn of(known: Known, trigger: Trigger) -> Status {
        let Known { snapshot, standing } = known;
        let mut status = Status {
            previous: standing.previous.map(State::from),
            expected: State::expected(snapshot),
            ..Status::blank(&snapshot.file)
        };
        let Some(attempt) = &standing.attempt else {
            status.state = State::Invalid;
            status.reason = snapshot.first_error().map(|(message, _)| message);
            return status.titled();
        };
        status.traces = Some(attempt.problem.traces);
        if let Some(answer) = attempt.solution.answer {
            status.state = answer.verdict.into();
            status.states = Some(answer.states);
            status.seconds = Some(answer.seconds);
            status.previous = None;
            status.explaining = standing.is_working();
            status.explain(known);
        } else if let Some(work) = attempt.work() {
            status.state = State::Solving;
            status.states = Some(work.states.unwrap_or(0));
            status.seconds = work.states.map(|_| work.started.elapsed().as_secs_f64());
        } else {
            let (cause, reason) = obstacle(&attempt.activity, trigger);
            (status.cause, status.reason) = (Some(cause), Some(reason));
        }
        let chores = &standing.chores;
        let obstacle = match (chores.of(Topic::Claims), &attempt.activity) {
            (Chore::Working(_), _) => None,
            (Chore::Failed(failure, limits), _) => Some(settings::reason(failure, *limits)),
            (Chore::Due, Activity::Cancelled) => Some(obstacle(&attempt.activity, trigger).1),
            (Chore::Due, _) => Some(obstacle(&Activity::Idle, trigger).1),
            (Chore::Idle | Chore::Done, _) => Some(claims::TOO_HARD.to_owned()),
        };
        status.claims = claims::of(snapshot, chores.claims.as_deref(), obstacle.as_deref());
        if !matches!(chores.of(Topic::Doubts), Chore::Working(_)) {
            status.unsettled = chores.doubts.as_deref().map_or_else(Vec::new, unsettled);
        }
        status.titled()
    }

    /// This status, with the reasons why its win is `suspect`.
    pub(in crate::lsp) fn suspecting(self, suspect: Vec<String>) -> Status {
        Status { suspect, ..self }.titled()
    }

    pub(in crate::lsp) fn has_verdict(&self) -> bool {
        matches!(self.state, State::Realizable | State::Unrealizable)
    }

    /// Whether the solver has yet to have its say.
    pub(super) fn is_pending(&self) -> bool {
        self.state == State::Solving || self.cause == Some(Cause::Waiting)
    }

    fn explain(&mut self, known: Known) -> Option<()> {
        let (specification, text) = (known.snapshot.specification()?, &known.snapshot.file.text);
        let solution = &known.standing.attempt.as_ref()?.solution;
        let explanation = solution.explanation.as_ref()?;
        let range = |&clause| text.range(specification.clause(clause).span);
        self.core = explanation.core().iter().map(range).collect();
        self.steps = explanation.steps;
        self.summary = Some(known.explainer()?.summary());
        Some(())
    }

    fn titled(mut self) -> Status {
        self.title = self.one_line();
        self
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
        match self.expected {
            _ if self.suspect.is_empty() => {}
            State::Unrealizable => line += ", and the win is suspect",
            _ => line += ", but the win is suspect",
        }
        match self.steps {
            Some(1) => line += " · 1 step",
            Some(steps) => line += &format!(" · at most {steps} steps"),
            None => {}
        }
        if let conflicting @ 2.. = self.core.len() {
            line += &format!(" · {conflicting} requirements are involved");
        }
        let failed = self.claims.iter().filter(|c| c.state == Outcome::Fails);
        match failed.count() {
            0 => {}
            1 => line += " · 1 claim fails",
            failed => line += &format!(" · {failed} claims fail"),
        }
        if let Some(previous) = self.previous {
            line += &format!(" (out of date: {})", previous.as_str());
        }
        line
    }
}

/// The codes of the checks that `review` has left without an answer.
pub(in crate::lsp) fn unsettled(review: &Review) -> Vec<String> {
    let codes = review.unsettled.iter();
    codes.map(|code| code.as_str().to_owned()).collect()
}

/// What keeps a document without errors from being worked on.
pub(in crate::lsp) fn obstacle(activity: &Activity, trigger: Trigger) -> (Cause, String) {
    let (cause, reason) = match (activity, trigger) {
        (Activity::Failed(failure, limits), _) => {
            let cause = match failure {
                Failure::Time => Cause::Time,
                Failure::Memory => Cause::Memory,
                Failure::Crash(_) => Cause::Crash,
            };
            return (cause, settings::reason(failure, *limits));
        }
        (Activity::Cancelled, _) => (Cause::Cancelled, "solving was cancelled"),
        (_, Trigger::Save) => (Cause::Waiting, "it is solved when it is saved"),
        (_, _) => (Cause::Waiting, "it is solved on request"),
    };
    (cause, reason.to_owned())
}
