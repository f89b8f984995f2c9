//! The outline of a file: its sections, what they declare, and its formulas.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::names::{NameKind, Names, Occurrence};
use super::structure::{entry_span, sections};
use crate::diagnostic::Source;
use crate::diagnostic::wording::excerpt;
use crate::document::Analysis;
use crate::options::Language;
use crate::syntax::tree::Content;
use crate::syntax::{Block, Placed};

/// An entry of the outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// A name, a keyword, or the start of a formula. Never empty.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// All of it.
    pub span: Range<usize>,
    /// Where to go when it is picked. Lies inside `span`.
    pub name_span: Range<usize>,
    /// What lies inside it. An outline has at most four levels.
    pub children: Vec<Symbol>,
}

/// What an entry of the outline is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A section of a TLSF file.
    Section,
    /// A requirement or an assumption.
    Formula,
    /// A declaration. A signal of an `.ltlf` file that no directive lists has its first use.
    Name(NameKind),
}

impl Symbol {
    fn new(name: &str, kind: SymbolKind, span: Range<usize>, name_span: Range<usize>) -> Symbol {
        let (name, children) = (name.to_owned(), Vec::new());
        Symbol {
            name,
            kind,
            span,
            name_span,
            children,
        }
    }
}

/// The outermost symbols of the specification, in order.
pub fn outline(analysis: &Analysis) -> Vec<Symbol> {
    let document = analysis.parsed();
    let mut symbols = Vec::new();
    for section in sections(document) {
        let keyword = &document.text()[section.keyword.clone()];
        symbols.push(Symbol::new(
            keyword,
            SymbolKind::Section,
            section.span,
            section.keyword,
        ));
    }
    symbols.extend(
        document
            .items()
            .iter()
            .filter_map(|placed| formula(placed, document.language())),
    );
    symbols.extend(declarations(&Names::of(analysis)));
    // The sort is stable, so a formula stays before the signal that it starts with.
    symbols.sort_by_key(|symbol| symbol.span.start);
    nest(symbols)
}

fn formula(placed: &Placed, language: Language) -> Option<Symbol> {
    let item = &placed.item;
    let is_formula = item.is_entry() && (language == Language::Ltlf || item.block.holds_formulas());
    let name = is_formula
        .then(|| excerpt(item.text(item.span())))
        .filter(|name| !name.is_empty())?;
    Some(Symbol::new(
        &name,
        SymbolKind::Formula,
        entry_span(placed),
        item.span().at(placed.start),
    ))
}

fn declarations(names: &Names) -> Vec<Symbol> {
    let document = &names.model.document;
    let is_own =
        |name: &&Occurrence| name.location.source == Source::Specification && name.binder.is_none();
    let (mut chosen, uses): (Vec<_>, Vec<_>) = names
        .all
        .iter()
        .filter(is_own)
        .partition(|name| name.is_declaration);
    if document.language() == Language::Ltlf {
        let mut seen = FxHashSet::default();
        chosen.extend(uses);
        chosen.retain(|name| seen.insert(&name.name));
    }
    let symbol = |name: &Occurrence| {
        let name_span = name.location.span.clone();
        let placed = document.item_at(name_span.start)?;
        let is_whole_entry = match placed.item.content {
            Content::Enumeration { name, .. } | Content::Signal { name, .. } => {
                name.at(placed.start) == name_span
            }
            _ => placed.item.block != Block::Top,
        };
        let span = if is_whole_entry {
            entry_span(placed)
        } else {
            name_span.clone()
        };
        let label = Some(&*name.name).filter(|label| !label.trim().is_empty())?;
        Some(Symbol::new(
            label,
            SymbolKind::Name(names.kind(name)?),
            span,
            name_span,
        ))
    };
    chosen.into_iter().filter_map(symbol).collect()
}

/// Moves each of the sorted `symbols` into the smallest one that surrounds it.
fn nest(symbols: Vec<Symbol>) -> Vec<Symbol> {
    let mut roots: Vec<Symbol> = Vec::new();
    for symbol in symbols {
        let mut siblings = &mut roots;
        while siblings
            .last()
            .is_some_and(|last| symbol.span.end <= last.span.end)
        {
            siblings = &mut siblings.last_mut().expect("it was just seen").children;
        }
        siblings.push(symbol);
    }
    roots
}
