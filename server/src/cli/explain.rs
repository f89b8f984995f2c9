//! `explain`: why the verdict holds, and what would change it.

use std::io;

use clap::{Args, ValueEnum};
use ltlf_synthesis::Explanation;

use super::options::{OneSource, Options};
use super::session::{Need, Session};
use super::source::Source;
use super::status::Status;

#[derive(Args)]
pub(super) struct Explain {
    #[command(flatten)]
    source: OneSource,
    /// How to print the explanation
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// Sentences, and a play as a table
    #[default]
    Text,
    /// The object that check prints, with more fields
    Json,
}

impl Explain {
    pub(super) fn run(self) -> io::Result<Status> {
        let session = Session::new(&self.options);
        let console = &session.console;
        let work = |session: &Session, source: &Source| session.solve(source, Need::Explanation);
        session.for_each(self.source.into_sources(), work, |report| {
            let bare = report
                .solved()
                .map(|(_, verdict)| Explanation::new(verdict));
            if bare.is_some() && report.explanation().is_none() {
                let (file, reason) = (&report.file, report.failure());
                console.remark(&format!("warning: cannot explain {file}: {reason}\n"));
            }
            let explanation = report.explanation().or(bare.as_ref());
            let explainer = explanation.and_then(|found| report.explainer(found));
            match self.format {
                Format::Text => {
                    console.remark(&report.diagnostics_text());
                    console.styled(&report.verdict_line())?;
                    console.data(
                        &explainer
                            .map(|e| format!("\n{}", e.text()))
                            .unwrap_or_default(),
                    )?;
                }
                Format::Json => {
                    let fields = explainer.map(|e| e.json()).unwrap_or_default();
                    console.data(&report.to_json_line(fields))?;
                }
            }
            Ok(report.status())
        })
    }
}
