//! The errors of requests that were understood but cannot be answered.

use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::Url;

use super::snapshot::Snapshot;

const REQUEST_FAILED: i64 = -32803;

/// LSP's `RequestFailed`. Editors show `message` to the user.
pub(super) fn failed(message: impl Into<String>) -> Error {
    Error {
        code: ErrorCode::ServerError(REQUEST_FAILED),
        message: message.into().into(),
        data: None,
    }
}

pub(super) fn not_open(uri: &Url) -> Error {
    failed(format!("{uri} is not an open specification."))
}

pub(super) fn invalid(snapshot: &Snapshot) -> Error {
    let (message, range) = snapshot.first_error().unwrap_or_default();
    let line = range.start.line + 1;
    failed(format!("The file has an error on line {line}: {message}"))
}
