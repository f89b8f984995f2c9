//! `synth`: the winner's strategy.

use std::io;

use clap::{Args, ValueEnum};
use ltlf_synthesis::Verdict;
use serde_json::Map;

use super::options::{OneSource, Options};
use super::report::Outcome;
use super::session::{Need, Session};
use super::source::Source;
use super::status::Status;
use crate::export::{Ending, ExportError, Request, StrategyFormat, Written};

#[derive(Args)]
pub(super) struct Synth {
    #[command(flatten)]
    source: OneSource,
    /// How to print the strategy
    #[arg(long, default_value = "text")]
    format: StrategyFormat,
    /// How HOA and AIGER mark the end of a finite trace
    #[arg(long, default_value = "stop")]
    termination: Termination,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Termination {
    /// With a state, or a last output, called stop
    Stop,
    /// As Spot does: with a self-loop, or a first output __SigAlive__ that is 1 until the trace is over
    Alive,
}

impl Synth {
    pub(super) fn run(self) -> io::Result<Status> {
        let session = Session::new(&self.options);
        let console = &session.console;
        let format = self.format;
        let mut request = Request::new(format);
        request.ending = match self.termination {
            Termination::Stop => Ending::Stop,
            Termination::Alive => Ending::Alive(Ending::ALIVE.to_owned()),
        };
        request.controller_only = matches!(format, StrategyFormat::Python | StrategyFormat::C);
        let work = move |session: &Session, source: &Source| {
            let mut report = session.solve(source, Need::Export(request.clone()));
            let is_lost = report.outcome == Outcome::Decided(Verdict::Unrealizable);
            let written = match is_lost && request.controller_only {
                true => Some(Written {
                    text: String::new(),
                    caveat: Some(ExportError::NoController.to_string()),
                }),
                false => report.exported(),
            };
            (report, written)
        };
        session.for_each(self.source.into_sources(), work, |(report, written)| {
            let (strategy, caveat) = written.map(|w| (w.text, w.caveat)).unzip();
            if format == StrategyFormat::Json {
                let mut fields = Map::new();
                if let (Some((_, verdict)), Some(strategy)) = (report.solved(), strategy) {
                    fields.insert(field(verdict).to_owned(), strategy.parse()?);
                }
                console.data(&report.to_json_line(fields))?;
                return Ok(report.status());
            }
            console.remark(&report.diagnostics_text());
            match format {
                StrategyFormat::Text => console.styled(&report.verdict_line())?,
                _ => console.remark(&report.verdict_line()),
            }
            if let Some(caveat) = caveat.flatten() {
                console.remark(&format!("warning: {caveat}\n"));
            }
            console.data(&strategy.unwrap_or_default())?;
            Ok(report.status())
        })
    }
}

fn field(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Realizable => "controller",
        Verdict::Unrealizable => "counter_strategy",
    }
}
