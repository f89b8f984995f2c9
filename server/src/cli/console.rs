//! The terminal: a line for each problem that takes a while, and output that does not garble them.

use std::io::{self, Write};

use indicatif::{HumanCount, MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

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
        }
    }
}

/// One problem's line. It appears with the first news, so that quick problems never flicker, and
/// goes when this is dropped.
pub(super) struct Meter<'a> {
    console: &'a Console,
    name: &'a str,
    line: Option<ProgressBar>,
}

impl Meter<'_> {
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
