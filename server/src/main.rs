//! The `ltlf-analyzer` executable.

mod cli;
mod explanation;
mod explorer;
mod export;
mod fault;
mod files;
mod log;
mod lsp;
mod review;
mod worker;

use std::process::ExitCode;

fn main() -> ExitCode {
    if worker::is_requested() {
        return worker::serve();
    }
    cli::run()
}
