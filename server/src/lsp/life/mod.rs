//! The life of one open document, as a plain state machine: [`Event`]s in, [`Effect`]s out.
//!
//! It has no clock, no task and no process, and never sees the text. All that it starts has an
//! [`Id`], and whatever comes back under an id that it has given up is ignored. That is why a
//! stale answer cannot be taken for a fresh one.

mod attempt;
mod cache;
mod champion;
mod chores;
mod messages;
mod solution;
mod standing;
#[cfg(test)]
mod tests;
mod work;

use std::sync::Arc;
use std::time::Duration;

use super::settings::Trigger;
use crate::worker::{self, Limits};
pub(super) use attempt::{Activity, Attempt};
pub(super) use cache::Cache;
use champion::Champion;
pub(super) use champion::HeadStart;
use chores::Chores;
pub(super) use chores::{Chore, Topic};
pub(super) use messages::{Context, Effect, Event, Reading};
pub(super) use solution::Answer;
pub(super) use standing::Standing;
pub(super) use work::Id;
use work::{Ids, Work};

/// The wait after a keystroke, so that a burst of typing starts one worker rather than many.
const TYPING_PAUSE: Duration = Duration::from_millis(100);
/// Answers that come within this time are published together, so that the squiggles of a small
/// problem go straight to their places.
const GATHERING: Duration = Duration::from_millis(20);

/// How far the present text has been read.
#[derive(Clone, Copy, Default)]
enum Phase {
    /// With what is to be done about its problem.
    Reading(Id, Wish),
    Read,
    /// It has not been read, or reading has met a bug.
    #[default]
    Unread,
}

#[derive(Clone, Copy)]
enum Wish {
    /// To solve if the settings ask for that on this occasion.
    On(Trigger),
    Now(Limits),
    Cancel,
}

impl Wish {
    /// What is wished if `later` comes before this has been granted.
    fn then(self, later: Wish) -> Wish {
        match (self, later) {
            (Wish::On(first), Wish::On(second)) => Wish::On(first.max(second)),
            (Wish::Now(_), Wish::On(_)) => self,
            _ => later,
        }
    }
}

#[derive(Default)]
pub(super) struct Life {
    ids: Ids,
    phase: Phase,
    standing: Standing,
    champion: Option<Champion>,
    /// The wait for further answers, while some are unpublished.
    gathering: Option<Id>,
    /// Of the event in hand.
    effects: Vec<Effect>,
}

impl Life {
    /// Takes in `event`, and says what is to be done about it, in order.
    pub(super) fn on(&mut self, event: Event, context: &mut Context) -> Vec<Effect> {
        let before = self.awaited();
        match event {
            Event::Changed(occasion) => self.read(Wish::On(occasion)),
            Event::Read(id, reading) => self.turn_to(id, reading, context),
            Event::Broke(id) if matches!(self.phase, Phase::Reading(own, _) if own == id) => {
                (self.phase, self.standing) = (Phase::Unread, Standing::default());
                self.effects.push(Effect::Withdraw);
            }
            Event::Broke(_) => {}
            Event::Configured if self.is_cancelled() => {}
            Event::Saved | Event::Configured => self.wish(Wish::On(Trigger::Save), context),
            Event::Solve(limits) => self.wish(Wish::Now(limits), context),
            Event::Cancel => self.wish(Wish::Cancel, context),
            Event::Elapsed(id) if self.gathering == Some(id) => self.publish(),
            Event::Elapsed(id) => self.end_pause(id, context),
            Event::Heard(id, news) => self.hear(id, news.map(|news| *news), context),
        }
        let after = self.awaited();
        let given_up = before.into_iter().filter(|id| !after.contains(id));
        let effects = self.effects.drain(..);
        given_up.map(Effect::Stop).chain(effects).collect()
    }

    /// What is known of the present text, once it has been read.
    pub(super) fn standing(&self) -> Option<&Standing> {
        matches!(self.phase, Phase::Read).then_some(&self.standing)
    }

    pub(super) fn is_working(&self) -> bool {
        self.standing.is_working()
    }

    fn is_cancelled(&self) -> bool {
        let attempt = self.standing().and_then(|s| s.attempt.as_ref());
        matches!(self.phase, Phase::Reading(_, Wish::Cancel))
            || attempt.is_some_and(|attempt| matches!(attempt.activity, Activity::Cancelled))
    }

    /// Everything that has been started and is still wanted.
    fn awaited(&self) -> Vec<Id> {
        let reading = match self.phase {
            Phase::Reading(id, _) => Some(id),
            Phase::Read | Phase::Unread => None,
        };
        let works = self.standing.works().map(|work| work.id);
        works.chain(reading).chain(self.gathering).collect()
    }

    /// The solver works on meanwhile, since the problem may turn out to be the same.
    fn read(&mut self, wish: Wish) {
        let id = self.ids.issue();
        self.phase = match self.phase {
            Phase::Reading(_, earlier) => Phase::Reading(id, earlier.then(wish)),
            Phase::Read | Phase::Unread => Phase::Reading(id, wish),
        };
        (self.standing.chores, self.gathering) = (Chores::default(), None);
        self.effects.push(Effect::Read(id));
    }

