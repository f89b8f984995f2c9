//! How the environment wins, in a sentence or two. Each says only what the diagnosis has as data.

use ltlf_problem::{ClauseId, Role, SignalId};
use ltlf_synthesis::{
    Attempt, Conflict, Failure, Play, Purpose, Step, Twin, Twins, Values, value_of,
};

use super::Explainer;
use super::state::{share, tally_of};

/// A longer description of a hidden history is given once, and then referred to.
const LONGEST_REPEATED: usize = 24;

impl Explainer<'_> {
    pub(super) fn evidence(&self, conflict: &Conflict) -> Option<String> {
        let play = self.explanation.play.as_ref().filter(|play| play.judged);
        if matches!(conflict.failure, Some(Failure::Contradiction(_))) && self.deadline().is_none()
        {
            return None;
        }
        let twins = self.explanation.twins.as_ref();
        let told = twins.and_then(|twins| self.dilemma(twins));
        let levers = play.and_then(|play| self.levers(play));
        match (told, levers) {
            (Some(told), Some(levers)) => Some(format!("{levers} {told}")),
            (told, levers) => (told.or(levers))
                .or_else(|| {
                    // A deadline is missed by playing on, and not by giving something else up.
                    let attempt = conflict
                        .attempts
                        .first()
                        .filter(|_| self.deadline().is_none());
                    self.sacrifice(attempt?)
                })
                .or_else(|| Some(self.trade_off(conflict) + &self.setback(play?)?)),
        }
    }

    /// The inputs that look like sensors, but never fire.
    pub(super) fn dead_sensors(&self) -> Option<String> {
        let silent = self.notation().quantities.iter().filter(|q| q.silent);
        let silent: Vec<SignalId> = silent.map(|input| input.bits[0]).collect();
        let reads_one = |&id: &ClauseId| self.signals_in(&[id]).iter().any(|s| silent.contains(s));
        let (verb, tells) = match silent.len() {
            _ if self.missing_signals().is_empty() => return None,
            0 => return None,
            1 => ("holds", "it tells"),
            _ => ("hold", "they tell"),
        };
        let assumed = self.all_clauses().filter(|&id| self.purpose(id).is_none());
        Some(format!(
            "By the assumptions, {} never {verb} (see {}), so {tells} the controller nothing.",
            self.signal_names(&silent),
            self.mentions(&Vec::from_iter(assumed.filter(reads_one))),
        ))
    }

    /// Two hidden histories that look the same, and what each calls for.
    fn dilemma(&self, twins: &Twins) -> Option<String> {
        let [one, other] = &twins.sides;
        let ([first, second], when) = self
            .wording()
            .contrast([&one.history, &other.history], &self.problem.signals)?;
        let step = one.history.len();
        let cases = match when {
            Some(when) if when != step => format!("whether step {when} had {first} or {second}"),
            _ => format!("{first} from {second}"),
        };
        let deeds = [(one, other), (other, one)].map(|(own, rival)| self.bet(twins, own, rival));
        let is_later = deeds.iter().flatten().any(|&(_, number)| number != step);
        let [this, that] = [0, 1].map(|side| match &deeds[side] {
            Some((outputs, number)) if is_later && *number == step => {
                format!("sets {outputs} at once")
            }
            Some((outputs, number)) if is_later => {
                format!("plays on to {outputs} in step {number}")
            }
            Some((outputs, _)) => format!("sets {outputs}"),
            None => format!("stops after step {}", twins.sides[side].steps.len()),
        });
        let (first, second) = match first.len().max(second.len()) <= LONGEST_REPEATED {
            true => (&first[..], &second[..]),
            false => ("the first", "the second"),
        };
        let [line, other_line] = [one, other].map(|twin| self.mention(twin.breach.broken[0]));
        let bets = match line == other_line {
            true => format!(
                "Betting on {first} it {this}, betting on {second} it {that}, and {line} fails if the bet is wrong."
            ),
            false => format!(
                "Betting on {first} it {this}, and if that is wrong {line} fails; betting on {second} \
                 it {that}, and if that is wrong {other_line} fails."
            ),
        };
        let legal = match self.rules()[..] {
            [] => "moves",
            _ => "legal moves",
        };
        let rest = match (self.deadline(), twins.inseparable.as_deref()) {
            (Some(_), _) => ", and nothing that it can do in time wins with both".to_owned(),
            (None, None) => {
                ", and nothing that it does from there, for however long, wins with both".to_owned()
            }
            (None, Some([])) => {
                format!(
                    ". No sequence of {legal} is sure to tell them apart, and none wins with both"
                )
            }
            (None, Some(dangers)) => format!(
                ". No sequence of {legal} is sure to tell them apart without breaking {}, and none wins with both",
                self.mentions(dangers)
            ),
        };
        Some(format!(
            "When it moves in step {step} of its best try, it cannot tell {cases}{rest}. {bets}"
        ))
    }

    /// The outputs that mark a controller as betting on `own`, and the number of their step.
    fn bet(&self, twins: &Twins, own: &Twin, rival: &Twin) -> Option<(String, usize)> {
        let broken = own.breach.broken[0];
        // A danger is met in one step, whereas a goal is missed by all of them.
        let is_danger = self.purpose(broken) == Some(Purpose::Danger);
        let fatal = own.fatal.filter(|&at| is_danger && at >= twins.parting);
        let read = self.signals_in(&[broken]);
        (self.wording()).distinction([&own.steps, &rival.steps], twins.parting, fatal, &read)
    }

    /// "If it meets lines 15 and 16, line 14 fails, such as with `ask={0,1}`."
    fn sacrifice(&self, attempt: &Attempt) -> Option<String> {
        let broken = self.culprit(&attempt.breach);
        let mut others = self.stakes().to_vec();
        others.retain(|&id| id != broken);
        let instance = self.circumstances(&attempt.steps, &attempt.breach.history);
        Some(format!(
            "If the controller meets {}, {} can fail{instance}.",
            self.mentions(&others),
            self.mention(broken)
        ))
    }

    /// A play shows only one of two requirements failing, and the core says why that is no accident.
    fn trade_off(&self, conflict: &Conflict) -> String {
        match *self.stakes() {
            [one, other] if conflict.core.minimal => format!(
                "The controller can meet {} or {}, but not both. ",
                self.mention(one.min(other)),
                self.mention(one.max(other)),
            ),
            _ => String::new(),
        }
    }

    /// How the best try goes wrong.
    fn setback(&self, play: &Play) -> Option<String> {
        let visible: Vec<Values> = play.steps.iter().map(|step| step.observed()).collect();
        for (number, Step { belief, .. }) in (1..).zip(&play.steps) {
            let mut tallies = self.stakes().iter().map(|&id| tally_of(belief, id));
            if let Some(tally) = tallies.find(|tally| tally.broken > 0) {
                let share = share(tally.broken, belief);
                let witness = tally.witness.as_deref().filter(|_| !share.is_empty());
                return Some(format!(
                    "On the controller's best try, {} is broken in step {number}{share}{}.",
                    self.mention(tally.clause),
                    self.circumstances(&visible[..number], witness.unwrap_or_default())
                ));
            }
        }
        if let Some((start, failure)) = play.loop_start.zip(self.endless_failure(play)) {
            let in_core = self.signals_in_core();
            return Some(match self.wording().kept_up(&visible, start, &in_core) {
                Some((inputs, from)) => {
                    let since = match from {
                        0 => "in every step".to_owned(),
                        _ => format!("from step {} on", from + 1),
                    };
                    format!(
                        "Against the controller's best try, the environment holds {inputs} {since}, \
                         and {failure}."
                    )
                }
                None => format!("On the controller's best try, {failure}."),
            });
        }
        let (last, number) = (play.steps.last()?, play.steps.len());
        let breach = last.breach.as_ref()?;
        let &broken = self.stakes().iter().find(|id| breach.broken.contains(id))?;
        Some(format!(
            "On the controller's best try, {} is still not met after step {number}{}.",
            self.mention(broken),
            self.circumstances(&visible, &breach.history)
        ))
    }

    /// What the environment does unseen to keep the only requirement of the core from being met.
    fn levers(&self, play: &Play) -> Option<String> {
        let &[goal] = self.explanation.core() else {
            return None;
        };
        let last = play.steps.last()?;
        let is_open = tally_of(&last.belief, goal).broken == 0;
        let breach = last.breach.as_ref().filter(|_| is_open)?;
        let in_goal = self.signals_in(&[goal]);
        let is_used = |&id: &SignalId| {
            let used = |values: &Values| value_of(values, id) == Some(true);
            self.is_plain(id) && !in_goal.contains(&id) && breach.history.iter().any(used)
        };
        let quantities = self.notation().with_role(Role::Hidden);
        let events = quantities.filter(|(_, q)| !q.constant && q.bits.len() == 1);
        let levers: Vec<SignalId> = events.map(|(_, q)| q.bits[0]).filter(is_used).collect();
        (!levers.is_empty() && breach.broken.contains(&goal)).then(|| {
            format!(
                "Against its best try the environment answers, using {} unseen, so that {} stays unmet in \
                 some world.",
                self.signal_names(&levers),
                self.mention(goal),
            )
        })
    }

    /// ", such as with `bell` and `locked`": the inputs that the core reads, and the hidden signals.
    fn circumstances(&self, visible: &[Values], hidden: &[Values]) -> String {
        let in_core = self.signals_in_core();
        let is_read = |signal| in_core.binary_search(&signal).is_ok();
        let seen = self.wording().history(visible, Role::Input, is_read);
        let unseen = self.wording().history(hidden, Role::Hidden, |_| true);
        match (seen.is_empty(), unseen.is_empty()) {
            (true, true) => String::new(),
            (false, true) => format!(", with {seen}"),
            (true, false) => format!(", such as with {unseen}"),
            (false, false) => format!(", such as with {seen}, and {unseen}"),
        }
    }
}
