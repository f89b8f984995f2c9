//! Carries messages between stdio and tower-lsp's service.
//!
//! tower-lsp's own transport stops at the first malformed message, dies of a panic in a handler,
//! may start handlers out of order, and stays after `exit`. This one does none of that.

mod framing;
mod spelling;

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use parking_lot::Mutex;
use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, BufReader, BufWriter};
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};
use tower::Service;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use spelling::Spellings;

const BUFFER: usize = 64 << 10;
/// How long the last answers may wait for a client that has stopped reading.
const FAREWELL: Duration = Duration::from_secs(2);

/// Serves until `exit` or the end of input. Success means that `shutdown` came first.
pub(super) async fn serve<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
) -> ExitCode {
    let spellings = Arc::new(Mutex::new(Spellings::default()));
    let (output, queue) = mpsc::unbounded_channel();
    let output = Output(output);
    let writer = tokio::spawn(write(queue, Arc::clone(&spellings)));

    let (to_client, mut from_client) = socket.split();
    let forward = output.clone();
    tokio::spawn(to_client.for_each(move |request| {
        forward.request(request);
        std::future::ready(())
    }));

    let mut input = BufReader::with_capacity(BUFFER, tokio::io::stdin());
    let mut status = ExitCode::FAILURE;
    while let Ok(message) = framing::read(&mut input).await {
        let message = message.inspect(|message| spellings.lock().learn(message));
        match classify(message) {
            Incoming::Call(request) if request.method() == "exit" => break,
            Incoming::Call(request) => {
                let is_shutdown = request.method() == "shutdown";
                if dispatch(&mut service, request, &output) && is_shutdown {
                    status = ExitCode::SUCCESS;
                }
            }
            Incoming::Answer(response) => _ = from_client.send(response).await,
            Incoming::Malformed(complaint) => output.respond(complaint),
        }
    }
    let _ = output.0.send(None);
    let _ = tokio::time::timeout(FAREWELL, writer).await;
    status
}

enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The answer to a request of ours.
    Answer(Response),
    /// Neither, with the error to send back.
    Malformed(Response),
}

fn classify(message: Result<Value, String>) -> Incoming {
    let malformed = |id, code, cause| Incoming::Malformed(failure(id, code, cause));
    let mut message = match message {
        Ok(Value::Object(message)) => message,
        Ok(_) => {
            let cause = "a message must be a JSON object".to_owned();
            return malformed(Id::Null, ErrorCode::InvalidRequest, cause);
        }
        Err(cause) => return malformed(Id::Null, ErrorCode::ParseError, cause),
    };
    let id = message.get("id").cloned().unwrap_or_default();
    let id = serde_json::from_value(id).unwrap_or(Id::Null);
    match message.get("method").map(Value::as_str) {
        // Clients differ on whether empty parameters are `{}`, `null` or absent.
        Some(Some("shutdown")) => _ = message.remove("params"),
        Some(Some("initialized")) => _ = message.insert("params".to_owned(), json!({})),
        Some(_) => {}
        None => {
            return match serde_json::from_value(message.into()) {
                Ok(response) => Incoming::Answer(response),
                Err(_) => {
                    let cause = "a message must have a method, a result or an error".to_owned();
                    malformed(id, ErrorCode::InvalidRequest, cause)
                }
            };
        }
    }
    match serde_json::from_value(message.into()) {
        Ok(request) => Incoming::Call(request),
        Err(error) => malformed(id, ErrorCode::InvalidRequest, error.to_string()),
    }
}

/// Runs the handler up to its first wait, so that handlers start in the order of their messages,
/// and leaves the rest to a task. Returns whether it has already answered with success.
fn dispatch<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
    output: &Output,
) -> bool {
    let id = request.id().cloned();
    let method = request.method().to_owned();
    let handler = AssertUnwindSafe(service.call(request)).catch_unwind();
    let output = output.clone();
    let mut answer = Box::pin(async move {
        let response = match (handler.await, id) {
            (_, None) => return false,
            (Ok(Ok(Some(response))), _) => response,
            // tower-lsp ignores an unknown request that starts with `$/`, but must answer it.
            (Ok(_), Some(id)) => Response::from_error(id, Error::method_not_found()),
            (Err(_), Some(id)) => {
                let cause = format!("{method} met a bug; the server's stderr has the details");
                failure(id, ErrorCode::InternalError, cause)
            }
        };
        let succeeded = response.is_ok();
        output.respond(response);
        succeeded
    });
    (&mut answer).now_or_never().unwrap_or_else(|| {
        tokio::spawn(answer);
        false
    })
}

fn failure(id: Id, code: ErrorCode, cause: String) -> Response {
    let error = Error {
        message: cause.into(),
        ..Error::new(code)
    };
    Response::from_error(id, error)
}

/// The queue of messages for the client; `None` ends it.
#[derive(Clone)]
struct Output(UnboundedSender<Option<Value>>);

impl Output {
    fn respond(&self, response: Response) {
        let _ = self.0.send(Some(json!(response)));
    }

    fn request(&self, request: Request) {
        let mut message = json!(request);
        // JSON-RPC has no `"params": null`, which tower-lsp writes for a request without any.
        if let Value::Object(fields) = &mut message {
            fields.retain(|_, value| !value.is_null());
        }
        let _ = self.0.send(Some(message));
    }
}

async fn write(
    mut queue: UnboundedReceiver<Option<Value>>,
    spellings: Arc<Mutex<Spellings>>,
) -> std::io::Result<()> {
    let mut stdout = BufWriter::with_capacity(BUFFER, tokio::io::stdout());
    while let Some(Some(mut message)) = queue.recv().await {
        spellings.lock().restore(&mut message);
        let framed = framing::frame(&message);
        stdout.write_all(framed.as_bytes()).await?;
        if queue.is_empty() {
            stdout.flush().await?;
        }
    }
    stdout.flush().await
}
