//! The reviews of a document. They are about its text, so any edit ends them.

use std::sync::Arc;

use super::work::{Id, Work};
use crate::review::Review;
use crate::worker::{Event, Failure, Limits};

/// Each has a worker of its own, so that claims do not wait for a slow verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lsp) enum Topic {
    /// `@possible` and `@ensures`.
    Claims,
    /// Whether the verdict means what it seems to. This waits for the verdict.
    Doubts,
}

#[derive(Clone, Default)]
enum State {
    /// It has ended, or there is nothing to look at.
    #[default]
    Over,
    Due,
    Working(Work),
    Failed(Failure, Limits),
}

#[derive(Clone, Default)]
pub(in crate::lsp) struct Chore {
    state: State,
    /// What has been found so far.
    pub(in crate::lsp) found: Option<Arc<Review>>,
}

impl Chore {
    fn work(&self) -> Option<&Work> {
        match &self.state {
            State::Working(work) => Some(work),
            _ => None,
        }
    }

    pub(in crate::lsp) fn is_working(&self) -> bool {
        self.work().is_some()
    }

    /// Whether it has not had its say yet.
    pub(in crate::lsp) fn is_pending(&self) -> bool {
        matches!(self.state, State::Due | State::Working(_))
    }

    pub(in crate::lsp) fn failure(&self) -> Option<(&Failure, Limits)> {
        match &self.state {
            State::Failed(failure, limits) => Some((failure, *limits)),
            _ => None,
        }
    }

    fn is_unsettled(&self) -> bool {
        let has_gaps = |found: &Arc<Review>| {
            !found.unsettled.is_empty() || found.claims.iter().any(|c| c.holds.is_none())
        };
        self.failure().is_some() || self.found.as_ref().is_some_and(has_gaps)
    }
}

#[derive(Clone, Default)]
pub(in crate::lsp) struct Chores {
    pub(in crate::lsp) claims: Chore,
    pub(in crate::lsp) doubts: Chore,
}

impl Chores {
    pub(super) fn due(has_claims: bool) -> Chores {
        let mut chores = Chores::default();
        chores.doubts.state = State::Due;
        if has_claims {
            chores.claims.state = State::Due;
        }
        chores
    }

    pub(super) fn works(&self) -> impl Iterator<Item = &Work> {
        self.claims.work().into_iter().chain(self.doubts.work())
    }

    pub(super) fn find(&self, id: Id) -> Option<(Topic, Limits)> {
        let limits = |chore: &Chore| chore.work().filter(|w| w.id == id).map(|w| w.limits);
        let claims = limits(&self.claims).map(|limits| (Topic::Claims, limits));
        claims.or(limits(&self.doubts).map(|limits| (Topic::Doubts, limits)))
    }

    pub(super) fn start(&mut self, has_verdict: bool, mut new_work: impl FnMut() -> Work) {
        for (chore, is_ready) in [(&mut self.claims, true), (&mut self.doubts, has_verdict)] {
            if is_ready && matches!(chore.state, State::Due) {
                chore.state = State::Working(new_work());
            }
        }
    }

    /// Makes due again what was left unsettled, and what works under other limits than `limits`.
    pub(super) fn reset(&mut self, limits: Limits) {
        for chore in [&mut self.claims, &mut self.doubts] {
            let unsettled = || chore.is_unsettled();
            if chore.work().map_or_else(unsettled, |w| w.limits != limits) {
                chore.state = State::Due;
            }
        }
    }

    pub(super) fn cancel(&mut self) {
        for chore in [&mut self.claims, &mut self.doubts] {
            if chore.is_working() {
                chore.state = State::Due;
            }
        }
    }

    /// Forgets the doubts about a verdict that no longer stands.
    pub(super) fn withdraw_doubts(&mut self) {
        if self.doubts.is_working() || self.doubts.found.is_some() {
            (self.doubts.state, self.doubts.found) = (State::Due, None);
        }
    }

    /// Takes in an event of the job `id`, or its end. Returns whether that job is one of these.
    pub(super) fn hear(&mut self, id: Id, event: Option<Event>) -> bool {
        let (chore, limits) = match self.find(id) {
            Some((Topic::Claims, limits)) => (&mut self.claims, limits),
            Some((Topic::Doubts, limits)) => (&mut self.doubts, limits),
            None => return false,
        };
        match event {
            Some(Event::Review(review)) => chore.found = Some(review.into()),
            Some(Event::Failed(failure)) => chore.state = State::Failed(failure, limits),
            Some(_) => {}
            None => chore.state = State::Over,
        }
        true
    }
}
