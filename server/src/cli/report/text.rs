//! Reports as text for people, in colour.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use ltlf_grammar::Severity;

use super::note::{Note, Place};
use super::{Outcome, Report, Verification};
use crate::cli::status::Status;

impl Report {
    /// The diagnostics, each with its source underlined.
    pub(in crate::cli) fn diagnostics_text(&self) -> String {
        let notes = self.notes.iter();
        notes.map(|note| underlined(note, &self.file)).collect()
    }

    /// One line: `door.tlsf: unrealizable, as expected (7 states, 0.002 s)`.
    pub(in crate::cli) fn verdict_line(&self) -> String {
        let colour = match self.status() {
            Status::Success => AnsiColor::Green,
            Status::Unknown => AnsiColor::Yellow,
            Status::Unexpected | Status::Invalid => AnsiColor::Red,
        };
        let style = Style::new().bold().fg_color(Some(colour.into()));
        let details = match &self.outcome {
            Outcome::Decided(_) => self.against_expectation().to_owned() + &self.effort(),
            Outcome::Unknown(reason) => format!(": {reason}"),
            Outcome::Invalid => self.errors_in_brief(),
        };
        let (file, verdict) = (&self.file, self.outcome.name());
        format!("{file}: {style}{verdict}{style:#}{details}\n")
    }

    fn against_expectation(&self) -> &'static str {
        match self.expectation() {
            None => "",
            Some(_) if self.outcome == self.expected() => ", as expected",
            Some(_) => ", against its @expect",
        }
    }

    fn effort(&self) -> String {
        let verification = match &self.verification {
            Verification::NotAsked => String::new(),
            Verification::Passed => ", verified".to_owned(),
            Verification::Missing(reason) => format!(", unverified: {reason}"),
        };
        let (states, seconds) = (count(self.answers.states, "state"), self.seconds);
        let shortfall = self.shortfall.as_ref();
        let shortfall = shortfall.map_or(String::new(), |why| format!(", but no strategy: {why}"));
        format!(" ({states}, {seconds:.3} s{verification}){shortfall}")
    }

    /// Enough for a reader who has only stdout.
    fn errors_in_brief(&self) -> String {
        let mut errors = self.notes.iter().filter(|n| n.severity == Severity::Error);
        let Some(first) = errors.next() else {
            return String::new();
        };
        let place = first.place.as_ref().map_or(String::new(), |place| {
            let file = if place.file == self.file {
                "line"
            } else {
                "its .part file, line"
            };
            format!("{file} {}: ", place.start.0)
        });
        let others = match errors.count() {
            0 => String::new(),
            others => format!(" (and {})", count(others as u64, "more error")),
        };
        format!(": {place}{}{others}", first.message)
    }
}

/// Counts the outcomes of a batch.
#[derive(Default)]
pub(in crate::cli) struct Tally {
    outcomes: Vec<&'static str>,
    unexpected: usize,
}

impl Tally {
    pub(in crate::cli) fn add(&mut self, report: &Report) {
        self.outcomes.push(report.outcome.name());
        self.unexpected += usize::from(report.status() == Status::Unexpected);
    }

    /// The totals, or nothing where a single line has said it all.
    pub(in crate::cli) fn summary(&self) -> String {
        let total = self.outcomes.len();
        if total < 2 {
            return String::new();
        }
        let parts = ["realizable", "unrealizable", "unknown", "invalid"].map(|name| {
            let number = self.outcomes.iter().filter(|&&o| o == name).count();
            (number > 0).then(|| format!("{number} {name}"))
        });
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        let surprises = match self.unexpected {
            0 => String::new(),
            number => format!("; {number} not as expected (`ltlf-analyzer explain` says why)"),
        };
        format!("\n{total} problems: {}{surprises}\n", parts.join(", "))
    }
}

fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn underlined(note: &Note, file: &str) -> String {
    let level = match note.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = Group::with_title(level.primary_title(&note.message).id(note.code));
    let mut groups = vec![match &note.place {
        Some(place) => with_source(title, place),
        None => title.element(Origin::path(file)),
    }];
    for (place, message) in &note.related {
        let title = Group::with_title(Level::NOTE.secondary_title(message));
        groups.push(with_source(title, place));
    }
    let fixes = note.fixes.iter();
    groups.extend(fixes.map(|fix| Group::with_title(Level::HELP.secondary_title(fix))));
    Renderer::styled().render(&groups) + "\n\n"
}

fn with_source<'a>(group: Group<'a>, place: &'a Place) -> Group<'a> {
    let (line, column) = place.start;
    let underline = AnnotationKind::Primary.span(place.marked.clone());
    let snippet = Snippet::source(&place.excerpt).line_start(line);
    let snippet = snippet.annotation(underline);
    if place.excerpt[..place.marked.start].chars().count() + 1 == column {
        return group.element(snippet.path(&place.file));
    }
    // The renderer would count the column from the start of the shortened line.
    let origin = Origin::path(&place.file).line(line).char_column(column);
    group.element(origin).element(snippet)
}
