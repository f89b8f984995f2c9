//! An open specification: its text, its analysis, its solving, and what the client has been told.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use ltlf_grammar::{Document, Language};
use ltlf_synthesis::Play;
use tower_lsp::lsp_types::TextDocumentContentChangeEvent;

use super::background::Background;
use super::part_files::Stamp;
use super::plays::{self, CurrentPlay};
use super::publisher::Publisher;
use super::session::Session;
use super::settings::Trigger;
use super::snapshot::{File, Snapshot};
use super::solving::Solving;
use crate::worker::{Event, Limits};

/// The wait after a keystroke, so that a burst of typing starts one worker rather than many.
const TYPING_PAUSE: Duration = Duration::from_millis(100);
/// Answers that come within this time are published together, so that the squiggles of a small
/// problem go straight to their places.
const GATHERING: Duration = Duration::from_millis(20);

/// From this size on, putting the problem together takes long enough to hold up the diagnostics.
const LARGE_BYTES: usize = 128 << 10;

/// How far the consequences of the last change have been drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Freshness {
    /// The snapshot is that of an empty text.
    Opened,
    Changed,
    /// The snapshot is up to date, but the solving is still aimed at the old problem.
    Analyzed,
    Current,
}

pub(super) struct OpenDocument {
    file: File,
    language: Language,
    /// Follows `file` edit by edit. It is taken out while in use, so that a panic in the parser
    /// leaves none behind rather than a damaged one.
    syntax: Option<Document>,
    pub(super) part_stamp: Stamp,
    freshness: Freshness,
    pub(super) snapshot: Arc<Snapshot>,
    pub(super) solving: Solving,
    pub(super) play: CurrentPlay,
    pub(super) publisher: Publisher,
    /// The wait for further answers, while some are unpublished.
    gathering: Option<Background>,
}

impl OpenDocument {
    /// The analysis waits for [`refresh`](Self::refresh), so that no panic can lose the text.
    pub(super) fn new(file: File, language: Language) -> OpenDocument {
        let empty = Document::new(String::new(), language);
        OpenDocument {
            snapshot: Arc::new(Snapshot::new(file.clone(), &empty, Ok(None), &[])),
            file,
            language,
            syntax: None,
            part_stamp: Stamp::Absent,
            freshness: Freshness::Opened,
            solving: Solving::default(),
            play: CurrentPlay::default(),
            publisher: Publisher::default(),
            gathering: None,
        }
    }

    /// Runs `action`. If it panics before the client has a verdict on the present text, the client
    /// is told that none will come, rather than being left with an old one.
    pub(super) fn guarded<T>(
        &mut self,
        session: &Session,
        action: impl FnOnce(&mut OpenDocument) -> T,
    ) -> T {
        panic::catch_unwind(AssertUnwindSafe(|| action(self))).unwrap_or_else(|bug| {
            let is_current = self.freshness == Freshness::Current;
            if !(is_current && self.publisher.has_settled(self.file.version)) {
                self.solving = Solving::default();
                self.freshness = Freshness::Changed;
                self.publisher.breakdown(session, &self.file);
                session.news.notify_waiters();
            }
            panic::resume_unwind(bug)
        })
    }

