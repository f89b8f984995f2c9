//! Each test is a small source with `$0` at the cursor. A `.part` file follows a line of `---`.

mod changes;
mod completion;
mod hover;
mod names;
mod robustness;
mod structure;

use super::Cursor;
use crate::diagnostic::{Location, Source, TextEdit};
use crate::document::{Analysis, Document};
use crate::options::{Language, Overrides};

const PART: &str = "\n---\n";

struct Fixture {
    analysis: Analysis,
    cursor: Cursor,
}

fn fixture(source: &str) -> Fixture {
    let (text, part) = source
        .split_once(PART)
        .map_or((source, None), |(text, part)| (text, Some(part)));
    let cursor = match part.and_then(|part| part.find("$0")) {
        Some(offset) => Cursor {
            source: Source::Part,
            offset,
        },
        None => text.find("$0").unwrap_or(0).into(),
    };
    let overrides = Overrides {
        part: part.map(|part| part.replace("$0", "")),
        ..Overrides::default()
    };
    let text = text.replace("$0", "");
    let analysis = Document::new(&text, Language::detect(&text)).analyze(&overrides);
    Fixture { analysis, cursor }
}

/// A TLSF file with some of everything, and this text at the end of its guarantees.
fn tlsf(guarantees: &str) -> String {
    format!(
        "// @unobservable coin[0], jam
INFO {{ SEMANTICS: Finite,Mealy }}
GLOBAL {{
  PARAMETERS {{ n = 2; m = n + 1; }}
  DEFINITIONS {{
    // Exactly one of the two.
    differ(a, b) = !(a <-> b);
    enum mode = Off: 0 On: 1;
  }}
}}
MAIN {{
  INPUTS {{ coin[n]; jam; /* The slot is blocked. */ mode key; }}
  OUTPUTS {{ go; }}
  GUARANTEE {{ {guarantees} }}
}}"
    )
}

impl Fixture {
    fn selection(&self) -> std::ops::Range<usize> {
        self.cursor.offset..self.cursor.offset
    }

    fn text(&self, location: &Location) -> &str {
        &self.analysis.model.text(location.source)[location.span.clone()]
    }

    /// The source after `edits`.
    fn edited(&self, edits: &[TextEdit]) -> String {
        let apply = |source| {
            let own = edits.iter().filter(|edit| edit.location.source == source);
            TextEdit::apply(self.analysis.model.text(source), own)
        };
        match self.analysis.model.overrides.part {
            Some(_) => apply(Source::Specification) + PART + &apply(Source::Part),
            None => apply(Source::Specification),
        }
    }

    /// The lines that `edits` change or add.
    fn changed_lines(&self, edits: &[TextEdit]) -> String {
        let (before, after) = (self.edited(&[]), self.edited(edits));
        let is_new = |line: &&str| before.lines().all(|old| old != *line);
        after
            .lines()
            .filter(is_new)
            .map(str::trim)
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The lines that have one of `locations`, with each of those in `«»`.
    fn marked(&self, locations: impl IntoIterator<Item = Location>) -> String {
        let mark = |location: Location| {
            TextEdit::replace(location.clone(), format!("«{}»", self.text(&location)))
        };
        self.changed_lines(&locations.into_iter().map(mark).collect::<Vec<_>>())
    }
}
