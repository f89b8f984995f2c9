//! A log with one JSON object on each line.

use ltlf_problem::Problem;
use serde_json::{Map, Value};

use super::cells;
use super::columns::Columns;
use super::lines::Lines;
use super::{LogError, Row};

/// Objects under these keys are read as if their fields stood beside them, so that the steps of a
/// play are a log.
const GROUPS: [&str; 3] = ["inputs", "outputs", "values"];

pub(super) struct JsonLines<'a> {
    problem: &'a Problem,
    /// A line that was read already.
    pending: Option<String>,
    lines: Lines<'a>,
    /// The keys of the latest line, and what they stand for.
    keys: Vec<String>,
    columns: Columns<'a>,
}

impl<'a> JsonLines<'a> {
    pub(super) fn new(problem: &'a Problem, first: String, lines: Lines<'a>) -> JsonLines<'a> {
        JsonLines {
            problem,
            pending: Some(first),
            lines,
            keys: Vec::new(),
            columns: Columns::of(problem, std::iter::empty()),
        }
    }

    pub(super) fn next_row(&mut self) -> Result<Option<Row>, LogError> {
        let line = match self.pending.take() {
            None => self.lines.next_filled()?,
            pending => pending,
        };
        let number = self.lines.count;
        let row = |line: String| self.values(&line).map(|values| Row { number, values });
        line.map(row)
            .transpose()
            .map_err(|message| LogError::new(number, message))
    }

    fn values(&mut self, line: &str) -> Result<ltlf_synthesis::Values, String> {
        let object: Map<String, Value> = serde_json::from_str(line).map_err(|error| {
            let text = error.to_string();
            let cause = text.split(" at line").next().unwrap_or_default();
            format!(
                "expected one whole JSON object on each line: {cause}, in column {}",
                error.column()
            )
        })?;
        let mut fields = Vec::new();
        object
            .into_iter()
            .for_each(|(key, value)| flatten(key, value, &mut fields));
        let keys = || fields.iter().map(|(key, _)| key.as_str());
        if !keys().eq(&self.keys) {
            self.columns = Columns::of(self.problem, keys());
            self.keys = keys().map(str::to_owned).collect();
        }
        if let Some(fault) = self.columns.fault("key") {
            return Err(fault);
        }
        let mut values = Vec::new();
        for (port, at) in &self.columns.found {
            cells::read(port, &fields[*at].1, &mut values)?;
        }
        values.sort_unstable();
        Ok(values)
    }
}

/// An array `coin` has the fields `coin_0`, `coin_1` and so on.
fn flatten(key: String, value: Value, fields: &mut Vec<(String, String)>) {
    match value {
        Value::Object(group) if GROUPS.contains(&key.as_str()) => {
            group
                .into_iter()
                .for_each(|(key, value)| flatten(key, value, fields));
        }
        Value::Array(elements) => {
            for (at, element) in elements.into_iter().enumerate() {
                flatten(format!("{key}_{at}"), element, fields);
            }
        }
        Value::String(text) => fields.push((key, text)),
        other => fields.push((key, other.to_string())),
    }
}
