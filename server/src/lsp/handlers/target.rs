//! The parameters of our own methods and commands that need only a document.

use serde::Deserialize;
use tower_lsp::lsp_types::Url;

use crate::lsp::protocol::shape::{self, Shape};

pub(super) const TARGET: Shape = Shape::Object(&[shape::URI]);

#[derive(Deserialize)]
pub(super) struct Target {
    pub(super) uri: Url,
}
