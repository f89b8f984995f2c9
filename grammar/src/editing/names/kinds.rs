//! What kind of thing a name is, and the role of a signal even where errors hide it from the reader.

use ltlf_problem::{Role, SignalId};
use rustc_hash::FxHashMap;

use super::{Index, Names, Occurrence};
use crate::analysis::Model;
use crate::names::ListKind;
use crate::names::symbols::SymbolKind;
use crate::options::Language;
use crate::syntax::Block;
use crate::syntax::tree::Content;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameKind {
    /// A signal or a bus. One that has hidden and observable bits counts as observable.
    Signal(Role),
    /// A signal of an `.ltlf` file that has no role yet.
    Unassigned,
    /// An entry of `PARAMETERS`.
    Parameter,
    /// A definition without arguments.
    Constant,
    /// A definition with arguments.
    Function,
    /// An argument of a definition, or the variable of a big operator or a pattern.
    Variable,
    /// An enumeration.
    Enumeration,
    /// A value of an enumeration, or a named value of a signal.
    Variant,
}

impl NameKind {
    /// What to call it, such as "hidden input".
    pub fn noun(self) -> &'static str {
        match self {
            NameKind::Signal(Role::Input) => "observable input",
            NameKind::Signal(Role::Hidden) => "hidden input",
            NameKind::Signal(Role::Output) => "output",
            NameKind::Unassigned => "signal without a role",
            NameKind::Parameter => "parameter",
            NameKind::Constant | NameKind::Function => "definition",
            NameKind::Variable => "variable",
            NameKind::Enumeration => "enumeration",
            NameKind::Variant => "enumeration value",
        }
    }

    pub(in crate::editing) fn is_signal(self) -> bool {
        matches!(self, NameKind::Signal(_) | NameKind::Unassigned)
    }
}

type Inference = dyn Fn(&str) -> Option<Role>;

/// The roles that the table of signals does not have under the name itself.
pub(super) struct Roles<'a> {
    buses: FxHashMap<&'a str, Option<Role>>,
    /// For a signal that only a broken formula uses, or a bus whose width is in error.
    listed: FxHashMap<String, Role>,
    /// For such a signal that no list has.
    inferred: Box<Inference>,
}

impl<'a> Roles<'a> {
    pub(super) fn new(model: &'a Model, occurrences: &[Occurrence]) -> Roles<'a> {
        let mut buses = FxHashMap::default();
        for signal in &model.signals.all {
            for bus in signal.groups() {
                let shared = buses.entry(bus).or_insert(signal.role);
                *shared = match (*shared, signal.role) {
                    (one, other) if one == other => one,
                    (Some(Role::Input | Role::Hidden), Some(Role::Input | Role::Hidden)) => {
                        Some(Role::Input)
                    }
                    _ => None,
                };
            }
        }
        let mut listed = FxHashMap::default();
        for entry in occurrences
            .iter()
            .filter(|entry| entry.index == Index::None)
        {
            let name = || entry.name.to_string();
            match entry.list {
                Some(ListKind::Hidden) => _ = listed.insert(name(), Role::Hidden),
                Some(ListKind::Outputs) => _ = listed.entry(name()).or_insert(Role::Output),
                Some(_) => _ = listed.entry(name()).or_insert(Role::Input),
                None => {}
            }
        }
        let inferred = Box::new(model.lists.inference());
        Roles {
            buses,
            listed,
            inferred,
        }
    }
}

impl Names<'_> {
    /// `None` for a name that a TLSF file does not declare.
    pub(in crate::editing) fn kind(&self, occurrence: &Occurrence) -> Option<NameKind> {
        if occurrence.binder.is_some() {
            return Some(NameKind::Variable);
        }
        let (model, role) = (self.model, || self.role(occurrence));
        if model.document.language() == Language::Ltlf {
            let role = role().or_else(|| (self.roles.inferred)(&occurrence.name));
            return Some(role.map_or(NameKind::Unassigned, NameKind::Signal));
        }
        let symbol = model.symbols.get(&occurrence.name)?;
        let item = &model.document.items()[symbol.item].item;
        Some(match (symbol.kind, &item.content) {
            (SymbolKind::Signal, _) => {
                let declared = if item.block == Block::Outputs {
                    Role::Output
                } else {
                    Role::Input
                };
                NameKind::Signal(role().unwrap_or(declared))
            }
            (SymbolKind::Parameter, _) => NameKind::Parameter,
            (_, Content::Definition(definition)) if definition.parameters.is_empty() => {
                NameKind::Constant
            }
            (SymbolKind::Definition, _) => NameKind::Function,
            (SymbolKind::Enumeration, _) => NameKind::Enumeration,
            (SymbolKind::Variant(_) | SymbolKind::Label(_), _) => NameKind::Variant,
        })
    }

    fn role(&self, occurrence: &Occurrence) -> Option<Role> {
        let name = &*occurrence.name;
        match self.single_signal(occurrence) {
            Some(id) => self.model.signals[id].role,
            None => {
                let of_bus = self.roles.buses.get(name).copied().flatten();
                of_bus.or_else(|| self.roles.listed.get(name).copied())
            }
        }
    }

    /// The one signal or bit that `occurrence` names.
    pub(in crate::editing) fn single_signal(&self, occurrence: &Occurrence) -> Option<SignalId> {
        match occurrence.index {
            _ if occurrence.binder.is_some() => None,
            Index::None => self.model.signals.id(&occurrence.name),
            Index::Literal(bit) => self.model.signals.id(&format!("{}_{bit}", occurrence.name)),
            Index::Computed => None,
        }
    }

    /// The bits of the bus that `occurrence` names, or names a bit of.
    pub(in crate::editing) fn bits(&self, occurrence: &Occurrence) -> Vec<SignalId> {
        let is_single = occurrence.index == Index::None && self.single_signal(occurrence).is_some();
        if is_single || !self.kind(occurrence).is_some_and(NameKind::is_signal) {
            return Vec::new();
        }
        let bits = self
            .model
            .signals
            .iter()
            .filter(|(_, signal)| signal.groups().any(|bus| bus == occurrence.name));
        bits.map(|(id, _)| id).collect()
    }
}
