//! `convert`: the expanded problem in another form.

use std::io;

use clap::{Args, ValueEnum};
use ltlf_grammar::Specification;

use super::answers::Answers;
use super::console::Console;
use super::options::{OneSource, Options};
use super::report::Report;
use super::session::Session;
use super::source::Source;
use super::status::Status;
use crate::export;
use crate::worker::Task;

const INFINITE_TRACES: &str = "this form is for finite traces, and the file is about infinite ones; \
                               to read it on finite ones, pass --finite";

#[derive(Args)]
pub(super) struct Convert {
    #[command(flatten)]
    source: OneSource,
    /// What to print
    #[arg(long, value_name = "FORM")]
    to: Form,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Form {
    /// Directives and fully bracketed formulas
    Ltlf,
    /// TLSF without parameters or definitions
    Tlsf,
    /// The roles of the signals
    Part,
    /// A formula for MONA, with the hidden inputs quantified
    Mona,
    /// The whole belief automaton, for Graphviz
    Dot,
}

impl Convert {
    pub(super) fn run(self) -> io::Result<Status> {
        let session = Session::new(&self.options);
        let form = self.to;
        let work = move |session: &Session, source: &Source| Conversion::of(session, source, form);
        let print = |conversion: Conversion| conversion.print(&session.console);
        session.for_each(self.source.into_sources(), work, print)
    }
}

pub(super) struct Conversion {
    report: Report,
    /// The text, or why there is none. `None` if the problem is invalid.
    text: Option<Result<String, String>>,
}

impl Conversion {
    pub(super) fn of(session: &Session, source: &Source, form: Form) -> Conversion {
        let report = session.read(source);
        let specification = report.specification();
        let text = specification.map(|spec| write(session, &report.file, spec, form));
        Conversion { report, text }
    }

    pub(super) fn print(self, console: &Console) -> io::Result<Status> {
        console.remark(&self.report.diagnostics_text());
        match self.text {
            Some(Ok(text)) => console.data(&text).map(|()| Status::Success),
            Some(Err(reason)) => {
                console.remark(&format!(
                    "error: cannot convert {}: {reason}\n",
                    self.report.file
                ));
                Ok(Status::Unknown)
            }
            None => Ok(Status::Invalid),
        }
    }
}

fn write(
    session: &Session,
    name: &str,
    specification: &Specification,
    form: Form,
) -> Result<String, String> {
    let problem = specification.problem();
    match form {
        Form::Ltlf => specification.to_ltlf().map_err(|error| error.to_string()),
        Form::Tlsf => specification.to_tlsf().map_err(|error| error.to_string()),
        Form::Part => Ok(specification.to_part()),
        Form::Mona | Form::Dot if !specification.is_finite() => Err(INFINITE_TRACES.to_owned()),
        Form::Mona => export::mona(problem).map_err(|error| error.to_string()),
        Form::Dot => {
            let job = session.job(problem.clone(), vec![Task::BeliefAutomaton]);
            let mut answers = Answers::to(job, session.console.meter(name));
            let drawing = answers.drawing.take().ok_or_else(|| answers.failure())?;
            drawing.map_err(|error| error.to_string())
        }
    }
}
