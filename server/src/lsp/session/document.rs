//! An open specification. It passes events to its life, and does what that asks for.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Instant;

use ltlf_problem::Problem;
use rustc_hash::FxHashMap;
use tokio::sync::{Mutex, Semaphore, watch};
use tower_lsp::lsp_types::TextDocumentContentChangeEvent;

use super::background::Background;
use super::errands::{Errands, Letter};
use super::jobs;
use super::publisher::Publisher;
use super::revision::{Revision, Sight};
use super::solved::Solved;
use crate::lsp::life::{Context, Effect, Event, Id, Life};
use crate::lsp::report::known::Known;
use crate::lsp::report::play::{CurrentPlay, Replayed};
use crate::lsp::report::view::View;
use crate::lsp::settings::Trigger;
use crate::lsp::snapshot::{Draft, File, Sources};
use crate::lsp::workers::Place;

/// How many requests about one document may compute at once.
const LANES: usize = 4;

pub(super) struct OpenDocument {
    pub(super) errands: Errands,
    pub(super) draft: Arc<Draft>,
    pub(super) publisher: Publisher,
    /// Held by each request that changes the play, so that they take effect in order.
    pub(super) turn: Arc<Mutex<()>>,
    life: Life,
    running: FxHashMap<Id, Background>,
    /// Taken when the user last turned to this document, however long its text then takes to read.
    priority: Place,
    /// Of the job that solves the problem, while there is one.
    solver: Option<(Id, Place)>,
    play: CurrentPlay,
    /// The replay of the user's steps, for the problem after an edit.
    replaying: Option<(Arc<Problem>, Background)>,
    /// What requests see of `draft`. Its end tells them that the draft has been overtaken.
    sight: watch::Sender<Sight>,
    lanes: Arc<Semaphore>,
}

impl OpenDocument {
    pub(super) fn open(sources: Sources, errands: Errands) -> OpenDocument {
        let mut document = OpenDocument {
            errands,
            draft: Draft::new(sources, None),
            publisher: Publisher::default(),
            turn: Arc::default(),
            life: Life::default(),
            running: FxHashMap::default(),
            priority: Place::default(),
            solver: None,
            play: CurrentPlay::default(),
            replaying: None,
            sight: watch::Sender::default(),
            lanes: Arc::new(Semaphore::new(LANES)),
        };
        document.tell(Event::Changed(Trigger::Save));
        document
    }

    pub(super) fn edit(&mut self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let mut file = self.draft.sources.file.clone();
        for (span, length) in file.edit(version, changes) {
            self.publisher.memory.follow_edit(span, length);
        }
        self.redraft(file, Trigger::Change);
    }

    /// Reads the same text again, since its `.part` file or a setting has changed.
    pub(super) fn reread(&mut self, occasion: Trigger) {
        self.redraft(self.draft.sources.file.clone(), occasion);
    }

    fn redraft(&mut self, file: File, occasion: Trigger) {
        let language = self.draft.sources.language;
        let sources = self.errands.services.sources(file, language);
        self.draft = Draft::new(sources, Some(&self.draft));
        self.sight = watch::Sender::default();
        self.tell(Event::Changed(occasion));
    }

    /// The present version, for a request. One whose analysis has met a bug is tried again.
    pub(super) fn revision(&mut self) -> Revision {
        if matches!(*self.sight.borrow(), Sight::Broken) {
            self.reread(Trigger::Change);
        }
        Revision {
            draft: Arc::clone(&self.draft),
            sight: self.sight.subscribe(),
            lanes: Arc::clone(&self.lanes),
        }
    }

    pub(super) fn is_working(&self) -> bool {
        self.life.is_working()
    }

    /// Changes the current play.
    pub(super) fn set_play(&mut self, change: impl FnOnce(&mut CurrentPlay)) {
        change(&mut self.play);
        self.amend_view(|view, this| view.play = this.play.clone());
        self.errands.services.refresh_inlay_hints();
        self.replay();
    }

    pub(super) fn receive(&mut self, letter: Letter) {
        match letter {
            Letter::Life(event) => self.tell(event),
            Letter::Diagnosed(id) => {
                if let Some(snapshot) = self.draft.analyzed()
                    && self.running.contains_key(&id)
                {
                    self.publisher.early(&self.errands.services, snapshot);
                }
            }
            Letter::Replayed(steps, problem, play) => {
                let chosen = self.play.chosen.as_ref();
                if chosen.is_some_and(|chosen| Arc::ptr_eq(chosen, &steps)) {
                    self.set_play(|own| own.replayed = Some(Replayed { problem, play }));
                }
            }
        }
    }

