//! The verdict in a few sentences: what goes wrong, an example, and what would help.

use ltlf_problem::{ClauseId, Role, SignalId};
use ltlf_synthesis::{Attempt, Breach, Conflict, Failure, Reveal, Values, Verdict, value_of};

use super::Explainer;
use super::phrase::{capitalized, code, count, series};

const MOST_CIRCUMSTANCES: usize = 3;

impl Explainer<'_> {
    pub(crate) fn summary(&self) -> String {
        let sentences = match (self.explanation.verdict, &self.explanation.conflict) {
            (Verdict::Realizable, _) => vec![self.success()],
            (Verdict::Unrealizable, None) => {
                vec!["Unrealizable: no controller meets the requirements.".to_owned()]
            }
            (Verdict::Unrealizable, Some(conflict)) => {
                let mut sentences = vec![format!("Unrealizable: {}.", self.cause(conflict))];
                sentences.extend(self.example(conflict));
                sentences.extend(self.advice(conflict));
                if !conflict.core.minimal {
                    sentences
                        .push("The set of conflicting requirements may not be minimal.".into());
                }
                sentences
            }
        };
        sentences.join(" ")
    }

    fn success(&self) -> String {
        let steps = match self.explanation.steps {
            Some(1) => " in 1 step".to_owned(),
            Some(steps) => format!(" within {}", count(steps, "step")),
            None => String::new(),
        };
        let hidden: Vec<SignalId> = self.problem.signals_with(Role::Hidden).collect();
        let blind = match hidden.is_empty() {
            true => String::new(),
            false => format!(", without seeing {}", self.signal_names(&hidden)),
        };
        let doubt = match self.explanation.suspicions.is_empty() {
            true => "",
            false => " But it may not win in the way that you meant.",
        };
        format!("Realizable: a controller wins{steps}{blind}.{doubt}")
    }

    fn cause(&self, conflict: &Conflict) -> String {
        let lines = self.mentions(&conflict.core.members);
        let is_alone = conflict.core.members.len() == 1;
        let too_early = "set its outputs before it sees the inputs of the same step";
        match &conflict.failure {
            Some(Failure::Contradiction(assumptions)) if assumptions.is_empty() => match is_alone {
                true => format!("{lines} contradicts itself; no finite trace satisfies it"),
                false => format!("{lines} contradict each other; no finite trace satisfies them"),
            },
            Some(Failure::Contradiction(assumptions)) => format!(
                "no finite trace satisfies both {lines} and what is assumed in {}",
                self.mentions(assumptions)
            ),
            Some(Failure::LacksInformation(signals)) => {
                format!("the controller {}", self.ignorance(signals))
            }
            Some(Failure::MovesTooEarly) => format!("the controller has to {too_early}"),
            Some(Failure::LacksInformationAndMovesTooEarly(signals)) => {
                format!(
                    "the controller {}, and has to {too_early}",
                    self.ignorance(signals)
                )
            }
            Some(Failure::Forced) if is_alone => format!("the environment can make {lines} fail"),
            Some(Failure::Forced) => {
                format!("the environment can force a conflict between {lines}")
            }
            None if is_alone => format!("no controller meets {lines}"),
            None => format!("no controller meets {lines} together"),
        }
    }

    fn ignorance(&self, signals: &[SignalId]) -> String {
        match *signals {
            [only] => match self.reading_of(only) {
                Some(reading) => {
                    format!(
                        "cannot tell whether its reading of {} is right",
                        code(self.label(reading))
                    )
                }
                None => format!("cannot tell whether {} holds", code(self.label(only))),
            },
            _ => format!("cannot tell the values of {}", self.signal_names(signals)),
        }
    }

    /// How the environment wins, shown on one or two plays.
    fn example(&self, conflict: &Conflict) -> Option<String> {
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
            let mut unsure = self.signals_in(&[clause]);
            unsure.retain(|&s| self.role(s) == Role::Hidden);
            unsure.retain(|&s| value_of(&last.knowledge.known, s).is_none());
            let doubt = match unsure.is_empty() {
                true => String::new(),
                false => format!(", still unsure of {}", self.signal_names(&unsure)),
            };
            return Some(format!(
                "Whatever {} does, some hidden history fits all that it has seen and leaves {} \
                 unmet; its best try goes round in a circle{doubt}.",
                self.controller(),
                self.mention(clause)
            ));
        }
        let observed = |step: &ltlf_synthesis::Step| step.inputs.clone();
        let steps: Vec<Values> = play.steps.iter().map(observed).collect();
        let outcome = self.failing(clause, &[clause], &steps, breach);
        Some(format!("On the controller's best try, {outcome}."))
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
        let mut groups: Vec<(Vec<usize>, Vec<String>)> = Vec::new();
        for signal in signals {
            let trace = if self.role(signal) == Role::Hidden {
                &breach.history
            } else {
                steps
            };
            let (when, name) = (
                holding(trace, signal).collect(),
                self.signal_names(&[signal]),
            );
            match groups.iter_mut().find(|(same, _)| *same == when) {
                Some((_, names)) => names.push(name),
                None => groups.push((when, vec![name])),
            }
        }
        groups.sort_by_key(|(when, _)| when.is_empty());
        let circumstance = |(when, names): &(Vec<usize>, Vec<String>)| {
            let (holds, is) = if names.len() == 1 {
                ("holds", "is")
            } else {
                ("hold", "are")
            };
            let names = series(names, "and", MOST_CIRCUMSTANCES);
            let numbers: Vec<String> = when.iter().map(usize::to_string).collect();
            match when.len() {
                0 => format!("{names} {is} false"),
                all if all == steps.len() => format!("{names} {holds}"),
                1 => format!("{names} {holds} in step {}", numbers[0]),
                _ => format!("{names} {holds} in steps {}", series(&numbers, "and", 4)),
            }
        };
        let circumstances: Vec<String> = groups.iter().map(circumstance).collect();
        match circumstances.len() {
            1..=MOST_CIRCUMSTANCES => {
                let when = series(&circumstances, "and", MOST_CIRCUMSTANCES);
                format!("{} fails when {when}", self.mention(clause))
            }
            _ => format!("{} can fail", self.mention(clause)),
        }
    }

    /// The hidden signals whose sight would resolve the conflict.
    pub(super) fn missing_signals(&self) -> &[SignalId] {
        match self
            .explanation
            .conflict
            .as_ref()
            .and_then(|c| c.failure.as_ref())
        {
            Some(Failure::LacksInformation(signals))
            | Some(Failure::LacksInformationAndMovesTooEarly(signals)) => signals,
            _ => &[],
        }
    }

    fn advice(&self, conflict: &Conflict) -> Option<String> {
        let explanation = self.explanation;
        let mut remedies = Vec::new();
        if let Reveal::Helps(signals) = &explanation.reveal {
            remedies.push(format!("observing {}", self.signal_names(&signals.members)));
        }
        if explanation.realizable_as_mealy == Some(true) {
            remedies.push("switching to Mealy semantics".to_owned());
        }
        if let ([], Some(&assumption)) = (&remedies[..], explanation.helpful_assumptions.first()) {
            remedies.push(format!(
                "assuming that {}",
                self.assumption_meaning(assumption)
            ));
        }
        if !remedies.is_empty() {
            return Some(capitalized(&remedies.join(", or ")) + " would make this realizable.");
        }
        let has_other_conflicts = match conflict.failure {
            Some(Failure::LacksInformation(_)) => explanation.reveal == Reveal::Useless,
            Some(Failure::MovesTooEarly) => explanation.realizable_as_mealy == Some(false),
            _ => false,
        };
        has_other_conflicts.then(|| "There is another conflict besides this one.".to_owned())
    }
}

/// The steps, counted from 1, in which `signal` holds.
fn holding(trace: &[Values], signal: SignalId) -> impl Iterator<Item = usize> {
    let holds = move |(step, values): (usize, &Values)| {
        (value_of(values, signal) == Some(true)).then_some(step)
    };
    (1..).zip(trace).filter_map(holds)
}
