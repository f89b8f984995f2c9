//! Reports as text for people, in colour.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use ltlf_grammar::Severity;

use super::note::{Note, Place};
use super::{Outcome, Report, Verification};
use crate::cli::status::Status;

const NOT_SOLVED: &str = "without errors";

impl Report {
    /// The diagnostics, each with its source underlined.
    pub(in crate::cli) fn diagnostics_text(&self) -> String {
        let notes = self.notes.iter();
        let shown = notes.map(|note| underlined(note, &self.file));
        shown.chain(self.unsettled_text()).collect()
    }

    fn unsettled_text(&self) -> Option<String> {
        let codes: Vec<&str> = self.unsettled().iter().map(|code| code.as_str()).collect();
        let (file, list, style) = (&self.file, codes.join(", "), Style::new().dimmed());
        (!codes.is_empty()).then(|| {
            format!("{style}note: {file}: these checks were too hard to settle: {list}{style:#}\n")
        })
    }

    /// What the review adds to a verdict line that was printed before it.
    pub(in crate::cli) fn afterword(&self) -> String {
        let style = Style::new().bold().fg_color(Some(self.colour().into()));
        match self.reservations().as_str() {
            "" => String::new(),
            words => format!("{}: {style}{}{style:#}{words}\n", self.file, self.word()),
        }
    }

    fn colour(&self) -> AnsiColor {
        match self.status() {
            Status::Success if self.is_suspect() => AnsiColor::Yellow,
            Status::Success => AnsiColor::Green,
            Status::Unknown => AnsiColor::Yellow,
            Status::Unexpected | Status::Invalid => AnsiColor::Red,
        }
    }

    /// What the verdict alone does not tell: `, but the win is suspect and 1 claim fails`.
    fn reservations(&self) -> String {
        let counted = |number: usize, noun, [one, many]: [&str; 2]| {
            let verb = if number == 1 { one } else { many };
            (number > 0).then(|| format!("{} {verb}", count(number as u64, noun)))
        };
        let claims = |holds, verbs| counted(self.count_claims(holds), "claim", verbs);
        let denied = self.notes.iter().filter(|note| self.denies(note)).count();
        let parts = [
            self.is_suspect().then(|| "the win is suspect".to_owned()),
            claims(Some(false), ["fails", "fail"]),
            claims(None, ["is unsettled", "are unsettled"]),
            counted(denied, "diagnostic", ["is denied", "are denied"]),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        match claims(Some(true), ["holds", "hold"]) {
            _ if !parts.is_empty() => format!(", but {}", parts.join(" and ")),
            Some(held) => format!(", and {held}"),
            None => String::new(),
        }
    }

    /// One line: `door.tlsf: unrealizable, as expected (7 states, 0.002 s)`.
    pub(in crate::cli) fn verdict_line(&self) -> String {
        let style = Style::new().bold().fg_color(Some(self.colour().into()));
        let details = match &self.outcome {
            Outcome::Decided(_) => {
                self.against_expectation().to_owned() + &self.reservations() + &self.effort()
            }
            Outcome::Unknown(_) if self.is_only_read => self.reservations(),
            Outcome::Unknown(reason) => format!("{}: {reason}", self.reservations()),
            Outcome::Invalid => self.errors_in_brief(),
        };
        let (file, verdict) = (&self.file, self.word());
        format!("{file}: {style}{verdict}{style:#}{details}\n")
    }

    fn word(&self) -> &'static str {
        match self.is_only_read {
            true => NOT_SOLVED,
            false => self.outcome.name(),
        }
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
        // An engine that works on sets of states counts none.
        let states = match self.answers.states {
            0 => String::new(),
            states => count(states, "state") + ", ",
        };
        let seconds = self.seconds();
        let shortfall = self.shortfall.as_ref();
        let shortfall = shortfall.map_or(String::new(), |why| format!(", but no strategy: {why}"));
        let steps = match self.steps() {
            Some((steps, true)) => format!(
                ", {} at most, the fewest possible",
                count(steps as u64, "step")
            ),
            Some((steps, false)) => format!(", {} at most", count(steps as u64, "step")),
            None => String::new(),
        };
        format!(" ({states}{seconds:.3} s{steps}{verification}){shortfall}")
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
    suspect: usize,
}

impl Tally {
    pub(in crate::cli) fn add(&mut self, report: &Report) {
        self.outcomes.push(report.word());
        self.suspect += usize::from(report.is_suspect());
        self.unexpected += usize::from(report.status() == Status::Unexpected);
    }

    /// The totals, or nothing where a single line has said it all.
    pub(in crate::cli) fn summary(&self) -> String {
        let total = self.outcomes.len();
        if total < 2 {
            return String::new();
        }
        let parts = [
            "realizable",
            "unrealizable",
            "unknown",
            NOT_SOLVED,
            "invalid",
        ]
        .map(|name| {
            let number = self.outcomes.iter().filter(|&&o| o == name).count();
            (number > 0).then(|| format!("{number} {name}"))
        });
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        let surprises = match self.unexpected {
            0 => String::new(),
            number => format!("; {number} not as expected (`ltlf-analyzer explain` says why)"),
        };
        let doubts = match self.suspect {
            0 => String::new(),
            number => format!("; {}", count(number as u64, "suspect win")),
        };
        format!(
            "\n{total} problems: {}{doubts}{surprises}\n",
            parts.join(", ")
        )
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
    let details = note.details.iter();
    groups.extend(details.map(|text| Group::with_title(Level::NOTE.secondary_title(text))));
    for (place, message) in &note.related {
        let title = Group::with_title(Level::NOTE.secondary_title(message));
        groups.push(with_source(title, place));
    }
    let fixes = note.fixes.iter();
    groups.extend(fixes.map(|fix| Group::with_title(Level::HELP.secondary_title(&fix.title))));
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
