//! What a process and its children used, as the kernel counts it.

use std::io::{self, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// User and system time, which a busy machine disturbs less than the clock.
    pub(crate) seconds: f64,
    /// The peak resident size of the largest process.
    pub(crate) mib: f64,
}

/// Runs `command`, for `limit` at most, and returns its output.
pub(crate) fn run(command: &mut Command, limit: Duration) -> io::Result<(String, Usage)> {
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let mut stdout = child.stdout.take().expect("stdout is piped");
    let (finished, output) = mpsc::channel();
    std::thread::spawn(move || {
        let mut text = String::new();
        finished.send(stdout.read_to_string(&mut text).map(|_| text))
    });
    let output = output
        .recv_timeout(limit)
        .unwrap_or_else(|_| child.kill().map(|()| String::new()))?;
    Ok((output, reap(child)?))
}

#[cfg(unix)]
fn reap(child: Child) -> io::Result<Usage> {
    // SAFETY: all zeroes is a valid `rusage`, and `wait4` writes only to the two places given.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        if libc::wait4(child.id() as libc::pid_t, &mut 0, 0, &mut usage) < 0 {
            return Err(io::Error::last_os_error());
        }
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let units_per_mib = if cfg!(target_os = "macos") {
        1 << 20
    } else {
        1 << 10
    };
    Ok(Usage {
        seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        mib: usage.ru_maxrss as f64 / f64::from(units_per_mib),
    })
}

#[cfg(not(unix))]
fn reap(_: Child) -> io::Result<Usage> {
    Err(io::Error::other(
        "the benchmark measures with `wait4`, which needs Unix",
    ))
}
