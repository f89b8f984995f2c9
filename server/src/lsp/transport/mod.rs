//! Carries messages between stdio and tower-lsp's service.
//!
//! tower-lsp's own transport stops at the first malformed message, dies of a panic in a handler,
//! may start handlers out of order, and stays after `exit`. This one does none of that.

mod envelope;
mod framing;
mod output;
mod spelling;
mod watchdog;

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::json;
use tokio::io::BufReader;
use tokio::runtime::Handle;
use tower::Service;
use tower_lsp::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::protocol::errors;
use super::protocol::shape::{Refusal, Shape};
use envelope::{Call, Incoming};
use output::Output;

const BUFFER: usize = 64 << 10;

pub(super) struct Server<S> {
    pub(super) service: LspService<S>,
    /// The shape of each method's parameters.
    pub(super) shape_of: fn(&str) -> Option<&'static Shape>,
    /// Where requests go on after their first wait, so that no answer holds up an edit.
    pub(super) answers: Handle,
}

impl<S: LanguageServer> Server<S> {
    /// Serves until `exit`, the end of input, or the end of the process `client`. Success means
    /// that `shutdown` came first.
    pub(super) async fn serve(mut self, socket: ClientSocket, client: Option<u32>) -> ExitCode {
        client.into_iter().for_each(watchdog::follow);
        let (output, writer) = Output::start();
        let (to_client, mut from_client) = socket.split();
        let forward = output.clone();
        tokio::spawn(to_client.for_each(move |request| {
            forward.request(request);
            std::future::ready(())
        }));

        let mut input = BufReader::with_capacity(BUFFER, tokio::io::stdin());
        let mut status = ExitCode::FAILURE;
        while let Ok(message) = framing::read(&mut input).await {
            let message = message.inspect(|message| output.learn_spelling(message));
            match envelope::open(message, |id| output.strike_off(id)) {
                Incoming::Call(call) if call.method == "exit" => break,
                Incoming::Call(call) => {
                    let is_shutdown = call.method == "shutdown";
                    if call.method == "initialize" {
                        let editor = call.params["processId"].as_u64();
                        let editor = editor.and_then(|id| id.try_into().ok());
                        editor.into_iter().for_each(watchdog::follow);
                    }
                    if self.dispatch(call, &output) && is_shutdown {
                        status = ExitCode::SUCCESS;
                    }
                }
                Incoming::Answer(response) => _ = from_client.send(response).await,
                Incoming::Malformed(complaint) => output.respond(complaint),
            }
        }
        writer.finish().await;
        status
    }

    /// Runs the handler up to its first wait, so that handlers start in the order of their
    /// messages, and leaves the rest to a task. Returns whether it has answered with success.
    fn dispatch(&mut self, call: Call, output: &Output) -> bool {
        let (id, output) = (call.id.clone(), output.clone());
        let (request, refusal) = self.read(call);
        let runtime = match (&id, &refusal) {
            (Some(_), _) => self.answers.clone(),
            (None, None) => Handle::current(),
            (None, Some(refusal)) => {
                let message = format!("{} was ignored: {refusal}", request.method());
                let params = json!({"type": MessageType::ERROR, "message": message});
                output.request(Request::build("window/logMessage").params(params).finish());
                return false;
            }
        };
        let handler = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let mut answer = Box::pin(async move {
            let response = match (handler.await, id) {
                (_, None) => return false,
                (Ok(Ok(Some(response))), _) => with_refusal(response, refusal),
                // tower-lsp ignores an unknown request that starts with `$/`, but must answer it.
                (Ok(_), Some(id)) => Response::from_error(id, Error::method_not_found()),
                (Err(_), Some(id)) => Response::from_error(id, errors::bug()),
            };
            let succeeded = response.is_ok();
            output.respond(response);
            succeeded
        });
        (&mut answer).now_or_never().unwrap_or_else(|| {
            runtime.spawn(answer);
            false
        })
    }

    /// `call` with the parameters that the server uses, or with none and the reason.
    fn read(&self, call: Call) -> (Request, Option<Refusal>) {
        let params = match (self.shape_of)(&call.method) {
            Some(shape) => shape.read("params", call.params).map(Some),
            None => Ok((call.method != "shutdown").then_some(call.params)),
        };
        let mut request = Request::build(call.method);
        if let Some(id) = call.id {
            request = request.id(id);
        }
        match params {
            Ok(Some(params)) => (request.params(params).finish(), None),
            Ok(None) => (request.finish(), None),
            Err(refusal) => (request.finish(), Some(refusal)),
        }
    }
}

/// A refused request still goes to the service, whose errors about the life cycle come first.
fn with_refusal(response: Response, refusal: Option<Refusal>) -> Response {
    match (response.error().map(|error| error.code), refusal) {
        (Some(ErrorCode::InvalidParams), Some(refusal)) => {
            let error = Error::invalid_params(refusal.to_string());
            Response::from_error(response.id().clone(), error)
        }
        _ => response,
    }
}
