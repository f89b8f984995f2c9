//! The command line: one module per subcommand, on a shared path from source to report.

mod status;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use status::Status;

const NAME: &str = env!("CARGO_PKG_NAME");

/// Decides whether TLSF and LTLf specifications are realizable, also with hidden inputs, and says why
#[derive(Parser)]
#[command(name = NAME, version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print a script that completes this command in a shell
    Completions { shell: Shell },
}

/// Does what the arguments of this process ask for.
pub(crate) fn run() -> ExitCode {
    let finished = match Cli::parse().command {
        Command::Completions { shell } => completions(shell),
    };
    finished.unwrap_or_else(unwritable).into()
}

fn completions(shell: Shell) -> io::Result<Status> {
    // The generator panics if it cannot write, so it does not get the real stdout.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), NAME, &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}

/// Ends a run whose output went nowhere. A reader that has seen enough, like `head`, is no news.
fn unwritable(error: io::Error) -> Status {
    if error.kind() != io::ErrorKind::BrokenPipe {
        let _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
    }
    Status::Invalid
}
