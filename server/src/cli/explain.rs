//! `explain`: why the verdict holds, and what would change it.

use std::io;
use std::time::Duration;

use clap::{Args, ValueEnum};
use ltlf_synthesis::{Explanation, Translation};

use super::answers::Answers;
use super::options::{OneSource, Options};
use super::report::Report;
use super::session::{Need, Session};
use super::source::Source;
use super::status::Status;
use crate::explanation::Explainer;
use crate::worker::Task;

/// An explanation solves many variants of the problem, and a partial one is of use. So unlike the
/// verdict it has a time limit even if the user gave none.
const DEFAULT_TIME: Duration = Duration::from_secs(30);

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
        let work = |session: &Session, source: &Source| {
            let report = session.solve(source, Need::Strategy);
            let explanation = explain(session, &report);
            (report, explanation)
        };
        session.for_each(self.source.into_sources(), work, |(report, explanation)| {
            let parts = report.specification().zip(report.source_text());
            let explainer = parts.zip(explanation.as_ref());
            let explainer =
                explainer.map(|((spec, text), found)| Explainer::new(spec, text, found));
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

/// As much of an explanation as the limits allow, if there is a verdict.
fn explain(session: &Session, report: &Report) -> Option<Explanation> {
    let (specification, verdict) = report.solved()?;
    let start = match report.strategy() {
        Some(strategy) => Task::Recall(strategy.clone()),
        None => Task::Verdict {
            translation: Translation::OnTheFly,
        },
    };
    let mut job = session.job(specification.problem().clone(), vec![start, Task::Explain]);
    job.limits.time.get_or_insert(DEFAULT_TIME);
    let mut answers = Answers::to(job, session.console.meter(&report.file));
    answers.explanation.take().or_else(|| {
        let (file, reason) = (&report.file, answers.failure());
        session
            .console
            .remark(&format!("warning: cannot explain {file}: {reason}\n"));
        Some(Explanation::new(verdict))
    })
}
