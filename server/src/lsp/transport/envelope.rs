//! Tells requests, notifications and answers apart, asking no more of them than it must.

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Response};

/// A request, or without an id a notification.
pub(super) struct Call {
    pub(super) id: Option<Id>,
    pub(super) method: String,
    pub(super) params: Value,
}

pub(super) enum Incoming {
    Call(Call),
    /// The answer to a request of ours.
    Answer(Response),
    /// Neither, with the error to send back.
    Malformed(Response),
}

/// `was_asked` says whether a request of ours with this id awaits its answer.
pub(super) fn open(message: Result<Value, String>, was_asked: impl Fn(&Id) -> bool) -> Incoming {
    let invalid = |id, cause: &str| malformed(id, ErrorCode::InvalidRequest, cause.to_owned());
    let mut message = match message {
        Ok(Value::Object(message)) => message,
        Ok(_) => return invalid(None, "a message must be a JSON object"),
        Err(cause) => return malformed(None, ErrorCode::ParseError, cause),
    };
    let has_outcome = message.contains_key("result") || message.contains_key("error");
    let mut take = |name: &str| message.swap_remove(name).filter(|value| !value.is_null());
    let Ok(id) = take("id").map(serde_json::from_value).transpose() else {
        return invalid(None, "`id` must be an integer or a string");
    };
    if take("jsonrpc").is_some_and(|version| version != "2.0") {
        return invalid(id, "`jsonrpc` must be \"2.0\"");
    }
    match take("method") {
        Some(Value::String(method)) => {
            let params = take("params").unwrap_or_default();
            Incoming::Call(Call { id, method, params })
        }
        Some(_) => invalid(id, "`method` must be a string"),
        // Some clients leave out a result that is `null`.
        None if id.as_ref().is_some_and(was_asked) || has_outcome => {
            let outcome = match take("error") {
                Some(_) => Err(Error::internal_error()),
                None => Ok(take("result").unwrap_or_default()),
            };
            Incoming::Answer(Response::from_parts(id.unwrap_or(Id::Null), outcome))
        }
        None => invalid(id, "a message must have a method, a result or an error"),
    }
}

fn malformed(id: Option<Id>, code: ErrorCode, cause: String) -> Incoming {
    let error = Error {
        message: cause.into(),
        ..Error::new(code)
    };
    Incoming::Malformed(Response::from_error(id.unwrap_or(Id::Null), error))
}
