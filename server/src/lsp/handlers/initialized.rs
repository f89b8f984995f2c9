//! Asks for the notifications that the client sends only on request, and for the settings.

use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::request::RegisterCapability;
use tower_lsp::lsp_types::{InitializedParams, Registration, RegistrationParams};

use crate::lsp::protocol::shape::Shape;
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[]);

/// How long solving waits for a client that has offered settings and does not send them.
const FIRST_ANSWER: Duration = Duration::from_secs(1);

pub(super) async fn handle(session: &Session, _: InitializedParams) {
    let support = session.services.support();
    if support.file_watchers {
        let watchers = json!({"watchers": [{"globPattern": "**/*.{part,PART,Part}"}]});
        register(session, "workspace/didChangeWatchedFiles", watchers);
    }
    if support.configuration_registration {
        let section = json!({"section": "ltlf"});
        register(session, "workspace/didChangeConfiguration", section);
    }
    let stop_waiting = async {
        tokio::time::sleep(FIRST_ANSWER).await;
        session.stop_waiting_for_settings();
    };
    tokio::join!(session.configure(Value::Null), stop_waiting);
}

fn register(session: &Session, method: &str, options: Value) {
    let registrations = vec![Registration {
        id: method.to_owned(),
        method: method.to_owned(),
        register_options: Some(options),
    }];
    let params = RegistrationParams { registrations };
    drop(session.services.peer.request::<RegisterCapability>(params));
}
