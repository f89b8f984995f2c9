//! The command line: one module per subcommand, on a shared path from source to report.
//!
//! `source` finds the problems, `input` reads one, `session` has a worker solve it, and `report`
//! holds the result and renders it.

mod answers;
mod batch;
mod check;
mod console;
mod convert;
mod explain;
mod fmt;
mod input;
mod options;
mod replay;
mod report;
mod session;
mod source;
mod spot;
mod status;
mod synth;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use status::Status;

const NAME: &str = env!("CARGO_PKG_NAME");

const EXIT_STATUS: &str = "\
Exit status, the first that applies:
  2  Bad usage, or a file cannot be read or has errors
  3  A verdict is unknown: a limit was reached
  1  A verdict is not the expected one: realizable, unless the file says @expect unrealizable;
     or a claim fails; or --deny names a diagnostic that was reported
  0  Otherwise";

/// Decides whether TLSF and LTLf specifications are realizable, also with hidden inputs, and says why
#[derive(Parser)]
#[command(name = NAME, bin_name = NAME, version, after_help = EXIT_STATUS)]
// Scripts append options to their own defaults.
#[command(args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Give the verdict of each specification
    #[command(after_help = EXIT_STATUS)]
    Check(check::Check),
    /// Print the controller, or the environment's counter-strategy
    Synth(synth::Synth),
    /// Say why the verdict holds, and what would change it
    Explain(explain::Explain),
    /// Judge a recorded run of the visible signals
    #[command(after_help = replay::EXIT_STATUS)]
    Replay(replay::Replay),
    /// Print the expanded problem in another form
    Convert(convert::Convert),
    /// Lay out specifications in the standard way, changing only white space
    #[command(after_help = fmt::EXIT_STATUS)]
    Fmt(fmt::Fmt),
    /// Stand in for Spot's ltlfsynt, with its flags, output and exit status
    #[command(version)]
    Ltlfsynt(spot::Flags<spot::Ltlfsynt>),
    /// Stand in for Spot's ltlsynt, on infinite traces
    #[command(version)]
    Ltlsynt(spot::Flags<spot::Ltlsynt>),
    /// Serve an editor over the Language Server Protocol, on stdin and stdout
    Lsp {
        /// Accepted because many clients pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// End when this process, the editor, does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Print a script that completes this command in a shell
    Completions { shell: Shell },
}

/// Does what the arguments of this process ask for.
pub(crate) fn run() -> ExitCode {
    let arguments = spot::normalised(std::env::args_os().collect());
    let finished = match Cli::parse_from(arguments).command {
        Command::Check(check) => check.run(),
        Command::Synth(synth) => synth.run(),
        Command::Explain(explain) => explain.run(),
        Command::Replay(replay) => replay.run(),
        Command::Convert(convert) => convert.run(),
        Command::Fmt(fmt) => fmt.run(),
        Command::Ltlfsynt(flags) => flags.run(),
        Command::Ltlsynt(flags) => flags.run(),
        Command::Lsp {
            client_process_id, ..
        } => return crate::lsp::serve_for(client_process_id),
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
        let cause = crate::files::cause(&error);
        let _ = writeln!(io::stderr(), "error: cannot write the output: {cause}");
    }
    Status::Invalid
}
