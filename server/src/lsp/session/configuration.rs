//! Getting settings from the client, and applying them to the open documents.

use std::sync::atomic::Ordering::Relaxed;

use serde_json::Value;
use tower_lsp::lsp_types::request::WorkspaceConfiguration;
use tower_lsp::lsp_types::{ConfigurationItem, ConfigurationParams, MessageType};

use super::Session;
use crate::lsp::life::Event;
use crate::lsp::protocol::capabilities::Support;
use crate::lsp::settings::Trigger;

impl Session {
    pub(in crate::lsp) fn begin(&self, support: Support, options: Value) {
        let services = &self.services;
        services.support.get_or_init(|| support);
        self.apply(&[options]);
        *services.initial_settings.lock() = services.settings();
        let waits = support.configuration_requests;
        services.configured.store(!waits, Relaxed);
    }

    /// Applies the settings that were `pushed`, and those that the client gives when asked.
    pub(in crate::lsp) async fn configure(&self, pushed: Value) {
        let mut sources = vec![pushed];
        if self.services.support().configuration_requests {
            let items = vec![ConfigurationItem {
                scope_uri: None,
                section: Some("ltlf".to_owned()),
            }];
            let peer = &self.services.peer;
            let asked = peer.request::<WorkspaceConfiguration>(ConfigurationParams { items });
            match asked.await {
                Some(Value::Array(sections)) => sources.extend(sections),
                section => sources.extend(section),
            }
        }
        self.apply(&sources);
        self.stop_waiting_for_settings();
    }

    pub(in crate::lsp) fn stop_waiting_for_settings(&self) {
        if !self.services.configured.swap(true, Relaxed) {
            self.with_each(|document| document.tell(Event::Configured));
        }
    }

    fn apply(&self, sources: &[Value]) {
        let services = &self.services;
        let mut new = services.initial_settings.lock().clone();
        let mut complaints: Vec<String> = sources.iter().flat_map(|s| new.update(s)).collect();
        complaints.sort();
        complaints.dedup();
        for complaint in complaints {
            services.peer.show(MessageType::WARNING, complaint);
        }
        let old = std::mem::replace(&mut *services.settings.lock(), new.clone());
        if old == new {
            return;
        }
        self.with_each(|document| {
            let restarts = old.limits != new.limits && document.is_working();
            document.reread(Trigger::Change);
            if restarts {
                document.tell(Event::Solve(new.limits));
            }
        });
    }
}
