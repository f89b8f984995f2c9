//! The way to the client. Whoever sends a message turns it into text; one task writes them all.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, BufWriter};
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};
use tokio::task::JoinHandle;
use tower_lsp::jsonrpc::{Id, Request, Response};

use super::spelling::Spellings;
use super::{BUFFER, framing};

/// How long the last answers may wait for a client that has stopped reading.
const FAREWELL: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub(super) struct Output {
    /// `None` ends it.
    queue: UnboundedSender<Option<String>>,
    /// Copied on write, so that respelling a long answer keeps nobody waiting.
    spellings: Arc<Mutex<Arc<Spellings>>>,
    unanswered: Arc<Mutex<FxHashSet<Id>>>,
}

pub(super) struct Writer(Output, JoinHandle<std::io::Result<()>>);

impl Output {
    pub(super) fn start() -> (Output, Writer) {
        let (queue, messages) = mpsc::unbounded_channel();
        let output = Output {
            queue,
            spellings: Arc::default(),
            unanswered: Arc::default(),
        };
        (
            output.clone(),
            Writer(output, tokio::spawn(write(messages))),
        )
    }

    pub(super) fn learn_spelling(&self, message: &Value) {
        if message["method"] == "textDocument/didOpen"
            && let Some(uri) = message["params"]["textDocument"]["uri"].as_str()
        {
            Arc::make_mut(&mut self.spellings.lock()).learn(uri);
        }
    }

    /// Whether a request of ours with this `id` was still unanswered.
    pub(super) fn strike_off(&self, id: &Id) -> bool {
        self.unanswered.lock().remove(id)
    }

    pub(super) fn respond(&self, response: Response) {
        let (id, outcome) = response.into_parts();
        let mut message = json!({"jsonrpc": "2.0", "id": id});
        match outcome {
            Ok(result) => message["result"] = result,
            Err(error) => message["error"] = json!(error),
        }
        self.send(message);
    }

    pub(super) fn request(&self, request: Request) {
        let (method, id, params) = request.into_parts();
        let mut message = json!({"jsonrpc": "2.0", "method": method});
        if let Some(id) = id {
            message["id"] = json!(id);
            self.unanswered.lock().insert(id);
        }
        // JSON-RPC has no `"params": null`, which tower-lsp gives a request without any.
        if let Some(params) = params.filter(|params| !params.is_null()) {
            message["params"] = params;
        }
        self.send(message);
    }

    fn send(&self, mut message: Value) {
        let spellings = Arc::clone(&self.spellings.lock());
        spellings.restore(&mut message);
        let _ = self.queue.send(Some(framing::frame(&message)));
    }
}

impl Writer {
    /// Writes what has been sent so far.
    pub(super) async fn finish(self) {
        let _ = self.0.queue.send(None);
        let _ = tokio::time::timeout(FAREWELL, self.1).await;
    }
}

async fn write(mut messages: UnboundedReceiver<Option<String>>) -> std::io::Result<()> {
    let mut stdout = BufWriter::with_capacity(BUFFER, tokio::io::stdout());
    while let Some(Some(message)) = messages.recv().await {
        stdout.write_all(message.as_bytes()).await?;
        if messages.is_empty() {
            stdout.flush().await?;
        }
    }
    stdout.flush().await
}
