//! The changes that solving has shown to make a problem realizable, by a win that is not suspect.

use ltlf_grammar::{Expectation, Fix};
use ltlf_problem::{Brackets, Formula, Formulas, SignalId};
use ltlf_synthesis::{Assumption, Coding, Reveal, recurrence};

use super::Explainer;
use super::phrase::code;
use crate::review::Relaxation;

/// A change that makes the problem realizable.
pub(super) struct Remedy {
    /// "Reveal `a` to the controller".
    pub(super) title: String,
    /// "observing `a`".
    pub(super) doing: String,
    pub(super) kind: Kind,
    /// `None` if an option decides the matter, so that no edit would.
    pub(super) fix: Option<Fix>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Of a bound or a parameter.
    Number,
    Sight,
    Order,
    Assumption,
    /// An assumption that fixes a signal for good.
    Prohibition,
}

/// An assumption that helps.
pub(super) struct Premise {
    arena: Formulas,
    formula: Formula,
    meaning: String,
    /// Whether it fixes a signal for good, which is advice only for want of any other.
    is_blunt: bool,
}

impl Explainer<'_> {
    /// The smallest changes first, and none twice.
    pub(super) fn remedies(&self) -> Vec<Remedy> {
        let (specification, explanation) = (self.specification, self.explanation);
        let flipping = |kind: Kind, title: String, doing: String, fix: Option<Fix>| Remedy {
            fix: fix.map(|fix| with_expectation(specification, fix, Expectation::Realizable)),
            kind,
            title,
            doing,
        };
        let nudges = self.nearest.iter().flat_map(|nearest| &nearest.nudges);
        let mut all: Vec<Remedy> = self
            .relaxations()
            .iter()
            .chain(nudges)
            .map(relaxing)
            .collect();
        if let (Reveal::Helps(signals), true) = (&explanation.reveal, explanation.reveal_is_sound) {
            let caveat = if signals.minimal {
                ""
            } else {
                " (fewer may be enough)"
            };
            let names = self.signal_names(&signals.members);
            let gloss = self.gloss(&signals.members).unwrap_or_default();
            all.push(flipping(
                Kind::Sight,
                format!("Reveal {names} to the controller{gloss}{caveat}"),
                format!("observing {names}"),
                specification.reveal(&signals.members),
            ));
        }
        if explanation.mealy_is_sound {
            all.push(flipping(
                Kind::Order,
                "Switch to Mealy semantics: the controller sees the inputs first".to_owned(),
                "switching to Mealy semantics".to_owned(),
                specification.switch_to_mealy(),
            ));
        }
        let has_others = !all.is_empty();
        for premise in self.premises() {
            if premise.is_blunt && has_others {
                continue;
            }
            let (meaning, text) = (&premise.meaning, code(&self.premise_text(&premise)));
            all.push(flipping(
                [Kind::Assumption, Kind::Prohibition][usize::from(premise.is_blunt)],
                format!("Assume that {meaning}: {text}"),
                format!("assuming that {meaning}"),
                specification.add_assumption(&premise.arena, premise.formula),
            ));
        }
        let mut distinct: Vec<Remedy> = Vec::new();
        for mut remedy in all {
            let edits = |remedy: &Remedy| remedy.fix.as_ref().map(|fix| fix.edits.clone());
            let repeats = |other: &Remedy| {
                other.doing == remedy.doing
                    || edits(other).is_some_and(|e| Some(e) == edits(&remedy))
            };
            if !distinct.iter().any(repeats) {
                (remedy.fix.iter_mut()).for_each(|fix| fix.title = remedy.title.clone());
                distinct.push(remedy);
            }
        }
        distinct
    }

    /// What it tells to see `signals`, if they are one bit of a bus that is shown by its indices.
    fn gloss(&self, signals: &[SignalId]) -> Option<String> {
        let &[bit] = signals else {
            return None;
        };
        let bus = &self.notation().quantities[self.notation().position(bit)?];
        let (at, name) = (bus.bits.iter().position(|&own| own == bit)?, &bus.label);
        let fact = match bus.coding {
            Coding::Index { .. } => code(&format!("{name}={at}")),
            Coding::Indices(width) => {
                format!(
                    "entry {} of {}, from 0, is {}",
                    at / width,
                    code(name),
                    at % width
                )
            }
            _ => return None,
        };
        Some(format!(", which tells whether {fact}"))
    }

    /// The assumptions that help, the mildest first.
    pub(super) fn premises(&self) -> Vec<Premise> {
        let premise = |meaning: String, build: &dyn Fn(&mut Formulas) -> Formula| {
            let mut arena = Formulas::default();
            Premise {
                formula: build(&mut arena),
                arena,
                meaning,
                is_blunt: false,
            }
        };
        let recurring = self
            .explanation
            .helpful_recurrences
            .iter()
            .map(|&(signal, value)| {
                let state = if value { "holds" } else { "is false" };
                let meaning = format!("{} {state} again and again", code(self.label(signal)));
                premise(meaning, &|arena| recurrence(arena, signal, value))
            });
        let simple = self.explanation.helpful_assumptions.iter();
        let simple = simple.map(|&a| Premise {
            is_blunt: matches!(a, Assumption::Always(..)),
            ..premise(self.meaning(a), &|arena| a.formula(arena))
        });
        recurring.chain(simple).collect()
    }

    pub(super) fn premise_text(&self, premise: &Premise) -> String {
        let label = |signal: SignalId| self.label(signal);
        let text = premise
            .arena
            .display(premise.formula, Brackets::Sparing, label);
        text.to_string()
    }

    /// "`a` never changes".
    fn meaning(&self, assumption: Assumption) -> String {
        let name = |signal| code(self.label(signal));
        match assumption {
            Assumption::NeverBoth(a, b) => {
                format!("{} and {} never hold together", name(a), name(b))
            }
            Assumption::Constant(a) => format!("{} never changes", name(a)),
            Assumption::Eventually(a, true) => format!("{} holds at some point", name(a)),
            Assumption::Eventually(a, false) => format!("{} is false at some point", name(a)),
            Assumption::Always(a, true) => format!("{} always holds", name(a)),
            Assumption::Always(a, false) => format!("{} never holds", name(a)),
        }
    }
}

fn relaxing(bound: &Relaxation) -> Remedy {
    Remedy {
        title: bound.advice.clone(),
        doing: match &bound.parameter {
            Some((name, from, to)) => format!("changing {} from {from} to {to}", code(name)),
            None => {
                let verb = if bound.to > bound.from {
                    "raising"
                } else {
                    "lowering"
                };
                format!("{verb} the bound on line {} to {}", bound.line, bound.to)
            }
        },
        kind: Kind::Number,
        fix: bound.fix.clone(),
    }
}

/// `fix`, with the edit that keeps an existing `@expect` true.
fn with_expectation(of: &ltlf_grammar::Specification, mut fix: Fix, to: Expectation) -> Fix {
    let update = of.expectation().and_then(|_| of.expect(to));
    fix.edits
        .extend(update.into_iter().flat_map(|update| update.edits));
    fix.edits.sort_by_key(|edit| edit.location.span.start);
    fix
}
