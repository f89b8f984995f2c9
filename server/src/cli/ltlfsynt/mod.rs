//! `ltlfsynt`: the flags, output and exit status of Spot's tool of that name.

mod flags;
mod problems;

use std::io;

use ltlf_grammar::{Next, Severity};
use ltlf_synthesis::Verdict;

use super::console::Console;
use super::convert::{Conversion, Form};
use super::report::{Outcome, Report, Verification};
use super::session::{Need, Session};
use super::source::Source;
use super::status::Status;
use crate::export::StrategyFormat;
pub(super) use flags::Flags;
use flags::{Drawing, Output};
use problems::Request;

/// The subcommand, and the name under which the executable runs it without being asked.
pub(super) const NAME: &str = "ltlfsynt";

impl Flags {
    pub(super) fn run(self) -> io::Result<Status> {
        let mut session = Session::new(&self.options);
        session.reader.finds_siblings = false;
        let (console, output) = (&session.console, self.output);
        let requests = self.problems.into_requests();

        let format = match (output.dot, output.aiger) {
            _ if output.quiet => None,
            (Some(Some(Drawing::Game)), _) => return draw_games(&session, requests),
            _ if output.realizability => None,
            (Some(Some(Drawing::Circuit)), _) | (Some(None), Some(_)) => {
                console.remark("error: --dot=aig, or --dot with --aiger, is not supported\n");
                return Ok(Status::Invalid);
            }
            (_, Some(_)) => Some(StrategyFormat::Aiger),
            (Some(_), None) => Some(StrategyFormat::Dot),
            (None, None) => Some(StrategyFormat::Hoa),
        };
        let work = move |session: &Session, request: &Request| solve(session, request, format);
        session.for_each(requests, work, |(report, controller)| {
            print(console, output, report, controller)
        })
    }
}

/// `session`, reading the problem of `request` as Spot would.
fn adapted(session: &Session, request: &Request) -> Session {
    let mut session = session.clone();
    let overrides = &mut session.reader.overrides;
    overrides.parameters.extend_from_slice(&request.parameters);
    if matches!(request.source, Source::Formula { .. }) {
        overrides.next.get_or_insert(Next::Weak);
    }
    session
}

/// The report, and the controller if one exists and a `format` asks for it.
fn solve(
    session: &Session,
    request: &Request,
    format: Option<StrategyFormat>,
) -> (Report, Option<String>) {
    let need = format.map_or(Need::Verdict, |_| Need::Controller);
    let mut report = adapted(session, request).solve(&request.source, need);
    let format = format.filter(|_| report.outcome == Outcome::Decided(Verdict::Realizable));
    let controller = format.and_then(|format| report.export(format));
    (report, controller)
}

/// Spot knows nothing of `@expect`, and has one status for all that is not a verdict.
fn print(
    console: &Console,
    output: Output,
    mut report: Report,
    controller: Option<String>,
) -> io::Result<Status> {
    if !output.verbose {
        report.notes.retain(|note| note.severity == Severity::Error);
    }
    console.remark(&report.diagnostics_text());
    let (line, status) = match report.outcome {
        Outcome::Invalid => return Ok(Status::Invalid),
        Outcome::Unknown(_) => ("", Status::Invalid),
        Outcome::Decided(_) if report.shortfall.is_some() => ("REALIZABLE\n", Status::Invalid),
        Outcome::Decided(Verdict::Realizable) => ("REALIZABLE\n", Status::Success),
        Outcome::Decided(Verdict::Unrealizable) => ("UNREALIZABLE\n", Status::Unexpected),
    };
    let is_unverified = matches!(report.verification, Verification::Missing(_));
    if output.verbose || is_unverified || status == Status::Invalid {
        console.remark(&report.verdict_line());
    }
    if !output.quiet && !output.hide_status {
        console.data(line)?;
    }
    console.data(&controller.unwrap_or_default())?;
    Ok(status)
}

fn draw_games(session: &Session, requests: Vec<Request>) -> io::Result<Status> {
    let draw = |session: &Session, request: &Request| {
        Conversion::of(&adapted(session, request), &request.source, Form::Dot)
    };
    match session.for_each(requests, draw, |game| game.print(&session.console))? {
        Status::Success => Ok(Status::Success),
        _ => Ok(Status::Invalid),
    }
}
