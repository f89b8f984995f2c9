//! A play in words: its name, the cells of its table, and how it ends.

use ltlf_problem::{Formula, Node, Role, Semantics, Traces};
use ltlf_synthesis::{Play, Player, Step};

use super::Explainer;
use super::phrase::capitalized;
use super::state::{state, tally_of};

/// The outputs that a move leaves out. Where something is broken, all of them may be to blame.
fn idle(step: &Step) -> &[usize] {
    match step
        .belief
        .tallies
        .iter()
        .any(|t| t.broken == step.belief.count)
    {
        true => &[],
        false => &step.idle,
    }
}

impl Explainer<'_> {
    /// "its longest play".
    pub(super) fn play_name(&self, play: &Play) -> &'static str {
        match play.winner {
            _ if play.recorded => "the recorded run",
            _ if !self.is_telling(play) => "the current play",
            Player::Environment => "its best try",
            _ if self.explanation.steps == Some(play.steps.len()) => "its longest play",
            _ => "a sample play",
        }
    }

    pub(super) fn is_telling(&self, play: &Play) -> bool {
        let telling = self.explanation.play.as_ref();
        !play.recorded && telling.is_some_and(|telling| telling.moves() == play.moves())
    }

    /// The headings of [`move_cells`](Self::move_cells).
    pub(super) fn move_headings(&self) -> Vec<String> {
        self.in_order_of_play("step".into(), ["sets".into(), "sees".into()])
    }

    /// The number of a step, and what the two players did in it.
    pub(super) fn move_cells(&self, number: String, step: &Step) -> Vec<String> {
        let sets = self.sets(step);
        let sees = self.wording().setting(&step.inputs, Role::Input);
        self.in_order_of_play(number, [sets, sees])
    }

    /// The controller's move in `step`.
    pub(super) fn sets(&self, step: &Step) -> String {
        (self.wording()).setting_without(idle(step), &step.outputs, Role::Output)
    }

    fn in_order_of_play(&self, number: String, mut controller_first: [String; 2]) -> Vec<String> {
        if self.problem.semantics == Semantics::Mealy {
            controller_first.reverse();
        }
        [number].into_iter().chain(controller_first).collect()
    }

    /// Whether some assumption ties a hidden signal to the outputs of an earlier step.
    pub(super) fn moves_act_later(&self) -> bool {
        let formulas = &self.problem.formulas;
        let assumptions = self.all_clauses().filter(|&id| self.purpose(id).is_none());
        let is_changing = |id| {
            let quantity = self
                .notation()
                .position(id)
                .map(|at| &self.notation().quantities[at]);
            quantity.is_some_and(|q| q.role == Role::Hidden && !q.constant)
        };
        let is_about_later = |&part: &Formula| {
            matches!(formulas[part], Node::WeakNext(_) | Node::StrongNext(_))
                && formulas.signals([part]).into_iter().any(is_changing)
        };
        let mut roots = assumptions.map(|id| self.problem.clauses[id.index()].formula);
        roots.any(|root| {
            (formulas.signals([root]).into_iter()).any(|id| self.role(id) == Role::Output)
                && formulas.subformulas([root]).iter().any(is_about_later)
        })
    }

    /// What the hidden signals may be in `step`; empty if there are none to speak of.
    pub(super) fn knowledge_cell(&self, play: &Play, step: &Step) -> String {
        match play.judged {
            true => self.wording().knowledge(&step.knowledge),
            false => String::new(),
        }
    }

    /// How things stand after the step at `at`, in a few words.
    pub(super) fn standing_cell(&self, play: &Play, at: usize) -> String {
        let step = &play.steps[at];
        let stops = play.over && at + 1 == play.steps.len();
        let is_fair = step.knowledge.consistent;
        let is_lost = |id| self.purpose(id).is_none() || tally_of(&step.belief, id).broken > 0;
        let is_intact = is_fair && step.belief.tallies.iter().all(|tally| tally.broken == 0);
        let mut doomed = play.steps[..=at].iter().flat_map(|step| &step.broken);
        if let Some(&rule) = doomed.find(|&&id| is_intact && !is_lost(id)) {
            return format!("{} now clashes with the other rules", self.mention(rule));
        }
        match step.broken.iter().find(|&&id| is_lost(id)) {
            Some(&promise) => format!("this breaks {}", self.mention(promise)),
            None if stops && is_fair => "it stops, and wins".to_owned(),
            None if play.judged => self.belief_text(&step.belief),
            None => String::new(),
        }
    }

    /// How the play stands after `steps` steps, in a sentence.
    pub(super) fn outcome(&self, play: &Play, steps: usize) -> String {
        let Some(step) = steps.checked_sub(1).and_then(|at| play.steps.get(at)) else {
            return String::new();
        };
        let is_last = steps == play.steps.len();
        if let Some(text) = self.loop_text(play).filter(|_| is_last) {
            return text;
        } else if !play.judged || is_last && play.over && step.knowledge.consistent {
            let stops = is_last && play.over;
            return if stops {
                "It stops there, and wins.".to_owned()
            } else {
                String::new()
            };
        } else if !step.knowledge.consistent {
            let promise = play.steps.iter().flat_map(|step| &step.broken);
            let mut assumed = promise.filter(|&&id| self.purpose(id).is_none());
            let broken = assumed.next().map(|&id| format!(": {}", self.mention(id)));
            return format!("An assumption is broken{}.", broken.unwrap_or_default());
        }
        let lost = step.belief.tallies.iter().filter(|tally| tally.broken > 0);
        if let Some(tally) = lost.min_by_key(|tally| self.rank(tally.clause)) {
            let (line, state) = (self.mention(tally.clause), state(tally, &step.belief));
            let instance = self.instance(tally, &step.belief);
            return format!("{} is {state}{instance}.", capitalized(&line));
        }
        let Some(breach) = &step.breach else {
            return match self.problem.traces {
                Traces::Finite => "It could stop there, and win.".to_owned(),
                Traces::Infinite => String::new(),
            };
        };
        let culprit = self.culprit(breach);
        let everywhere = tally_of(&step.belief, culprit).pending == step.belief.count;
        let history = (self.wording()).history(&breach.history, Role::Hidden, |_| true);
        let instance = match history.is_empty() || everywhere && !step.belief.capped {
            true => String::new(),
            false => format!(" in some world, such as with {history}"),
        };
        let line = self.mention(culprit);
        let circle = match play.repeats() {
            Some(since) if is_last && play.winner == Player::Environment && !play.recorded => {
                let then = match since {
                    0 => "the start".to_owned(),
                    step => format!("step {step}"),
                };
                format!(" It has gained nothing since {then}, and this can go on for ever.")
            }
            _ => String::new(),
        };
        format!("If it stops there, {line} fails{instance}.{circle}")
    }
}
