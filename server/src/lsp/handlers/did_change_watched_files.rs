//! Files have been created, changed or deleted: it is all the same.

use tower_lsp::lsp_types::DidChangeWatchedFilesParams;

use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape =
    Shape::Object(&[Field::Essential("changes", Shape::Those(&CHANGE))]);

const CHANGE: Shape = Shape::Object(&[shape::URI, Field::Fixed("type", "2")]);

pub(super) async fn handle(session: &Session, params: DidChangeWatchedFilesParams) {
    for change in params.changes {
        session.changed_on_disk(&change.uri);
    }
}