    pub(super) fn tell(&mut self, event: Event) {
        let services = Arc::clone(&self.errands.services);
        let settings = services.settings();
        if matches!(event, Event::Changed(_) | Event::Saved | Event::Solve(_)) {
            self.priority = services.pool.front();
        }
        let effects = self.life.on(
            event,
            &mut Context {
                now: Instant::now(),
                trigger: services.is_configured().then_some(settings.trigger),
                limits: settings.limits,
                cache: &mut services.cache.lock(),
            },
        );
        for effect in effects {
            // After a bug the client is told that no verdict will come, not left with an old one.
            if panic::catch_unwind(AssertUnwindSafe(|| self.carry_out(effect))).is_err() {
                self.carry_out(Effect::Withdraw);
            }
        }
    }

    fn carry_out(&mut self, effect: Effect) {
        let (errands, pool) = (&self.errands, &self.errands.services.pool);
        let (id, task) = match effect {
            Effect::Read(id) => (id, errands.read(id, Arc::clone(&self.draft))),
            Effect::Wait(id, time) => (id, errands.wait(id, time)),
            Effect::Solve {
                id,
                problem,
                limits,
                head_start,
            } => {
                let (_, place) = *self.solver.insert((id, pool.level_with(self.priority)));
                let job = move || jobs::solving(&problem, limits, head_start.as_ref());
                (id, errands.work(id, place, job))
            }
            Effect::Review {
                id,
                topic,
                limits,
                answer,
            } => {
                let snapshot = Arc::clone(self.draft.analyzed().expect("it has been read"));
                let place = pool.beside(self.solver.map_or(self.priority, |(_, at)| at));
                let job = move || jobs::reviewing(&snapshot, topic, answer, limits);
                (id, errands.work(id, place, job))
            }
            Effect::Stop(id) => return self.stop(id),
            Effect::Publish => return self.publish(),
            Effect::Tick => return self.tick(),
            Effect::Withdraw => {
                let file = &self.draft.sources.file;
                self.publisher.breakdown(&errands.services, file);
                return drop(self.sight.send_replace(Sight::Broken));
            }
        };
        self.running.insert(id, task);
    }

    fn stop(&mut self, id: Id) {
        self.running.remove(&id);
        self.solver.take_if(|(own, _)| *own == id);
        self.publisher.end_progress(id);
    }

    fn publish(&mut self) {
        let (Some(snapshot), Some(standing)) = (self.draft.analyzed(), self.life.standing()) else {
            return;
        };
        let known = Known { snapshot, standing };
        let findings = self.publisher.all(&self.errands.services, known);
        self.sight.send_replace(Sight::Seen(Box::new(View {
            snapshot: Arc::clone(snapshot),
            standing: standing.clone(),
            status: self.publisher.status.clone(),
            findings: findings.into(),
            head: self.publisher.memory.head.clone(),
            play: self.play.clone(),
        })));
        self.replay();
    }

    fn tick(&mut self) {
        if let (Some(snapshot), Some(standing)) = (self.draft.analyzed(), self.life.standing())
            && let Some(attempt) = &standing.attempt
        {
            let (services, known) = (&self.errands.services, Known { snapshot, standing });
            self.publisher.progress(services, known, attempt);
            self.amend_view(|view, this| view.status = this.publisher.status.clone());
        }
    }

    fn amend_view(&self, amend: impl FnOnce(&mut View, &Self)) {
        self.sight.send_modify(|sight| {
            if let Sight::Seen(view) = sight {
                amend(view, self);
            }
        });
    }

    /// Starts to replay the user's steps, once an edited document has its new strategy.
    fn replay(&mut self) -> Option<()> {
        let (steps, standing) = (self.play.chosen.clone()?, self.life.standing()?);
        let solved = Solved::of(standing)?;
        let is_known = self.play.replayed_in(standing.attempt.as_ref()?).is_some();
        self.replaying
            .take_if(|(problem, _)| is_known || !Arc::ptr_eq(problem, &solved.problem));
        if !is_known && self.replaying.is_none() {
            let problem = Arc::clone(&solved.problem);
            self.replaying = Some((problem, self.errands.replay(solved, steps)));
        }
        Some(())
    }
}
