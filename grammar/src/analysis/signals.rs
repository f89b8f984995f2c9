//! Gathers the signals: those that a TLSF file declares, or those that an `.ltlf` file uses.

use ltlf_problem::{Role, Variable};

use super::Model;
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Code, Diagnostic, Location, Report};
use crate::expand::Layout;
use crate::limits::{FILE_BYTES, SIGNALS};
use crate::names::spelling::label;
use crate::options::Language;
use crate::roles::{SignalInfo, Signals};
use crate::syntax::Block;
use crate::syntax::tree::Content;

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
        let Content::Signal { name: span, shape } = &item.content else {
            continue;
        };
        let (name, location) = (item.text(*span), Location::from(span.at(placed.start)));
        if model
            .symbols
            .get(name)
            .is_none_or(|symbol| symbol.item != position)
        {
            continue;
        }
        let role = if item.block == Block::Outputs {
            Role::Output
        } else {
            Role::Input
        };
        let mut add = |signals: &mut Signals, name: &str, indices: u8| {
            let signal = SignalInfo {
                role: Some(role),
                declaration: Some(location.clone()),
                ..SignalInfo::new(name, indices)
            };
            match signals.id(name) {
                Some(other) => report.push(clash(&signals[other], &signal, &location)),
                None => _ = signals.add(signal),
            }
        };
        let layout = model.expansions[position]
            .as_ref()
            .and_then(|e| e.layout.as_ref());
        is_complete &= shape.is_single() || layout.is_some();
        let count = layout.map_or(0, Layout::signal_count);
        name_bytes = name_bytes.saturating_add(count.saturating_mul(name.len()));
        if signals.all.len() + count > SIGNALS || name_bytes > 2 * FILE_BYTES {
            return Err(location);
        }
        let Some(layout) = layout else {
            if shape.is_single() {
                add(signals, name, 0);
            }
            continue;
        };
        let indices = layout.dimensions.len() as u8;
        for element in layout.elements(name) {
            let Some(width) = layout.width else {
                add(signals, &element, indices);
                continue;
            };
            let bits: Vec<String> = (0..width).map(|bit| format!("{element}_{bit}")).collect();
            bits.iter().for_each(|bit| add(signals, bit, indices + 1));
            if let Some(domain) = layout.domain.clone() {
                let bits = bits.iter().filter_map(|bit| signals.id(bit)).collect();
                let mut variable = Variable::new(&element, bits, domain);
                variable.label = label(&element, indices);
                signals.variables.push(variable);
            }
        }
    }
    Ok(is_complete)
}

fn clash(first: &SignalInfo, second: &SignalInfo, location: &Location) -> Diagnostic {
    let message = format!(
        "{} and {} would both be called {} in options and results",
        quote(&first.label()),
        quote(&second.label()),
        quote(&second.name)
    );
    let other = first.declaration.as_ref().unwrap_or(location).clone();
    Diagnostic::new(Code::DuplicateName, location.clone(), message)
        .with_related(other, "the other is declared here")
}

fn used(model: &Model, signals: &mut Signals) -> Result<bool, Location> {
    let mut is_complete = true;
    for (placed, expansion) in model.document.items().iter().zip(&model.expansions) {
        let is_expanded = expansion
            .as_ref()
            .is_some_and(|expansion| expansion.stop.is_none());
        is_complete &=
            (is_expanded || !placed.item.is_entry()) && !placed.item.has_unclosed_token();
        for atom in expansion
            .iter()
            .flat_map(|expansion| expansion.named_atoms())
        {
            if signals.id(&atom.name).is_none() {
                let location = Location::from(atom.span.at(placed.start));
                if signals.all.len() == SIGNALS {
                    return Err(location);
                }
                signals.add(SignalInfo {
                    first_use: Some(location),
                    ..SignalInfo::new(&atom.name, atom.indices)
                });
            }
        }
    }
    Ok(is_complete)
}
