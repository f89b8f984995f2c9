//! An editor for tests and benchmarks: it drives the real executable over stdio.
//!
//! Each wait is for an event, and fails after a generous time.

mod file;
#[cfg(target_os = "linux")]
pub(crate) mod processes;
pub(crate) mod storm;
mod views;

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub(crate) use file::File;

pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

/// What a full-featured editor announces.
pub(crate) fn all_capabilities() -> Value {
    json!({
        "window": {"workDoneProgress": true},
        "workspace": {
            "configuration": true,
            "codeLens": {"refreshSupport": true},
            "inlayHint": {"refreshSupport": true},
            "didChangeWatchedFiles": {"dynamicRegistration": true},
            "workspaceEdit": {"documentChanges": true},
        },
        "textDocument": {
            "publishDiagnostics": {
                "relatedInformation": true,
                "versionSupport": true,
                "tagSupport": {"valueSet": [1, 2]},
            },
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "source"]}},
                "isPreferredSupport": true,
            },
        },
    })
}

/// Checks that `text`, a JSON string, has `words` in it.
#[track_caller]
pub(crate) fn assert_says(text: &Value, words: &str) {
    let found = text.as_str().is_some_and(|text| text.contains(words));
    assert!(found, "no `{words}` in {text}");
}

/// The result of the request `ltlf/play/REQUEST` about `file`.
#[track_caller]
pub(crate) fn play(editor: &mut Editor, file: &File, request: &str, mut params: Value) -> Value {
    params["uri"] = json!(file.uri);
    editor.request(&format!("ltlf/play/{request}"), params)
}

pub(crate) struct Editor {
    pub(crate) server: Child,
    incoming: Receiver<Value>,
    requests_sent: i64,
    /// Every message from the server so far.
    pub(crate) log: Vec<Value>,
    /// The answer to `workspace/configuration`.
    pub(crate) configuration: Value,
    /// The result of `initialize`.
    pub(crate) initialized: Value,
    /// The parameters of the last notification, by method and URI.
    latest: HashMap<(String, String), Value>,
}

impl Editor {
    /// An initialised session with [`all_capabilities`].
    pub(crate) fn start() -> Editor {
        let mut editor = Editor::start_with(json!({"capabilities": all_capabilities()}));
        editor.next_where(|message| message["method"] == "workspace/configuration");
        editor
    }

    /// A session that was initialised with `params`.
    pub(crate) fn start_with(params: Value) -> Editor {
        Editor::spawn(&mut Editor::command()).initialize(params)
    }

    /// A session that panics at each point for which `folder` has a file; see `fault.rs`.
    #[cfg(debug_assertions)]
    pub(crate) fn start_with_faults(folder: &std::path::Path) -> Editor {
        let mut command = Editor::command();
        command.env("LTLF_FAULTS", folder).stderr(Stdio::null());
        Editor::spawn(&mut command).initialize(json!({"capabilities": {}}))
    }

    /// The server of this build, or `$LTLF_SERVER` to try another.
    pub(crate) fn command() -> Command {
        let own = || env!("CARGO_BIN_EXE_ltlf-analyzer").into();
        let mut command = Command::new(std::env::var_os("LTLF_SERVER").unwrap_or_else(own));
        command.args(["lsp", "--stdio"]);
        command
    }

