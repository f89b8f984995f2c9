//! One sentence on how the environment wins, taken from a play against its counter-strategy.

use ltlf_problem::{ClauseId, Role, SignalId};
use ltlf_synthesis::{Attempt, Breach, Conflict, Failure, Step, Values, value_of};

use super::Explainer;
use super::phrase::{code, series};

const MOST_CIRCUMSTANCES: usize = 3;

impl Explainer<'_> {
    pub(super) fn example(&self, conflict: &Conflict) -> Option<String> {
        let core = &conflict.core.members;
        match (&conflict.failure, &conflict.attempts[..], &core[..]) {
            (Some(Failure::Contradiction(_)), ..) => None,
            (_, _, &[only]) => self.stalemate(only),
            (_, [first, second], [_, _]) => {
                (self.dilemma(core, first, second)).or_else(|| self.sacrifice(core, second))
            }
            (_, [first, ..], _) => self.sacrifice(core, first),
            _ => None,
        }
    }

    /// "If it sets `push`, line 14 fails when `locked` holds; if it never does, line 15 fails."
    fn dilemma(&self, core: &[ClauseId], one: &Attempt, other: &Attempt) -> Option<String> {
        let mut outputs = self.signals_in(core);
        outputs.retain(|&signal| self.role(signal) == Role::Output);
        let set_only_in = |this: &Attempt, that: &Attempt| -> Vec<SignalId> {
            let sets = |attempt: &Attempt, signal| holding(&attempt.steps, signal).next().is_some();
            (outputs.iter().copied())
                .filter(|&s| sets(this, s) && !sets(that, s))
                .collect()
        };
        let (bold, shy) = match set_only_in(one, other).is_empty() {
            true => (other, one),
            false => (one, other),
        };
        let actions = set_only_in(bold, shy);
        if actions.is_empty() {
            return None;
        }
        let outcome = |attempt: &Attempt| {
            let broken = *attempt.breach.broken.first()?;
            Some(self.failing(broken, &[broken], &attempt.steps, &attempt.breach))
        };
        let actions: Vec<String> = actions.iter().map(|&s| code(self.label(s))).collect();
        Some(format!(
            "If {} sets {}, {}; if it does not, {}.",
            self.controller(),
            series(&actions, "and", MOST_CIRCUMSTANCES),
            outcome(bold)?,
            outcome(shy)?
        ))
    }

    /// "If it meets lines 15 and 16, line 14 fails when `ask` holds in step 1."
    fn sacrifice(&self, core: &[ClauseId], attempt: &Attempt) -> Option<String> {
        let broken = *attempt.breach.broken.first()?;
        let others: Vec<ClauseId> = core.iter().copied().filter(|&id| id != broken).collect();
        let outcome = self.failing(broken, core, &attempt.steps, &attempt.breach);
        Some(format!(
            "If {} meets {}, {outcome}.",
            self.controller(),
            self.mentions(&others)
        ))
    }

    /// How the environment keeps a single requirement from being met.
    fn stalemate(&self, clause: ClauseId) -> Option<String> {
        let play = self.explanation.play.as_ref()?;
        let last = play.steps.last()?;
        let breach = last
            .breach
            .as_ref()
            .filter(|breach| breach.broken.contains(&clause))?;
        if last.belief.count > 1 && play.repeats().is_some() && play.steps.len() > 1 {
            return Some(self.going_in_circles(clause, last, breach));
        }
        let steps: Vec<Values> = play.steps.iter().map(|step| step.inputs.clone()).collect();
        let outcome = self.failing(clause, &[clause], &steps, breach);
        let acts = |signal| self.role(signal) == Role::Output;
        Some(
            match steps.len() == 1 && self.signals_in(&[clause]).into_iter().any(acts) {
                true => format!(
                    "If {} sets {}, for example, {outcome}.",
                    self.controller(),
                    self.setting(&last.outputs)
                ),
                false => format!("On the controller's best try, {outcome}."),
            },
        )
    }

    /// The `last` step of a play that has brought the controller no nearer to meeting `clause`.
    fn going_in_circles(&self, clause: ClauseId, last: &Step, breach: &Breach) -> String {
        let hidden: Vec<SignalId> = self.problem.signals_with(Role::Hidden).collect();
        let in_clause = self.signals_in(&[clause]);
        let (mut unsure, mut levers): (Vec<_>, Vec<_>) =
            hidden.iter().partition(|s| in_clause.contains(s));
        if unsure.is_empty() {
            unsure = std::mem::take(&mut levers);
        }
        unsure.retain(|&signal| value_of(&last.knowledge.known, signal).is_none());
        levers.retain(|&signal| holding(&breach.history, signal).next().is_some());

        let means = match levers.is_empty() {
            true => String::new(),
            false => format!(", using {} unseen,", self.signal_names(&levers)),
        };
        let events = [("setting", &last.outputs), ("seeing", &last.inputs)].into_iter();
        let events = events.filter(|(_, values)| !values.is_empty());
        let events: Vec<String> = events
            .map(|(verb, values)| format!("{verb} {}", self.setting(values)))
            .collect();
        let instance =
            match events.is_empty() || unsure.is_empty() || unsure == self.missing_signals() {
                true => String::new(),
                false => format!(
                    ": after {}, say, the controller is still unsure of {}",
                    events.join(" and "),
                    self.signal_names(&unsure)
                ),
            };
        format!(
            "Whatever {} does, the environment can answer{means} so that {} stays unmet in some \
             possible world{instance}.",
            self.controller(),
            self.mention(clause),
        )
    }

    /// "it", if the sentence before has spoken of the controller.
    fn controller(&self) -> &'static str {
        match self
            .explanation
            .conflict
            .as_ref()
            .and_then(|c| c.failure.as_ref())
        {
            Some(Failure::Forced) => "the controller",
            _ => "it",
        }
    }

    /// "line 14 fails when `locked` holds", in terms of the signals of the `relevant` clauses.
    fn failing(
        &self,
        clause: ClauseId,
        relevant: &[ClauseId],
        steps: &[Values],
        breach: &Breach,
    ) -> String {
        let mut signals = self.signals_in(relevant);
        signals.retain(|&signal| self.role(signal) != Role::Output);
        if signals.is_empty() {
            signals = self.missing_signals().to_vec();
        }
        // Signals that behave alike share a predicate: "`a` and `b` hold in step 1".
        let mut groups: Vec<(Vec<usize>, Vec<SignalId>)> = Vec::new();
        for signal in signals {
            let trace = if self.role(signal) == Role::Hidden {
                &breach.history
            } else {
                steps
            };
            let when = holding(trace, signal).collect();
            match groups.iter_mut().find(|(same, _)| *same == when) {
                Some((_, alike)) => alike.push(signal),
                None => groups.push((when, vec![signal])),
            }
        }
        if !(1..=MOST_CIRCUMSTANCES).contains(&groups.len()) {
            return format!("{} can fail", self.mention(clause));
        }
        groups.sort_by_key(|(when, _)| when.is_empty());
        let circumstance = |(when, alike): &(Vec<usize>, Vec<SignalId>)| {
            let names: Vec<String> = alike.iter().map(|&s| code(self.label(s))).collect();
            let (holds, is) = if names.len() == 1 {
                ("holds", "is")
            } else {
                ("hold", "are")
            };
            let is_long = names.len() > MOST_CIRCUMSTANCES;
            let names = series(&names, "and", MOST_CIRCUMSTANCES);
            let numbers: Vec<String> = when.iter().map(usize::to_string).collect();
            match when.len() {
                0 if is_long && groups.len() == 1 => "its inputs are all false".to_owned(),
                0 if is_long => "its other inputs are false".to_owned(),
                0 => format!("{names} {is} false"),
                all if all == steps.len() => format!("{names} {holds}"),
                1 => format!("{names} {holds} in step {}", numbers[0]),
                _ => format!("{names} {holds} in steps {}", series(&numbers, "and", 4)),
            }
        };
        let circumstances: Vec<String> = groups.iter().map(circumstance).collect();
        let when = series(&circumstances, "and", MOST_CIRCUMSTANCES);
        format!("{} fails when {when}", self.mention(clause))
    }
}

/// The steps, counted from 1, in which `signal` holds.
fn holding(trace: &[Values], signal: SignalId) -> impl Iterator<Item = usize> {
    let holds = move |(step, values): (usize, &Values)| {
        (value_of(values, signal) == Some(true)).then_some(step)
    };
    (1..).zip(trace).filter_map(holds)
}
