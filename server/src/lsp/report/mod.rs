//! What the client is shown of a document, as plain functions of what is known about it.

pub(super) mod claims;
pub(super) mod findings;
pub(super) mod known;
pub(super) mod memory;
pub(super) mod play;
pub(super) mod status;
pub(super) mod symbols;
pub(super) mod tokens;
pub(super) mod view;
