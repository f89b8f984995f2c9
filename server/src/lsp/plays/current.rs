//! The play that a document's hovers and inlay hints describe.

use std::collections::BTreeMap;
use std::sync::Arc;

use ltlf_problem::{Problem, Role, SignalId};
use ltlf_synthesis::{Play, Player, Values};
use rustc_hash::FxHashMap;

use crate::lsp::background::Background;
use crate::lsp::solving::Attempt;

/// Values by the names of the signals, which survive an edit where their ids do not.
pub(super) type Named = BTreeMap<String, bool>;

#[derive(Default)]
pub(in crate::lsp) struct CurrentPlay {
    /// The steps that the user has chosen; `None` for the telling play. They hold both players'
    /// values, because an edit may change which of them the user plays.
    pub(super) chosen: Option<Vec<Named>>,
    /// What those steps come to in one problem.
    pub(super) replayed: Option<(Arc<Problem>, Play)>,
    /// The replay for the problem after an edit.
    pub(super) replaying: Option<(Arc<Problem>, Background)>,
    /// `None` follows the last step.
    pub(super) selected: Option<usize>,
    /// Held by each request that changes the play, so that they take effect in order.
    pub(super) turn: Arc<tokio::sync::Mutex<()>>,
}

impl CurrentPlay {
    /// The play in the problem of `attempt` and its selected step, if it has been computed.
    pub(in crate::lsp) fn in_attempt<'a>(
        &'a self,
        attempt: &'a Attempt,
    ) -> Option<(&'a Play, usize)> {
        let play = match (&self.chosen, &self.replayed) {
            (None, _) => attempt.solution.explanation.as_ref()?.play.as_ref()?,
            (_, Some((problem, play))) if *problem == attempt.problem => play,
            _ => return None,
        };
        let last = play.steps.len();
        Some((play, self.selected.map_or(last, |step| step.min(last))))
    }
}

pub(super) fn named(problem: &Problem, values: &[(SignalId, bool)]) -> Named {
    let name = |signal: SignalId| problem.signals[signal.index()].name.clone();
    values
        .iter()
        .map(|&(id, value)| (name(id), value))
        .collect()
}

/// Both players' values in each step of `play`.
pub(super) fn steps_of(problem: &Problem, play: &Play) -> Vec<Named> {
    let steps = play.steps.iter();
    let both = steps.map(|step| [&step.inputs[..], &step.outputs[..]].concat());
    both.map(|values| named(problem, &values)).collect()
}

/// The role of the signals that are set by whoever plays against `winner`.
pub(super) fn losers_role(winner: Player) -> Role {
    match winner {
        Player::Controller => Role::Input,
        Player::Environment => Role::Output,
    }
}

/// The loser's part of `steps`, up to the first step that needs a signal which is gone.
pub(super) fn moves(problem: &Problem, winner: Player, steps: &[Named]) -> Vec<Values> {
    let signals = problem.signals.iter().zip((0..).map(SignalId));
    let by_name: FxHashMap<_, _> = signals.map(|(s, id)| (&s.name, (id, s.role))).collect();
    let losers_part = |step: &Named| {
        let mut values = Values::new();
        for (name, _) in step.iter().filter(|&(_, &value)| value) {
            let &(id, role) = by_name.get(name)?;
            values.extend((role == losers_role(winner)).then_some((id, true)));
        }
        values.sort_unstable();
        Some(values)
    };
    steps.iter().map_while(losers_part).collect()
}
