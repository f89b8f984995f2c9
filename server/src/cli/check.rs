//! `check`: a verdict for each problem.

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::Map;

use super::options::Options;
use super::report::{sarif, text};
use super::session::{Need, Session};
use super::source::{Source, discover};
use super::status::Status;

#[derive(Args)]
pub(super) struct Check {
    /// Files, folders to search for .tlsf and .ltlf files, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// An LTLf formula, in place of a file; may be repeated
    #[arg(short, long = "formula", value_name = "FORMULA")]
    formulas: Vec<String>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Report only what the text shows, and solve nothing
    #[arg(long, conflicts_with_all = ["verify", "shortest"])]
    no_solve: bool,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    /// A line for each problem; diagnostics go to standard error
    #[default]
    Text,
    /// An object for each problem, one per line
    Json,
    /// One SARIF 2.1.0 log, for code review
    Sarif,
}

impl Check {
    pub(super) fn run(mut self) -> io::Result<Status> {
        if self.paths.is_empty() && self.formulas.is_empty() {
            self.paths.push(PathBuf::from("."));
        }
        let mut sources = discover(&self.paths);
        sources.extend(Source::formulas(self.formulas));

        let session = Session::new(&self.options);
        let console = &session.console;
        let mut tally = text::Tally::default();
        let mut log = sarif::Log::default();
        let (format, no_solve) = (self.format, self.no_solve);
        // Somebody who waits for one verdict gets it at once. In a batch the lines keep their order.
        let is_eager = format == Format::Text && sources.len() == 1;
        let check = move |session: &Session, source: &Source| match format {
            _ if no_solve => (session.read(source).unsolved(), None),
            Format::Sarif => (session.solve(source, Need::Core), None),
            _ => {
                let mut told = None;
                let report = session.solve_and_tell(source, Need::Verdict, |report| {
                    told = is_eager.then(|| session.console.styled(&report.verdict_line()));
                });
                (report, told)
            }
        };
        let status = session.for_each(sources, check, |(report, told)| {
            match format {
                Format::Text => {
                    tally.add(&report);
                    console.remark(&report.diagnostics_text());
                    match told {
                        Some(printed) => printed.map(|()| console.remark(&report.afterword()))?,
                        None => console.styled(&report.verdict_line())?,
                    }
                }
                Format::Json => console.data(&report.to_json_line(Map::new()))?,
                Format::Sarif => log.add(&report),
            }
            Ok(report.status())
        })?;
        match self.format {
            Format::Text => console.remark(&tally.summary()),
            Format::Json => {}
            Format::Sarif => console.data(&log.finish())?,
        }
        Ok(status)
    }
}
