//! A play in words: its name, the cells of its table, and how it ends.

use ltlf_problem::{Brackets, Node, Role, Semantics, Traces};
use ltlf_synthesis::{Awaited, Play, Player, Step};

use super::Explainer;
use super::phrase::{capitalized, code};
use super::state::{state, tally_of};

/// What is awaited is quoted only if it has at most this many parts; else its line speaks for it.
const LARGEST_AWAITED: usize = 4;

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
        let sets = self.wording().setting(&step.outputs, Role::Output);
        let sees = self.wording().setting(&step.inputs, Role::Input);
        self.in_order_of_play(number, [sets, sees])
    }

    fn in_order_of_play(&self, number: String, mut controller_first: [String; 2]) -> Vec<String> {
        if self.problem.semantics == Semantics::Mealy {
            controller_first.reverse();
        }
        [number].into_iter().chain(controller_first).collect()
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
        match step.broken.first() {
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
            Some(_) if is_last && play.winner == Player::Environment && !play.recorded => {
                " It has been here before, and the environment can keep this up for ever."
            }
            _ => "",
        };
        format!("If it stops there, {line} fails{instance}.{circle}")
    }

    /// One sentence on a lasso: what repeats, and what is put off for ever.
    pub(crate) fn loop_text(&self, play: &Play) -> Option<String> {
        let repeated = match (play.loop_start? + 1, play.steps.len()) {
            (first, last) if first == last => format!("Step {last} repeats for ever"),
            (first, last) => format!("Steps {first} to {last} repeat for ever"),
        };
        let Some(breach) = &play.endless_breach else {
            return Some(match play.winner {
                Player::Controller if !play.recorded => {
                    format!("{repeated}, and the specification holds.")
                }
                _ => repeated + ".",
            });
        };
        let in_core = |clause| self.explanation.core().contains(&clause);
        let lapses = breach.broken.iter();
        let lapse = lapses.min_by_key(|l| (!in_core(l.clause), self.rank(l.clause)))?;
        let line = self.mention(lapse.clause);
        let failure = match lapse.put_off {
            Some(awaited) => format!("{} for ever", self.put_off(awaited, &line)),
            None => format!("{line} fails"),
        };
        let unseen = self.endless_history(breach);
        Some(format!("{repeated}, and {failure}{unseen}."))
    }

    /// "`grant[1]`, which line 9 waits for from step 2 on, is put off".
    fn put_off(&self, awaited: Awaited, line: &str) -> String {
        let since = match awaited.from {
            0 => String::new(),
            at => format!(" from step {} on", at + 1),
        };
        match self.awaited_text(awaited) {
            Some(text) => format!("{}, which {line} waits for{since}, is put off", code(&text)),
            None => format!("what {line} waits for{since} is put off"),
        }
    }

    /// What is `awaited`, if it is so small that the user will have written it so.
    pub(super) fn awaited_text(&self, awaited: Awaited) -> Option<String> {
        let formulas = &self.problem.formulas;
        let parts = formulas.subformulas([awaited.formula]);
        let is_plain = |&part: &_| match formulas[part] {
            Node::Signal(signal) => self.is_plain(signal),
            node => matches!(node, Node::Not(_) | Node::And(..) | Node::Or(..)),
        };
        (parts.len() <= LARGEST_AWAITED && parts.iter().all(is_plain)).then(|| {
            let mut arena = ltlf_problem::Formulas::default();
            let root = arena.import(formulas, &[awaited.formula], |signal| signal)[0];
            let root = match (awaited.value, arena[root]) {
                (true, _) => root,
                (false, Node::Not(positive)) => positive,
                (false, _) => arena.add(Node::Not(root)),
            };
            let label = |signal| self.label(signal);
            arena.display(root, Brackets::Sparing, label).to_string()
        })
    }

    /// ", such as with `fox=0→1`, and so on".
    fn endless_history(&self, breach: &ltlf_synthesis::EndlessBreach) -> String {
        let history = (self.wording()).history(&breach.steps, Role::Hidden, |_| true);
        let hidden = |step| self.wording().items(step, Role::Hidden);
        let is_steady = breach
            .steps
            .iter()
            .all(|s| hidden(s) == hidden(&breach.steps[0]));
        match history.is_empty() {
            true => history,
            false if is_steady => format!(" in some world, such as with {history} throughout"),
            false => format!(" in some world, such as one that begins with {history}"),
        }
    }
}
