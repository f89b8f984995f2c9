//! A report as JSON. Scripts rely on these names.

use ltlf_problem::Role;
use serde_json::{Map, Value, json};

use super::note::{Note, Place};
use super::{Outcome, Report, Verification};

impl Report {
    /// One line that holds this report, followed by a subcommand's `own` fields.
    pub(in crate::cli) fn to_json_line(&self, own: Map<String, Value>) -> String {
        let specification = self.specification();
        let problem = specification.map(|specification| specification.problem());
        let names = |role: Role| -> Value {
            let signals = problem.iter().flat_map(|problem| &problem.signals);
            let signals = signals.filter(|signal| signal.role == role && !signal.auxiliary);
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
        set("traces", json!(problem.map(|problem| problem.traces)));
        set("next", json!(specification.map(|s| s.next())));
        set("inputs", names(Role::Input));
        set("hidden", names(Role::Hidden));
        set("outputs", names(Role::Output));
        set("states", json!(self.answers.states));
        set("seconds", json!((self.seconds() * 1e6).round() / 1e6));
        let diagnostics = self.notes.iter().map(|note| self.diagnostic(note));
        set("diagnostics", diagnostics.collect());
        if let Some(review) = &self.answers.review {
            set("suspect", json!(review.is_suspect()));
            let unsettled = review.unsettled.iter().map(|code| code.as_str());
            set("unsettled", unsettled.collect());
        }
        if let Some(problem) = problem {
            set("claims", self.claims_json(problem));
        }
        object.extend(own);
        if let Some((steps, is_minimal)) = self.steps() {
            object.insert("steps".to_owned(), json!(steps));
            object.insert("steps_is_minimal".to_owned(), json!(is_minimal));
        }
        format!("{}\n", Value::Object(object))
    }

    fn diagnostic(&self, note: &Note) -> Value {
        let mut object = Map::new();
        object.insert("severity".to_owned(), json!(note.severity.as_str()));
        object.insert("code".to_owned(), json!(note.code));
        object.extend(self.placed("message", &note.message, note.place.as_ref()));
        let list = |field: &str, items: &[(Place, String)]| -> Value {
            let items = items.iter();
            (items.map(|(place, text)| self.placed(field, text, Some(place)))).collect()
        };
        if !note.related.is_empty() {
            object.insert("related".to_owned(), list("message", &note.related));
        }
        if !note.fixes.is_empty() {
            let fixes = note.fixes.iter();
            let fixes =
                fixes.map(|fix| json!({"title": fix.title, "edits": list("text", &fix.edits)}));
            object.insert("fixes".to_owned(), fixes.collect());
        }
        object.into()
    }

    /// `text` as `field`, followed by its place.
    fn placed(&self, field: &str, text: &str, place: Option<&Place>) -> Map<String, Value> {
        let (start, end) = place.map_or(((1, 1), (1, 1)), |place| (place.start, place.end));
        let fields = [
            (field, json!(text)),
            ("file", json!(place.map_or(&self.file, |place| &place.file))),
            ("line", json!(start.0)),
            ("column", json!(start.1)),
            ("end_line", json!(end.0)),
            ("end_column", json!(end.1)),
        ];
        Map::from_iter(fields.map(|(name, value)| (name.to_owned(), value)))
    }
}
