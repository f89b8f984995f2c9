//! The `ltlf-analyzer` executable.

mod cli;
mod files;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run()
}
