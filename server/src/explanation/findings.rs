//! What solving has to say about places in the text, with the fixes that were shown to work.

use std::ops::Range;

use ltlf_grammar::{Expectation, Fix, Severity, Source};
use ltlf_problem::{ClauseId, SignalId};
use ltlf_synthesis::{Failure, Subset, Suspicion, Verdict};
use rustc_hash::FxHashSet;

use super::Explainer;
use super::phrase::count;
use super::remedies::Remedy;

/// Each marked clause links to all the others, so their number has to be bounded.
const MOST_MARKED: usize = 40;

/// A diagnostic that comes from solving.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) code: &'static str,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// In the specification, like the related places.
    pub(crate) span: Range<usize>,
    pub(crate) related: Vec<(Range<usize>, String)>,
    /// Whether it marks text that could be left out.
    pub(crate) faded: bool,
    pub(crate) fixes: Vec<Fix>,
}

impl Finding {
    pub(crate) fn new(
        code: &'static str,
        severity: Severity,
        span: Range<usize>,
        message: String,
    ) -> Finding {
        Finding {
            code,
            severity,
            message,
            span,
            related: Vec::new(),
            faded: false,
            fixes: Vec::new(),
        }
    }
}

impl Explainer<'_> {
    /// All the findings, including those whose code the user has turned off.
    pub(crate) fn findings(&self) -> Vec<Finding> {
        if self.explanation.verdict == Verdict::Unrealizable {
            return self.conflict_findings();
        }
        let suspicions = self.explanation.suspicions.iter();
        let mut findings: Vec<Finding> = suspicions.flat_map(|s| self.suspicion(s)).collect();
        findings.extend(
            self.unneeded_assumptions()
                .into_iter()
                .map(|id| self.unneeded(id)),
        );
        findings.extend(self.hideable_inputs());
        findings
    }

    fn span(&self, clause: ClauseId) -> Range<usize> {
        self.specification.clause(clause).span
    }

    /// `finding` at each of `clauses`, linked to the others.
    fn at_each(&self, clauses: &[ClauseId], finding: &Finding, link: &str) -> Vec<Finding> {
        let spans: Vec<_> = clauses
            .iter()
            .take(MOST_MARKED)
            .map(|&id| self.span(id))
            .collect();
        let placed = |span: &Range<usize>| {
            let others = spans.iter().filter(|other| *other != span);
            let links = others.map(|other| (other.clone(), link.to_owned()));
            Finding {
                span: span.clone(),
                related: links.chain(finding.related.iter().cloned()).collect(),
                ..finding.clone()
            }
        };
        spans.iter().map(placed).collect()
    }

    fn conflict_findings(&self) -> Vec<Finding> {
        let severity = match self.specification.expectation() {
            Some(Expectation::Unrealizable) => Severity::Information,
            _ => Severity::Error,
        };
        let anchor = self.specification.anchor();
        let mut finding = Finding::new("unrealizable", severity, anchor, self.summary());
        let titled = |Remedy { title, fix }| fix.map(|fix| retitled(fix, title));
        finding.fixes = self.remedies().into_iter().filter_map(titled).collect();
        let Some(conflict) = &self.explanation.conflict else {
            return vec![finding];
        };
        if let Some(Failure::Contradiction(assumptions)) = &conflict.failure {
            let link = |&id: &ClauseId| (self.span(id), "This assumption plays a part".to_owned());
            finding
                .related
                .extend(assumptions.iter().take(MOST_MARKED).map(link));
        }
        let mut unseen = FxHashSet::default();
        for &signal in self.missing_signals().iter().take(MOST_MARKED) {
            if let Some(span) = self
                .declaration(signal)
                .filter(|span| unseen.insert(span.clone()))
            {
                finding
                    .related
                    .push((span, "The controller cannot see this".to_owned()));
            }
        }
        let core = &conflict.core.members;
        let mut findings = self.at_each(core, &finding, "It conflicts with this requirement");
        // The story is told once; the other places say where to find it.
        for (finding, &clause) in findings.iter_mut().zip(core).skip(1) {
            let others: Vec<ClauseId> = core.iter().copied().filter(|&id| id != clause).collect();
            let others = self.mentions(&others);
            finding.message = match conflict.core.minimal {
                true => format!("Unrealizable: no controller meets this together with {others}."),
                false => format!("Unrealizable: this may be part of the conflict with {others}."),
            };
        }
        findings
    }

    fn suspicion(&self, suspicion: &Suspicion) -> Vec<Finding> {
        let (code, clauses, message) = self.suspicion_in_words(suspicion);
        let finding = Finding::new(code, Severity::Warning, 0..0, message);
        match suspicion {
            Suspicion::StopsAtOnce(_) => {
                let link = "This requirement is not put to the test either";
                self.at_each(clauses, &finding, link)
                    .into_iter()
                    .take(1)
                    .collect()
            }
            _ => self.at_each(clauses, &finding, "Together with this assumption"),
        }
    }

    /// The code of a suspicion, the clauses that it is about, and its message.
    pub(super) fn suspicion_in_words<'s>(
        &self,
        suspicion: &'s Suspicion,
    ) -> (&'static str, &'s [ClauseId], String) {
        let assumed = |Subset {
                           members, minimal, ..
                       }: &Subset<ClauseId>| {
            let caveat = if *minimal { "" } else { " (or a part of it)" };
            format!("what is assumed in {}{caveat}", self.mentions(members))
        };
        match suspicion {
            Suspicion::ContradictoryAssumptions(clauses) => (
                "contradictory-assumptions",
                &clauses.members,
                format!(
                    "The assumptions are contradictory: no finite trace satisfies {}. So any \
                     controller wins, whatever the requirements say.",
                    assumed(clauses)
                ),
            ),
            Suspicion::BreaksAssumptions(clauses) => (
                "breaks-assumption",
                &clauses.members,
                format!(
                    "The controller wins by breaking an assumption: it can falsify {}, whatever \
                     the environment does, and then need not meet the requirements.",
                    assumed(clauses)
                ),
            ),
            Suspicion::StopsAtOnce(clauses) => (
                "stops-at-once",
                clauses,
                format!(
                    "The controller wins by stopping after the first step, before {} can ask for \
                     any response. To make it go on, require something with `F` or `X[!]`.",
                    self.mentions(clauses)
                ),
            ),
        }
    }

    /// The assumptions whose text could go: one entry can stand for a clause of each goal.
    pub(super) fn unneeded_assumptions(&self) -> Vec<ClauseId> {
        let unneeded = &self.explanation.unneeded_assumptions;
        if unneeded.is_empty() {
            return Vec::new();
        }
        let needed = self
            .all_clauses()
            .filter(|id| unneeded.binary_search(id).is_err());
        let mut taken: FxHashSet<Range<usize>> = needed.map(|id| self.span(id)).collect();
        (unneeded.iter().copied())
            .filter(|&id| taken.insert(self.span(id)))
            .collect()
    }

    fn unneeded(&self, clause: ClauseId) -> Finding {
        let message = "This assumption is not needed: a controller exists without it.".to_owned();
        Finding {
            faded: true,
            ..Finding::new(
                "unneeded-assumption",
                Severity::Hint,
                self.span(clause),
                message,
            )
        }
    }

    fn hideable_inputs(&self) -> Vec<Finding> {
        let inputs = &self.explanation.hideable_inputs;
        let together = inputs.chunk_by(|&a, &b| self.declaration(a) == self.declaration(b));
        let finding = |signals: &[SignalId]| {
            let (names, declaration) = (self.signal_names(signals), self.declaration(signals[0]));
            let message = format!(
                "The controller does not need to see {names}: hiding {} would save {}.",
                if signals.len() == 1 { "it" } else { "them" },
                if signals.len() == 1 {
                    "a sensor".to_owned()
                } else {
                    count(signals.len(), "sensor")
                },
            );
            let fix = self.specification.hide(signals);
            let span = declaration
                .clone()
                .unwrap_or_else(|| self.specification.anchor());
            Finding {
                faded: declaration.is_some(),
                fixes: Vec::from_iter(fix.map(|fix| retitled(fix, format!("Hide {names}")))),
                ..Finding::new("hideable-input", Severity::Hint, span, message)
            }
        };
        together.map(finding).collect()
    }

    /// Where the specification's own text declares `signal`.
    pub(super) fn declaration(&self, signal: SignalId) -> Option<Range<usize>> {
        let declaration = self.specification.signal(signal).declaration?;
        (declaration.source == Source::Specification).then_some(declaration.span)
    }
}

fn retitled(mut fix: Fix, title: String) -> Fix {
    fix.title = title;
    fix
}
