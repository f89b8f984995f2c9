//! Finds the names in formulas, declarations and lists, and makes their spellings agree.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Index, Occurrence};
use crate::analysis::Model;
use crate::diagnostic::{Location, Source};
use crate::editing::structure::code_after;
use crate::limits::DIMENSIONS;
use crate::names::spelling::split_bit;
use crate::names::symbols::declarations;
use crate::names::{Meaning, glue};
use crate::options::Language;
use crate::syntax::lexer::{is_reserved_in_ltlf, unquote};
use crate::syntax::list::{QUOTES, Selector, split_index};
use crate::syntax::scope::Mention;
use crate::syntax::tree::Content;
use crate::syntax::{Item, Placed, Span, TokenKind};

pub(super) fn occurrences(model: &Model) -> Vec<Occurrence<'_>> {
    let mut all = Vec::new();
    for (position, placed) in model.items_and_claims().enumerate() {
        all.extend(declarations(&placed.item).map(|(span, _)| declared(placed, span)));
        let mentions = placed.item.scopes.mentions.iter();
        all.extend(mentions.filter_map(|&mention| mentioned(model, (position, placed), mention)));
    }
    let mut listed = listed(model);
    let buses = match_lists(&all, &mut listed);
    all.append(&mut listed);
    read_suffixes(model, &mut all, buses);
    all.sort_by_key(|occurrence| (occurrence.location.source, occurrence.location.span.start));
    all
}

impl<'a> Occurrence<'a> {
    /// For `written`, which may have quotes around it and `[0]` at its end.
    fn new(written: &'a str, mut location: Location) -> Occurrence<'a> {
        let is_quoted = written.starts_with(QUOTES);
        let mut inside = written.chars();
        if is_quoted {
            location.span.start += inside.next().map_or(0, char::len_utf8);
            inside.next_back();
        }
        let inside = inside.as_str();
        let (bare, index) = match split_index(inside) {
            Some((row, _)) if !is_quoted && row.ends_with(']') => {
                (row.split('[').next().unwrap_or(row), Index::Computed)
            }
            Some((bus, bit)) => (bus, Index::Literal(bit)),
            None => (inside, Index::None),
        };
        location.span.end = location.span.start + bare.len();
        let has_escapes = is_quoted && bare.contains('\\');
        Occurrence {
            location,
            name: if has_escapes {
                unquote(&format!("\"{bare}\"")).into()
            } else {
                bare.into()
            },
            binder: None,
            index,
            is_declaration: false,
            list: None,
            glued: 0,
        }
    }
}

fn declared(placed: &Placed, span: Span) -> Occurrence<'_> {
    Occurrence {
        is_declaration: true,
        ..Occurrence::new(placed.item.text(span), span.at(placed.start).into())
    }
}

fn mentioned<'a>(
    model: &Model,
    (position, placed): (usize, &'a Placed),
    mention: Mention,
) -> Option<Occurrence<'a>> {
    let Placed { start, item } = placed;
    let word = item.text(mention.span);
    let glued = match model.document.language() {
        Language::Tlsf if word.starts_with(QUOTES) => return None,
        _ if mention.binder.is_none() && model.is_builtin(word) => return None,
        Language::Tlsf => 0,
        Language::Ltlf => glue::operators(word, |name| model.lists.meaning(name)),
    };
    let name = &word[glued..];
    // As in `Flast`.
    if glued > 0 && is_reserved_in_ltlf(name) && model.lists.meaning(name) == Meaning::Unknown {
        return None;
    }
    let Range { start, end } = mention.span.at(*start);
    let mut occurrence = Occurrence::new(name, (start + glued..end).into());
    occurrence.glued = glued;
    if occurrence.index == Index::None {
        occurrence.index = index_after(item, mention.span);
    }
    if let Some(binder) = mention.binder {
        occurrence.binder = Some((position, binder));
        occurrence.is_declaration = item.scopes.binders[binder as usize].name == mention.span;
    }
    (!occurrence.name.is_empty()).then_some(occurrence)
}

fn index_after(item: &Item, name: Span) -> Index {
    let mut tokens = code_after(item, name.end());
    if tokens
        .next()
        .is_none_or(|token| token.kind != TokenKind::OpenIndex)
    {
        return Index::None;
    }
    match (tokens.next(), tokens.next().map(|token| token.kind)) {
        (Some(number), Some(TokenKind::CloseIndex)) => item
            .text(number.span)
            .parse()
            .map_or(Index::Computed, Index::Literal),
        _ => Index::Computed,
    }
}

