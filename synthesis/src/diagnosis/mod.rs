//! Why a verdict holds, and what would change it.
//!
//! Every finding is the answer of the solver to some variant of the problem, so nothing here is a
//! guess. What the budget leaves undecided is left out, or marked as perhaps not minimal.

mod assumptions;
mod blame;
mod conflict;
mod deadline;
mod inquiry;
mod separation;
mod spare;
mod suspicion;
mod telling;
mod twins;

use ltlf_problem::{ClauseId, SignalId};
use serde::{Deserialize, Serialize};

use crate::belief::{Breach, Knowledge, Values};
use crate::play::Play;
pub use crate::question::subset::Subset;
use crate::strategy::Verdict;
pub use assumptions::{Assumption, recurrence};
pub use blame::at_stake;
pub use inquiry::{explain, explain_with};

/// What has been found out about a solved problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The verdict that is explained.
    pub verdict: Verdict,
    /// Whether every question was settled. If not, findings may be missing or not minimal.
    pub complete: bool,
    /// The most steps that the controller needs.
    pub steps: Option<usize>,
    /// The controller's longest play against an environment that keeps its promises, or its best
    /// try against the counter-strategy. On infinite traces it is a lasso.
    pub play: Option<Play>,
    /// Where the best try has its moves from; `None` if it only looks one step ahead.
    #[serde(default)]
    pub approach: Option<Approach>,
    /// If the best try has done all that the core needs, so that any legal move would win were the
    /// deadlines one step later: what the hidden signals may be in that further step.
    #[serde(default)]
    pub overtime: Option<Knowledge>,
    /// If the controller lacks information: two hidden histories that it cannot both win.
    #[serde(default)]
    pub twins: Option<Twins>,
    /// Requirements that are unrealizable without any of the others.
    pub conflict: Option<Conflict>,
    /// Whether observing hidden signals makes an unrealizable problem realizable.
    pub reveal: Reveal,
    /// For an unrealizable Moore problem, whether moving second is enough.
    pub realizable_as_mealy: Option<bool>,
    /// Whether moving second helps only because it lets the controller break an assumption.
    pub mealy_breaks_assumptions: bool,
    /// Whether the win that moving second gives was shown to draw no warning, and no assumption
    /// ties an input to the outputs of the same step.
    #[serde(default)]
    pub mealy_is_sound: bool,
    /// Whether the win that [`reveal`](Self::reveal) gives was shown to draw no warning.
    #[serde(default)]
    pub reveal_is_sound: bool,
    /// On infinite traces: inputs, each with a value, such that assuming `G F` of it is enough.
    #[serde(default)]
    pub helpful_recurrences: Vec<(SignalId, bool)>,
    /// Assumptions of which each makes the problem realizable, and that the environment can keep.
    pub helpful_assumptions: Vec<Assumption>,
    /// Reasons to doubt that a realizable problem says what its author meant.
    pub suspicions: Vec<Suspicion>,
    /// Assumptions that a controller can do without, all at once.
    pub unneeded_assumptions: Vec<ClauseId>,
    /// Observable inputs that a controller can do without, all at once.
    pub hideable_inputs: Vec<SignalId>,
}

/// The problem whose controller makes the moves of a best try.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Approach {
    /// The one with longer deadlines. When the time is up, the try may gamble instead.
    TakesLonger,
    /// The one in which these hidden signals are seen. It is given a guess that nothing refutes.
    Guesses(Vec<SignalId>),
    /// The one without this requirement.
    GivesUp(ClauseId),
}

/// Two hidden histories that fit the same steps of the best try. From there on a controller could
/// win under either, if it knew which, but none wins under both.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Twins {
    /// The position of the first step in which the two sides set different outputs, or in which
    /// one has stopped. Up to there they see the same.
    pub parting: usize,
    /// The two histories, each with what it needs.
    pub sides: [Twin; 2],
    /// If it is shown that no controller can be sure to find out which of the two it faces: the
    /// dangers that it would have to risk for that. With none, its rules alone forbid it.
    pub inseparable: Option<Vec<ClauseId>>,
}

/// One of two [`Twins`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Twin {
    /// The hidden values of the first steps.
    pub history: Vec<Values>,
    /// The inputs and outputs of a controller that wins if the history starts so, until it stops.
    pub steps: Vec<Values>,
    /// What these steps break if the history starts like the other. No rule is listed, and dangers come first.
    pub breach: Breach,
    /// The position of the step after which the first of those is broken however the trace goes on.
    pub fatal: Option<usize>,
}

/// Requirements that no controller meets together, and why not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The requirements.
    pub core: Subset<ClauseId>,
    /// What goes wrong with them.
    pub failure: Option<Failure>,
    /// Whether moving second, which the failure speaks of, breaks an assumption, or lets the
    /// controller see the answer to a move before it makes the move.
    #[serde(default)]
    pub second_move_cheats: bool,
    /// How controllers fare that meet all of the core but one of those [`at_stake`]; at most two.
    pub attempts: Vec<Attempt>,
}

/// The kind of a conflict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Failure {
    /// No trace satisfies the requirements, together with these assumptions if there are any.
    Contradiction(Vec<ClauseId>),
    /// The controller would meet them if it saw these signals.
    LacksInformation(Vec<SignalId>),
    /// It would meet them if it moved second.
    MovesTooEarly,
    /// It would meet them if it saw these signals and moved second, but not with just one of the two.
    LacksInformationAndMovesTooEarly(Vec<SignalId>),
    /// The environment wins even against a controller that sees everything and moves second.
    Forced,
}

/// A play against the core's counter-strategy that ends with just one requirement broken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attempt {
    /// The inputs and outputs of each step.
    pub steps: Vec<Values>,
    /// The requirement that is given up, and a hidden history under which it fails.
    pub breach: Breach,
}

/// What observing hidden signals would do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reveal {
    /// The question does not arise, or was not settled.
    Undecided,
    /// The problem stays unrealizable with nothing hidden.
    Useless,
    /// The problem is realizable once these signals are observed.
    Helps(Subset<SignalId>),
}

/// A way of winning that the author can hardly have meant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Suspicion {
    /// No trace satisfies these assumptions.
    ContradictoryAssumptions(Subset<ClauseId>),
    /// The controller can make these assumptions false, and does not win once they are taken away.
    BreaksAssumptions(Subset<ClauseId>),
    /// The controller can stop after one step, before any of these requirements has asked for its
    /// response, and no other requirement makes it go on.
    StopsAtOnce(Vec<ClauseId>),
}

impl Explanation {
    /// The bare verdict, with nothing found out yet.
    pub fn new(verdict: Verdict) -> Explanation {
        Explanation {
            verdict,
            complete: false,
            steps: None,
            play: None,
            approach: None,
            overtime: None,
            twins: None,
            mealy_is_sound: false,
            reveal_is_sound: false,
            helpful_recurrences: Vec::new(),
            conflict: None,
            reveal: Reveal::Undecided,
            realizable_as_mealy: None,
            mealy_breaks_assumptions: false,
            helpful_assumptions: Vec::new(),
            suspicions: Vec::new(),
            unneeded_assumptions: Vec::new(),
            hideable_inputs: Vec::new(),
        }
    }

    /// The conflicting requirements; none if no conflict has been found.
    pub fn core(&self) -> &[ClauseId] {
        (self.conflict.as_ref()).map_or(&[], |conflict| &conflict.core.members)
    }
}
