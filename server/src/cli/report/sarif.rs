//! Reports as a SARIF 2.1.0 log, for code review.

use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path};

use ltlf_grammar::{Code, Severity};
use ltlf_synthesis::Verdict;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::note::{Note, Place, Remedy};
use super::{Outcome, Report, UNREADABLE, Verification};
use crate::cli::NAME;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const UNREALIZABLE: &str = "unrealizable";
const UNEXPECTED: &str = "unexpected-verdict";
const UNKNOWN: &str = "unknown-verdict";
const UNVERIFIED: &str = "unverified";

/// The rules that are not the reader's.
const RULES: [(&str, &str); 5] = [
    (UNREALIZABLE, "No controller meets the specification."),
    (
        UNEXPECTED,
        "A controller exists, although the file expects none.",
    ),
    (UNKNOWN, "The specification got no verdict."),
    (UNVERIFIED, "The verdict could not be verified."),
    (UNREADABLE, "A file cannot be read."),
];

/// The findings of a run so far.
#[derive(Default)]
pub(in crate::cli) struct Log {
    rules: BTreeSet<&'static str>,
    results: Vec<Value>,
}

impl Log {
    pub(in crate::cli) fn add(&mut self, report: &Report) {
        for note in report.notes.iter().chain(&verdict_note(report)) {
            self.rules.insert(note.code);
            self.results.push(result(note, &report.file));
        }
    }

    pub(in crate::cli) fn finish(self) -> String {
        let codes = Code::ALL.iter().map(|code| (code.as_str(), code.summary()));
        let rules = codes.chain(RULES).filter(|(id, _)| self.rules.contains(id));
        let rules = rules.map(|(id, text)| json!({"id": id, "shortDescription": message(text)}));
        let log = json!({
            "$schema": SCHEMA,
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {
                    "name": NAME,
                    "version": env!("CARGO_PKG_VERSION"),
                    "rules": rules.collect::<Value>(),
                }},
                "columnKind": "unicodeCodePoints",
                "newlineSequences": ["\r\n", "\n", "\r"],
                "results": self.results,
            }],
        });
        format!("{log:#}\n")
    }
}

/// A verdict is a finding only if somebody has to act on it.
fn verdict_note(report: &Report) -> Option<Note> {
    let is_unexpected = report.is_surprise();
    if let Some(note) = core_note(report).filter(|_| is_unexpected) {
        return Some(note);
    }
    let (severity, code, message) = match (&report.outcome, &report.verification) {
        (Outcome::Decided(Verdict::Unrealizable), _) if is_unexpected => {
            let message = format!("Unrealizable: no controller exists. `{NAME} explain` says why.");
            (Severity::Error, UNREALIZABLE, message)
        }
        (Outcome::Decided(_), _) if is_unexpected => {
            let message = "Realizable, although the file says `@expect unrealizable`.";
            (Severity::Error, UNEXPECTED, message.to_owned())
        }
        (Outcome::Decided(_), Verification::Missing(reason)) => (
            Severity::Warning,
            UNVERIFIED,
            format!("Not verified: {reason}."),
        ),
        (Outcome::Unknown(reason), _) if !report.is_only_read => {
            (Severity::Warning, UNKNOWN, format!("No verdict: {reason}."))
        }
        _ => return None,
    };
    let anchor = report.specification()?.anchor();
    Some(Note {
        place: report.locator()?.place(&anchor.into()),
        ..Note::new(severity, code, message)
    })
}

/// The conflict, on its main requirement and with the others as related places.
fn core_note(report: &Report) -> Option<Note> {
    let findings = report.explainer(report.explanation()?)?.findings();
    let conflict = findings.iter().find(|found| found.code == UNREALIZABLE)?;
    let locator = report.locator()?;
    let place = |span: &std::ops::Range<usize>| locator.place(&span.clone().into());
    let related = conflict.related.iter();
    let related = related.filter_map(|(span, text)| Some((place(span)?, text.clone())));
    Some(Note {
        place: place(&conflict.span),
        related: related.collect(),
        ..Note::new(Severity::Error, UNREALIZABLE, conflict.message.clone())
    })
}

/// In SARIF a single brace starts a placeholder, and `[text](0)` is a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    match text.contains("](") {
        true => json!({"text": text.replace('[', r"\[").replace(']', r"\]")}),
        false => json!({"text": text}),
    }
}

fn fix(remedy: &Remedy) -> Value {
    let changes = remedy
        .edits
        .chunk_by(|a, b| a.0.file == b.0.file)
        .map(|edits| {
            let replacements = edits.iter().map(|(place, text)| {
            json!({"deletedRegion": region(place), "insertedContent": {"text": text}})
        });
            json!({
                "artifactLocation": {"uri": uri(&edits[0].0.file)},
                "replacements": replacements.collect::<Value>(),
            })
        });
    json!({"description": message(&remedy.title), "artifactChanges": changes.collect::<Value>()})
}

fn result(note: &Note, file: &str) -> Value {
    let level = match note.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    };
    // Code review shows only what has a line.
    let whole_file = || json!({"artifactLocation": {"uri": uri(file)}, "region": {"startLine": 1}});
    let place = note
        .place
        .as_ref()
        .map_or_else(whole_file, physical_location);
    let related = note.related.iter().zip(0..).map(|((place, text), id)| {
        json!({"id": id, "physicalLocation": physical_location(place), "message": message(text)})
    });
    let fixes = note.fixes.iter().filter(|remedy| !remedy.edits.is_empty());
    let text = [Some(&*note.message), note.details.as_deref()];
    json!({
        "ruleId": note.code,
        "level": level,
        "message": message(&Vec::from_iter(text.into_iter().flatten()).join("\n")),
        "locations": [{"physicalLocation": place}],
        "relatedLocations": related.collect::<Value>(),
        "fixes": fixes.map(fix).collect::<Value>(),
    })
}

fn physical_location(place: &Place) -> Value {
    json!({"artifactLocation": {"uri": uri(&place.file)}, "region": region(place)})
}

fn region(place: &Place) -> Value {
    json!({
        "startLine": place.start.0,
        "startColumn": place.start.1,
        "endLine": place.end.0,
        "endColumn": place.end.1,
    })
}

/// A relative path stays relative, which is how code review matches it with a repository's file.
fn uri(file: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    let path = file.replace(MAIN_SEPARATOR, "/");
    let path = path.trim_start_matches("./");
    if Path::new(file).is_absolute() {
        // A drive keeps its colon.
        const ESCAPED_IN_ABSOLUTE: &AsciiSet = &ESCAPED.remove(b':');
        let path = utf8_percent_encode(path.trim_start_matches('/'), ESCAPED_IN_ABSOLUTE);
        format!("file:///{path}")
    } else {
        utf8_percent_encode(path, ESCAPED).to_string()
    }
}
