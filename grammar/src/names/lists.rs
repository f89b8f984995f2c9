//! The lists of signals in options, directives and the `.part` file.

use std::ops::Range;

use regex_lite::Regex;
use rustc_hash::FxHashSet;

use super::{ListKind, Meaning, part};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Code, Diagnostic, Location, Report, Source};
use crate::limits::{LIST_ENTRIES, PATTERNS};
use crate::options::Overrides;
use crate::syntax::Parsed;
use crate::syntax::lexer::{is_optional, is_reserved_in_ltlf};
use crate::syntax::list::{self, Selector};

/// Who has the last word: the later, the higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Declaration,
    SiblingPart,
    Directive,
    NamedPart,
    Option,
}

/// One option, one directive or one line of the `.part` file.
#[derive(Debug)]
pub(crate) struct List {
    pub(crate) kind: ListKind,
    pub(crate) rank: Rank,
    /// From its keyword to its last entry.
    pub(crate) location: Location,
    pub(crate) entries: Vec<Entry>,
}

impl List {
    /// What a message calls it.
    pub(crate) fn title(&self) -> String {
        match self.location.source {
            Source::Specification => format!("`{}`", self.kind.directive().word()),
            Source::Part => "the .part file".to_owned(),
            Source::Options => format!("`{}`", self.kind.option()),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) location: Location,
    pub(crate) written: String,
    pub(crate) target: Target,
}

impl Entry {
    /// The name without its quotes, or a pattern as it is written.
    pub(crate) fn name(&self) -> &str {
        match &self.target {
            Target::Name(name) => name,
            Target::Pattern(_) => &self.written,
        }
    }
}

#[derive(Debug)]
pub(crate) enum Target {
    /// With a bit as `coin_0`.
    Name(String),
    Pattern(Regex),
}

#[derive(Debug, Default)]
pub(crate) struct Lists {
    pub(crate) all: Vec<List>,
    /// Every name, and the bus of every bit.
    names: FxHashSet<String>,
    /// Those from outside the specification, which match in any case, in lower case.
    folded: FxHashSet<String>,
    patterns: Vec<Regex>,
    /// The lists and their entries, counted.
    size: usize,
}

impl Lists {
    pub(crate) fn read(document: &Parsed, overrides: &Overrides, report: &mut Report) -> Lists {
        let mut lists = Lists::default();
        let text = overrides.part.as_deref().unwrap_or_default();
        let rank = if overrides.part_is_explicit {
            Rank::NamedPart
        } else {
            Rank::SiblingPart
        };
        for line in part::lines(text, report) {
            let location = Location {
                source: Source::Part,
                span: line.span,
            };
            lists.add(line.kind, rank, location, text, line.entries, report);
        }
        let options = [
            (ListKind::Inputs, &overrides.inputs),
            (ListKind::Outputs, &overrides.outputs),
            (ListKind::Hidden, &overrides.hidden),
            (ListKind::Unreliable, &overrides.unreliable),
        ];
        for (start, directive) in document.directives() {
            if let Some(&(kind, _)) = options
                .iter()
                .find(|(kind, _)| kind.directive() == directive.kind)
            {
                let span = directive.without_remark(&document.text()[start..]);
                let entries = directive
                    .arguments
                    .iter()
                    .map(|entry| entry.at(start))
                    .collect();
                lists.add(
                    kind,
                    Rank::Directive,
                    span.at(start).into(),
                    document.text(),
                    entries,
                    report,
                );
            }
        }
        for (kind, option) in options {
            if let Some(text) = option {
                let entries = list::entries(text, 0..text.len());
                lists.add(kind, Rank::Option, Location::OPTIONS, text, entries, report);
            }
        }
        lists.all.sort_by_key(|list| list.rank);
        lists
    }

