//! How the environment wins, in a sentence or two. Each says only what the diagnosis has as data.

use ltlf_problem::{ClauseId, Role, SignalId};
use ltlf_synthesis::{Attempt, Conflict, Failure, Play, Purpose, Twin, Twins, Values, value_of};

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
                .or_else(|| self.sacrifice(conflict.attempts.first()?))
                .or_else(|| self.setback(play?)),
        }
    }

    /// Two hidden histories that look the same, and what each calls for.
    fn dilemma(&self, twins: &Twins) -> Option<String> {
        let [one, other] = &twins.sides;
        let ([first, second], when) = self.wording().contrast([&one.history, &other.history])?;
        let step = one.history.len();
        let blind = match when {
            Some(when) if when != step => {
                format!("In step {step} it cannot tell whether step {when} had {first} or {second}")
            }
            _ => format!("In step {step} it cannot tell {first} from {second}"),
        };
        let bet = |own: &Twin, rival: &Twin, case: &str, other_case: &str| {
            let broken = own.breach.broken[0];
            // A danger is met in one step, whereas a goal is missed by all of them.
            let fatal = own
                .fatal
                .filter(|_| self.purpose(broken) == Some(Purpose::Danger));
            let fatal = fatal.filter(|&at| at >= twins.parting);
            let deed = match (self.wording()).distinction(
                &own.steps,
                &rival.steps,
                twins.parting,
                fatal,
            ) {
                Some((outputs, number)) if number == step => format!("sets {outputs}"),
                Some((outputs, number)) => format!("sets {outputs} in step {number}"),
                None => format!("stops after step {}", own.steps.len()),
            };
            format!(
                "for {case} it {deed}, and {} fails with {other_case}",
                self.mention(broken)
            )
        };
        let (first, second) = match first.len().max(second.len()) <= LONGEST_REPEATED {
            true => (&first[..], &second[..]),
            false => ("the first", "the second"),
        };
        Some(format!(
            "{blind}, and no way of going on wins with both. Playing {}; playing {}.",
            bet(one, other, first, second),
            bet(other, one, second, first),
        ))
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

    /// How the best try ends.
    fn setback(&self, play: &Play) -> Option<String> {
        if let Some(text) = self.loop_text(play) {
            let text = text.replacen('S', "s", 1);
            return Some(format!("On the controller's best try, {text}"));
        }
        let (last, number) = (play.steps.last()?, play.steps.len());
        let visible: Vec<Values> = play.steps.iter().map(|step| step.observed()).collect();
        let tallies = self.stakes().iter().map(|&id| tally_of(&last.belief, id));
        if let Some(tally) = tallies.into_iter().find(|tally| tally.broken > 0) {
            let witness = tally.witness.as_deref().unwrap_or_default();
            return Some(format!(
                "On the controller's best try, {} is broken after step {number}{}{}.",
                self.mention(tally.clause),
                share(tally.broken, &last.belief),
                self.circumstances(&visible, witness)
            ));
        }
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
        let core: &[ClauseId] = self.explanation.core();
        let in_core = self.signals_in(core);
        let is_read = |signal| in_core.binary_search(&signal).is_ok();
        let seen = self.wording().history(visible, Role::Input, is_read);
        let unseen = self.wording().history(hidden, Role::Hidden, |_| true);
        let parts: Vec<String> = [seen, unseen]
            .into_iter()
            .filter(|p| !p.is_empty())
            .collect();
        match parts.is_empty() {
            true => String::new(),
            false => format!(", such as with {}", parts.join(" and ")),
        }
    }
}
