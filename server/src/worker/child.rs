//! The worker's side of the pipe.

use std::io::{self, Write};
use std::process::{self, ExitCode};
use std::thread;
use std::time::Duration;

use ltlf_synthesis::Budget;

use super::{Event, Failure, Job, SUBCOMMAND, memory, tasks};

/// Operations on decision diagrams recurse once per variable. Untouched stack costs nothing.
const SOLVER_STACK: usize = 512 << 20;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Whether this process was started as a worker.
pub(crate) fn is_requested() -> bool {
    std::env::args_os().nth(1).is_some_and(|a| a == SUBCOMMAND)
}

/// Reads a job and carries it out. Returns only if the parent goes away first.
pub(crate) fn serve() -> ExitCode {
    std::panic::set_hook(Box::new(|panic| {
        let cause = panic.to_string().replace('\n', " ");
        send(&Event::Failed(Failure::Crash(cause)));
        process::exit(1);
    }));

    let mut line = String::new();
    if !io::stdin().read_line(&mut line).is_ok_and(|read| read > 0) {
        return ExitCode::FAILURE;
    }
    let job: Job = serde_json::from_str(&line).expect("the parent sends a job");
    drop(line);

    let bytes = job.limits.memory_bytes();
    memory::limit_to(bytes);
    let budget = Budget::default().with_memory(bytes);
    let progress = budget.progress();

    let solver = thread::Builder::new().stack_size(SOLVER_STACK);
    let started = solver.spawn(move || {
        if let Err(failure) = tasks::run(&job, &budget, &send) {
            send(&Event::Failed(failure));
        }
        process::exit(0);
    });
    started.expect("the solver's thread starts");

    thread::spawn(move || {
        loop {
            thread::sleep(PROGRESS_INTERVAL);
            let states = progress.states();
            send(&Event::Progress { states });
        }
    });

    // The parent writes nothing more, so this ends when the parent does, however that happens.
    let _ = io::copy(&mut io::stdin(), &mut io::sink());
    ExitCode::FAILURE
}

fn send(event: &Event) {
    let mut line = serde_json::to_vec(event).expect("events are plain data");
    line.push(b'\n');
    if io::stdout().write_all(&line).is_err() {
        process::exit(1);
    }
}
