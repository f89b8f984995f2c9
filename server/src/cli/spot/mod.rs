//! `ltlfsynt` and `ltlsynt`: the flags, formulas, output and exit status of Spot's tools.

mod arguments;
mod dialect;
mod flags;
mod problems;
mod roles;

use std::io;
use std::sync::Arc;

use ltlf_grammar::{Document, Language, Next, Overrides, Severity};
use ltlf_problem::Traces;
use ltlf_synthesis::Verdict;

use super::console::Console;
use super::convert::{Conversion, Form};
use super::input::Rewritten;
use super::report::{Outcome, Report, Verification};
use super::session::{Need, Session};
use super::source::Source;
use super::status::Status;
use crate::export::{self, Ending, StrategyFormat};
pub(super) use arguments::normalised;
use flags::{Drawing, Output, Tool};
pub(super) use flags::{Flags, Ltlfsynt, Ltlsynt};
use problems::Request;
use roles::Roles;

impl<T: Tool> Flags<T> {
    pub(super) fn run(mut self) -> io::Result<Status> {
        // `roles` has read every such file.
        self.options.problem.part_file = None;
        let mut session = Session::new(&self.options);
        (session.reader.finds_siblings, session.reviews) = (false, false);
        let (output, ending) = (self.output, self.tool.ending());
        let reading = Reading {
            roles: self.roles,
            traces: T::TRACES,
            keeps_unused: ending == Ending::AliveAndStop,
        };
        session.reader.adapter = Some(Arc::new(move |text, language, overrides| match language {
            Language::Ltlf => Ok(reading.formula(text, overrides)),
            Language::Tlsf => reading.tlsf(text, overrides).map(|()| None),
        }));
        let requests = self.problems.into_requests();

        let drawing = self.tool.drawing();
        let format = match (drawing, output.aiger) {
            _ if output.quiet => None,
            (Some(Drawing::Game), _) => return draw_games(&session, requests),
            _ if output.realizability => None,
            (Some(Drawing::Strategy), _) | (Some(Drawing::Result), None) => {
                Some(StrategyFormat::Dot)
            }
            (Some(_), _) | (None, Some(_)) => Some(StrategyFormat::Aiger),
            (None, None) => Some(StrategyFormat::Hoa),
        };
        let wanted = format.map(|format| export::Request {
            ending,
            draws_circuit: drawing.is_some(),
            controller_only: true,
            ..export::Request::new(format)
        });
        let work =
            move |session: &Session, request: &Request| solve(session, request, wanted.clone());
        session.for_each(requests, work, |(report, controller)| {
            print(&session.console, &output, report, controller)
        })
    }
}

/// How the tool reads a problem.
struct Reading {
    roles: Roles,
    traces: Traces,
    /// Whether a controller has the listed signals that its formula does not use. Spot's has not.
    keeps_unused: bool,
}

impl Reading {
    fn formula(&self, text: &str, overrides: &mut Overrides) -> Option<Rewritten> {
        overrides.next.get_or_insert(Next::Weak);
        overrides.finite |= self.traces == Traces::Finite && !overrides.infinite;
        overrides.infinite = !overrides.finite;
        let translation = dialect::translate(text);
        match &translation {
            Some(found) => self
                .roles
                .assign(&found.names, self.keeps_unused, overrides),
            None => self.roles.pass_on(overrides),
        }
        translation.map(|translation| translation.rewritten)
    }

    /// A script that expects one kind of trace must not get a verdict about the other unawares.
    fn tlsf(&self, text: &str, overrides: &mut Overrides) -> Result<(), String> {
        self.roles.pass_on(overrides);
        let analysis = Document::new(text, Language::Tlsf).analyze(overrides);
        if self.traces == Traces::Finite {
            overrides.semantics = overrides.semantics.or(analysis.target());
        }
        match analysis.specification().map(|found| found.problem().traces) {
            Some(traces) if traces != self.traces && !overrides.finite && !overrides.infinite => {
                Err(match traces {
                    Traces::Finite => "it is about finite traces; use ltlfsynt, or pass --infinite",
                    Traces::Infinite => {
                        "it is about infinite traces; use ltlsynt, or pass --finite"
                    }
                }
                .to_owned())
            }
            _ => Ok(()),
        }
    }
}

/// `session`, with the parameters that came with `request`.
fn adapted(session: &Session, request: &Request) -> Session {
    let mut session = session.clone();
    (session.reader.overrides.parameters).extend_from_slice(&request.parameters);
    session
}

/// The report, and the controller if one exists and is `wanted`.
fn solve(
    session: &Session,
    request: &Request,
    wanted: Option<export::Request>,
) -> (Report, Option<String>) {
    let is_wanted = wanted.is_some();
    let need = wanted.map_or(Need::Verdict, |wanted| {
        let spellings = spellings(&request.source);
        Need::Export(export::Request {
            spellings,
            ..wanted
        })
    });
    let mut report = adapted(session, request).solve(&request.source, need);
    let has_controller = is_wanted && report.outcome == Outcome::Decided(Verdict::Realizable);
    let written = has_controller.then(|| report.exported()).flatten();
    (report, written.map(|written| written.text))
}

/// The propositions in quotes, such as `"coin[0]"`, that our reader knows by another name.
fn spellings(source: &Source) -> Vec<(String, String)> {
    let Source::Formula { text, .. } = source else {
        return Vec::new();
    };
    let names = dialect::translate(text)
        .into_iter()
        .flat_map(|found| found.names);
    let quoted = names.filter(|name| name.bus.is_none());
    let pairs = quoted.map(|name| (dialect::canonical(&name.spelt), name.spelt));
    pairs.filter(|(ours, spots)| ours != spots).collect()
}

/// Spot knows nothing of `@expect`, and has one status for all that is not a verdict.
fn print(
    console: &Console,
    output: &Output,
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
    let mut controller = controller.unwrap_or_default();
    let styles = output.hoaf.iter().flatten();
    if controller.starts_with("HOA") && styles.into_iter().any(|style| style.contains('l')) {
        controller = controller.trim_end().replace('\n', " ") + "\n";
    }
    console.data(&controller)?;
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
