//! Why a verdict holds, and what would change it.
//!
//! Every finding is the answer of the solver to some variant of the problem, so nothing here is a
//! guess. What the budget leaves undecided is left out, or marked as perhaps not minimal.

mod assumptions;
mod conflict;
mod spare;
mod suspicion;

use ltlf_problem::{ClauseId, Problem, SignalId};
use serde::{Deserialize, Serialize};

use crate::play::telling_play;
use crate::question::Oracle;
pub use crate::question::subset::Subset;
use crate::{Breach, Budget, Machine, Play, Values, Verdict};
pub use assumptions::Assumption;

/// A play gets the work of this many calls of the solver, since all hovers depend on it.
const SHARES_OF_PLAY: u64 = 16;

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
    /// The controller's longest play, or its best try against the counter-strategy.
    pub play: Option<Play>,
    /// Requirements that are unrealizable without any of the others.
    pub conflict: Option<Conflict>,
    /// Whether observing hidden signals makes an unrealizable problem realizable.
    pub reveal: Reveal,
    /// For an unrealizable Moore problem, whether moving second is enough.
    pub realizable_as_mealy: Option<bool>,
    /// Whether moving second helps only because it lets the controller break an assumption.
    pub mealy_breaks_assumptions: bool,
    /// Assumptions of which each makes the problem realizable, and that the environment can keep.
    pub helpful_assumptions: Vec<Assumption>,
    /// Reasons to doubt that a realizable problem says what its author meant.
    pub suspicions: Vec<Suspicion>,
    /// Assumptions that a controller can do without, all at once.
    pub unneeded_assumptions: Vec<ClauseId>,
    /// Observable inputs that a controller can do without, all at once.
    pub hideable_inputs: Vec<SignalId>,
}

/// Requirements that no controller meets together, and why not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The requirements.
    pub core: Subset<ClauseId>,
    /// What goes wrong with them.
    pub failure: Option<Failure>,
    /// How controllers fare that meet all of the core but one requirement; at most two.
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

/// One line of inquiry. It may run again with more work allowed, and then refines its findings.
type Inquiry = fn(&mut Oracle, &Problem, &mut Explanation);

/// Explains `verdict`, which must be that of `problem`, until all is settled or `budget` is spent.
///
/// Without the winner's `strategy` there is no play. Each improvement is passed to `report` at
/// once, so that a caller who cannot wait still has the most valuable findings.
pub fn explain(
    problem: &Problem,
    verdict: Verdict,
    strategy: Option<&Machine>,
    budget: &Budget,
    mut report: impl FnMut(&Explanation),
) -> Explanation {
    // The first inquiry comes before the play, and the others after it.
    let (first, others): (Inquiry, &[Inquiry]) = match verdict {
        Verdict::Realizable => (suspicion::find, &[spare::find]),
        Verdict::Unrealizable => (
            conflict::find_core,
            &[
                conflict::try_mealy,
                conflict::try_revealing,
                conflict::classify,
                conflict::find_attempts,
                assumptions::find,
            ],
        ),
    };
    let mut explanation = Explanation::new(verdict);
    explanation.steps = strategy.and_then(Machine::worst_case_steps);
    let mut reported = Explanation::new(verdict);
    let mut report_news = |explanation: &Explanation| {
        if *explanation != reported {
            report(explanation);
            reported = explanation.clone();
        }
    };
    let mut oracle = Oracle::new(budget);
    let mut unplayed = strategy;
    loop {
        first(&mut oracle, problem, &mut explanation);
        report_news(&explanation);
        if let Some(strategy) = unplayed {
            let mut play = None;
            let played = |budget: &Budget| telling_play(problem, strategy, budget, &mut play);
            if oracle.attempt(SHARES_OF_PLAY, played).is_some() {
                unplayed = None;
            }
            let length = |play: &Option<Play>| play.as_ref().map(|play| play.steps.len());
            if length(&play) >= length(&explanation.play) {
                explanation.play = play;
            }
            report_news(&explanation);
        }
        for inquiry in others {
            inquiry(&mut oracle, problem, &mut explanation);
            report_news(&explanation);
        }
        if !oracle.next_round() {
            explanation.complete = oracle.settled_everything();
            report_news(&explanation);
            return explanation;
        }
    }
}
