//! Getting settings from the client, and applying them to the open documents.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::request::{RegisterCapability, WorkspaceConfiguration};
use tower_lsp::lsp_types::{
    ConfigurationItem, ConfigurationParams, MessageType, Registration, RegistrationParams,
};

use super::session::Session;
use super::settings::{Settings, Trigger};
use super::sync;

/// How long solving waits for a client that has offered settings and does not send them.
const FIRST_ANSWER: Duration = Duration::from_secs(1);

/// Where settings come from.
pub(super) struct Configuration {
    session: Arc<Session>,
    /// The `initializationOptions`, which stand wherever later settings are silent.
    initial: parking_lot::Mutex<Settings>,
}

impl Configuration {
    pub(super) fn new(session: Arc<Session>) -> Configuration {
        let initial = parking_lot::Mutex::default();
        Configuration { session, initial }
    }

    pub(super) fn initialize(&self, options: Option<Value>) {
        self.apply(&[options.unwrap_or_default()]);
        *self.initial.lock() = self.session.settings();
        let waits = self.session.support().configuration_requests;
        self.session.configured.store(!waits, Relaxed);
    }

    /// Asks for the notifications that the client sends only on request, and for the settings.
    pub(super) async fn initialized(&self) {
        let support = self.session.support();
        if support.file_watchers {
            let watchers = json!({"watchers": [{"globPattern": "**/*.{part,PART,Part}"}]});
            self.register("workspace/didChangeWatchedFiles", watchers);
        }
        if support.configuration_registration {
            self.register(
                "workspace/didChangeConfiguration",
                json!({"section": "ltlf"}),
            );
        }
        let stop_waiting = async {
            tokio::time::sleep(FIRST_ANSWER).await;
            self.start_solving();
        };
        tokio::join!(self.changed(Value::Null), stop_waiting);
    }

    /// Applies the settings that were `pushed`, and those that the client gives when asked.
    pub(super) async fn changed(&self, pushed: Value) {
        let mut sources = vec![pushed];
        if self.session.support().configuration_requests {
            let items = vec![ConfigurationItem {
                scope_uri: None,
                section: Some("ltlf".to_owned()),
            }];
            let peer = &self.session.peer;
            let asked = peer.request::<WorkspaceConfiguration>(ConfigurationParams { items });
            sources.extend(asked.await.unwrap_or_default());
        }
        self.apply(&sources);
        self.start_solving();
    }

    fn register(&self, method: &str, options: Value) {
        let registrations = vec![Registration {
            id: method.to_owned(),
            method: method.to_owned(),
            register_options: Some(options),
        }];
        let params = RegistrationParams { registrations };
        drop(self.session.peer.request::<RegisterCapability>(params));
    }

    fn start_solving(&self) {
        if !self.session.configured.swap(true, Relaxed) {
            self.session.news.notify_waiters();
            for uri in self.session.uris() {
                self.session.with_document(&uri, |document| {
                    if !document.solving.is_cancelled() {
                        document.solve_on(&self.session, Trigger::Save);
                    }
                });
            }
        }
    }

    fn apply(&self, sources: &[Value]) {
        let session = &self.session;
        let mut new = self.initial.lock().clone();
        let mut complaints: Vec<String> = sources.iter().flat_map(|s| new.update(s)).collect();
        complaints.sort();
        complaints.dedup();
        for complaint in complaints {
            session.peer.show(MessageType::WARNING, complaint);
        }
        let old = std::mem::replace(&mut *session.settings.lock(), new.clone());
        if old == new {
            return;
        }
        for uri in session.uris() {
            sync::reread(session, &uri, Trigger::Change);
            session.with_document(&uri, |document| {
                if old.limits != new.limits && document.solving.is_working() {
                    document.solve_now(session, new.limits);
                }
            });
        }
    }
}
