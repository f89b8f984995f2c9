//! What is squiggled in a document: mistakes in its text, and what solving has shown.

use std::ops::Range;

use ltlf_grammar::{Code, Expectation, Fix, Location, Severity, Source};
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

use super::known::Known;
use super::status::{BREAKDOWN, Cause, State, Status};
use crate::explanation;
use crate::lsp::life::Standing;
use crate::lsp::snapshot::Snapshot;
use crate::review::Review;

const SOURCE: &str = "ltlf";
const UNKNOWN_VERDICT: &str = "unknown-verdict";

#[derive(Clone, Debug)]
pub(in crate::lsp) struct Finding {
    code: &'static str,
    severity: Severity,
    message: String,
    /// In the specification.
    pub(in crate::lsp) span: Range<usize>,
    related: Vec<(Location, String)>,
    /// It marks text that could be left out.
    faded: bool,
    /// It says that the win is suspect.
    is_suspicion: bool,
    pub(in crate::lsp) fixes: Vec<Fix>,
}

/// The findings that need no solver, but for those of which a review has more to say.
pub(in crate::lsp) fn of_text(snapshot: &Snapshot, standing: &Standing) -> Vec<Finding> {
    if let Err(cause) = &snapshot.part {
        let code = Code::InvalidPart.as_str();
        let unreadable = Finding::new(code, Severity::Error, snapshot.head(), cause.clone());
        return vec![unreadable];
    }
    let doubts = standing.chores.doubts.as_deref();
    let diagnostics = snapshot.analysis.diagnostics().iter();
    diagnostics
        .filter(|d| !doubts.is_some_and(|doubts| doubts.supersedes(d)))
        .map(|d| Finding::of_reader(snapshot, d))
        .collect()
}

/// The findings about the present problem.
pub(super) fn of_verdict(known: Known, status: &Status) -> Vec<Finding> {
    let snapshot = known.snapshot;
    let explained = known.explainer().map(|e| e.findings());
    let mut findings: Vec<Finding> = explained.into_iter().flatten().map(Finding::from).collect();
    let warning = |code, message| Finding::new(code, Severity::Warning, snapshot.head(), message);
    if let (Some(Cause::Time | Cause::Memory | Cause::Crash), Some(reason)) =
        (status.cause, &status.reason)
    {
        findings.push(warning(
            UNKNOWN_VERDICT,
            format!("The verdict is unknown: {reason}."),
        ));
    }
    if (status.state, status.expected) == (State::Realizable, State::Unrealizable) {
        let message = "This is realizable, but the file says `@expect unrealizable`.";
        let fix = snapshot
            .specification()
            .and_then(|s| s.expect(Expectation::Realizable));
        findings.push(Finding {
            fixes: fix.into_iter().collect(),
            ..warning("unexpected-verdict", message.to_owned())
        });
    }
    findings.retain(|f| f.code == "unrealizable" || !snapshot.analysis.allows(f.code));
    findings
}

pub(super) fn of_review(snapshot: &Snapshot, review: &Review) -> Vec<Finding> {
    let convert = |diagnostic: &ltlf_grammar::Diagnostic| Finding {
        is_suspicion: review.suspicions().any(|s| std::ptr::eq(s, diagnostic)),
        ..Finding::of_reader(snapshot, diagnostic)
    };
    review.findings.iter().map(convert).collect()
}

/// The messages of those `findings` that make a win suspect.
pub(in crate::lsp) fn suspicions(findings: &[Finding]) -> Vec<String> {
    let suspicions = findings.iter().filter(|finding| finding.is_suspicion);
    suspicions.map(|finding| finding.message.clone()).collect()
}

/// What stands in for the findings of a file that has made the server panic.
pub(in crate::lsp) fn of_breakdown() -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::WARNING),
        code: Some(NumberOrString::String(UNKNOWN_VERDICT.to_owned())),
        source: Some(SOURCE.to_owned()),
        message: format!("The verdict is unknown: {BREAKDOWN}."),
        ..Default::default()
    }
}

impl From<explanation::Finding> for Finding {
    fn from(found: explanation::Finding) -> Finding {
        let related = found.related.into_iter();
        Finding {
            related: related.map(|(span, text)| (span.into(), text)).collect(),
            faded: found.faded,
            is_suspicion: false,
            fixes: found.fixes,
            code: found.code,
            severity: found.severity,
            message: found.message,
            span: found.span,
        }
    }
}

impl Finding {
    fn new(code: &'static str, severity: Severity, span: Range<usize>, message: String) -> Finding {
        explanation::Finding::new(code, severity, span, message).into()
    }

    fn of_reader(snapshot: &Snapshot, diagnostic: &ltlf_grammar::Diagnostic) -> Finding {
        let related = diagnostic.related.iter();
        let mut finding = Finding {
            code: diagnostic.code.as_str(),
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            span: diagnostic.location.span.clone(),
            related: related
                .map(|r| (r.location.clone(), r.message.clone()))
                .collect(),
            faded: diagnostic.code.is_unnecessary(),
            is_suspicion: false,
            fixes: diagnostic.fixes.clone(),
        };
        // A mistake in the `.part` file is shown in the specification, which is the file in view.
        if let (Source::Part, Ok(Some(part))) = (diagnostic.location.source, &snapshot.part) {
            let line = part.text.position(finding.span.start).line + 1;
            finding.message = format!("{}, line {line}: {}", part.name(), finding.message);
            let place = (diagnostic.location.clone(), diagnostic.message.clone());
            finding.related.insert(0, place);
            finding.span = snapshot.head();
            finding.faded = false;
        }
        finding
    }

    /// This finding, for a text that it may no longer be true of.
    pub(in crate::lsp) fn out_of_date(&self) -> Finding {
        let message = format!("(Out of date) {}", self.message);
        Finding {
            faded: self.faded,
            ..Finding::new("out-of-date", self.severity, self.span.clone(), message)
        }
    }

    /// This finding without the places that do not follow edits.
    pub(super) fn without_details(&self) -> Finding {
        Finding {
            related: Vec::new(),
            fixes: Vec::new(),
            ..self.clone()
        }
    }

    pub(super) fn replaces(&self, old: &Finding) -> bool {
        (self.code, &self.span) == (old.code, &old.span)
    }

    pub(in crate::lsp) fn to_diagnostic(&self, snapshot: &Snapshot) -> Diagnostic {
        let support = &snapshot.client;
        let related = self.related.iter().filter_map(|(location, message)| {
            Some(DiagnosticRelatedInformation {
                location: snapshot.location(location)?,
                message: message.clone(),
            })
        });
        let has_related = support.related_information && !self.related.is_empty();
        let faded = support.faded_diagnostics && self.faded;
        Diagnostic {
            range: snapshot.file.text.range(self.span.clone()),
            severity: Some(match self.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(self.code.to_owned())),
            source: Some(SOURCE.to_owned()),
            message: self.message.clone(),
            related_information: has_related.then(|| related.collect()),
            tags: faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }
}
