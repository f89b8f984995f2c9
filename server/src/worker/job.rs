//! What a worker is asked, and what it answers.

use std::time::Duration;

use ltlf_problem::Problem;
use ltlf_synthesis::{
    Exhausted, Explanation, Flaw, Options, Play, Steps, Strategy, Successors, Translation, Values,
    Verdict, Winning,
};
use serde::{Deserialize, Serialize};

use super::audit::Audit;
use crate::export::{self, ExportError, Written};
use crate::review::{self, Nearest, Review};

/// Everything that one worker does.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Job {
    pub(crate) problem: Problem,
    pub(crate) limits: Limits,
    /// Carried out in order. Each one uses what the earlier ones found.
    pub(crate) tasks: Vec<Task>,
}

/// What a job may spend. `None` is no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub(crate) time: Option<Duration>,
    pub(crate) memory_mib: Option<u64>,
}

impl Limits {
    pub(crate) fn memory_bytes(self) -> usize {
        let bytes = self.memory_mib.map(|mib| mib.saturating_mul(1 << 20));
        bytes.and_then(|b| b.try_into().ok()).unwrap_or(usize::MAX)
    }
}

/// One thing to compute.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Task {
    /// The tasks that follow have this long, in place of what is left of the time limit.
    Allow(Duration),
    /// Sends an [`Event::Verdict`] if this strategy, from an earlier problem, is seen to win
    /// within this much `work`. That verdict counts as having taken `worth`, as the earlier one did.
    Recheck {
        strategy: Strategy,
        work: u64,
        worth: u64,
    },
    /// Takes this as the strategy that an earlier job found for the same problem. Has no answer.
    Adopt {
        strategy: Strategy,
        /// The work that its verdict took.
        worth: u64,
    },
    /// Answered by [`Event::Verdict`], unless the verdict is known already.
    Verdict { translation: Translation },
    /// Answered by [`Event::Steps`], after an [`Event::Verdict`] if there has been none.
    Steps(Steps),
    /// Answered by [`Event::Verified`].
    Verify,
    /// Answered by [`Event::Exported`], unless only a controller is wanted and there is none.
    Export(export::Request),
    /// Answered by ever better [`Event::Review`]s. The verdict is the job's own, unless one is
    /// given with the work that it took.
    Review {
        request: review::Request,
        verdict: Option<(Verdict, u64)>,
    },
    /// Answered by [`Event::Winning`] if the limits allow, by [`Event::Nearest`] if the text is
    /// given and the problem is lost, and then by ever better [`Event::Explanation`]s.
    Diagnose(Option<review::Request>),
    /// Answered by [`Event::Nearest`], about the text alone.
    Nearest(review::Request),
    /// If the problem is lost, answered by [`Event::Explanation`]s without a play.
    Core,
    /// Answered by the [`Event::Play`] in which the loser makes these moves.
    Replay(Vec<Values>),
    /// Answered by [`Event::Successors`].
    Successors { moves: Vec<Values>, limit: usize },
    /// Answered by the [`Event::Options`] of the loser after `moves`, with some values chosen.
    Options { moves: Vec<Values>, draft: Values },
    /// Answered by [`Event::Secret`], for these values of hidden signals.
    Secret(Values),
    /// Answered by the [`Event::Play`] that has these steps. It needs no strategy.
    Observe(Vec<Values>),
    /// Answered by [`Event::Audited`], for a log of which so many steps are `shown`.
    Audit { text: String, shown: usize },
    /// Answered by an [`Event::Drawing`] of the whole belief automaton.
    BeliefAutomaton,
}

/// A worker's message.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Event {
    /// Sent ten times a second.
    Progress {
        states: u64,
    },
    /// Sent at most once, and before anything that depends on it.
    Verdict {
        verdict: Verdict,
        states: u64,
        seconds: f64,
        work: u64,
    },
    Winning(Winning),
    /// The most steps that the controller takes, and whether that is proven to be the fewest.
    Steps(Option<(usize, bool)>),
    Exported(Result<Written, ExportError>),
    Review(Box<Review>),
    Nearest(Box<Nearest>),
    Verified(Result<(), Flaw>),
    Explanation(Box<Explanation>),
    /// An explanation whose play, which can be large, is left out for being that of the one before.
    /// The parent's end of the pipe turns it into an [`Event::Explanation`].
    WithSamePlay(Box<Explanation>),
    Play(Play),
    Successors(Successors),
    Options(Options),
    /// How the controller plays against a secret, if that secret is possible.
    Secret(Option<Play>),
    /// With the row and the cause, if the log cannot be read.
    Audited(Result<Box<Audit>, String>),
    /// A graph for Graphviz.
    Drawing(Result<String, ExportError>),
    /// The job ends here. Earlier answers still hold.
    Failed(Failure),
}

/// Why a job ended before all its tasks were answered.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Failure {
    Time,
    Memory,
    /// The worker panicked, was killed, or could not be started.
    Crash(String),
}

impl Failure {
    /// The cause in words, naming the option or setting that raises a limit that was reached.
    pub(crate) fn reason(&self, limits: Limits, time_option: &str, memory_option: &str) -> String {
        match (self, limits.time, limits.memory_mib) {
            (Failure::Time, time, _) => {
                let seconds = time.unwrap_or_default().as_secs_f64();
                format!("the time limit of {seconds} s was reached; raise it with {time_option}")
            }
            (Failure::Memory, _, Some(mib)) => {
                format!("the memory limit of {mib} MiB was reached; raise it with {memory_option}")
            }
            (Failure::Memory, _, None) => "the machine ran out of memory".to_owned(),
            (Failure::Crash(cause), ..) => format!("the solver's process failed: {cause}"),
        }
    }
}

impl From<Exhausted> for Failure {
    fn from(exhausted: Exhausted) -> Failure {
        match exhausted {
            Exhausted::Time => Failure::Time,
            Exhausted::Memory => Failure::Memory,
            other => Failure::Crash(other.to_string()),
        }
    }
}