    /// Turns to what the document now says. Work on a problem that it no longer states is dropped.
    fn turn_to(&mut self, id: Id, reading: Option<Reading>, context: &mut Context) {
        let wish = match self.phase {
            Phase::Reading(own, wish) if own == id => wish,
            _ => return,
        };
        self.phase = Phase::Read;
        let old = self.standing.attempt.take();
        if let Some(old) = &old {
            self.standing.previous = old.solution.verdict().or(self.standing.previous);
            self.champion = Champion::of(old).or(self.champion.take());
        }
        if let Some(reading) = reading {
            self.standing.chores = Chores::due(&reading.topics);
            self.standing.attempt = Some(Attempt::aim(old, reading.problem, context.cache));
        }
        self.wish(wish, context);
    }

    fn wish(&mut self, wish: Wish, context: &Context) {
        match (&mut self.phase, wish) {
            (Phase::Unread, _) => return self.read(wish),
            (Phase::Reading(_, earlier), _) => return *earlier = earlier.then(wish),
            (Phase::Read, Wish::On(occasion)) => {
                if context.trigger.is_some_and(|trigger| trigger <= occasion) {
                    self.start(context.limits, occasion == Trigger::Change, context);
                }
            }
            (Phase::Read, Wish::Now(limits)) => {
                let attempt = self.standing.attempt.iter_mut();
                attempt.for_each(|attempt| attempt.reset(limits));
                self.standing.chores.reset(limits);
                self.start(limits, false, context);
            }
            (Phase::Read, Wish::Cancel) => {
                self.standing.attempt.iter_mut().for_each(Attempt::cancel);
                self.standing.chores.cancel();
            }
        }
        self.publish();
    }

    /// Starts whatever is unfinished and stands a chance under `limits`.
    fn start(&mut self, limits: Limits, is_typing: bool, context: &Context) {
        // With a costly problem, the previous strategy may answer before a pause would end.
        let solver_pauses = is_typing && self.effort() < GATHERING;
        let mut started = Vec::new();
        let mut new_work = |pauses| {
            let work = Work::new(self.ids.issue(), limits, context.now);
            started.push((work.id, pauses));
            work
        };
        if let Some(attempt) = &mut self.standing.attempt
            && attempt.is_worth_starting(limits)
        {
            attempt.activity = Activity::Working(new_work(solver_pauses));
        }
        let verdict = self.standing.verdict();
        self.standing.chores.start(verdict, || new_work(is_typing));
        for (id, pauses) in started {
            match pauses {
                true => self.effects.push(Effect::Wait(id, TYPING_PAUSE)),
                false => self.end_pause(id, context),
            }
        }
    }

    fn end_pause(&mut self, id: Id, context: &Context) {
        let answer = self.standing.answer();
        if let Some(attempt) = &mut self.standing.attempt
            && let Activity::Working(work) = &mut attempt.activity
            && work.id == id
        {
            work.started = context.now;
            let worth = attempt.solution.answer.map_or(0, |answer| answer.work);
            let known = attempt.solution.strategy.clone();
            let known = known.map(|strategy| HeadStart::Recall(strategy, worth));
            self.effects.push(Effect::Solve {
                id,
                problem: Arc::clone(&attempt.problem),
                limits: work.limits,
                head_start: known.or(self.champion.clone().map(HeadStart::Retry)),
            });
        } else if let Some((topic, limits)) = self.standing.chores.find(id) {
            self.effects.push(Effect::Review {
                id,
                topic,
                limits,
                answer,
            });
        }
    }

    /// Takes in an event of the job `id`, or its end.
    fn hear(&mut self, id: Id, news: Option<worker::Event>, context: &mut Context) {
        let is_progress = matches!(news, Some(worker::Event::Progress { .. }));
        let had_verdict = self.standing.verdict().is_some();
        let is_urgent = if let Some(attempt) = &mut self.standing.attempt
            && let Some(limits) = attempt.work().filter(|w| w.id == id).map(|w| w.limits)
        {
            attempt.hear(news, context.cache, context.now);
            let has_ended = attempt.work().is_none();
            match (had_verdict, self.standing.verdict().is_some()) {
                _ if is_progress => {
                    return self.effects.extend(self.standing().map(|_| Effect::Tick));
                }
                (false, true) => {
                    self.start(limits, false, context);
                    self.effort() >= GATHERING
                }
                (true, false) => {
                    self.standing.chores.withdraw_verdict();
                    true
                }
                _ => has_ended,
            }
        } else if !is_progress && self.standing.chores.hear(id, news) {
            !self.is_working()
        } else {
            return;
        };
        match self.phase {
            Phase::Read if is_urgent => self.publish(),
            Phase::Read if self.gathering.is_none() => {
                let id = *self.gathering.insert(self.ids.issue());
                self.effects.push(Effect::Wait(id, GATHERING));
            }
            _ => {}
        }
    }

    /// What the document is likely to cost: the time of its last strategy or its present verdict.
    fn effort(&self) -> Duration {
        let seconds = self.standing.answer().map_or(0.0, |answer| answer.seconds);
        let present = Duration::from_secs_f64(seconds);
        present.max(self.champion.as_ref().map_or(Duration::ZERO, |c| c.effort))
    }

    fn publish(&mut self) {
        self.gathering = None;
        self.effects.push(Effect::Publish);
    }
}
