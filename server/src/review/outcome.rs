//! What a review finds. Spans are those of the request's text.

use std::ops::Range;

use ltlf_grammar::{Code, Diagnostic, Fix, Severity};
use ltlf_synthesis::Example;
use serde::{Deserialize, Serialize};

/// All that has been found so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Review {
    /// To be shown like the diagnostics of the text. Those that `@allow` turns off are left out.
    pub(crate) findings: Vec<Diagnostic>,
    /// The checks without an answer: those that were too hard, and those still to come.
    pub(crate) unsettled: Vec<Code>,
    /// Every claim, in the order of the text. One that fails is among the findings too.
    pub(crate) claims: Vec<CheckedClaim>,
}

impl Review {
    /// The findings that make a win suspect, as opposed to those about the reading or the claims.
    pub(crate) fn suspicions(&self) -> impl Iterator<Item = &Diagnostic> {
        self.findings.iter().filter(|finding| {
            finding.severity == Severity::Warning
                && matches!(
                    finding.code,
                    Code::ContradictoryAssumptions
                        | Code::BreaksAssumption
                        | Code::StopsAtOnce
                        | Code::PinnedInput
                        | Code::WinsByStopping
                        | Code::PendingAtStop
                )
        })
    }

    /// Whether the problem is won in a way that its author can hardly have meant.
    pub(crate) fn is_suspect(&self) -> bool {
        self.suspicions().next().is_some()
    }

    /// Whether a finding says all that this diagnostic of the text says, and more.
    pub(crate) fn supersedes(&self, diagnostic: &Diagnostic) -> bool {
        let place = &diagnostic.location;
        self.findings.iter().any(|finding| {
            let span = &finding.location.span;
            (finding.code, finding.location.source) == (diagnostic.code, place.source)
                && span.start < place.span.end
                && place.span.start < span.end
        })
    }
}

/// An `@possible` or `@ensures` directive, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CheckedClaim {
    pub(crate) span: Range<usize>,
    /// Counted from 1.
    pub(crate) line: usize,
    /// Such as `@possible F open`.
    pub(crate) text: String,
    /// `None` while it is not settled.
    pub(crate) holds: Option<bool>,
    /// The witness of an `@possible` that holds, or the counter-example to an `@ensures`.
    pub(crate) trace: Option<Example>,
}

/// The problems next to an unrealizable one that are won.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Nearest {
    /// Each is enough alone. The smallest change comes first.
    pub(crate) relaxations: Vec<Relaxation>,
    /// The same for parameters that are neither a bound nor a size, such as a switch for a sensor.
    /// `line` and `span` are their declaration, and `from` and `to` their values.
    pub(crate) nudges: Vec<Relaxation>,
    /// Whether every question that was asked had an answer.
    pub(crate) settled: bool,
}

/// The nearest value of a bound for which the problem is realizable, and the win not suspect.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Relaxation {
    /// The line of the bounded operator, counted from 1.
    pub(crate) line: usize,
    /// The operator with its bounds.
    pub(crate) span: Range<usize>,
    pub(crate) from: i64,
    pub(crate) to: i64,
    /// The parameter that sets the bound, with its old and its new value.
    pub(crate) parameter: Option<(String, i64, i64)>,
    /// What to do, as the title of a fix.
    pub(crate) advice: String,
    /// `None` if `--param` sets the parameter. It keeps `@expect` true.
    pub(crate) fix: Option<Fix>,
}
