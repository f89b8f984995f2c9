//! The user cancels the work behind a progress indicator.

use tower_lsp::lsp_types::WorkDoneProgressCancelParams;

use crate::lsp::protocol::shape::{Field, Shape};
use crate::lsp::session::Session;

pub(super) const PARAMS: Shape = Shape::Object(&[Field::Essential("token", Shape::Text)]);

pub(super) async fn handle(session: &Session, params: WorkDoneProgressCancelParams) {
    session.cancel_progress(&params.token);
}
