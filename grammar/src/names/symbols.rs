//! The names that a TLSF file declares.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Location, Report};
use crate::options::Overrides;
use crate::syntax::tree::Content;
use crate::syntax::{Block, Item, Parsed, Placed, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    /// A single signal or a bus.
    Signal,
    Parameter,
    Definition,
    Enumeration,
    /// The value of an enumeration at this position.
    Variant(u32),
    /// The named value of a signal at this position. Several signals may have it.
    Label(u32),
}

impl SymbolKind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            SymbolKind::Signal => "signal",
            SymbolKind::Parameter => "parameter",
            SymbolKind::Definition => "definition",
            SymbolKind::Enumeration => "enumeration",
            SymbolKind::Variant(_) => "enumeration value",
            SymbolKind::Label(_) => "named value",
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
    let kind = |position: u32| match (&item.content, position.checked_sub(1)) {
        (Content::Signal { .. }, None) => SymbolKind::Signal,
        (Content::Signal { .. }, Some(value)) => SymbolKind::Label(value),
        (Content::Definition(d), _)
            if item.block == Block::Parameters && d.parameters.is_empty() =>
        {
            SymbolKind::Parameter
        }
        (Content::Definition(_), _) => SymbolKind::Definition,
        (_, None) => SymbolKind::Enumeration,
        (_, Some(value)) => SymbolKind::Variant(value),
    };
    item.content.declared_names().zip((0..).map(kind))
}

/// The functions that a file has unless it declares their names itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Next,
    Unchanged,
}

impl Builtin {
    pub(crate) const ALL: [(&str, Builtin); 2] =
        [("NEXT", Builtin::Next), ("UNCHANGED", Builtin::Unchanged)];
}

impl Symbols {
    pub(crate) fn new(document: &Parsed, overrides: &Overrides, report: &mut Report) -> Symbols {
        let mut symbols = Symbols::default();
        let items = document.items();
        for (item, placed) in items.iter().enumerate() {
            let mut own = FxHashSet::default();
            for (name, kind) in declarations(&placed.item) {
                let is_label = |kind| matches!(kind, SymbolKind::Label(_));
                let may_repeat = is_label(kind) && own.insert(placed.item.text(name));
                match symbols.0.entry(placed.item.text(name).into()) {
                    Entry::Vacant(slot) => {
                        _ = slot.insert(Symbol {
                            kind,
                            item,
                            name,
                            overridden: None,
                        })
                    }
                    Entry::Occupied(first) if may_repeat && is_label(first.get().kind) => {}
                    Entry::Occupied(first) => {
                        let (text, first) = (quote(first.key()), first.get());
                        let before = match items[first.item].item.block {
                            _ if is_label(first.kind) => first.kind.noun(),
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
        report.extend(
            items
                .iter()
                .filter_map(|placed| symbols.unset_parameter(placed)),
        );
        symbols
    }

    /// The error for `PARAMETERS { k; }`, unless an option gives the value.
    fn unset_parameter(&self, placed: &Placed) -> Option<Diagnostic> {
        let Content::Definition(definition) = &placed.item.content else {
            return None;
        };
        let name = placed.item.text(definition.name);
        let has_no_value = definition.cases.is_empty() && !placed.item.is_broken;
        (has_no_value && self.get(name)?.overridden.is_none()).then(|| {
            let message = format!(
                "the parameter {} has no value; write {}, or pass {}",
                quote(name),
                quote(&format!("{name} = 3")),
                quote(&format!("--param {name}=3"))
            );
            Diagnostic::new(
                Code::InvalidOption,
                definition.name.at(placed.start),
                message,
            )
        })
    }

    pub(crate) fn builtin(&self, name: &str) -> Option<Builtin> {
        let (_, builtin) = Builtin::ALL.into_iter().find(|(word, _)| *word == name)?;
        self.get(name).is_none().then_some(builtin)
    }

    pub(crate) fn get(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).copied()
    }

    /// In no particular order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Symbol)> {
        self.0.iter().map(|(name, symbol)| (&**name, *symbol))
    }
}
