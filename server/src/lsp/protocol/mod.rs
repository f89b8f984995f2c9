//! LSP as this server speaks it. Nothing here knows of documents or of solving.

pub(super) mod capabilities;
pub(super) mod commands;
pub(super) mod errors;
pub(super) mod shape;
pub(super) mod text;
