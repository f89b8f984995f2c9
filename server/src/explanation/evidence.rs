//! How the environment wins, in a sentence or two. Each says only what the diagnosis has as data.

use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::{Attempt, Conflict, Failure, Play, Step, Values, value_of};

use super::Explainer;
use super::state::{share, tally_of};

impl Explainer<'_> {
    pub(super) fn evidence(&self, conflict: &Conflict) -> Option<String> {
        let play = self.explanation.play.as_ref().filter(|play| play.judged);
        if matches!(conflict.failure, Some(Failure::Contradiction(_))) && self.deadline().is_none()
        {
            return None;
        }
        let twins = self.explanation.twins.as_ref();
        let (doubt, bets) = twins.and_then(|twins| self.dilemma(twins)).unzip();
        // A try that does everything right, only too late, needs no bets to explain it.
        if let Some(late) = play.and_then(|play| self.overtime(play)) {
            return Some(match doubt {
                Some(doubt) => format!("{doubt} It {late}."),
                None => format!("On its best try the controller {late}."),
            });
        }
        let told = doubt
            .zip(bets)
            .map(|(doubt, bets)| format!("{doubt} {bets}"));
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
                    let stalemate = play.and_then(|play| self.stalemate(play));
                    Some(stalemate.unwrap_or_default() + &self.sacrifice(attempt?)?)
                })
                .or_else(|| Some(self.trade_off(conflict) + &self.setback(play?)?)),
        }
    }

    /// The inputs that look like sensors, but never fire.
    pub(super) fn dead_sensors(&self) -> Option<String> {
        let silent = self.notation().quantities.iter().filter(|q| q.silent);
        let silent: Vec<SignalId> = silent.map(|input| input.bits[0]).collect();
        let (verb, tells) = match silent.len() {
            _ if self.missing_signals().is_empty() => return None,
            0 => return None,
            1 => ("holds", "it tells"),
            _ => ("hold", "they tell"),
        };
        Some(format!(
            "By the assumptions, {} never {verb} (see {}), so {tells} the controller nothing.",
            self.signal_names(&silent),
            self.mentions(&self.assumptions_on(&silent)),
        ))
    }

    /// "has done all that is needed by step 8, but …", if the core reads something that changes then.
    fn overtime(&self, play: &Play) -> Option<String> {
        let (later, last) = self.explanation.overtime.as_ref().zip(play.steps.last())?;
        let (wording, read) = (self.wording(), self.signals_in(self.stakes()));
        let mut groups = Vec::from_iter(wording.groups(Role::Hidden));
        groups.retain(|group| {
            read.iter()
                .any(|&id| wording.group_of(id).as_ref() == Some(group))
        });
        let [then, now] =
            [later, &last.knowledge].map(|known| wording.knowledge_of(known, &groups));
        let (step, next) = (play.steps.len(), play.steps.len() + 1);
        (then != now && self.deadline().is_some()).then(|| {
            format!("has done all that is needed by step {step}, but that takes effect only in step {next} ({then})")
        })
    }

    /// What the environment keeps up while a finite best try goes in circles and breaks nothing.
    fn stalemate(&self, play: &Play) -> Option<String> {
        let (start, last) = play.repeats().zip(play.steps.last())?;
        let breach = last.breach.as_ref()?;
        let is_intact = last.belief.tallies.iter().all(|tally| tally.broken == 0);
        let &goal = (self.stakes().iter()).find(|id| is_intact && breach.broken.contains(id))?;
        let visible: Vec<Values> = play.steps.iter().map(Step::observed).collect();
        let held = self.held(&visible, start)?;
        let goal = self.mention(goal);
        Some(format!(
            "Against the controller's best try, the environment holds {held}, and {goal} stays unmet. "
        ))
    }

    /// "`!ready` from step 2 on": the inputs that the core reads and a loop from `start` keeps, and
    /// the assumptions that let them.
    fn held(&self, visible: &[Values], start: usize) -> Option<String> {
        let mut read = self.signals_in_core();
        let (inputs, from) = self.wording().kept_up(visible, start, &read)?;
        read.retain(|&id| self.role(id) == Role::Input);
        let assumed = self.assumptions_on(&read);
        let leave = match assumed.is_empty() {
            true => String::new(),
            false => format!(
                ", which the assumptions allow (see {})",
                self.mentions(&assumed)
            ),
        };
        Some(match from {
            0 => format!("{inputs} in every step{leave}"),
            _ => format!("{inputs} from step {} on{leave}", from + 1),
        })
    }

    /// "If it meets lines 15 and 16, line 14 fails, such as with `ask={0,1}`."
    fn sacrifice(&self, attempt: &Attempt) -> Option<String> {
        let broken = self.culprit(&attempt.breach);
        let others = self.other_stakes(broken);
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
            return Some(match self.held(&visible, start) {
                Some(held) => format!(
                    "Against the controller's best try, the environment holds {held}, and {failure}."
                ),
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
            (false, false) if seen.contains(" and ") => {
                format!(", such as with {seen}, and {unseen}")
            }
            (false, false) => format!(", such as with {seen} and {unseen}"),
        }
    }
}
