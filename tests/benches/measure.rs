//! What a process and its children used, as the kernel counts it.

use std::io::{self, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

pub(crate) type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

pub(crate) const EXECUTABLE: &str = env!("CARGO_BIN_EXE_ltlf-analyzer");
pub(crate) const MEMORY_MIB: u32 = 4096;

/// A process that uses no CPU time is ended when the clock shows this many times its limit.
const PATIENCE: u32 = 8;

/// What the kernel allows each process.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) seconds: u32,
    mib: Option<u32>,
}

impl Limits {
    pub(crate) fn cpu(seconds: u32) -> Limits {
        Limits { seconds, mib: None }
    }

    /// For a tool that has no memory limit of its own.
    pub(crate) fn address_space(self) -> Limits {
        let mib = Some(MEMORY_MIB);
        Limits { mib, ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// User and system time, which a busy machine disturbs less than the clock.
    pub(crate) seconds: f64,
    /// The peak resident size of the largest process.
    pub(crate) mib: f64,
}

/// Runs `command` within `limits`, and returns its output.
pub(crate) fn run(command: &mut Command, limits: Limits) -> io::Result<(String, Usage)> {
    impose(limits, command);
    let limit = Duration::from_secs((PATIENCE * limits.seconds).into());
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
fn impose(limits: Limits, command: &mut Command) {
    use std::os::unix::process::CommandExt;

    let bytes = limits.mib.map(|mib| libc::rlim_t::from(mib) << 20);
    let seconds = Some(limits.seconds.into());
    let set_limits = move || {
        for (resource, most) in [(libc::RLIMIT_CPU, seconds), (libc::RLIMIT_AS, bytes)] {
            let Some(most) = most else { continue };
            let limit = libc::rlimit {
                rlim_cur: most,
                rlim_max: most,
            };
            // SAFETY: it only reads `limit`.
            if unsafe { libc::setrlimit(resource, &limit) } != 0 {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(())
    };
    // SAFETY: the closure neither allocates nor takes a lock.
    unsafe { command.pre_exec(set_limits) };
}

#[cfg(not(unix))]
fn impose(Limits { seconds: _, mib: _ }: Limits, _: &mut Command) {}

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
