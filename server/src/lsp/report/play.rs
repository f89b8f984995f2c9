//! The play that a document's hovers and inlay hints describe.

use std::collections::BTreeMap;
use std::sync::Arc;

use ltlf_problem::{Problem, Role, SignalId};
use ltlf_synthesis::{Play, Player, Values};
use rustc_hash::FxHashMap;

use crate::lsp::life::Attempt;
use crate::worker::Failure;

/// Values by the names of the signals, which survive an edit where their ids do not.
pub(in crate::lsp) type Named = BTreeMap<String, bool>;

#[derive(Clone, Default)]
pub(in crate::lsp) struct CurrentPlay {
    /// The steps that the user has chosen; `None` for the telling play. They hold both players'
    /// values, because an edit may change which of them the user plays.
    pub(in crate::lsp) chosen: Option<Arc<[Named]>>,
    pub(in crate::lsp) replayed: Option<Replayed>,
    /// `None` follows the last step.
    pub(in crate::lsp) selected: Option<usize>,
}

/// What the chosen steps come to in one problem.
#[derive(Clone)]
pub(in crate::lsp) struct Replayed {
    pub(in crate::lsp) problem: Arc<Problem>,
    pub(in crate::lsp) play: Result<Arc<Play>, Failure>,
}

impl CurrentPlay {
    /// `play`, which the user has chosen in `problem`.
    pub(in crate::lsp) fn chosen(problem: Arc<Problem>, play: Play) -> CurrentPlay {
        let chosen = Some(steps_of(&problem, &play).into());
        let play = Ok(Arc::new(play));
        CurrentPlay {
            chosen,
            replayed: Some(Replayed { problem, play }),
            selected: None,
        }
    }

    /// What the chosen steps come to in the problem of `attempt`, if that is known.
    pub(in crate::lsp) fn replayed_in(
        &self,
        attempt: &Attempt,
    ) -> Option<&Result<Arc<Play>, Failure>> {
        let fits = |replayed: &&Replayed| replayed.problem == attempt.problem;
        Some(&self.replayed.as_ref().filter(fits)?.play)
    }

    /// The play in the problem of `attempt` and its selected step, if it has been computed.
    pub(in crate::lsp) fn in_attempt<'a>(
        &'a self,
        attempt: &'a Attempt,
    ) -> Option<(&'a Play, usize)> {
        let play = match self.chosen {
            None => attempt.solution.explanation.as_ref()?.play.as_ref()?,
            Some(_) => self.replayed_in(attempt)?.as_deref().ok()?,
        };
        let last = play.steps.len();
        Some((play, self.selected.map_or(last, |step| step.min(last))))
    }
}

fn named(problem: &Problem, values: &[(SignalId, bool)]) -> Named {
    let name = |signal: SignalId| problem.signals[signal.index()].name.clone();
    values
        .iter()
        .map(|&(id, value)| (name(id), value))
        .collect()
}

/// Both players' values in each step of `play`.
pub(in crate::lsp) fn steps_of(problem: &Problem, play: &Play) -> Vec<Named> {
    let steps = play.steps.iter();
    let both = steps.map(|step| [&step.inputs[..], &step.outputs[..]].concat());
    both.map(|values| named(problem, &values)).collect()
}

/// The role of the signals that are set by whoever plays against `winner`.
pub(in crate::lsp) fn losers_role(winner: Player) -> Role {
    match winner {
        Player::Controller => Role::Input,
        Player::Environment => Role::Output,
    }
}

/// The loser's part of `steps`, up to the first step that needs a signal which is gone.
pub(in crate::lsp) fn moves(problem: &Problem, winner: Player, steps: &[Named]) -> Vec<Values> {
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
