//! The terminal: a line for each problem that takes a while, and output that does not garble them.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{HumanCount, MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// After this long, a run without a progress line says that it is alive.
const SILENCE: Duration = Duration::from_secs(10);

/// Shows progress on stderr if that is a terminal. Clones share the display.
#[derive(Clone, Default)]
pub(super) struct Console(MultiProgress);

impl Console {
    /// Prints to stdout exactly as given.
    pub(super) fn data(&self, text: &str) -> io::Result<()> {
        self.print(io::stdout(), text)
    }

    /// Prints to stdout, dropping the colours where they do not belong.
    pub(super) fn styled(&self, text: &str) -> io::Result<()> {
        self.print(anstream::stdout(), text)
    }

    /// Prints to stderr. A result is still worth having if nobody reads the remarks on it.
    pub(super) fn remark(&self, text: &str) {
        let _ = self.print(anstream::stderr(), text);
    }

    fn print(&self, mut stream: impl Write, text: &str) -> io::Result<()> {
        let write = || {
            stream
                .write_all(text.as_bytes())
                .and_then(|()| stream.flush())
        };
        self.0.suspend(write)
    }

    /// The progress of the problem called `name`.
    pub(super) fn meter<'a>(&'a self, name: &'a str) -> Meter<'a> {
        Meter {
            console: self,
            name,
            line: None,
            is_silent: !io::stderr().is_terminal(),
        }
    }
}

/// One problem's line. It appears with the first news, so that quick problems never flicker, and
/// goes when this is dropped.
pub(super) struct Meter<'a> {
    console: &'a Console,
    name: &'a str,
    line: Option<ProgressBar>,
    /// Whether nothing has shown the user that work is going on.
    is_silent: bool,
}

impl Meter<'_> {
    /// Tells a log, once, that a run without a time limit has not hung.
    pub(super) fn reassure(&mut self, activity: &str, elapsed: Duration) {
        if elapsed >= SILENCE && std::mem::take(&mut self.is_silent) {
            let (name, seconds) = (self.name, SILENCE.as_secs());
            let activity = activity.replace("solving", "still solving");
            self.console.remark(&format!(
                "note: {name}: {activity} after {seconds} s, with no time limit; \
                 set one with --timeout SECONDS\n"
            ));
        }
    }

    pub(super) fn show(&mut self, activity: &str, states: u64) {
        let line = self.line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}");
            let style = style.expect("the template is well formed");
            let line = ProgressBar::new_spinner().with_style(style);
            self.console
                .0
                .add(line.with_finish(ProgressFinish::AndClear))
        });
        let (name, states) = (self.name, HumanCount(states));
        line.set_message(format!("{name}: {activity}, {states} states"));
        line.tick();
    }
}
