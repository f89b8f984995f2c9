//! The passes over a whole file: they join the items, and say what is wrong between them.
//!
//! Each pass is linear in the number of items and does little for each, so all of them run again
//! after every edit. What is costly, parsing and expansion, is kept for each item.

mod claims;
mod clauses;
mod expansion;
mod goals;
mod lints;
mod lookup;
mod quantifiers;
mod signals;

use std::sync::Arc;

pub(crate) use clauses::{Clause, Scope};

use crate::diagnostic::wording::count;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::encoding::DecodeError;
use crate::expand::{Cache, Environment, Expansion};
use crate::limits::{FILE_BYTES, ITEMS};
use crate::names::{self, Lists, Reading, Symbols};
use crate::options::{Language, Overrides};
use crate::roles::edits::RoleEditor;
use crate::roles::{self, Signals};
use crate::syntax::{Claim, Parsed, Placed};

/// The results of the passes. With errors in the file, they hold as much as could be read.
#[derive(Debug)]
pub(crate) struct Model {
    /// Parsed again if a declared name shadows an operator; so use this one, not the caller's.
    pub(crate) document: Parsed,
    pub(crate) overrides: Overrides,
    pub(crate) lists: Lists,
    pub(crate) reading: Reading,
    /// Empty for `.ltlf`.
    pub(crate) symbols: Symbols,
    /// For each item.
    pub(crate) expansions: Vec<Option<Arc<Expansion>>>,
    pub(crate) signals: Signals,
    pub(crate) clauses: Vec<Clause>,
    pub(crate) claims: Vec<Claim>,
    /// For each claim.
    pub(crate) claim_expansions: Vec<Option<Arc<Expansion>>>,
}

impl Model {
    pub(crate) fn new(
        document: &Parsed,
        overrides: &Overrides,
        cache: &mut Cache,
        report: &mut Report,
    ) -> Model {
        let lists = Lists::read(document, overrides, report);
        let document = match document.language() {
            Language::Ltlf => document.with_shadowing(lists.shadowing(document)),
            Language::Tlsf => document.clone(),
        };
        let mut model = Model {
            document,
            overrides: overrides.clone(),
            lists,
            reading: Reading::default(),
            symbols: Symbols::default(),
            expansions: Vec::new(),
            signals: Signals::default(),
            clauses: Vec::new(),
            claims: Vec::new(),
            claim_expansions: Vec::new(),
        };
        match model.document.items() {
            [] => report.push(too_large(&model.document)),
            _ => model.run_passes(cache, report),
        }
        model
    }

    fn run_passes(&mut self, cache: &mut Cache, report: &mut Report) {
        for placed in self.document.items() {
            for diagnostic in &placed.item.diagnostics {
                if report.has_room_for(diagnostic.code) {
                    report.push(diagnostic.clone().shifted(placed.start));
                }
            }
        }
        self.reading = Reading::new(&self.document, &self.overrides, report);
        self.symbols = Symbols::new(&self.document, &self.overrides, report);
        self.claims = claims::read(&self.document, report);
        let unused = names::check(&self.document, &self.claims, &self.symbols, report);
        let goals = goals::assign(&self.document, &self.lists, report);
        let mut expander = expansion::Expander::new(self.environment());
        let expansions = expander.items(&goals, &unused, cache, report);
        let claims = self.claims.iter();
        let claims = claims
            .map(|claim| expander.claim(&claim.formula, report))
            .collect();
        (self.expansions, self.claim_expansions) = (expansions, claims);
        let (mut signals, is_complete) = signals::collect(self, report);
        quantifiers::bind(self, &mut signals, report);
        roles::assign(
            &mut signals,
            &self.lists,
            &self.document,
            is_complete,
            report,
        );
        self.signals = signals;
        self.clauses = clauses::collect(self, &goals);
        claims::check(self, is_complete, report);
        expansion::require_complete(self, report);
        lints::check(self, report);
    }

    /// The items, and then the formulas of the claims.
    pub(crate) fn items_and_claims(&self) -> impl Iterator<Item = &Placed> {
        let claims = self.claims.iter().map(|claim| &claim.formula);
        self.document.items().iter().chain(claims)
    }

    pub(crate) fn environment(&self) -> Environment<'_> {
        Environment {
            language: self.document.language(),
            next: self.reading.next,
            items: self.document.items(),
            symbols: &self.symbols,
            lists: &self.lists,
        }
    }

    pub(crate) fn role_editor(&self) -> RoleEditor<'_> {
        RoleEditor {
            document: &self.document,
            lists: &self.lists,
            signals: &self.signals,
        }
    }
}

fn too_large(document: &Parsed) -> Diagnostic {
    let message = match document.text().len() > FILE_BYTES {
        true => DecodeError::TooLarge.to_string(),
        false => format!(
            "the file passes the limit of {}, definitions and formulas",
            count(ITEMS, "declaration")
        ),
    };
    Diagnostic::new(Code::LimitExceeded, 0..0, message)
}
