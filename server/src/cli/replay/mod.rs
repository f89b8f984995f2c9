//! `replay`: a recorded run against the specification.
//!
//! The log may be a pipe that never ends, so it is judged in this process, under the same limits as
//! a worker has, and each step is printed when it has been read.

mod json;
mod text;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Args, ValueEnum};
use ltlf_grammar::Specification;
use ltlf_problem::Role;
use ltlf_synthesis::{Budget, Exhausted, Judgement, Notation, RunMonitor, RunOutcome};

use super::options::Options;
use super::session::Session;
use super::source::Source;
use super::status::Status;
use crate::files;
use crate::log::{Log, Row};
use crate::worker::{Failure, Limits};

pub(super) const EXIT_STATUS: &str = "\
Exit status:
  0  The run is satisfied, or undecided
  1  The run is violated, or an assumption is broken
  2  Bad usage, or the specification or the log cannot be read or has errors
  3  A limit was reached";

/// The options of other subcommands that mean nothing here.
const IDLE_OPTIONS: [&str; 7] = [
    "translation",
    "verify",
    "shortest",
    "verdict_only",
    "deny",
    "jobs",
    "shard",
];

#[derive(Args)]
#[command(allow_missing_positional = true)]
#[command(mut_args = |arg| { let is_idle = IDLE_OPTIONS.contains(&arg.get_id().as_str()); arg.hide(is_idle) })]
pub(super) struct Replay {
    /// A .tlsf or .ltlf file
    #[arg(required_unless_present = "formula", conflicts_with = "formula")]
    spec: Option<PathBuf>,
    /// The visible signals in each step, as CSV or JSON Lines; - for standard input
    log: PathBuf,
    /// A formula, in place of a file
    #[arg(short, long)]
    formula: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
    /// Print only the outcome, and not each step
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A line for each step, and the outcome
    Text,
    /// One object, for scripts
    Json,
}

/// How the reading of a log ended.
enum End<'a> {
    Judged {
        specification: &'a Specification,
        judgement: Judgement,
        /// The row of the log that holds the judgement's step.
        row: Option<u64>,
    },
    /// With the reason.
    Invalid(String),
    Unknown(String),
}

/// Writes the result as it comes.
trait Printer {
    fn step(
        &mut self,
        out: &mut dyn Write,
        notation: &Notation,
        row: &Row,
        monitor: &RunMonitor,
    ) -> io::Result<()>;

    fn end(&mut self, out: &mut dyn Write, end: &End) -> io::Result<()>;
}

impl Replay {
    pub(super) fn run(self) -> io::Result<Status> {
        let session = Session::new(&self.options);
        let file = self.spec.as_deref().map(Source::at).into_iter();
        let mut sources = file.chain(Source::formulas(self.formula.iter().cloned().collect()));
        let report = session.read(&sources.next().expect("clap asks for one"));
        session.console.remark(&report.diagnostics_text());

        let log = Source::at(&self.log).name();
        let mut printer: Box<dyn Printer> = match self.format {
            Format::Text => Box::new(text::Text::new(&log)),
            Format::Json => Box::new(json::Json::new(&report, &log, !self.summary)),
        };
        let mut out = BufWriter::new(io::stdout().lock());
        let end = match report.specification() {
            Some(specification) => {
                let is_live = !self.log.is_file();
                let mut show = |notation: &Notation, row: &Row, monitor: &RunMonitor| {
                    printer.step(&mut out, notation, row, monitor)?;
                    if is_live { out.flush() } else { Ok(()) }
                };
                match self.judge(specification, session.limits(), &mut show) {
                    Ok(end) | Err(Stop::Early(end)) => end,
                    Err(Stop::Unwritable(error)) => return Err(error),
                }
            }
            None => End::Invalid(format!("{} cannot be read or has errors", report.file)),
        };
        printer.end(&mut out, &end)?;
        out.flush()?;
        Ok(match end {
            End::Invalid(_) => Status::Invalid,
            End::Unknown(_) => Status::Unknown,
            End::Judged { judgement, .. } => match judgement.outcome {
                RunOutcome::AssumptionBroken | RunOutcome::Violated => Status::Unexpected,
                _ => Status::Success,
            },
        })
    }

    fn judge<'a>(
        &self,
        specification: &'a Specification,
        limits: Limits,
        show: &mut dyn FnMut(&Notation, &Row, &RunMonitor) -> io::Result<()>,
    ) -> Result<End<'a>, Stop> {
        let (problem, budget, name) = (
            specification.problem(),
            budget(limits),
            Source::at(&self.log).name(),
        );
        let invalid = |error| Stop::Early(End::Invalid(format!("{name}, {error}")));
        let unknown = |limit: Exhausted| {
            Stop::Early(End::Unknown(Failure::from(limit).reason(
                limits,
                "--timeout",
                "--memory",
            )))
        };
        let unreadable = |e| {
            Stop::Early(End::Invalid(format!(
                "cannot read {name}: {}",
                files::cause(&e)
            )))
        };
        let log = Log::open(problem, open(&self.log).map_err(unreadable)?).map_err(invalid)?;
        let notation = match self.summary {
            true => Notation::default(),
            false => Notation::of(problem, &budget).map_err(unknown)?,
        };
        let groups = notation
            .with_role(Role::Hidden)
            .map(|(_, hidden)| hidden.bits.clone());
        let mut monitor = RunMonitor::new(problem, groups.collect(), &budget).map_err(unknown)?;
        let mut decisive = None;
        for row in log {
            let row = row.map_err(invalid)?;
            monitor.step(&row.values).map_err(unknown)?;
            let judgement = monitor.judgement();
            decisive = judgement
                .step
                .and_then(|step| (step == judgement.steps).then_some(row.number).or(decisive));
            if !self.summary {
                show(&notation, &row, &monitor).map_err(Stop::Unwritable)?;
            }
        }
        Ok(End::Judged {
            specification,
            judgement: monitor.judgement().clone(),
            row: decisive,
        })
    }
}

/// Why a log was not read to its end.
enum Stop {
    Early(End<'static>),
    Unwritable(io::Error),
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(match Source::at(path) {
        Source::Stdin => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    })
}

fn budget(limits: Limits) -> Budget {
    let budget = Budget::default().with_memory(limits.memory_bytes());
    let deadline = limits
        .time
        .and_then(|time| Instant::now().checked_add(time));
    deadline.map_or_else(|| budget.clone(), |end| budget.with_deadline(end))
}

/// What scripts and people call an outcome.
fn name(outcome: RunOutcome) -> &'static str {
    match outcome {
        RunOutcome::AssumptionBroken => "assumption-broken",
        RunOutcome::Violated => "violated",
        RunOutcome::Satisfied => "satisfied",
        _ => "undecided",
    }
}
