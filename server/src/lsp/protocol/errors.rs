//! The errors of requests that were understood but cannot be answered.

use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::Url;

const REQUEST_FAILED: i64 = -32803;

/// LSP's `RequestFailed`. Editors show `message` to the user.
pub(in crate::lsp) fn failed(message: impl Into<String>) -> Error {
    Error {
        code: ErrorCode::ServerError(REQUEST_FAILED),
        message: message.into().into(),
        data: None,
    }
}

pub(in crate::lsp) fn not_open(uri: &Url) -> Error {
    failed(format!("{uri} is not an open specification."))
}

/// The error of a request whose handler has panicked.
pub(in crate::lsp) fn bug() -> Error {
    Error {
        message: "the request met a bug; the server's stderr has the details".into(),
        ..Error::internal_error()
    }
}
