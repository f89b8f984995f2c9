//! A text and its items, kept in step through edits.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::directive::Directive;
use super::lexer::{Dialect, Lexer, is_optional};
use super::segment::{Shape, segment};
use super::{Block, Item, TokenKind};
use crate::limits::{FILE_BYTES, ITEMS};
use crate::options::Language;

/// An item and where it starts in the text.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub(crate) start: usize,
    pub(crate) item: Arc<Item>,
}

impl Placed {
    pub(crate) fn end(&self) -> usize {
        self.start + self.item.text.len()
    }
}

/// A text as items. A clone is a cheap snapshot.
#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    text: Arc<String>,
    dialect: Dialect,
    /// They tile the text, the last being of [`Shape::End`]. There are none past a limit.
    items: Arc<Vec<Placed>>,
}

impl Parsed {
    pub(crate) fn new(text: impl Into<String>, language: Language) -> Parsed {
        let mut document = Parsed {
            text: Arc::new(text.into()),
            dialect: language.into(),
            items: Arc::default(),
        };
        document.reparse(0..0, 0);
        document.heed_declarations();
        document
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn language(&self) -> Language {
        self.dialect.language
    }

    /// Replaces the bytes in `range`, and parses again only the items that this changes.
    pub(crate) fn edit(&mut self, range: Range<usize>, replacement: &str) {
        let boundary = |offset: usize| {
            let mut before = (0..=offset.min(self.text.len())).rev();
            before
                .find(|&at| self.text.is_char_boundary(at))
                .unwrap_or(0)
        };
        let range = boundary(range.start)..boundary(range.end.max(range.start));
        Arc::make_mut(&mut self.text).replace_range(range.clone(), replacement);
        self.reparse(range, replacement.len());
        self.heed_declarations();
    }

    pub(super) fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    pub(crate) fn items(&self) -> &[Placed] {
        &self.items
    }

    /// The well-formed directives, each with the start of its item.
    pub(crate) fn directives(&self) -> impl Iterator<Item = (usize, &Directive)> {
        self.items.iter().flat_map(|placed| {
            placed
                .item
                .directives
                .iter()
                .map(|directive| (placed.start, directive))
        })
    }

    /// The item that holds the byte at `offset`, or the last one.
    pub(crate) fn item_at(&self, offset: usize) -> Option<&Placed> {
        let position = self.items.partition_point(|placed| placed.end() <= offset);
        self.items.get(position).or(self.items.last())
    }

    /// The same text, read with the reserved words in `shadowing` as names.
    pub(crate) fn with_shadowing(&self, shadowing: Vec<String>) -> Parsed {
        let mut document = self.clone();
        document.shadow(shadowing);
        document
    }

    fn shadow(&mut self, shadowing: Vec<String>) {
        if shadowing != self.dialect.shadowing {
            self.dialect.shadowing = shadowing;
            self.reparse(0..self.text.len(), self.text.len());
        }
    }

    /// Reads the optional words that a TLSF file declares as names.
    fn heed_declarations(&mut self) {
        if self.language() == Language::Ltlf {
            return;
        }
        // Where a `;` is missing, it depends on this very choice whether a declaration follows.
        let pairs = self.items.windows(2);
        let certain = pairs.filter(|pair| pair[0].item.shape != Shape::UnterminatedEntry);
        let names = certain.flat_map(|pair| {
            let item = &pair[1].item;
            item.content.declared_names().map(|name| item.text(name))
        });
        let words: BTreeSet<&str> = names.filter(|name| is_optional(name)).collect();
        self.shadow(words.into_iter().map(str::to_owned).collect());
    }

    /// Brings the items up to date, after the old bytes `replaced` have become `inserted` new ones.
    fn reparse(&mut self, replaced: Range<usize>, inserted: usize) {
        let items = Arc::make_mut(&mut self.items);
        if self.text.len() > FILE_BYTES {
            return items.clear();
        }
        // Where an item ends can depend on the item after it.
        let first = items
            .partition_point(|placed| placed.end() < replaced.start)
            .saturating_sub(1);
        let (mut start, mut block) = items
            .get(first)
            .map_or((0, Block::Top), |p| (p.start, p.item.block));
        let moved = |old_start: usize| old_start + inserted - replaced.len();
        let mut unchanged = items.partition_point(|placed| placed.start < replaced.end);
        let mut fresh = Vec::new();
        loop {
            while items
                .get(unchanged)
                .is_some_and(|old| moved(old.start) < start)
            {
                unchanged += 1;
            }
            if items
                .get(unchanged)
                .is_some_and(|old| moved(old.start) == start && old.item.block == block)
            {
                break;
            }
            let segment = segment(&self.text[start..], &self.dialect, block);
            let text = &self.text[start..start + segment.length];
            let same = items
                .get(first + fresh.len())
                .map(|old| &old.item)
                .filter(|old| {
                    (old.block, old.shape, &*old.text, &old.tokens)
                        == (block, segment.shape, text, &segment.tokens)
                        && !old.is_broken
                });
            let parse = || Arc::new(Item::parse(text, segment, &self.dialect, block));
            let item = same.cloned().unwrap_or_else(parse);
            let is_last = item.shape == Shape::End;
            block = item.next_block();
            fresh.push(Placed { start, item });
            start += text.len();
            if is_last || fresh.len() > ITEMS {
                unchanged = items.len();
                break;
            }
        }
        for later in &mut items[unchanged..] {
            later.start = moved(later.start);
        }
        items.splice(first..unchanged, fresh);
        if items.len() > ITEMS {
            items.clear();
        }
    }
}

impl Language {
    /// The language of `text`, for input that has no telling file name.
    pub fn detect(text: &str) -> Language {
        let dialect = Language::Tlsf.into();
        let mut code = Lexer::new(text, &dialect, Block::Top).filter(|t| !t.kind.is_comment());
        match (code.next(), code.next()) {
            (Some(word), Some(brace))
                if (word.kind, brace.kind) == (TokenKind::Name, TokenKind::OpenBrace) =>
            {
                Language::Tlsf
            }
            _ => Language::Ltlf,
        }
    }
}
