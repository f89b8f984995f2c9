//! The reviews of a document. They are about its text, so any edit ends them.

use std::sync::Arc;

use ltlf_synthesis::Verdict;

use super::work::{Id, Work};
use crate::review::{Nearest, Review};
use crate::worker::{Event, Failure, Limits};

/// Each has a worker of its own, so that none waits for a slow verdict or explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lsp) enum Topic {
    /// `@possible` and `@ensures`.
    Claims,
    /// Whether the verdict means what it seems to.
    Doubts,
    /// The nearest bounds for which an unrealizable problem is won.
    Bounds,
}

impl Topic {
    /// In the order in which they get a worker.
    pub(super) const ALL: [Topic; 3] = [Topic::Claims, Topic::Doubts, Topic::Bounds];

    fn is_ready(self, verdict: Option<Verdict>) -> bool {
        match self {
            Topic::Claims => true,
            Topic::Doubts => verdict.is_some(),
            Topic::Bounds => verdict == Some(Verdict::Unrealizable),
        }
    }
}

#[derive(Clone, Default)]
pub(in crate::lsp) enum Chore {
    /// There is nothing to look at.
    #[default]
    Idle,
    Due,
    Working(Work),
    Done,
    Failed(Failure, Limits),
}

impl Chore {
    fn work(&self) -> Option<&Work> {
        match self {
            Chore::Working(work) => Some(work),
            _ => None,
        }
    }

    /// Whether it has not had its say yet.
    pub(in crate::lsp) fn is_pending(&self) -> bool {
        matches!(self, Chore::Due | Chore::Working(_))
    }
}

/// How far each topic has come, and what has been found so far.
#[derive(Clone, Default)]
pub(in crate::lsp) struct Chores {
    by_topic: [Chore; Topic::ALL.len()],
    pub(in crate::lsp) claims: Option<Arc<Review>>,
    pub(in crate::lsp) doubts: Option<Arc<Review>>,
    pub(in crate::lsp) nearest: Option<Arc<Nearest>>,
}

impl Chores {
    pub(super) fn due(topics: &[Topic]) -> Chores {
        let mut chores = Chores::default();
        for &topic in topics {
            chores.by_topic[topic as usize] = Chore::Due;
        }
        chores
    }

    pub(in crate::lsp) fn of(&self, topic: Topic) -> &Chore {
        &self.by_topic[topic as usize]
    }

    pub(super) fn works(&self) -> impl Iterator<Item = &Work> {
        self.by_topic.iter().filter_map(Chore::work)
    }

    pub(super) fn find(&self, id: Id) -> Option<(Topic, Limits)> {
        Topic::ALL.into_iter().find_map(|topic| {
            let work = self.of(topic).work().filter(|work| work.id == id)?;
            Some((topic, work.limits))
        })
    }

    /// Starts those that are due, and have the `verdict` that they need.
    pub(super) fn start(&mut self, verdict: Option<Verdict>, mut new_work: impl FnMut() -> Work) {
        for (topic, chore) in Topic::ALL.into_iter().zip(&mut self.by_topic) {
            if topic.is_ready(verdict) && matches!(chore, Chore::Due) {
                *chore = Chore::Working(new_work());
            }
        }
    }

    /// Makes due again what was left unsettled, and what works under other limits than `limits`.
    pub(super) fn reset(&mut self, limits: Limits) {
        for topic in Topic::ALL {
            let is_due = match self.of(topic) {
                Chore::Idle | Chore::Due => false,
                Chore::Working(work) => work.limits != limits,
                Chore::Done => self.has_gaps(topic),
                Chore::Failed(..) => true,
            };
            if is_due {
                self.by_topic[topic as usize] = Chore::Due;
            }
        }
    }

    fn has_gaps(&self, topic: Topic) -> bool {
        let is_open = |found: &Arc<Review>| {
            !found.unsettled.is_empty() || found.claims.iter().any(|c| c.holds.is_none())
        };
        match topic {
            Topic::Claims => self.claims.iter().any(is_open),
            Topic::Doubts => self.doubts.iter().any(is_open),
            Topic::Bounds => self.nearest.iter().any(|nearest| !nearest.settled),
        }
    }

    pub(super) fn cancel(&mut self) {
        let working = self.by_topic.iter_mut().filter(|c| c.work().is_some());
        working.for_each(|chore| *chore = Chore::Due);
    }

    /// Forgets what rests on a verdict that no longer stands.
    pub(super) fn withdraw_verdict(&mut self) {
        (self.doubts, self.nearest) = (None, None);
        for (topic, chore) in Topic::ALL.into_iter().zip(&mut self.by_topic) {
            if !topic.is_ready(None) && !matches!(chore, Chore::Idle) {
                *chore = Chore::Due;
            }
        }
    }

    /// Takes in an event of the job `id`, or its end. Returns whether that job is one of these.
    pub(super) fn hear(&mut self, id: Id, event: Option<Event>) -> bool {
        let Some((topic, limits)) = self.find(id) else {
            return false;
        };
        let chore = &mut self.by_topic[topic as usize];
        match event {
            Some(Event::Review(found)) if topic == Topic::Claims => {
                self.claims = Some(found.into());
            }
            Some(Event::Review(found)) => self.doubts = Some(found.into()),
            Some(Event::Nearest(found)) => self.nearest = Some(found.into()),
            Some(Event::Failed(failure)) => *chore = Chore::Failed(failure, limits),
            Some(_) => {}
            None => *chore = Chore::Done,
        }
        true
    }
}
