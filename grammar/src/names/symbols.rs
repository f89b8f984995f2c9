//! The names that a TLSF file declares.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Location, Report};
use crate::options::Overrides;
use crate::syntax::tree::Content;
use crate::syntax::{Block, Item, Parsed, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    /// A single signal or a bus.
    Signal,
    Parameter,
    Definition,
    Enumeration,
    /// The value of an enumeration at this position.
    Variant(u32),
}

impl SymbolKind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            SymbolKind::Signal => "signal",
            SymbolKind::Parameter => "parameter",
            SymbolKind::Definition => "definition",
            SymbolKind::Enumeration => "enumeration",
            SymbolKind::Variant(_) => "enumeration value",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbol {
    pub(crate) kind: SymbolKind,
    /// The position of the item that declares it.
    pub(crate) item: usize,
    /// Its name in that item.
    pub(crate) name: Span,
    /// The value that an option gives to a parameter.
    pub(crate) overridden: Option<i64>,
}

/// Of two declarations of a name, the first counts.
#[derive(Debug, Default)]
pub(crate) struct Symbols(FxHashMap<Box<str>, Symbol>);

/// The names that `item` declares for the whole file.
pub(crate) fn declarations(item: &Item) -> impl Iterator<Item = (Span, SymbolKind)> {
    let (own, values) = match &item.content {
        Content::Signal { name, .. } => (Some((*name, SymbolKind::Signal)), &[][..]),
        Content::Definition(d) if item.block == Block::Parameters && d.parameters.is_empty() => {
            (Some((d.name, SymbolKind::Parameter)), &[][..])
        }
        Content::Definition(definition) => {
            (Some((definition.name, SymbolKind::Definition)), &[][..])
        }
        Content::Enumeration { name, values } => {
            (Some((*name, SymbolKind::Enumeration)), &values[..])
        }
        _ => (None, &[][..]),
    };
    own.into_iter().chain(
        values
            .iter()
            .zip(0..)
            .map(|(value, at)| (value.name, SymbolKind::Variant(at))),
    )
}

impl Symbols {
    pub(crate) fn new(document: &Parsed, overrides: &Overrides, report: &mut Report) -> Symbols {
        let mut symbols = Symbols::default();
        let items = document.items();
        for (item, placed) in items.iter().enumerate() {
            for (name, kind) in declarations(&placed.item) {
                match symbols.0.entry(placed.item.text(name).into()) {
                    Entry::Vacant(slot) => {
                        _ = slot.insert(Symbol {
                            kind,
                            item,
                            name,
                            overridden: None,
                        })
                    }
                    Entry::Occupied(first) => {
                        let (text, first) = (quote(first.key()), first.get());
                        let before = match items[first.item].item.block {
                            Block::Inputs => "input",
                            Block::Outputs => "output",
                            _ => first.kind.noun(),
                        };
                        let message = format!(
                            "{text} is declared twice: there is already the {before} {text}"
                        );
                        let error =
                            Diagnostic::new(Code::DuplicateName, name.at(placed.start), message);
                        report.push(error.with_related(
                            first.name.at(items[first.item].start),
                            "first declared here",
                        ));
                    }
                }
            }
        }
        for (name, value) in &overrides.parameters {
            match symbols
                .0
                .get_mut(name.as_str())
                .filter(|symbol| symbol.kind == SymbolKind::Parameter)
            {
                Some(symbol) => symbol.overridden = Some(*value),
                None => {
                    let parameters = symbols
                        .iter()
                        .filter(|(_, symbol)| symbol.kind == SymbolKind::Parameter);
                    let meant = closest(name, parameters.map(|(name, _)| name));
                    let message = format!(
                        "`--param` sets {}, which is not a parameter of this file",
                        quote(name)
                    );
                    report.push(
                        Diagnostic::new(Code::InvalidOption, Location::OPTIONS, message)
                            .with_suggestion(meant),
                    );
                }
            }
        }
        symbols
    }

    pub(crate) fn get(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).copied()
    }

    /// In no particular order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Symbol)> {
        self.0.iter().map(|(name, symbol)| (&**name, *symbol))
    }
}
