//! `synth`: the winner's strategy.

use std::io;

use clap::Args;
use ltlf_synthesis::Verdict;
use serde_json::Map;

use super::options::{OneSource, Options};
use super::session::{Need, Session};
use super::source::Source;
use super::status::Status;
use crate::export::StrategyFormat;

#[derive(Args)]
pub(super) struct Synth {
    #[command(flatten)]
    source: OneSource,
    /// How to print the strategy
    #[arg(long, default_value = "text")]
    format: StrategyFormat,
    #[command(flatten)]
    options: Options,
}

impl Synth {
    pub(super) fn run(self) -> io::Result<Status> {
        let session = Session::new(&self.options);
        let console = &session.console;
        let format = self.format;
        let work = move |session: &Session, source: &Source| {
            let mut report = session.solve(source, Need::Strategy);
            let strategy = report.export(format);
            (report, strategy)
        };
        session.for_each(self.source.into_sources(), work, |(report, strategy)| {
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
