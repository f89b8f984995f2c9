//! What solving has to say about places in the text, with the fixes that were shown to work.

use std::ops::Range;

use ltlf_grammar::{Expectation, Fix, Severity, Source};
use ltlf_problem::{ClauseId, Role, SignalId};
use ltlf_synthesis::{Failure, Verdict};
use rustc_hash::FxHashSet;

use super::Explainer;
use super::phrase::{capitalized, code};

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
    /// All the findings but those of the review, including those whose code the user has turned off.
    pub(crate) fn findings(&self) -> Vec<Finding> {
        if self.explanation.verdict == Verdict::Unrealizable {
            return self.conflict_findings();
        }
        let unneeded = self.unneeded_assumptions().into_iter();
        let mut findings: Vec<Finding> = unneeded.map(|id| self.unneeded(id)).collect();
        findings.extend(self.hideable_findings());
        findings
    }

    fn span(&self, clause: ClauseId) -> Range<usize> {
        self.specification.clause(clause).span
    }

    /// `finding` at each of `clauses`, which conflict, linked to the others.
    fn at_each(&self, clauses: &[ClauseId], finding: &Finding) -> Vec<Finding> {
        let link = |&id: &ClauseId| {
            (
                self.span(id),
                format!("It conflicts with {}", self.quotation(id)),
            )
        };
        let links = Vec::from_iter(clauses.iter().take(MOST_MARKED).map(link));
        let placed = |(span, _): &(Range<usize>, String)| {
            let others = links.iter().filter(|(other, _)| other != span);
            Finding {
                span: span.clone(),
                related: others.chain(&finding.related).cloned().collect(),
                ..finding.clone()
            }
        };
        links.iter().map(placed).collect()
    }

    fn conflict_findings(&self) -> Vec<Finding> {
        let severity = match self.specification.expectation() {
            Some(Expectation::Unrealizable) => Severity::Information,
            _ => Severity::Error,
        };
        let anchor = self.specification.anchor();
        let mut finding = Finding::new("unrealizable", severity, anchor, self.summary());
        finding.fixes = self.remedies().into_iter().filter_map(|r| r.fix).collect();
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
                let name = code(self.source.get(span.clone()).unwrap_or_default());
                (finding.related).push((span, format!("The controller cannot see {name}")));
            }
        }
        let rule = |id| {
            (
                self.span(id),
                format!("The controller has to keep the rule {}", self.quotation(id)),
            )
        };
        (finding.related).extend(self.rules().into_iter().take(MOST_MARKED).map(rule));
        let stakes = self.stakes();
        if stakes.is_empty() {
            return vec![finding];
        }
        let mut findings = self.at_each(stakes, &finding);
        // The story is told once; the other places have its cause, and say where to find it.
        let cause = match conflict.failure {
            None | Some(Failure::Contradiction(_) | Failure::Forced)
                if self.deadline().is_none() =>
            {
                String::new()
            }
            _ => format!(" {}.", capitalized(&self.cause(conflict))),
        };
        let hint = format!(
            "{cause} The message on {} has more.",
            self.mention(stakes[0])
        );
        for (finding, &clause) in findings.iter_mut().zip(stakes).skip(1) {
            let others = self.mentions(&self.other_stakes(clause));
            let lawful = if self.rules().is_empty() {
                ""
            } else {
                " that keeps its rules"
            };
            finding.message = match conflict.core.minimal {
                true => format!(
                    "Unrealizable: no controller{lawful} meets this together with {others}.{hint}"
                ),
                false => format!("Unrealizable: this may be part of the conflict with {others}."),
            };
        }
        findings
    }

    /// If the requirements are never put to the test, nearly everything would look spare.
    pub(super) fn hideable_inputs(&self) -> &[SignalId] {
        match self.is_suspect() {
            true => &[],
            false => &self.explanation.hideable_inputs,
        }
    }

    /// The assumptions whose text could go: one entry can stand for a clause of each goal.
    pub(super) fn unneeded_assumptions(&self) -> Vec<ClauseId> {
        let unneeded = &self.explanation.unneeded_assumptions;
        if unneeded.is_empty() || self.is_suspect() {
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

    fn hideable_findings(&self) -> Vec<Finding> {
        let inputs = self.hideable_inputs();
        let together = inputs.chunk_by(|&a, &b| self.declaration(a) == self.declaration(b));
        let finding = |signals: &[SignalId]| {
            let (names, declaration) = (self.signal_names(signals), self.declaration(signals[0]));
            let message =
                format!("The controller does not need to see {names}: that sensor could go.");
            let fix = self.specification.hide(signals);
            let mut needed =
                (self.problem.signals_with(Role::Input)).filter(|id| !signals.contains(id));
            let is_whole = needed.all(|id| self.declaration(id) != declaration);
            let span = declaration
                .clone()
                .unwrap_or_else(|| self.specification.anchor());
            Finding {
                faded: declaration.is_some() && is_whole,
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
