//! The parent's side of the pipe: a running worker as an iterator over its events.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Event, Failure, Job, SUBCOMMAND, memory};

/// How long past its time limit a worker may take to notice it, before it is killed.
const GRACE: Duration = Duration::from_millis(500);

enum Message {
    Event(Box<Event>),
    /// The worker closed its stdout.
    Ended,
    Stop,
}

/// A job in progress. It yields events until every task is answered, or up to an
/// [`Event::Failed`]. Dropping it kills the process.
pub(crate) struct Worker {
    process: io::Result<Child>,
    messages: Receiver<Message>,
    sender: Sender<Message>,
    /// The longest wait for one answer.
    patience: Duration,
    last_answer: Instant,
    /// When to stop waiting, however many answers have come.
    deadline: Option<Instant>,
    finished: bool,
}

/// Ends the iteration over a [`Worker`] from another thread, when dropped.
pub(crate) struct Stopper(Sender<Message>);

impl Drop for Stopper {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Stop);
    }
}

impl Worker {
    /// Starts `job`. A process that cannot be started shows as an [`Event::Failed`].
    pub(crate) fn spawn(job: Job) -> Worker {
        let (sender, messages) = mpsc::channel();
        let time = job.limits.time.unwrap_or(Duration::MAX);
        Worker {
            process: start(job, sender.clone()),
            messages,
            sender,
            patience: time.saturating_add(GRACE),
            last_answer: Instant::now(),
            deadline: None,
            finished: false,
        }
    }

    /// Holds the whole job to `time` from now, even where a task does not look at the clock.
    pub(crate) fn end_after(&mut self, time: Duration) {
        self.deadline = Instant::now().checked_add(time.saturating_add(GRACE));
    }

    /// A handle that stops this worker.
    pub(crate) fn stopper(&self) -> Stopper {
        Stopper(self.sender.clone())
    }

    fn receive(&mut self) -> Result<Option<Event>, Failure> {
        let process = self.process.as_mut();
        let process = process.map_err(|e| Failure::Crash(format!("it could not start: {e}")))?;
        let wait = self.patience.checked_sub(self.last_answer.elapsed());
        let left = self
            .deadline
            .map(|end| end.checked_duration_since(Instant::now()));
        let wait = left.map_or(wait, |left| left.min(wait));
        match self.messages.recv_timeout(wait.unwrap_or_default()) {
            Ok(Message::Event(event)) => match *event {
                Event::Failed(failure) => Err(failure),
                Event::Progress { .. } if wait.is_none() => Err(Failure::Time),
                progress @ Event::Progress { .. } => Ok(Some(progress)),
                answer => {
                    self.last_answer = Instant::now();
                    Ok(Some(answer))
                }
            },
            Ok(Message::Ended) => match process.wait() {
                Ok(status) if status.success() => Ok(None),
                Ok(status) if status.code() == Some(memory::EXHAUSTED_STATUS) => {
                    Err(Failure::Memory)
                }
                Ok(status) => Err(Failure::Crash(format!("it ended with {status}"))),
                Err(error) => Err(Failure::Crash(error.to_string())),
            },
            Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => Ok(None),
            Err(RecvTimeoutError::Timeout) => Err(Failure::Time),
        }
    }
}

impl Iterator for Worker {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if self.finished {
            return None;
        }
        let received = self.receive();
        self.finished = !matches!(received, Ok(Some(_)));
        received.unwrap_or_else(|failure| Some(Event::Failed(failure)))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Ok(process) = &mut self.process {
            let _ = process.kill();
            let _ = process.wait();
        }
    }
}

fn start(job: Job, sender: Sender<Message>) -> io::Result<Child> {
    let mut process = Command::new(executable()?)
        .arg(SUBCOMMAND)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut stdin = process.stdin.take().expect("stdin is piped");
    let stdout = process.stdout.take().expect("stdout is piped");
    // The pipes have their own thread, so that a worker that hangs cannot block its owner.
    thread::spawn(move || {
        let mut line = serde_json::to_vec(&job).expect("jobs are plain data");
        line.push(b'\n');
        // If this fails the worker is dead, and its exit status will say why.
        let _ = stdin.write_all(&line);
        drop((job, line));
        let mut play = None;
        for line in BufReader::new(stdout).lines().map_while(Result::ok) {
            let event = match serde_json::from_str(&line) {
                Ok(Event::Explanation(found)) => {
                    play.clone_from(&found.play);
                    Event::Explanation(found)
                }
                Ok(Event::WithSamePlay(mut found)) => {
                    found.play.clone_from(&play);
                    Event::Explanation(found)
                }
                Ok(event) => event,
                // It died in the middle of a line.
                Err(error) if error.is_eof() => break,
                Err(error) => Event::Failed(Failure::Crash(format!("it sent nonsense: {error}"))),
            };
            let _ = sender.send(Message::Event(Box::new(event)));
        }
        let _ = sender.send(Message::Ended);
    });
    Ok(process)
}

fn executable() -> io::Result<PathBuf> {
    let path = std::env::current_exe()?;
    // An upgrade may have replaced the file under a running server. Linux still has the old one.
    if cfg!(target_os = "linux") && !path.exists() {
        return Ok(PathBuf::from("/proc/self/exe"));
    }
    Ok(path)
}
