//! Joins the quantifiers in front of the formulas into one prefix for the whole problem.
//!
//! That keeps the meaning, because a signal that one formula binds occurs in no other.

use ltlf_problem::{Quantifier, SignalId};
use rustc_hash::FxHashMap;

use super::Model;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::names::spelling::stem;
use crate::roles::Signals;

pub(super) fn bind(model: &Model, signals: &mut Signals, report: &mut Report) {
    let items = model.document.items().iter().zip(&model.expansions);
    let expansions =
        items.filter_map(|(placed, expansion)| Some((placed.start, expansion.as_ref()?)));
    // For each bound signal, the start of its item and the place of its name.
    let mut binders: FxHashMap<SignalId, (usize, std::ops::Range<usize>)> = FxHashMap::default();
    for (start, expansion) in expansions
        .clone()
        .filter(|(_, e)| !e.quantifiers.is_empty())
    {
        let mut bits: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for atom in expansion.named_atoms().filter(|atom| atom.indices > 0) {
            bits.entry(stem(&atom.name, atom.indices))
                .or_default()
                .push(&atom.name);
        }
        for &(quantifier, atom, span) in &expansion.quantifiers {
            let (name, place) = (&*expansion.atoms[atom.index()].name, span.at(start));
            if quantifier == Quantifier::Exists && !model.reading.is_finite {
                let message = "`\\exists` can be solved on finite traces only";
                report.push(Diagnostic::new(Code::Unsupported, place.clone(), message));
            }
            // The name of a bus binds its bits.
            for name in [name]
                .into_iter()
                .chain(bits.remove(name).unwrap_or_default())
            {
                let Some(id) = signals.id(name) else { continue };
                if let Some((_, first)) = binders.insert(id, (start, place.clone())) {
                    let message = format!(
                        "{} is bound twice; give one of them another name",
                        quote(name)
                    );
                    let error = Diagnostic::new(Code::DuplicateName, place.clone(), message);
                    report.push(error.with_related(first, "first bound here"));
                }
                signals.all[id.index()].is_bound = true;
                signals.quantifiers.push((quantifier, id));
            }
        }
    }
    for (start, expansion) in expansions.filter(|_| !binders.is_empty()) {
        for atom in expansion.named_atoms() {
            let binder = signals.id(&atom.name).and_then(|id| binders.get(&id));
            if let Some((_, place)) = binder.filter(|(item, _)| *item != start) {
                let message = format!(
                    "{} is bound in another formula, and a quantifier ends with its own; join the two with `&`, or use another name",
                    quote(&atom.name)
                );
                let error = Diagnostic::new(Code::DuplicateName, atom.span.at(start), message);
                report.push(error.with_related(place.clone(), "bound here"));
            }
        }
    }
}
