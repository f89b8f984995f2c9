//! The table of a file's signals.

use std::cell::OnceCell;

use ltlf_problem::{Quantifier, Role, Signal, SignalId, Variable};
use rustc_hash::FxHashMap;

use crate::diagnostic::{Location, Source};
use crate::names::lists::{Entry, Lists, Target};
use crate::names::spelling::{label, split_bit, stem};

#[derive(Debug)]
pub(crate) struct SignalInfo {
    /// With a bit as `coin_0`.
    pub(crate) name: String,
    /// How many of its suffixes are written in square brackets, as in `coin[0]`.
    pub(crate) indices: u8,
    /// `None` is an error.
    pub(crate) role: Option<Role>,
    pub(crate) is_unreliable: bool,
    /// A quantifier binds it.
    pub(crate) is_bound: bool,
    /// Its entry in `INPUTS` or `OUTPUTS`, or else in a directive or the `.part` file.
    pub(crate) declaration: Option<Location>,
    /// In `.ltlf`.
    pub(crate) first_use: Option<Location>,
}

impl SignalInfo {
    pub(crate) fn new(name: &str, indices: u8) -> SignalInfo {
        SignalInfo {
            name: name.to_owned(),
            indices,
            role: None,
            is_unreliable: false,
            is_bound: false,
            declaration: None,
            first_use: None,
        }
    }

    /// The declared name that it is a bit of.
    pub(crate) fn bus(&self) -> Option<&str> {
        (self.indices > 0).then(|| stem(&self.name, self.indices))
    }

    /// The names that stand for it along with others: `cell_1` and `cell` for `cell_1_2`.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &str> {
        let names = std::iter::successors(Some(&*self.name), |name| Some(split_bit(name)?.0));
        names.skip(1).take(self.indices.max(1).into())
    }

    /// The name as the file writes it.
    pub(crate) fn label(&self) -> String {
        label(&self.name, self.indices)
    }

    pub(crate) fn to_signal(&self) -> Signal {
        let mut signal = Signal::new(&self.name, self.role.expect("a missing role is an error"));
        signal.label = self.label();
        signal
    }
}

/// The signals that an entry of a list stands for.
#[derive(Debug, Default)]
pub(crate) struct Selection {
    pub(crate) signals: Vec<SignalId>,
    /// It names one signal, rather than a bus or a pattern.
    pub(crate) is_exact: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Signals {
    pub(crate) all: Vec<SignalInfo>,
    ids: FxHashMap<String, SignalId>,
    pub(crate) variables: Vec<Variable>,
    /// The outermost first.
    pub(crate) quantifiers: Vec<(Quantifier, SignalId)>,
    /// For each list, for each of its entries.
    pub(crate) selections: Vec<Vec<Selection>>,
}

impl Signals {
    pub(crate) fn id(&self, name: &str) -> Option<SignalId> {
        self.ids.get(name).copied()
    }

    pub(crate) fn add(&mut self, signal: SignalInfo) -> SignalId {
        let id = SignalId(self.all.len() as u32);
        self.ids.insert(signal.name.clone(), id);
        self.all.push(signal);
        id
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (SignalId, &SignalInfo)> {
        (0..).map(SignalId).zip(&self.all)
    }
}

impl std::ops::Index<SignalId> for Signals {
    type Output = SignalInfo;

    fn index(&self, id: SignalId) -> &SignalInfo {
        &self.all[id.index()]
    }
}

/// Finds the signals that entries stand for. Few files need its indexes, so they are built late.
pub(super) struct Finder<'a> {
    signals: &'a Signals,
    lists: &'a Lists,
    buses: OnceCell<FxHashMap<&'a str, Vec<SignalId>>>,
    /// The names of signals and buses that no list has exactly, by their lower case.
    folded: OnceCell<FxHashMap<String, Vec<&'a str>>>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(signals: &'a Signals, lists: &'a Lists) -> Self {
        Finder {
            signals,
            lists,
            buses: OnceCell::new(),
            folded: OnceCell::new(),
        }
    }

    /// Fails with two names that differ only in case, if the entry could be either.
    pub(super) fn select(&self, entry: &Entry) -> Result<Selection, [&'a str; 2]> {
        let name = match &entry.target {
            Target::Name(name) => name,
            Target::Pattern(pattern) => {
                let matches = |signal: &SignalInfo| {
                    pattern.is_match(&signal.name)
                        || signal.bus().is_some_and(|bus| pattern.is_match(bus))
                };
                let signals = self.signals.iter().filter(|(_, signal)| matches(signal));
                return Ok(Selection {
                    signals: signals.map(|(id, _)| id).collect(),
                    is_exact: false,
                });
            }
        };
        let mut selection = self.by_name(name);
        // Of `cell[1][2]`, a list has resolved only the last index.
        if selection.signals.is_empty() && name.contains('[') {
            selection = self.by_name(&name.replace('[', "_").replace(']', ""));
        }
        if !selection.signals.is_empty() || entry.location.source == Source::Specification {
            return Ok(selection);
        }
        match self.folded().get(&name.to_lowercase()).map(Vec::as_slice) {
            Some(&[first, second, ..]) => Err([first, second]),
            Some(&[only]) => Ok(self.by_name(only)),
            _ => Ok(selection),
        }
    }

    fn by_name(&self, name: &str) -> Selection {
        match self.signals.id(name) {
            Some(id) => Selection {
                signals: vec![id],
                is_exact: true,
            },
            None => Selection {
                signals: self.buses().get(name).cloned().unwrap_or_default(),
                is_exact: false,
            },
        }
    }

    fn buses(&self) -> &FxHashMap<&'a str, Vec<SignalId>> {
        self.buses.get_or_init(|| {
            let mut buses: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (id, signal) in self.signals.iter() {
                for bus in signal.groups() {
                    buses.entry(bus).or_default().push(id);
                }
            }
            buses
        })
    }

    fn folded(&self) -> &FxHashMap<String, Vec<&'a str>> {
        self.folded.get_or_init(|| {
            let mut folded: FxHashMap<_, Vec<_>> = FxHashMap::default();
            let names = self.signals.all.iter().map(|signal| signal.name.as_str());
            let buses = self
                .buses()
                .keys()
                .copied()
                .filter(|bus| self.signals.id(bus).is_none());
            for name in names.chain(buses).filter(|name| !self.lists.names(name)) {
                folded.entry(name.to_lowercase()).or_default().push(name);
            }
            folded
        })
    }
}
