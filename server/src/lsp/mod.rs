//! The language server. Nothing outside it knows LSP's types.
//!
//! Each layer knows only those below it:
//!
//! | Layer | Job |
//! | --- | --- |
//! | `transport` | Carries messages between stdio and the service, in order |
//! | `handlers` | A file for each method |
//! | `session` | Owns the open documents, and does what their lives ask for |
//! | `report` | Turns an immutable view of a document into diagnostics and statuses |
//! | `snapshot` | One version of a text, with its analysis |
//! | `life` | Decides what to read, solve, kill and publish: a plain state machine |
//! | `workers` | Shares a few processes among the jobs |
//! | `protocol`, `settings` | Positions, capabilities, errors and the shapes of messages |

mod handlers;
mod life;
mod protocol;
mod report;
mod session;
mod settings;
mod snapshot;
mod transport;
mod workers;

use std::process::ExitCode;

use tokio::runtime::Builder;

/// Formulas may nest deeply. Untouched stack costs nothing.
const STACK: usize = 256 << 20;
/// The threads that wait for answers and write them as JSON, which is slow for a long one.
const ANSWERING_THREADS: usize = 4;

/// Serves a client on stdin and stdout, until it says `exit`, goes away, or the process `client` ends.
pub(crate) fn serve_for(client: Option<u32>) -> ExitCode {
    let server = std::thread::Builder::new().stack_size(STACK);
    let server = server.spawn(move || run(client));
    let server = server.expect("the server's thread starts");
    server.join().unwrap_or(ExitCode::FAILURE)
}

fn run(client: Option<u32>) -> ExitCode {
    let build = |builder: &mut Builder| {
        let builder = builder.enable_time().thread_stack_size(STACK);
        builder.build().expect("the runtime starts")
    };
    let edits = build(&mut Builder::new_current_thread());
    let answers = build(Builder::new_multi_thread().worker_threads(ANSWERING_THREADS));
    let status = edits.block_on(async {
        let (service, socket) = handlers::service();
        let server = transport::Server {
            service,
            shape_of: handlers::shape_of,
            answers: answers.handle().clone(),
        };
        server.serve(socket, client).await
    });
    // A plain drop would wait for the thread that is blocked on stdin.
    edits.shutdown_background();
    answers.shutdown_background();
    status
}
