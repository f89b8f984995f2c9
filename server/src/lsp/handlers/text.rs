//! `ltlf/text`: the text that the server has parsed, for a client that doubts it is in step.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;

use super::target::{TARGET, Target};
use crate::lsp::protocol::shape::Shape;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = TARGET;

pub(super) async fn handle(session: &Session, Target { uri }: Target) -> Result<Option<Value>> {
    let answer = |snapshot: &Snapshot| {
        let text = snapshot.analysis.document().text();
        Some(json!({"version": snapshot.file.version, "text": text}))
    };
    session.on_snapshot(&uri, answer).await
}
