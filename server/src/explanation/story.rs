//! Plays and belief states in words; the parts that hovers, hints and reports have in common.

use std::ops::Range;

use ltlf_problem::{ClauseId, Role};
use ltlf_synthesis::{Belief, Breach, Left, Obligation, Play, Player, Standing, Step, World};

use super::Explainer;
use super::phrase::{code, count, listed, number};

const OBLIGATIONS_IN_A_CELL: usize = 3;

impl Explainer<'_> {
    /// "the longest play".
    pub(super) fn play_name(&self, play: &Play) -> &'static str {
        match (self.is_telling(play), play.winner) {
            (true, Player::Controller) => "the longest play",
            (true, Player::Environment) => "its best try against the environment",
            (false, _) => "the current play",
        }
    }

    pub(super) fn is_telling(&self, play: &Play) -> bool {
        (self.explanation.play.as_ref()).is_some_and(|telling| telling.moves() == play.moves())
    }

    /// The headings of [`step_cells`](Self::step_cells).
    pub(super) fn step_headings(&self) -> Vec<String> {
        let mut cells = ["controller sets", "it sees"];
        self.in_order_of_play(&mut cells);
        ["step"]
            .into_iter()
            .chain(cells)
            .map(String::from)
            .collect()
    }

    /// The number of a step, and what the two players did in it.
    pub(super) fn step_cells(&self, number: String, step: &Step) -> Vec<String> {
        let mut cells = [self.setting(&step.outputs), self.setting(&step.inputs)];
        self.in_order_of_play(&mut cells);
        [number].into_iter().chain(cells).collect()
    }

    fn in_order_of_play<T>(&self, controller_first: &mut [T; 2]) {
        if self.problem.semantics == ltlf_problem::Semantics::Mealy {
            controller_first.reverse();
        }
    }

    /// How the play stands after `steps` steps, in a sentence or two.
    pub(super) fn outcome(&self, play: &Play, steps: usize) -> String {
        let Some(step) = steps.checked_sub(1).and_then(|index| play.steps.get(index)) else {
            return String::new();
        };
        let is_last = steps == play.steps.len();
        let Some(breach) = &step.breach else {
            let stops = if is_last && play.over {
                "stops"
            } else {
                "could stop"
            };
            let reason = match (
                step.belief.count,
                self.problem.signals_with(Role::Hidden).next(),
            ) {
                (0, _) if !step.belief.capped => "an assumption is broken, so it owes nothing more",
                (_, None) => "the specification holds",
                (_, Some(_)) => "the specification holds, whatever the hidden signals were",
            };
            return format!("The controller {stops} after step {steps}: {reason}.");
        };
        let broken = self.mention(self.culprit(breach));
        let history = match breach.history.iter().all(Vec::is_empty) {
            true => String::new(),
            false => format!(" with the hidden history {}", self.history(&breach.history)),
        };
        let mut sentences = vec![format!(
            "If the controller stops after step {steps}, {broken} fails{history}."
        )];
        sentences.extend(circle(play).filter(|_| is_last));
        sentences.join(" ")
    }

    /// The requirement to name for a breach: one of the core, if it can be.
    pub(crate) fn culprit(&self, breach: &Breach) -> ClauseId {
        let core = self.explanation.core();
        let in_core = breach.broken.iter().find(|clause| core.contains(clause));
        *in_core.unwrap_or(&breach.broken[0])
    }

    /// One short line, in plain text.
    pub(crate) fn belief_summary(&self, belief: &Belief) -> String {
        let mut unmet: Vec<ClauseId> = Vec::new();
        let mut broken = Vec::new();
        for Standing { obligation, .. } in belief.standings.iter().filter(|s| s.obligation.fails) {
            let list = if obligation.left == Left::Impossible {
                &mut broken
            } else {
                &mut unmet
            };
            if list.last() != Some(&obligation.clause) {
                list.push(obligation.clause);
            }
        }
        let is_start = belief
            .worlds
            .first()
            .is_some_and(|world| world.history.is_empty());
        let state = match (&broken[..], &unmet[..]) {
            _ if belief.count == 0 && !belief.capped => {
                return "an assumption is broken".to_owned();
            }
            _ if is_start => return "everything is still to do".to_owned(),
            ([], []) if belief.capped => return worlds(belief),
            ([], []) => "nothing fails".to_owned(),
            ([], _) => format!("{} not met", self.mentions(&unmet)),
            _ => format!("{} broken", self.mentions(&broken)),
        };
        let summary = match belief.failing {
            _ if belief.count == 1 && !belief.capped => state,
            0 => format!("{state} in {}", worlds(belief)),
            all if all == belief.count && !belief.capped => {
                format!("{state} in all {}", worlds(belief))
            }
            some => format!("{state} in {}", share(some, belief)),
        };
        summary.replace('`', "")
    }

    /// What is left of a requirement, in plain text.
    pub(crate) fn obligation_text(&self, obligation: &Obligation) -> String {
        self.left_text(obligation).replace('`', "")
    }

    /// What is left of a requirement, and whether it holds so far.
    pub(super) fn left_text(&self, obligation: &Obligation) -> String {
        let clause = obligation.clause;
        let left = match (&obligation.left, obligation.fails) {
            (Left::Impossible, true) => return format!("{} is broken", self.mention(clause)),
            (Left::Impossible, false) => "no further step".to_owned(),
            (Left::Nothing, true) => "one more step".to_owned(),
            (Left::Nothing, false) => "nothing".to_owned(),
            (Left::Everything, _) => code(self.specification.clause(clause).text),
            (Left::Formula(text), _) => code(text),
        };
        let line = self.own_line(clause).map(|line| format!("line {line}"));
        let unmet = obligation.fails.then(|| "not met yet".to_owned());
        let notes: Vec<String> = line.into_iter().chain(unmet).collect();
        match notes.is_empty() {
            true => left,
            false => format!("{left} ({})", notes.join(", ")),
        }
    }

    /// All that is left to do in `world`. Requirements that merely stay in force are only named.
    pub(super) fn obligations_cell(&self, world: &World) -> String {
        let stays =
            |o: &&Obligation| o.left == Left::Everything && !o.fails && world.obligations.len() > 1;
        let (staying, pressing): (Vec<_>, Vec<_>) = world.obligations.iter().partition(stays);
        let mut parts: Vec<String> = pressing.iter().map(|o| self.left_text(o)).collect();
        let staying: Vec<ClauseId> = staying.iter().map(|o| o.clause).collect();
        match (staying.len(), world.more_obligations) {
            (0, 0) => {}
            (_, 0) => parts.push(format!("all of {}", self.mentions(&staying))),
            (shown, more) => parts.push(count(shown + more, "other requirement")),
        }
        match parts.is_empty() {
            true => "nothing".to_owned(),
            false => listed(&parts, "; ", OBLIGATIONS_IN_A_CELL),
        }
    }
}

