//! The `ltlf-analyzer` executable.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run()
}
