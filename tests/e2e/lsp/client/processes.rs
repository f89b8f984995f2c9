//! Watching the server's workers, through Linux's `/proc`.

use std::fs;
use std::time::{Duration, Instant};

use super::{Editor, PATIENCE};

/// The value of `field` in the status of a process.
pub(crate) fn status(pid: u32, field: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(value.trim_start_matches(':').trim().to_owned())
}

/// Whether the process exists, and is more than an exit status that nobody has collected.
pub(crate) fn is_running(pid: u32) -> bool {
    status(pid, "State").is_some_and(|state| !state.starts_with('Z'))
}

/// Waits for something that sends no message.
#[track_caller]
pub(crate) fn eventually(mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !holds() {
        assert!(Instant::now() < deadline, "waited in vain");
        std::thread::sleep(Duration::from_millis(5));
    }
}

impl Editor {
    /// The ids of the server's child processes.
    pub(crate) fn workers(&self) -> Vec<u32> {
        let server = self.server.id().to_string();
        let entries = fs::read_dir("/proc").unwrap().flatten();
        let pids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        pids.filter(|&pid| status(pid, "PPid").as_ref() == Some(&server))
            .collect()
    }
}
