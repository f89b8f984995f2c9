//! The verdict in a few sentences: what goes wrong, the evidence, and what would help.

use ltlf_problem::{Node, Role, SignalId, Traces};
use ltlf_synthesis::{Coding, Conflict, Failure, Reveal, Verdict};

use super::Explainer;
use super::phrase::{capitalized, code, count, series};
use super::remedies::Kind;
use crate::review::Relaxation;

const TOO_EARLY: &str = "set its outputs before it sees the inputs of the same step";

impl Explainer<'_> {
    pub(crate) fn summary(&self) -> String {
        let sentences = match (self.explanation.verdict, &self.explanation.conflict) {
            (Verdict::Realizable, _) => vec![self.success()],
            (Verdict::Unrealizable, None) => {
                let bare = "Unrealizable: no controller meets the requirements.".to_owned();
                [bare].into_iter().chain(self.advice()).collect()
            }
            (Verdict::Unrealizable, Some(conflict)) => {
                let mut sentences = vec![format!("Unrealizable: {}.", self.cause(conflict))];
                sentences.extend(self.dead_sensors());
                sentences.extend(self.evidence(conflict));
                sentences.extend(self.advice().or_else(|| self.why_no_fix(conflict)));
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
        let wins = match self.explanation.steps {
            _ if self.problem.traces == Traces::Infinite => "wins every infinite play".to_owned(),
            Some(1) => "wins in 1 step".to_owned(),
            Some(steps) => format!("wins within {}", count(steps, "step")),
            None => "wins".to_owned(),
        };
        let mut hidden: Vec<SignalId> = self.problem.signals_with(Role::Hidden).collect();
        hidden
            .retain(|&id| self.is_shown(id) && self.problem.quantifiers.iter().all(|q| q.1 != id));
        let blind = match hidden.is_empty() {
            true => String::new(),
            false => format!(", without seeing {}", self.signal_names(&hidden)),
        };
        let doubt = match self.is_suspect() {
            true => " But it may not win in the way that you meant.",
            false => "",
        };
        format!("Realizable: a controller {wins}{blind}.{doubt}")
    }

    /// The bound that helps, if it is a deadline of the core.
    pub(super) fn deadline(&self) -> Option<&Relaxation> {
        self.relaxations().iter().find(|bound| {
            let holds_it = |&id| {
                self.specification
                    .clause(id)
                    .span
                    .contains(&bound.span.start)
            };
            let operator = self.source.get(bound.span.clone()).unwrap_or_default();
            bound.to > bound.from
                && operator.starts_with(['F', 'X'])
                && self.explanation.core().iter().any(holds_it)
        })
    }

    /// Whether the operator of `bound` opens a requirement about the first step.
    fn counts_from_start(&self, bound: &Relaxation) -> bool {
        self.explanation.core().iter().any(|&id| {
            let formula = self.problem.clauses[id.index()].formula;
            self.specification.clause(id).span.start == bound.span.start
                && !matches!(self.problem.formulas[formula], Node::Always(_))
        })
    }

    fn has_secrets(&self) -> bool {
        (self.problem.signals_with(Role::Hidden)).any(|id| self.is_shown(id))
    }

    pub(super) fn cause(&self, conflict: &Conflict) -> String {
        if let Some(bound) = self.deadline() {
            let short = count(bound.to.abs_diff(bound.from) as usize, "step");
            let blind = match &conflict.failure {
                Some(Failure::LacksInformation(signals)) => {
                    let unseen = self.with_twins_difference(signals);
                    format!(
                        " for a controller that cannot see {}",
                        self.signal_names(&unseen)
                    )
                }
                Some(Failure::MovesTooEarly) if !conflict.second_move_cheats => {
                    format!(" for a controller that has to {TOO_EARLY}")
                }
                _ if self.explanation.reveal == Reveal::Useless && self.has_secrets() => {
                    ", even if nothing is hidden".to_owned()
                }
                _ => String::new(),
            };
            let (line, from, to) = (bound.line, bound.from, bound.to);
            // Bounds count from 0 and steps from 1.
            let need = match self.counts_from_start(bound) {
                true => format!(
                    "its bound of {from} allows {}, and it takes {}",
                    count(from as usize + 1, "step"),
                    to + 1
                ),
                false => format!("its bound is {from}, and must be {to}"),
            };
            return format!("the deadline on line {line} is {short} short{blind}: {need}");
        }
        let core = &conflict.core.members;
        let (all, lines) = (self.mentions(core), self.mentions(self.stakes()));
        let is_alone = self.stakes().len() == 1;
        let lawful = match &self.rules()[..] {
            [] => String::new(),
            rules => format!(", given the controller's rules ({})", self.mentions(rules)),
        };
        let trace = self.trace_noun();
        match conflict
            .failure
            .as_ref()
            .filter(|_| !conflict.second_move_cheats)
        {
            Some(Failure::Contradiction(assumptions)) => match (&assumptions[..], &core[..]) {
                ([], [_]) => format!("{all} contradicts itself; no {trace} satisfies it"),
                ([], _) => format!("{all} contradict each other; no {trace} satisfies them"),
                _ => format!(
                    "no {trace} satisfies both {all} and what is assumed in {}",
                    self.mentions(assumptions)
                ),
            },
            Some(Failure::LacksInformation(signals)) => {
                format!("the controller {}", self.ignorance(signals))
            }
            Some(Failure::MovesTooEarly) => format!("the controller has to {TOO_EARLY}"),
            Some(Failure::LacksInformationAndMovesTooEarly(signals)) => {
                let ignorance = self.ignorance(signals);
                format!("the controller {ignorance}, and has to {TOO_EARLY}")
            }
            Some(Failure::Forced) if is_alone => {
                format!("the environment can make {lines} fail{lawful}")
            }
            Some(Failure::Forced) => {
                format!("the environment can force a conflict between {lines}{lawful}")
            }
            None if is_alone => format!("no controller meets {lines}{lawful}"),
            None => format!("no controller meets {lines} together{lawful}"),
        }
    }

    fn ignorance(&self, signals: &[SignalId]) -> String {
        match *signals {
            [only] if self.reading_of(only).is_some() => {
                let name = code(self.label(self.reading_of(only).unwrap_or(only)));
                format!("cannot tell whether its reading of {name} is right")
            }
            [only] if self.whole_values(signals) == signals && self.is_plain(only) => {
                format!("cannot tell whether {} holds", code(self.label(only)))
            }
            _ => format!("cannot tell enough about {}", self.secret_names(signals)),
        }
    }

    fn secret_names(&self, signals: &[SignalId]) -> String {
        self.signal_names(&self.whole_values(signals))
    }

    /// The whole of each value that `signals` are part of, or in which the twins differ.
    fn with_twins_difference(&self, signals: &[SignalId]) -> Vec<SignalId> {
        let twins = self.explanation.twins.iter();
        let steps =
            twins.flat_map(|twins| twins.sides[0].history.iter().zip(&twins.sides[1].history));
        let differing =
            steps.flat_map(|(one, other)| one.iter().filter(|bit| !other.contains(bit)));
        let bits = Vec::from_iter(differing.map(|bit| bit.0).chain(signals.iter().copied()));
        let quantities = self.notation().quantities.iter();
        let whole =
            quantities.filter(|quantity| quantity.bits.iter().any(|bit| bits.contains(bit)));
        let mut all = Vec::from_iter(
            whole
                .flat_map(|quantity| &quantity.bits)
                .chain(signals)
                .copied(),
        );
        all.sort_unstable();
        all.dedup();
        all
    }

    /// `signals`, with all the other bits of the indices that they are part of.
    fn whole_values(&self, signals: &[SignalId]) -> Vec<SignalId> {
        let mut all = signals.to_vec();
        for quantity in &self.notation().quantities {
            if quantity.coding != Coding::Set && quantity.bits.iter().any(|b| signals.contains(b)) {
                all.extend(&quantity.bits);
            }
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The hidden signals whose sight would resolve the conflict.
    pub(super) fn missing_signals(&self) -> &[SignalId] {
        let conflict = self.explanation.conflict.as_ref();
        match conflict.and_then(|conflict| conflict.failure.as_ref()) {
            Some(Failure::LacksInformation(signals))
            | Some(Failure::LacksInformationAndMovesTooEarly(signals)) => signals,
            _ => &[],
        }
    }

    /// The first two remedies, of different kinds. An assumption changes the question, so it is
    /// named only for want of others.
    fn advice(&self) -> Option<String> {
        let mut remedies = self.remedies();
        remedies.dedup_by_key(|remedy| remedy.kind);
        let assumes = |kind| matches!(kind, Kind::Assumption | Kind::Prohibition);
        let firm = remedies
            .iter()
            .filter(|remedy| !assumes(remedy.kind))
            .count();
        let doubt = match remedies.first()?.kind {
            Kind::Prohibition => ", though a milder assumption may be what is missing",
            _ => "",
        };
        let named = remedies.into_iter().take(firm.clamp(1, 2));
        let named: Vec<String> = named.map(|remedy| remedy.doing).collect();
        let changes = capitalized(&series(&named, "or", 2));
        Some(format!("{changes} would make this realizable{doubt}."))
    }

    /// Why no single change helps, if that is known.
    fn why_no_fix(&self, conflict: &Conflict) -> Option<String> {
        let explanation = self.explanation;
        let has_other_conflicts = match &conflict.failure {
            Some(Failure::LacksInformationAndMovesTooEarly(signals))
                if !conflict.second_move_cheats =>
            {
                return Some(format!(
                    "It would meet {} if it saw {} and moved second, but neither change is enough alone.",
                    self.mentions(self.stakes()),
                    self.signal_names(signals),
                ));
            }
            Some(Failure::LacksInformation(_)) => explanation.reveal == Reveal::Useless,
            Some(Failure::MovesTooEarly) => explanation.realizable_as_mealy == Some(false),
            _ => false,
        };
        has_other_conflicts.then(|| "There is another conflict besides this one.".to_owned())
    }
}
