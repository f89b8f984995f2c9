//! From a name to its declaration, and to its other occurrences.

use super::Cursor;
use super::names::{Index, Names, Occurrence};
use crate::diagnostic::{Location, Source};
use crate::document::Analysis;
use crate::options::Language;

/// One occurrence of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The name, without quotes or an index.
    pub location: Location,
    /// It is declared here; in `.ltlf`, by a list of signals.
    pub is_declaration: bool,
}

/// Where the name at `cursor` is declared. A signal that no list names is declared by the pattern
/// that matches it, or else by its first use.
pub fn definition(analysis: &Analysis, cursor: Cursor) -> Option<Location> {
    let names = Names::of(analysis);
    let name = names.at(cursor)?;
    let covers = |other: &&Occurrence| {
        other.index == Index::None || other.index == name.index || name.bit().is_none()
    };
    if let Some(declaration) = names
        .like(name)
        .filter(covers)
        .find(|other| other.is_declaration)
    {
        return Some(declaration.location.clone());
    }
    let by_pattern = names.single_signal(name).and_then(|id| {
        let entries = names.model.lists.all.iter().flat_map(|list| &list.entries);
        let mut entries = entries.zip(names.model.signals.selections.iter().flatten());
        let (entry, _) = entries.find(|(_, selection)| selection.signals.contains(&id))?;
        Some(entry.location.clone()).filter(|place| place.source != Source::Options)
    });
    let first_use = names
        .like(name)
        .find(covers)
        .filter(|_| analysis.parsed().language() == Language::Ltlf);
    by_pattern.or(first_use.map(|first| first.location.clone()))
}

/// Every occurrence of the name at `cursor`: in formulas, directives and the `.part` file.
pub fn references(analysis: &Analysis, cursor: Cursor) -> Vec<Reference> {
    let names = Names::of(analysis);
    let all = names
        .at(cursor)
        .into_iter()
        .flat_map(|name| names.like(name));
    let reference = |occurrence: &Occurrence| Reference {
        location: occurrence.location.clone(),
        is_declaration: occurrence.is_declaration,
    };
    all.map(reference).collect()
}