    /// A server that has been told nothing yet.
    pub(crate) fn spawn(command: &mut Command) -> Editor {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = piped.spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut stdout)).try_for_each(|m| sender.send(m).ok())
        });
        Editor {
            server,
            incoming,
            requests_sent: 0,
            log: Vec::new(),
            configuration: Value::Null,
            initialized: Value::Null,
            latest: HashMap::new(),
        }
    }

    pub(crate) fn initialize(mut self, params: Value) -> Editor {
        self.initialized = self.request("initialize", params);
        self.notify("initialized", json!({}));
        self
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        let stdin = self.server.stdin.as_mut().unwrap();
        stdin.write_all(bytes).unwrap();
    }

    /// Sends `body` behind a correct header.
    pub(crate) fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// Sends a request, and returns its id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.requests_sent += 1;
        let id = self.requests_sent;
        self.send(json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}));
        id
    }

    /// The whole response to the request `id`.
    #[track_caller]
    pub(crate) fn response(&mut self, id: i64) -> Value {
        let seen = self.log.iter().rev().find(|m| answers(m, id)).cloned();
        seen.unwrap_or_else(|| self.next_where(|message| answers(message, id)))
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.outcome(method, params, "result")
    }

    /// The error of a request that must fail.
    #[track_caller]
    pub(crate) fn error(&mut self, method: &str, params: Value) -> Value {
        self.outcome(method, params, "error")
    }

    #[track_caller]
    fn outcome(&mut self, method: &str, params: Value, field: &str) -> Value {
        let id = self.ask(method, params);
        let mut response = self.next_where(|message| answers(message, id));
        assert!(response.get(field).is_some(), "{method}: {response}");
        response[field].take()
    }

    /// Runs one of the server's commands on `file`.
    #[track_caller]
    pub(crate) fn execute(&mut self, command: &str, file: &File) -> Value {
        let params = json!({"command": command, "arguments": [{"uri": file.uri}]});
        self.request("workspace/executeCommand", params)
    }

    /// Changes the settings, and returns once the server has fetched them.
    pub(crate) fn configure(&mut self, configuration: Value) {
        self.configuration = configuration;
        self.notify("workspace/didChangeConfiguration", json!({"settings": {}}));
        self.next_where(|message| message["method"] == "workspace/configuration");
        self.catch_up();
    }

    /// Returns once the server has dealt with everything that was sent before.
    pub(crate) fn catch_up(&mut self) {
        self.error("$/noSuchMethod", json!({}));
    }

    /// Takes in messages up to the first that is `wanted`.
    #[track_caller]
    pub(crate) fn next_where(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let message = self.receive(deadline);
            if wanted(message) {
                return message.clone();
            }
        }
    }

    /// The parameters of each `method` that the server has sent so far.
    pub(crate) fn received(&self, method: &str) -> Vec<&Value> {
        let matching = self.log.iter().filter(|m| m["method"] == method);
        matching.map(|message| &message["params"]).collect()
    }

    /// Waits for the server to end, with its stdin still open.
    pub(crate) fn exit_status(&mut self) -> Option<i32> {
        let ended =
            std::iter::repeat_with(|| self.incoming.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(ended, Some(mpsc::RecvTimeoutError::Disconnected));
        let _open = self.server.stdin.take();
        self.server.wait().unwrap().code()
    }

    #[track_caller]
    fn receive(&mut self, deadline: Instant) -> &Value {
        let wait = deadline.saturating_duration_since(Instant::now());
        let message = match self.incoming.recv_timeout(wait) {
            Ok(message) if !wait.is_zero() => message,
            other => {
                let recent = &self.log[self.log.len().saturating_sub(6)..];
                panic!("waited in vain ({other:?}) after {:#}", json!(recent));
            }
        };
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id)) => {
                let result = match method {
                    "workspace/configuration" => json!([self.configuration]),
                    _ => Value::Null,
                };
                self.send(json!({"jsonrpc": "2.0", "id": id, "result": result}));
            }
            (Some(method), None) => {
                let uri = message["params"]["uri"].as_str().unwrap_or_default();
                let key = (method.to_owned(), uri.to_owned());
                self.latest.insert(key, message["params"].clone());
            }
            (None, _) => {}
        }
        self.log.push(message);
        &self.log[self.log.len() - 1]
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn answers(message: &Value, id: i64) -> bool {
    message["id"] == id && message.get("method").is_none()
}

fn read(stdout: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        stdout.read_line(&mut header).ok().filter(|&n| n > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").expect(&header);
    let mut body = vec![0; length.trim().parse().unwrap()];
    stdout.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
