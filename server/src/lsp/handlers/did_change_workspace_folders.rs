//! Folders join or leave the workspace.

use tower_lsp::lsp_types::DidChangeWorkspaceFoldersParams;

use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[Field::Essential("event", EVENT)]);

const EVENT: Shape = Shape::Object(&[
    Field::OrElse("added", shape::FOLDERS, "[]"),
    Field::OrElse("removed", shape::FOLDERS, "[]"),
]);

pub(super) async fn handle(session: &Session, params: DidChangeWorkspaceFoldersParams) {
    for folder in params.event.removed {
        session.workspace.remove(&folder.uri);
    }
    for folder in params.event.added {
        session.workspace.add(&folder.uri);
    }
}
