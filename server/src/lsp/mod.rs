//! The language server. This is the only layer that knows LSP's types.
//!
//! Everything runs on one thread, and nothing that can explode runs here. So the code between two
//! `await`s is atomic: an edit, its analysis and the messages about it never interleave with a
//! worker's answer for an older version.

mod backend;
mod background;
mod capabilities;
mod check;
mod code_actions;
mod code_lens;
mod commands;
mod configuration;
mod document;
mod editing;
mod errors;
mod findings;
mod hover;
mod inlay_hints;
mod part_files;
mod peer;
mod plays;
mod progress;
mod publisher;
mod session;
mod settings;
mod snapshot;
mod solved;
mod solving;
mod status;
mod sync;
mod text;
mod transport;
mod watchdog;

use std::process::ExitCode;

/// Formulas may nest deeply. Untouched stack costs nothing.
const STACK: usize = 256 << 20;

/// Serves a client on stdin and stdout, until it says `exit` or goes away.
pub(crate) fn serve() -> ExitCode {
    let server = std::thread::Builder::new().stack_size(STACK).spawn(|| {
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        let runtime = runtime.enable_time().build().expect("the runtime starts");
        let status = runtime.block_on(async {
            let (service, socket) = backend::service();
            transport::serve(service, socket).await
        });
        // A plain drop would wait for the thread that is blocked on stdin.
        runtime.shutdown_background();
        status
    });
    let server = server.expect("the server's thread starts");
    server.join().unwrap_or(ExitCode::FAILURE)
}
