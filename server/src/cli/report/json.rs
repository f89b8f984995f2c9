//! A report as JSON. Scripts rely on these names.

use ltlf_problem::Role;
use serde_json::{Map, Value, json};

use super::note::Note;
use super::{Outcome, Report, Verification};

impl Report {
    /// One line that holds this report, followed by a subcommand's `own` fields.
    pub(in crate::cli) fn to_json_line(&self, own: Map<String, Value>) -> String {
        let specification = self.specification();
        let problem = specification.map(|specification| specification.problem());
        let names = |role: Role| -> Value {
            let signals = problem.iter().flat_map(|problem| &problem.signals);
            let signals = signals.filter(|signal| signal.role == role);
            signals.map(|signal| signal.name.as_str()).collect()
        };

        let mut object = Map::new();
        let mut set = |name: &str, value: Value| object.insert(name.to_owned(), value);
        set("file", json!(self.file));
        set("verdict", json!(self.outcome.name()));
        if let (Outcome::Unknown(reason), _) | (_, Some(reason)) = (&self.outcome, &self.shortfall)
        {
            set("reason", json!(reason));
        }
        set("expected", json!(problem.map(|_| self.expected().name())));
        if self.verification != Verification::NotAsked {
            set("verified", json!(self.verification == Verification::Passed));
        }
        if let Verification::Missing(reason) = &self.verification {
            set("unverified_reason", json!(reason));
        }
        set("semantics", json!(problem.map(|problem| problem.semantics)));
        set("next", json!(specification.map(|s| s.next())));
        set("inputs", names(Role::Input));
        set("hidden", names(Role::Hidden));
        set("outputs", names(Role::Output));
        set("states", json!(self.answers.states));
        set("seconds", json!((self.seconds * 1e6).round() / 1e6));
        let diagnostics = self.notes.iter().map(|note| self.diagnostic(note));
        set("diagnostics", diagnostics.collect());
        object.extend(own);
        format!("{}\n", Value::Object(object))
    }

    fn diagnostic(&self, note: &Note) -> Value {
        let place = note.place.as_ref();
        let (start, end) = place.map_or(((1, 1), (1, 1)), |place| (place.start, place.end));
        json!({
            "severity": note.severity.as_str(),
            "code": note.code,
            "message": note.message,
            "file": place.map_or(&self.file, |place| &place.file),
            "line": start.0,
            "column": start.1,
            "end_line": end.0,
            "end_column": end.1,
        })
    }
}
