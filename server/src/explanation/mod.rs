//! Puts an [`Explanation`] into words, for the command line and the editor alike.
//!
//! The solver's results hold ids, so that they can be cached by problem; the lines and the text
//! come from the specification at hand. Nothing here solves anything, so all of it is instant.

mod dilemma;
mod evidence;
mod findings;
mod hint;
mod hover;
mod inlay;
mod json;
mod lassos;
mod legend;
mod names;
mod page;
mod phrase;
mod plays;
mod remedies;
mod report;
mod state;
#[cfg(test)]
mod tests;
mod wording;

use std::cell::OnceCell;

use ltlf_grammar::Specification;
use ltlf_problem::{ClauseId, Problem};
use ltlf_synthesis::{Explanation, Notation, Purpose, at_stake, purposes};
use rustc_hash::FxHashSet;

use crate::review::{Nearest, Relaxation};
pub(crate) use findings::Finding;
pub(crate) use wording::Wording;

/// An explanation, with the specification whose problem it is about.
pub(crate) struct Explainer<'a> {
    specification: &'a Specification,
    problem: &'a Problem,
    source: &'a str,
    explanation: &'a Explanation,
    nearest: Option<&'a Nearest>,
    /// Whether the review has found the win suspect.
    is_doubted: bool,
    /// The lines on which more than one clause starts.
    crowded_lines: OnceCell<FxHashSet<usize>>,
    /// The notation, for want of a play.
    declared: OnceCell<Notation>,
    purposes: OnceCell<Vec<Option<Purpose>>>,
    stakes: OnceCell<Vec<ClauseId>>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(
        specification: &'a Specification,
        source: &'a str,
        explanation: &'a Explanation,
    ) -> Explainer<'a> {
        Explainer {
            specification,
            problem: specification.problem(),
            source,
            explanation,
            nearest: None,
            is_doubted: false,
            crowded_lines: OnceCell::new(),
            declared: OnceCell::new(),
            purposes: OnceCell::new(),
            stakes: OnceCell::new(),
        }
    }

    /// With the bounds that would make the problem realizable, found in this very text.
    #[must_use]
    pub(crate) fn with_nearest(self, nearest: impl Into<Option<&'a Nearest>>) -> Explainer<'a> {
        let nearest = nearest.into();
        Explainer { nearest, ..self }
    }

    /// With the review's word on whether the win is suspect.
    #[must_use]
    pub(crate) fn with_suspicion(self, is_doubted: bool) -> Explainer<'a> {
        Explainer { is_doubted, ..self }
    }

    fn is_suspect(&self) -> bool {
        self.is_doubted || !self.explanation.suspicions.is_empty()
    }

    fn relaxations(&self) -> &'a [Relaxation] {
        self.nearest.map_or(&[], |nearest| &nearest.relaxations)
    }

    fn notation(&self) -> &Notation {
        match &self.explanation.play {
            Some(play) => &play.notation,
            None => (self.declared).get_or_init(|| Notation::declared(self.problem)),
        }
    }

    fn wording(&self) -> Wording<'_> {
        Wording::new(self.notation())
    }

    /// `None` for an assumption.
    fn purpose(&self, clause: ClauseId) -> Option<Purpose> {
        self.purposes.get_or_init(|| purposes(self.problem))[clause.index()]
    }

    /// The requirements of the core that the story is about, the main one first.
    fn stakes(&self) -> &[ClauseId] {
        (self.stakes).get_or_init(|| at_stake(self.problem, self.explanation.core()))
    }

    /// The rest of the core: the rules that the story keeps.
    fn rules(&self) -> Vec<ClauseId> {
        let stakes: FxHashSet<&ClauseId> = self.stakes().iter().collect();
        let core = self.explanation.core().iter();
        core.filter(|id| !stakes.contains(id)).copied().collect()
    }
}
