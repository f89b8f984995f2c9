//! The settings have changed.

use tower_lsp::lsp_types::DidChangeConfigurationParams;

use crate::lsp::protocol::shape::{Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[Field::OrElse("settings", Shape::Any, "null")]);

pub(super) async fn handle(session: &Session, params: DidChangeConfigurationParams) {
    session.configure(params.settings).await;
}