    fn add(
        &mut self,
        kind: ListKind,
        rank: Rank,
        location: Location,
        text: &str,
        spans: Vec<Range<usize>>,
        report: &mut Report,
    ) {
        let source = location.source;
        let had_room = self.size <= LIST_ENTRIES;
        self.size += 1 + spans.len();
        if self.size > LIST_ENTRIES {
            let message = || {
                format!(
                    "the lists of signals pass the limit of {}",
                    count(LIST_ENTRIES, "name")
                )
            };
            return report.extend(
                had_room.then(|| Diagnostic::new(Code::LimitExceeded, location, message())),
            );
        }
        let mut list = List {
            kind,
            rank,
            location,
            entries: Vec::with_capacity(spans.len()),
        };
        for span in spans {
            let written = text[span.clone()].to_owned();
            let (location, code) = match source {
                Source::Specification => (Location { source, span }, Code::InvalidDirective),
                Source::Part => (Location { source, span }, Code::InvalidPart),
                Source::Options => (Location::OPTIONS, Code::InvalidOption),
            };
            match self.target(&written, source) {
                Ok(target) => list.entries.push(Entry {
                    location,
                    written,
                    target,
                }),
                Err(cause) => {
                    let message = format!(
                        "cannot use {} in {}: {cause}",
                        quote(&written),
                        list.title()
                    );
                    report.push(Diagnostic::new(code, location, message));
                }
            }
        }
        self.all.push(list);
    }

    fn target(&mut self, written: &str, source: Source) -> Result<Target, String> {
        match Selector::parse(written)? {
            Selector::Pattern(_) if self.patterns.len() >= PATTERNS => Err(format!(
                "there is a limit of {}",
                count(PATTERNS, "pattern")
            )),
            Selector::Pattern(pattern) => {
                let mut builder = regex_lite::RegexBuilder::new(pattern);
                let regex = builder
                    .size_limit(1 << 16)
                    .build()
                    .map_err(|error| error.to_string())?;
                self.patterns.push(regex.clone());
                Ok(Target::Pattern(regex))
            }
            Selector::Name(name) if name.is_empty() => Err("a name cannot be empty".to_owned()),
            Selector::Name(name) => {
                for known in
                    std::iter::once(&*name).chain(written.split_once('[').map(|(bus, _)| bus))
                {
                    self.names.insert(known.to_owned());
                    if source != Source::Specification {
                        self.folded.insert(known.to_lowercase());
                    }
                }
                Ok(Target::Name(name.into_owned()))
            }
        }
    }

    /// Whether the lists know `name`, which decides if operators are glued to it.
    pub(crate) fn meaning(&self, name: &str) -> Meaning {
        if self.names(name) || self.folded.contains(&name.to_lowercase()) {
            Meaning::Listed
        } else if self.patterns.iter().any(|pattern| pattern.is_match(name)) {
            Meaning::Matched
        } else {
            Meaning::Unknown
        }
    }

    /// Whether some list has exactly this name.
    pub(crate) fn names(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(crate) fn has(&self, kind: ListKind) -> bool {
        self.all.iter().any(|list| list.kind == kind)
    }

    pub(crate) fn has_both_sides(&self) -> bool {
        self.has(ListKind::Inputs) && self.has(ListKind::Outputs)
    }

    /// The rank of the lists of `kind` that count: the hidden and the unreliable signals are those
    /// of the highest source that lists any.
    pub(crate) fn top_rank(&self, kind: ListKind) -> Option<Rank> {
        self.all
            .iter()
            .rfind(|list| list.kind == kind)
            .map(|list| list.rank)
    }

    /// The reserved words of `.ltlf` that are declared as names, sorted.
    pub(crate) fn shadowing(&self, document: &Parsed) -> Vec<String> {
        let entries = self.all.iter().flat_map(|list| &list.entries);
        let mut words: Vec<(&str, bool)> = entries
            .filter(|entry| is_reserved_in_ltlf(&entry.written) || is_optional(&entry.written))
            .map(|entry| {
                (
                    entry.written.as_str(),
                    entry.location.source != Source::Specification,
                )
            })
            .collect();
        if words.iter().any(|&(_, is_outside)| is_outside) {
            let mentions = document.items().iter().flat_map(|placed| {
                placed
                    .item
                    .scopes
                    .mentions
                    .iter()
                    .map(|mention| placed.item.text(mention.span))
            });
            let mentioned: FxHashSet<&str> = mentions.collect();
            // Outside the specification, `G` is also how the signal `g` is written.
            words.retain(|&(word, is_outside)| {
                !(is_outside && mentioned.contains(word.to_lowercase().as_str()))
            });
        }
        let mut words: Vec<String> = words.into_iter().map(|(word, _)| word.to_owned()).collect();
        words.sort_unstable();
        words.dedup();
        words
    }
}
