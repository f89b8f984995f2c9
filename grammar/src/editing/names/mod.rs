//! Every name in a specification and its `.part` file, and what it stands for.

mod gather;
mod kinds;

use std::borrow::Cow;
use std::ops::Range;

pub use kinds::NameKind;
use kinds::Roles;

use super::Cursor;
use crate::analysis::Model;
use crate::diagnostic::{Location, Source};
use crate::document::Analysis;
use crate::names::ListKind;
use crate::options::Language;

/// One place where a name is written.
#[derive(Clone, Debug)]
pub(super) struct Occurrence<'a> {
    /// The bare name: without quotes, glued operators, or the `[0]` or `_0` of a bit.
    pub(super) location: Location,
    /// As the formulas spell it, which a `.part` file may do in another case.
    pub(super) name: Cow<'a, str>,
    /// For a bound name, the position of its item or claim, and that of its binder there.
    pub(super) binder: Option<(usize, u32)>,
    pub(super) index: Index,
    pub(super) is_declaration: bool,
    /// The list that it is an entry of.
    pub(super) list: Option<ListKind>,
    /// How many operators are glued to its front, as in `GFa`.
    pub(super) glued: usize,
}

/// What follows the name of a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Index {
    None,
    Literal(u32),
    Computed,
}

impl Occurrence<'_> {
    /// Equal for the occurrences of one thing. The bits of a bus count as the bus.
    pub(super) fn subject(&self) -> (Option<(usize, u32)>, &str) {
        (self.binder, &self.name)
    }

    pub(super) fn bit(&self) -> Option<u32> {
        match self.index {
            Index::Literal(bit) => Some(bit),
            Index::None | Index::Computed => None,
        }
    }
}

pub(super) struct Names<'a> {
    pub(super) model: &'a Model,
    /// In the order of the text, the specification first.
    pub(super) all: Vec<Occurrence<'a>>,
    roles: Roles<'a>,
}

impl<'a> Names<'a> {
    pub(super) fn of(analysis: &'a Analysis) -> Names<'a> {
        let model = &*analysis.model;
        let all = gather::occurrences(model);
        let roles = Roles::new(model, &all);
        Names { model, all, roles }
    }

    /// The name that `cursor` is in, or at either end of.
    pub(super) fn at(&self, cursor: Cursor) -> Option<&Occurrence<'a>> {
        let starts_by_cursor = |occurrence: &Occurrence| {
            let Location { source, span } = &occurrence.location;
            (*source, span.start - occurrence.glued) <= (cursor.source, cursor.offset)
        };
        let last = self.all[..self.all.partition_point(starts_by_cursor)].last()?;
        (last.location.source == cursor.source && cursor.offset <= self.end_with_suffix(last))
            .then_some(last)
    }

    /// The first name that touches `selection` in the specification.
    pub(super) fn first_in(&self, selection: &Range<usize>) -> Option<&Occurrence<'a>> {
        let is_inside = |name: &&Occurrence| {
            name.location.source == Source::Specification
                && selection.contains(&name.location.span.start)
        };
        self.at(selection.start.into())
            .or_else(|| self.all.iter().find(is_inside))
    }

    /// Where `occurrence` ends, after the `_0` of a bit that is written `coin_0`.
    pub(super) fn end_with_suffix(&self, occurrence: &Occurrence) -> usize {
        let Location { source, span } = &occurrence.location;
        let digits = self.model.text(*source)[span.end..].strip_prefix('_');
        span.end
            + digits.map_or(0, |rest| {
                1 + rest.bytes().take_while(u8::is_ascii_digit).count()
            })
    }

    /// All the occurrences of what `one` stands for.
    pub(super) fn like<'s>(
        &'s self,
        one: &'s Occurrence,
    ) -> impl Iterator<Item = &'s Occurrence<'a>> {
        self.all
            .iter()
            .filter(|other| other.subject() == one.subject())
    }
}

impl Model {
    /// Whether `word` is `NEXT` or `UNCHANGED`, and has that meaning here.
    pub(super) fn is_builtin(&self, word: &str) -> bool {
        self.document.language() == Language::Tlsf && self.symbols.builtin(word).is_some()
    }

    /// The text of the specification or of its `.part` file.
    pub(super) fn text(&self, source: Source) -> &str {
        match source {
            Source::Specification => self.document.text(),
            Source::Part => self.overrides.part.as_deref().unwrap_or_default(),
            Source::Options => "",
        }
    }
}
