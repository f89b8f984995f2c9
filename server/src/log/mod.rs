//! Recorded runs of the visible signals: reading and writing them, and their judgement in words.

mod cells;
mod columns;
mod json_lines;
mod lines;
mod table;
#[cfg(test)]
mod tests;
mod words;
mod writer;

use std::io::{self, Read};

use ltlf_problem::Problem;
use ltlf_synthesis::Values;

use self::json_lines::JsonLines;
use self::lines::Lines;
use self::table::Table;
pub(crate) use self::words::{remarks, sentence};
pub(crate) use self::writer::write;

/// What is wrong with a log, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("row {row}: {message}")]
pub(crate) struct LogError {
    /// The line of the file, from 1.
    pub(crate) row: u64,
    pub(crate) message: String,
}

impl LogError {
    fn new(row: u64, message: impl Into<String>) -> LogError {
        let message = message.into();
        LogError { row, message }
    }

    fn unreadable(row: u64, error: &io::Error) -> LogError {
        LogError::new(row, crate::files::cause(error))
    }
}

/// One step of a log.
pub(crate) struct Row {
    /// The line of the file, from 1.
    pub(crate) number: u64,
    /// Of every observable input and every output.
    pub(crate) values: Values,
}

/// The steps of a log, read as they are asked for.
pub(crate) struct Log<'a>(Format<'a>);

enum Format<'a> {
    Table(Box<Table<'a>>),
    JsonLines(JsonLines<'a>),
}

impl<'a> Log<'a> {
    /// Reads as far as the header, if the log has one.
    pub(crate) fn open(problem: &'a Problem, bytes: impl Read + 'a) -> Result<Log<'a>, LogError> {
        let mut lines = Lines::new(bytes);
        let first = lines.next_filled()?;
        let first = first.ok_or_else(|| LogError::new(1, "the log is empty"))?;
        let opening: String = first
            .chars()
            .filter(|c| !c.is_whitespace())
            .take(2)
            .collect();
        Ok(Log(match opening.as_str() {
            "{" | "{\"" | "{}" | "[{" | "[" => {
                Format::JsonLines(JsonLines::new(problem, first, lines))
            }
            _ => Format::Table(Box::new(Table::new(problem, first, lines)?)),
        }))
    }
}

impl Iterator for Log<'_> {
    type Item = Result<Row, LogError>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Format::Table(table) => table.next_row().transpose(),
            Format::JsonLines(lines) => lines.next_row().transpose(),
        }
    }
}