/// A remark on a lost play that has come back to an earlier belief state.
pub(super) fn circle(play: &Play) -> Option<String> {
    let earlier = match play
        .repeats()
        .filter(|_| play.winner == Player::Environment)?
    {
        0 => "at the start".to_owned(),
        steps => format!("after step {steps}"),
    };
    Some(format!(
        "It stands where it stood {earlier}, and the environment can keep this up for ever."
    ))
}

pub(super) fn worlds(belief: &Belief) -> String {
    match belief.capped {
        true => "too many worlds to count".to_owned(),
        false => count(belief.count, "world"),
    }
}

/// "1 of 2 worlds".
pub(super) fn share(some: usize, belief: &Belief) -> String {
    match belief.capped {
        true => "some worlds".to_owned(),
        false if some == belief.count => "every world".to_owned(),
        false => format!("{} of {}", number(some), worlds(belief)),
    }
}

/// How `clause` stands in `belief`; empty if it holds and applies in full, in every world.
pub(super) fn standings(belief: &Belief, clause: ClauseId) -> &[Standing] {
    let first = belief
        .standings
        .partition_point(|s| s.obligation.clause < clause);
    let end = belief
        .standings
        .partition_point(|s| s.obligation.clause <= clause);
    &belief.standings[first..end]
}

/// Up to `most` positions in `0..length`, around `focus`.
pub(super) fn window(length: usize, focus: usize, most: usize) -> Range<usize> {
    let start = focus
        .saturating_sub(most / 2)
        .min(length.saturating_sub(most));
    start..length.min(start + most)
}
