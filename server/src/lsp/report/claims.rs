//! `@possible` and `@ensures`, as results of tests.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Range;

use crate::lsp::snapshot::Snapshot;
use crate::review::{CheckedClaim, Review};

/// Why a claim is not settled, although its worker has not failed.
pub(in crate::lsp) const TOO_HARD: &str =
    "it is too hard for the limits `ltlf.solve.timeout` and `ltlf.solve.memory`";

/// `docs/protocol.md` describes each field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::lsp) struct Claim {
    kind: Kind,
    text: String,
    pub(in crate::lsp) range: Range,
    pub(in crate::lsp) state: Outcome,
    pub(in crate::lsp) message: String,
    pub(in crate::lsp) witness: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Possible,
    Ensures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::lsp) enum Outcome {
    Checking,
    Holds,
    Fails,
    Unknown,
}

/// The claims of `snapshot`, as far as they have been `checked`. `obstacle` says why the others
/// will not be.
pub(in crate::lsp) fn of(
    snapshot: &Snapshot,
    checked: Option<&Review>,
    obstacle: Option<&str>,
) -> Vec<Claim> {
    let convert = |claim: &CheckedClaim| {
        let kind = match claim.text.starts_with("@possible") {
            true => Kind::Possible,
            false => Kind::Ensures,
        };
        let (state, message) = match (claim.holds, obstacle) {
            (Some(true), _) => (Outcome::Holds, kind.sentence(true).to_owned()),
            (Some(false), _) => (Outcome::Fails, kind.sentence(false).to_owned()),
            (None, None) => (Outcome::Checking, "It is being checked.".to_owned()),
            (None, Some(reason)) => (Outcome::Unknown, format!("It is not settled: {reason}.")),
        };
        Claim {
            kind,
            text: claim.text.clone(),
            range: snapshot.file.text.range(claim.span.clone()),
            state,
            message,
            witness: claim.trace.is_some(),
        }
    };
    let all = |review: &Review| review.claims.iter().map(convert).collect();
    checked.map_or_else(|| all(&Review::pending(&snapshot.analysis)), all)
}

impl Kind {
    fn sentence(self, holds: bool) -> &'static str {
        match (self, holds) {
            (Kind::Possible, true) => "Some trace meets the assumptions and this formula.",
            (Kind::Possible, false) => "No trace meets the assumptions and this formula.",
            (Kind::Ensures, true) => {
                "Every trace that meets the assumptions and the requirements satisfies this formula."
            }
            (Kind::Ensures, false) => {
                "A trace meets the assumptions and the requirements, but not this formula."
            }
        }
    }
}

impl Claim {
    /// The mark at its line. It offers the trace only if the client `can_show` one.
    pub(in crate::lsp) fn mark(&self, can_show: bool) -> &'static str {
        match (self.state, self.witness && can_show) {
            (Outcome::Checking, _) => "checking…",
            (Outcome::Unknown, _) => "? not settled",
            (Outcome::Holds, false) => "✓ holds",
            (Outcome::Holds, true) => "✓ holds · show a witness",
            (Outcome::Fails, false) => "✗ fails",
            (Outcome::Fails, true) => "✗ fails · show a counter-example",
        }
    }
}
