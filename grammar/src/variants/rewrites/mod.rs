//! Other ways to write an operator, which differ in what they say about the end of the trace.

mod ways;

use std::ops::Range;

use ltlf_problem::ClauseId;

use self::ways::{deadline, guard, in_last_step, other_next, split, weak_until};
use super::edit::edited;
use super::operators::{Site, reached_from};
use crate::analysis::Model;
use crate::diagnostic::TextEdit;
use crate::document::Analysis;
use crate::rewrite;
use crate::syntax::directive::DirectiveKind;

/// What a rewrite is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// An assumption that the end of the trace does not break.
    Patience,
    /// A response that the end of the trace does not excuse.
    Response,
    /// A goal that is met in the last step, or for good if traces are infinite.
    LastStep,
}

/// One operator, written in another way. Only expanding it shows whether that serves the aim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewrite {
    /// The operator.
    pub operator: Range<usize>,
    /// What it means at the end of the trace, as a clause of a sentence.
    pub meaning: String,
    /// What the rewrite does, for a menu.
    pub title: String,
    edits: Vec<TextEdit>,
}

impl Rewrite {
    /// Whether the two cannot both be made.
    pub fn clashes_with(&self, other: &Rewrite) -> bool {
        let extent = |rewrite: &Rewrite| {
            let spans = rewrite.edits.iter().map(|edit| &edit.location.span);
            let join = |a: Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
            spans.fold(rewrite.operator.clone(), join)
        };
        let (own, other) = (extent(self), extent(other));
        own.start < other.end && other.start < own.end
    }
}

/// The rewrites of the operators in `clause` and in the definitions that it uses, the least
/// intrusive first.
pub fn rewrites(analysis: &Analysis, clause: ClauseId, aim: Aim) -> Vec<Rewrite> {
    let model = &*analysis.model;
    let Some(clause) = model.clauses.get(clause.index()) else {
        return Vec::new();
    };
    let ways: &[fn(&Model, Site) -> Option<Rewrite>] = match aim {
        Aim::Patience => &[other_next, split, guard, weak_until, deadline],
        Aim::Response => &[other_next],
        Aim::LastStep => &[in_last_step],
    };
    let sites = reached_from(model, clause.item, &model.span(clause));
    let each = |way: &fn(&Model, Site) -> Option<Rewrite>| {
        Vec::from_iter(sites.iter().filter_map(|&site| way(model, site)))
    };
    ways.iter().flat_map(each).collect()
}

/// The edits that make all of `rewrites`, and the analysis after them. Every other `X` keeps its
/// meaning, even if that was only told by an operator that is now gone.
pub fn rewritten(analysis: &Analysis, rewrites: &[Rewrite]) -> (Vec<TextEdit>, Analysis) {
    let mut edits: Vec<TextEdit> = rewrites.iter().flat_map(|r| r.edits.clone()).collect();
    let after = edited(analysis, &edits);
    let (old, new) = (&analysis.model.reading, &after.model.reading);
    if old.next == new.next && (old.next_is_open || !new.next_is_open) {
        return (edits, after);
    }
    let (document, next) = (&analysis.model.document, old.next.as_str());
    let directive = rewrite::set_directive(document, DirectiveKind::Next, next);
    edits.splice(0..0, directive);
    let after = edited(analysis, &edits);
    (edits, after)
}
