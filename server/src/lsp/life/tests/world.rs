//! A user, a reader, timers and workers, all simulated, around one [`Life`].

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use fastrand::Rng;
use ltlf_problem::{Problem, Role, Signal};
use ltlf_synthesis::Verdict;

use crate::lsp::life::{Cache, Context, Effect, Event, Id, Life, Reading, Standing, Topic};
use crate::lsp::settings::Trigger;
use crate::review::{CheckedClaim, Nearest, Relaxation, Review};
use crate::worker::{self, Failure, Limits};

pub(super) const LIMITS: Limits = Limits {
    time: Some(Duration::from_secs(30)),
    memory_mib: None,
};

/// A version of the document. It states the problem with so many signals, or has errors.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Text {
    pub(super) version: usize,
    pub(super) signals: Option<usize>,
    pub(super) has_claims: bool,
}

pub(super) fn truth(signals: usize) -> Verdict {
    [Verdict::Realizable, Verdict::Unrealizable][signals % 2]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Read,
    Wait,
    /// The problem with so many signals.
    Solve(usize),
    /// This version.
    Review(Topic, usize),
}

#[derive(Default)]
pub(super) struct World {
    life: Life,
    cache: Cache,
    pub(super) text: Text,
    pub(super) trigger: Option<Trigger>,
    /// Makes readings and workers fail now and then.
    pub(super) faults: Option<Rng>,
    /// What has been started and not stopped.
    pub(super) running: BTreeMap<Id, Kind>,
    /// What each task has yet to send, last first. A stopped one may have letters on their way.
    pub(super) letters: BTreeMap<Id, Vec<Event>>,
    pub(super) started: Vec<Kind>,
    /// The version and the standing that the client was last told.
    pub(super) published: Option<(usize, Standing)>,
}

impl World {
    pub(super) fn edit(&mut self, signals: Option<usize>, has_claims: bool) {
        let version = self.text.version + 1;
        self.text = Text {
            version,
            signals,
            has_claims,
        };
        self.tell(Event::Changed(Trigger::Change));
    }

    /// Delivers the next letter of the task `id`.
    pub(super) fn deliver(&mut self, id: Id) {
        let letters = self.letters.get_mut(&id).unwrap();
        let letter = letters.pop().unwrap();
        self.letters.retain(|_, letters| !letters.is_empty());
        self.tell(letter);
    }

    /// Delivers letters until only those of `held` tasks are left.
    pub(super) fn settle_but(&mut self, held: impl Fn(Kind) -> bool) {
        let is_free = |world: &World, id: &Id| !world.running.get(id).is_some_and(|&k| held(k));
        while let Some(&id) = self.letters.keys().find(|id| is_free(self, id)) {
            self.deliver(id);
        }
    }

    pub(super) fn settle(&mut self) {
        self.settle_but(|_| false);
    }

    pub(super) fn tell(&mut self, event: Event) {
        let mut context = Context {
            now: Instant::now(),
            trigger: self.trigger,
            limits: LIMITS,
            cache: &mut self.cache,
        };
        for effect in self.life.on(event, &mut context) {
            self.carry_out(effect);
        }
        self.check_running();
    }

    fn carry_out(&mut self, effect: Effect) {
        let fails = self.faults.as_mut().is_some_and(|rng| rng.u8(..8) == 0);
        let (id, kind, mut letters) = match effect {
            Effect::Read(id) if fails => (id, Kind::Read, vec![Event::Broke(id)]),
            Effect::Read(id) => (id, Kind::Read, vec![Event::Read(id, self.reading())]),
            Effect::Wait(id, _) => (id, Kind::Wait, vec![Event::Elapsed(id)]),
            Effect::Solve { id, problem, .. } => {
                let signals = problem.signals.len();
                let verdict = worker::Event::Verdict {
                    verdict: truth(signals),
                    states: 1,
                    seconds: 0.0,
                    work: 0,
                };
                (id, Kind::Solve(signals), self.job(id, verdict, fails))
            }
            Effect::Review {
                id, topic, answer, ..
            } => {
                if topic != Topic::Claims {
                    assert_eq!(answer.map(|a| a.verdict), self.text.signals.map(truth));
                }
                let version = self.text.version;
                let found = match topic {
                    Topic::Bounds => worker::Event::Nearest(signed_bound(version).into()),
                    _ => worker::Event::Review(signed(version).into()),
                };
                (id, Kind::Review(topic, version), self.job(id, found, fails))
            }
            Effect::Stop(id) => return assert!(self.running.remove(&id).is_some()),
            Effect::Publish => {
                return self.published = Some((self.text.version, self.checked_standing()));
            }
            Effect::Tick => return drop(self.checked_standing()),
            Effect::Withdraw => return self.published = None,
        };
        let before = self.running.insert(id, kind);
        assert!(matches!(before, None | Some(Kind::Wait)), "started twice");
        self.started.push(kind);
        letters.reverse();
        self.letters.insert(id, letters);
    }

