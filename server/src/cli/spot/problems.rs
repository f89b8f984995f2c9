//! The problems that Spot's flags name, in the order in which they were given.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use ltlf_grammar::LineIndex;

use crate::cli::options::parameter;
use crate::cli::source::Source;

const OPERAND: &str = "operand";
const FORMULA: &str = "formula";
const FILE: &str = "file";
const TLSF: &str = "tlsf";

/// One problem, with the values of the TLSF parameters that were given along with it.
pub(super) struct Request {
    pub(super) source: Source,
    pub(super) parameters: Vec<(String, i64)>,
}

/// Each argument that names problems, with the id of its flag. A derived parser would lose the
/// order between different flags.
pub(super) struct Problems(Vec<(&'static str, String)>);

impl Problems {
    /// Reads the files of formulas.
    pub(super) fn into_requests(self) -> Vec<Request> {
        let mut requests = Vec::new();
        for (id, value) in self.0 {
            let sources = match (id, value.as_str()) {
                (TLSF, _) => {
                    requests.push(tlsf(&value));
                    continue;
                }
                (FILE, _) | (OPERAND, "-") => formulas_in(&value),
                _ => Source::formulas(vec![value]).collect(),
            };
            requests.extend(sources.into_iter().map(|source| Request {
                source,
                parameters: Vec::new(),
            }));
        }
        requests
    }
}

impl Args for Problems {
    fn augment_args(command: Command) -> Command {
        let arguments = [
            Arg::new(OPERAND)
                .value_name("FORMULA")
                .help("Formulas, or - for one per line of standard input"),
            Arg::new(FORMULA)
                .short('f')
                .long(FORMULA)
                .value_name("FORMULA")
                .help("A formula"),
            Arg::new(FILE)
                .short('F')
                .long(FILE)
                .value_name("FILE[/COLUMN]")
                .allow_hyphen_values(true)
                .help("A problem per line, or per row of CSV; a negative column skips the header"),
            Arg::new(TLSF)
                .long(TLSF)
                .value_name("FILE[/NAME=NUMBER,...]")
                .help("A TLSF file, with values for its parameters"),
        ];
        command.args(arguments.map(|argument| argument.action(ArgAction::Append)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Problems::augment_args(command)
    }
}

impl FromArgMatches for Problems {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Problems, clap::Error> {
        let mut given = Vec::new();
        for id in [OPERAND, FORMULA, FILE, TLSF] {
            let positions = matches.indices_of(id).into_iter().flatten();
            let values = matches.get_many::<String>(id).into_iter().flatten();
            given.extend(positions.zip(values.map(|value| (id, value.clone()))));
        }
        given.sort_by_key(|&(position, _)| position);
        if given.is_empty() {
            if io::stdin().is_terminal() {
                let message = "no problem was given; use -f, -F or --tlsf, or - to type formulas";
                return Err(clap::Error::raw(
                    ErrorKind::MissingRequiredArgument,
                    message,
                ));
            }
            return Ok(Problems(vec![(FILE, "-".to_owned())]));
        }
        Ok(Problems(
            given.into_iter().map(|(_, entry)| entry).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Problems::from_arg_matches(matches)?;
        Ok(())
    }
}

/// Splits `path/suffix` if that is not itself a file and `parse` accepts the suffix.
fn with_suffix<T>(argument: &str, parse: impl Fn(&str) -> Option<T>) -> (&Path, Option<T>) {
    let whole = Path::new(argument);
    let parts = argument.rsplit_once('/').filter(|_| !whole.exists());
    match parts.map(|(path, suffix)| (path, parse(suffix))) {
        Some((path, suffix @ Some(_))) => (Path::new(path), suffix),
        _ => (whole, None),
    }
}

fn tlsf(argument: &str) -> Request {
    let assignments = |suffix: &str| suffix.split(',').map(|a| parameter(a).ok()).collect();
    let (path, parameters) = with_suffix(argument, assignments);
    Request {
        source: Source::at(path),
        parameters: parameters.unwrap_or_default(),
    }
}

fn formulas_in(argument: &str) -> Vec<Source> {
    let column = |suffix: &str| suffix.parse().ok().filter(|&column: &isize| column != 0);
    let (path, column) = with_suffix(argument, column);
    let file = Source::at(path);
    let entries = file.decode().and_then(|decoded| match column {
        Some(column) => cells(&decoded.text, column).map_err(|error| error.to_string()),
        None => Ok(lines(&decoded.text)),
    });
    match entries {
        Ok(mut entries) => {
            entries.retain(|(_, text)| !text.trim().is_empty());
            let formula = |(line, text): (usize, String)| Source::Formula {
                name: file.name(),
                lines_before: line - 1,
                text,
            };
            entries.into_iter().map(formula).collect()
        }
        Err(cause) => vec![Source::Missing {
            path: PathBuf::from(file.name()),
            cause,
        }],
    }
}

/// Each line with its number.
fn lines(text: &str) -> Vec<(usize, String)> {
    let index = LineIndex::new(text);
    let numbers = 1..=index.line(text.len());
    numbers
        .map(|line| (line, text[index.line_span(line)].to_owned()))
        .collect()
}

/// Each cell of a column, with the number of its line.
fn cells(text: &str, column: isize) -> csv::Result<Vec<(usize, String)>> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(column < 0).flexible(true);
    let mut cells = Vec::new();
    for record in reader.from_reader(text.as_bytes()).records() {
        let record = record?;
        let line = record
            .position()
            .map_or(1, |position| position.line() as usize);
        let cell = record.get(column.unsigned_abs() - 1);
        cells.extend(cell.map(|cell| (line, cell.to_owned())));
    }
    Ok(cells)
}
