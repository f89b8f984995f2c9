//! Gathers the signals: those that a TLSF file declares, or those that an `.ltlf` file uses.

use ltlf_problem::{Role, Variable};

use super::Model;
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Code, Diagnostic, Location, Report};
use crate::limits::{FILE_BYTES, SIGNALS};
use crate::options::Language;
use crate::roles::{SignalInfo, Signals};
use crate::syntax::Block;
use crate::syntax::tree::{Content, SignalShape};

/// The signals, and whether errors can have hidden none.
pub(super) fn collect(model: &Model, report: &mut Report) -> (Signals, bool) {
    let mut signals = Signals::default();
    let result = match model.document.language() {
        Language::Tlsf => declared(model, &mut signals, report),
        Language::Ltlf => used(model, &mut signals),
    };
    let is_complete = result.unwrap_or_else(|location| {
        let message = format!(
            "with this, the file has more than the limit of {}, or their names are too long",
            count(SIGNALS, "signal")
        );
        report.push(Diagnostic::new(Code::LimitExceeded, location, message));
        false
    });
    (signals, is_complete)
}

fn declared(model: &Model, signals: &mut Signals, report: &mut Report) -> Result<bool, Location> {
    let mut is_complete = true;
    let mut name_bytes = 0usize;
    for (position, placed) in model.document.items().iter().enumerate() {
        let item = &placed.item;
        let may_declare_more = item.is_broken && !item.block.holds_formulas();
        is_complete &= !(may_declare_more || item.has_unclosed_token());
        let Content::Signal { name: span, shape } = item.content else {
            continue;
        };
        let (name, location) = (item.text(span), Location::from(span.at(placed.start)));
        if model
            .symbols
            .get(name)
            .is_none_or(|symbol| symbol.item != position)
        {
            continue;
        }
        let width = model.expansions[position]
            .as_ref()
            .and_then(|expansion| expansion.width);
        is_complete &= shape == SignalShape::Single || width.is_some();
        let bits = width.unwrap_or(0) as usize;
        name_bytes = name_bytes.saturating_add(bits.saturating_mul(name.len()));
        if signals.all.len() + bits > SIGNALS || name_bytes > 2 * FILE_BYTES {
            return Err(location);
        }
        let single = (shape == SignalShape::Single).then(|| SignalInfo::new(name, false));
        for mut signal in (0..bits)
            .map(|bit| SignalInfo::new(&format!("{name}_{bit}"), true))
            .chain(single)
        {
            if let Some(other) = signals.id(&signal.name).map(|id| &signals[id]) {
                let (both, first, second) = (
                    quote(&signal.name),
                    quote(&other.label()),
                    quote(&signal.label()),
                );
                let message = format!(
                    "{first} and {second} would both be called {both} in options and results"
                );
                let first = other.declaration.clone().unwrap_or(location.clone());
                report.push(
                    Diagnostic::new(Code::DuplicateName, location.clone(), message)
                        .with_related(first, "the other is declared here"),
                );
                continue;
            }
            signal.role = Some(if item.block == Block::Outputs {
                Role::Output
            } else {
                Role::Input
            });
            signal.declaration = Some(location.clone());
            signals.add(signal);
        }
        if let Some(domain) = model.expansions[position]
            .as_ref()
            .and_then(|e| e.domain.clone())
        {
            let bits = (0..bits).filter_map(|bit| signals.id(&format!("{name}_{bit}")));
            let variable = Variable::new(name, bits.collect(), domain);
            signals.variables.push(variable);
        }
    }
    Ok(is_complete)
}

fn used(model: &Model, signals: &mut Signals) -> Result<bool, Location> {
    let mut is_complete = true;
    for (placed, expansion) in model.document.items().iter().zip(&model.expansions) {
        let is_expanded = expansion
            .as_ref()
            .is_some_and(|expansion| expansion.stop.is_none());
        is_complete &=
            (is_expanded || !placed.item.is_entry()) && !placed.item.has_unclosed_token();
        for atom in expansion.iter().flat_map(|expansion| &expansion.atoms) {
            if signals.id(&atom.name).is_none() {
                let location = Location::from(atom.span.at(placed.start));
                if signals.all.len() == SIGNALS {
                    return Err(location);
                }
                signals.add(SignalInfo {
                    first_use: Some(location),
                    ..SignalInfo::new(&atom.name, atom.is_bit)
                });
            }
        }
    }
    Ok(is_complete)
}