    fn reading(&self) -> Option<Reading> {
        let mut problem = Problem::default();
        for number in 0..self.text.signals? {
            problem.add_signal(Signal::new(number.to_string(), Role::Input));
        }
        let mut topics = Topic::ALL.to_vec();
        topics.retain(|&topic| topic != Topic::Claims || self.text.has_claims);
        Some(Reading {
            problem: Arc::new(problem),
            topics,
        })
    }

    fn job(&mut self, id: Id, answer: worker::Event, fails: bool) -> Vec<Event> {
        let mut events = vec![worker::Event::Progress { states: 1 }, answer];
        if let Some(rng) = self.faults.as_mut().filter(|_| fails) {
            let failures = [Failure::Time, Failure::Crash(String::new())];
            events.truncate(rng.usize(..=2));
            events.extend(rng.choice(failures).map(worker::Event::Failed));
        }
        let events = events.into_iter().map(Some).chain([None]);
        events
            .map(|event| Event::Heard(id, event.map(Box::new)))
            .collect()
    }

    /// Whatever the client is told is true of the present text.
    fn checked_standing(&self) -> Standing {
        let standing = self.life.standing().expect("the text has been read");
        let signals = standing.attempt.as_ref().map(|a| a.problem.signals.len());
        assert_eq!(signals, self.text.signals);
        assert!(standing.verdict().is_none() || standing.verdict() == signals.map(truth));
        let chores = &standing.chores;
        assert!(chores.doubts.is_none() || standing.verdict().is_some());
        if let Some(nearest) = &chores.nearest {
            assert_eq!(standing.verdict(), Some(Verdict::Unrealizable));
            assert_eq!(**nearest, signed_bound(self.text.version));
        }
        for found in chores.claims.iter().chain(&chores.doubts) {
            assert_eq!(**found, signed(self.text.version));
        }
        standing.clone()
    }

    /// Nothing is done twice at once, and nothing for a text or a problem that is gone.
    fn check_running(&self) {
        let is_reading = self.running.values().any(|&kind| kind == Kind::Read);
        let count = |like: fn(&Kind) -> bool| self.running.values().filter(|k| like(k)).count();
        assert!(count(|kind| matches!(kind, Kind::Read)) <= 1);
        assert!(count(|kind| matches!(kind, Kind::Solve(_))) <= 1);
        assert!(count(|kind| matches!(kind, Kind::Review(Topic::Claims, _))) <= 1);
        assert!(count(|kind| matches!(kind, Kind::Review(Topic::Doubts, _))) <= 1);
        assert!(count(|kind| matches!(kind, Kind::Review(Topic::Bounds, _))) <= 1);
        for kind in self.running.values() {
            match *kind {
                Kind::Solve(signals) => assert!(is_reading || self.text.signals == Some(signals)),
                Kind::Review(_, version) => assert_eq!(version, self.text.version),
                Kind::Read | Kind::Wait => {}
            }
        }
    }
}

/// A review that tells which version it is about.
fn signed(version: usize) -> Review {
    let claim = CheckedClaim {
        span: 0..0,
        line: version,
        text: String::new(),
        holds: Some(true),
        trace: None,
    };
    Review {
        claims: vec![claim],
        ..Review::default()
    }
}

fn signed_bound(version: usize) -> Nearest {
    let relaxation = Relaxation {
        line: version,
        span: 0..0,
        from: 0,
        to: 1,
        parameter: None,
        advice: String::new(),
        fix: None,
    };
    Nearest {
        nudges: Vec::new(),
        relaxations: vec![relaxation],
        settled: true,
    }
}