/// The entries of the directives and of the `.part` file, but for patterns.
fn listed(model: &Model) -> Vec<Occurrence<'_>> {
    let lists = model
        .lists
        .all
        .iter()
        .filter(|list| list.location.source != Source::Options);
    let entries = lists.flat_map(|list| list.entries.iter().map(move |entry| (list.kind, entry)));
    let names = entries
        .filter(|(_, entry)| matches!(Selector::parse(&entry.written), Ok(Selector::Name(_))));
    let occurrences = names.map(|(kind, entry)| Occurrence {
        is_declaration: model.document.language() == Language::Ltlf,
        list: Some(kind),
        ..Occurrence::new(&entry.written, entry.location.clone())
    });
    occurrences.collect()
}

/// Gives the entries of the `.part` file the case that the `code` uses. Returns the entries that
/// stand for signals such as `coin_0` and `coin_1` together.
///
/// The reader's own matching will not do, since it knows only the formulas that parse.
fn match_lists(code: &[Occurrence], listed: &mut [Occurrence]) -> FxHashSet<String> {
    if listed.is_empty() {
        return FxHashSet::default();
    }
    let globals = code.iter().filter(|occurrence| occurrence.binder.is_none());
    let used: FxHashSet<&str> = globals.map(|occurrence| &*occurrence.name).collect();
    let stems: FxHashSet<&str> = used
        .iter()
        .filter_map(|name| Some(split_bit(name)?.0))
        .collect();
    let exact: FxHashSet<String> = listed.iter().map(|entry| entry.name.to_string()).collect();
    let any = Folded::new(used.union(&stems).copied());
    let unlisted = Folded::new(
        used.union(&stems)
            .copied()
            .filter(|&name| !exact.contains(name)),
    );
    let recased = |entry: &Occurrence| match entry.index {
        Index::None => unlisted.get(&entry.name).or_else(|| {
            let (bus, bit) = split_bit(&entry.name)?;
            Some(format!("{}_{bit}", any.get(bus)?))
        }),
        _ => any.get(&entry.name),
    };
    let mut buses = FxHashSet::default();
    for entry in listed {
        let is_known = used.contains(&*entry.name) || stems.contains(&*entry.name);
        if entry.location.source == Source::Part
            && !is_known
            && let Some(name) = recased(entry)
        {
            entry.name = name.into();
        }
        if !used.contains(&*entry.name) && stems.contains(&*entry.name) {
            buses.insert(entry.name.to_string());
        }
    }
    buses
}

/// Names by their lower case; `None` where two differ only in case.
struct Folded<'a>(FxHashMap<String, Option<&'a str>>);

impl<'a> Folded<'a> {
    fn new(names: impl Iterator<Item = &'a str>) -> Folded<'a> {
        let mut folded = FxHashMap::default();
        for name in names {
            let slot = folded.entry(name.to_lowercase());
            slot.and_modify(|only| *only = None).or_insert(Some(name));
        }
        Folded(folded)
    }

    fn get(&self, name: &str) -> Option<String> {
        self.0.get(&name.to_lowercase())?.map(str::to_owned)
    }
}

/// Reads `coin_0` as a bit of `coin`, if anything treats that as a bus.
fn read_suffixes(model: &Model, all: &mut [Occurrence], mut buses: FxHashSet<String>) {
    let is_tlsf = model.document.language() == Language::Tlsf;
    if is_tlsf {
        let items = model.document.items().iter().map(|placed| &placed.item);
        buses.extend(items.filter_map(|item| match &item.content {
            Content::Signal { name, shape } if !shape.is_single() => {
                Some(item.text(*name).to_owned())
            }
            _ => None,
        }));
    } else {
        let indexed = all
            .iter()
            .filter(|occurrence| occurrence.index != Index::None);
        buses.extend(indexed.map(|occurrence| occurrence.name.to_string()));
    }
    for occurrence in all
        .iter_mut()
        .filter(|occurrence| occurrence.index == Index::None)
    {
        let is_whole_name =
            is_tlsf && (occurrence.list.is_none() || model.symbols.get(&occurrence.name).is_some());
        let Some((bus, digits)) = split_bit(&occurrence.name).filter(|_| !is_whole_name) else {
            continue;
        };
        let stems = std::iter::successors(Some(bus), |row| Some(split_bit(row)?.0));
        let stem = stems
            .take(if is_tlsf { DIMENSIONS + 1 } else { 1 })
            .find(|stem| buses.contains(*stem));
        if let (Some(stem), Ok(bit)) = (stem, digits.parse()) {
            occurrence.location.span.end -= occurrence.name.len() - stem.len();
            occurrence.index = if stem == bus {
                Index::Literal(bit)
            } else {
                Index::Computed
            };
            occurrence.name = Cow::Owned(stem.to_owned());
        }
    }
}