    /// Applies the client's changes. Their analysis waits for [`refresh`](Self::refresh).
    pub(super) fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        self.freshness = Freshness::Changed;
        self.file.version = Some(version);
        let text = &mut self.file.text;
        let edits: Vec<_> = changes.iter().map(|c| text.apply(c)).collect();
        let mut syntax = self.syntax.take();
        for (span, new) in edits {
            self.publisher.follow_edit(span.clone(), new.len());
            if let Some(syntax) = &mut syntax {
                syntax.edit(span, new);
            }
        }
        self.syntax = syntax;
    }

    /// Notes that the `.part` file or a setting has changed.
    pub(super) fn invalidate(&mut self) {
        self.freshness = Freshness::Changed;
    }

    /// Publishes the diagnostics of a large document that has changed, ahead of the rest of a
    /// [`refresh`](Self::refresh). Returns whether it did.
    pub(super) fn diagnose_early(&mut self, session: &Session) -> bool {
        let is_large = self.snapshot.analysis.document().text().len() >= LARGE_BYTES;
        if !is_large || self.freshness != Freshness::Changed {
            return false;
        }
        self.analyze(session);
        // With errors there is no problem to put together.
        let is_valid = self.snapshot.first_error().is_none();
        if is_valid {
            self.publisher.diagnostics(session, &self.snapshot, None);
        }
        is_valid
    }

    /// Analyses the document if it has changed, turns to its new problem, and tells the client.
    pub(super) fn refresh(&mut self, session: &Arc<Session>) {
        let occasion = match self.freshness {
            Freshness::Current => return,
            Freshness::Opened => Trigger::Save,
            Freshness::Changed | Freshness::Analyzed => Trigger::Change,
        };
        if self.freshness != Freshness::Analyzed {
            self.analyze(session);
        }
        self.solving.aim(session, self.snapshot.specification());
        self.freshness = Freshness::Current;
        self.solve_on(session, occasion);
    }

    fn analyze(&mut self, session: &Session) {
        crate::fault::panic_if_asked("analysis");
        let parse = || Document::new(self.file.text.to_string(), self.language);
        let syntax = self.syntax.take().unwrap_or_else(parse);
        self.part_stamp = session.parts.stamp(&self.file.uri);
        self.snapshot = Arc::new(session.analyze(self.file.clone(), &syntax));
        self.syntax = Some(syntax);
        self.freshness = Freshness::Analyzed;
    }

    /// Starts solving if the settings ask for that on this `occasion`, and tells the client.
    pub(super) fn solve_on(&mut self, session: &Arc<Session>, occasion: Trigger) {
        let settings = session.settings();
        if settings.trigger <= occasion && session.is_configured() {
            let pause = match occasion {
                // With a costly problem, the previous strategy may answer long before a pause ends.
                Trigger::Change if self.solving.effort() < GATHERING => TYPING_PAUSE,
                _ => Duration::ZERO,
            };
            let uri = &self.file.uri;
            self.solving.start(session, uri, settings.limits, pause);
        }
        self.publish(session);
    }

    /// Solves at once under `limits`, whatever the trigger and however it went before.
    pub(super) fn solve_now(&mut self, session: &Arc<Session>, limits: Limits) {
        self.solving.reset(limits);
        let uri = &self.file.uri;
        self.solving.start(session, uri, limits, Duration::ZERO);
        self.publish(session);
    }

    pub(super) fn cancel(&mut self, session: &Arc<Session>) {
        self.solving.cancel();
        self.publish(session);
    }

    /// Takes in an event of the job `id`, or its end.
    pub(super) fn hear(&mut self, session: &Arc<Session>, id: u64, event: Option<Event>) {
        let is_progress = matches!(event, Some(Event::Progress { .. }));
        let had_verdict = self.solving.verdict().is_some();
        self.solving.hear(session, id, event);
        let brings_verdict = !had_verdict && self.solving.verdict().is_some();
        if brings_verdict && let Some(limits) = self.solving.limits_in_use() {
            self.solving
                .aim_at_other_reading(session, self.snapshot.specification());
            self.solving
                .start(session, &self.file.uri, limits, Duration::ZERO);
        }
        if is_progress {
            self.publisher
                .progress(session, &self.snapshot, &mut self.solving);
        } else if !self.solving.is_working() || brings_verdict && self.solving.effort() >= GATHERING
        {
            self.publish(session);
        } else if self.gathering.is_none() {
            let (session, uri) = (Arc::clone(session), self.file.uri.clone());
            self.gathering = Some(Background::spawn(async move {
                tokio::time::sleep(GATHERING).await;
                session.with_document(&uri, |document| document.publish(&session));
            }));
        }
    }

    /// The current play and its selected step, if it has been computed for the present problem.
    pub(super) fn current_play(&self) -> Option<(&Play, usize)> {
        self.play.in_attempt(self.solving.main.as_ref()?)
    }

    fn publish(&mut self, session: &Arc<Session>) {
        self.gathering = None;
        self.publisher.all(session, &self.snapshot, &self.solving);
        plays::follow_edit(session, self);
        session.news.notify_waiters();
    }
}
