//! The verdict in a few sentences: what goes wrong, an example, and what would help.

use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::{Conflict, Failure, Reveal, Verdict};

use super::Explainer;
use super::phrase::{capitalized, code, count};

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
        if explanation.realizable_as_mealy == Some(true) && !explanation.mealy_breaks_assumptions {
            remedies.push("switching to Mealy semantics".to_owned());
        }
        if let ([], Some(&assumption)) = (&remedies[..], explanation.helpful_assumptions.first()) {
            remedies.push(format!(
                "assuming that {}",
                self.assumption_meaning(assumption)
            ));
        }
        if !remedies.is_empty() {
            return Some(capitalized(&remedies.join(" or ")) + " would make this realizable.");
        }
        let has_other_conflicts = match conflict.failure {
            Some(Failure::LacksInformation(_)) => explanation.reveal == Reveal::Useless,
            Some(Failure::MovesTooEarly) => explanation.realizable_as_mealy == Some(false),
            _ => false,
        };
        has_other_conflicts.then(|| "There is another conflict besides this one.".to_owned())
    }
}
