//! Ever larger selections around a place: the word, its expressions, the entry, the sections.

use std::ops::Range;

use super::structure::{bracket_pairs, entry_span, sections, token_at};
use crate::document::Analysis;
use crate::syntax::{Placed, Span, Token};

/// Nobody expands a selection more often than this, and editors get the ranges as nested objects.
const MOST_IN_AN_ENTRY: usize = 50;

/// For each of `offsets`, ranges that each lie strictly inside the next. The last is the whole text.
pub fn selections(analysis: &Analysis, offsets: &[usize]) -> Vec<Vec<Range<usize>>> {
    let document = analysis.parsed();
    let sections = sections(document);
    let around = |&offset: &usize| {
        let after = token_at(document, offset);
        let before = offset
            .checked_sub(1)
            .and_then(|last| token_at(document, last));
        let is_word = |(_, token): &(&Placed, Token)| {
            token.kind.starts_operand() && token.kind.ends_operand()
        };
        let token = after.filter(is_word).or(before.filter(is_word)).or(after);
        let placed = token.map(|(placed, _)| placed).or(document.item_at(offset));
        let mut ranges = Vec::from_iter(token.map(|(placed, token)| token.span.at(placed.start)));
        if let Some(placed) = placed {
            let directives = placed.item.directives.iter();
            let words = directives
                .flat_map(|directive| directive.arguments.iter().chain([&directive.word]));
            ranges.extend(words.map(|word| word.at(placed.start)));
        }
        let entry = placed.filter(|placed| placed.item.is_entry());
        ranges.extend(entry.into_iter().flat_map(parts));
        let mut ranges = nested(ranges, offset);
        ranges.truncate(MOST_IN_AN_ENTRY);
        ranges.extend(entry.map(entry_span));
        ranges.extend(sections.iter().map(|section| section.span.clone()));
        ranges.push(0..document.text().len());
        nested(ranges, offset)
    };
    offsets.iter().map(around).collect()
}

/// The expressions of an entry and, since a broken one has few, the insides of its brackets.
fn parts(placed: &Placed) -> impl Iterator<Item = Range<usize>> {
    let item = &placed.item;
    let expressions = item.tree.ids().map(|id| item.tree.span(id));
    let brackets = bracket_pairs(item).filter(|_| item.is_broken);
    let brackets = brackets.flat_map(|(open, close)| {
        [
            Span::new(open.span.end(), close.span.start()),
            open.span.to(close.span),
        ]
    });
    expressions
        .chain(brackets)
        .chain([item.span()])
        .map(|span| span.at(placed.start))
}

/// Those of `ranges` that touch `offset` and grow from the smallest one.
fn nested(mut ranges: Vec<Range<usize>>, offset: usize) -> Vec<Range<usize>> {
    ranges.retain(|range| range.start <= offset && offset <= range.end);
    ranges.sort_by_key(Range::len);
    ranges.dedup_by(|outer, inner| {
        outer == inner || outer.start > inner.start || outer.end < inner.end
    });
    ranges
}
