//! The notation of a play: which signals are read together, and what values they have.

use ltlf_problem::{Domain, Role, SignalId};
use ltlf_synthesis::{Coding, Notation, Quantity, Reading};
use serde_json::{Value as Json, json};

use super::{View, list, present_only};

/// The most values of a quantity that are listed for the user to choose from.
const MOST_CHOICES: usize = 256;

impl View<'_> {
    pub(super) fn quantity(&self, quantity: &Quantity) -> Json {
        let (kind, low, width) = match &quantity.coding {
            Coding::Flag => ("flag", None, None),
            Coding::Declared(variable) => match variable.domain {
                Domain::Integers { low, .. } => ("integer", Some(low), None),
                _ => ("named", None, None),
            },
            Coding::Index { .. } => ("index", None, None),
            Coding::Indices(width) => ("row", None, Some(width)),
            _ => ("set", None, None),
        };
        let is_listed = quantity.size() <= MOST_CHOICES as u64 || matches!(kind, "named" | "index");
        let choice = |value: Reading| {
            let bits = self.bits(&quantity.encode(&value)?);
            Some(json!({"value": reading(&value), "bits": bits}))
        };
        let choices = || quantity.readings(usize::MAX).into_iter().filter_map(choice);
        present_only(json!({
            "name": quantity.name,
            "label": quantity.label,
            "role": quantity.role,
            "kind": kind,
            "bits": list(&quantity.bits, |&bit| self.name(bit).into()),
            "constant": quantity.constant,
            "size": quantity.size(),
            "choices": is_listed.then(|| choices().collect::<Json>()),
            "low": low,
            "width": width,
        }))
    }
}

/// A row of indices or a set is written as hovers write it.
pub(super) fn reading(reading: &Reading) -> Json {
    match reading {
        Reading::Flag(holds) => json!(holds),
        Reading::Value(value) => json!(value),
        _ => json!(reading.to_string()),
    }
}

/// What `values` give to each quantity that has one of `roles`.
pub(super) fn readings(notation: &Notation, roles: &[Role], values: &[(SignalId, bool)]) -> Json {
    let quantities = notation.quantities.iter();
    quantities
        .filter(|quantity| roles.contains(&quantity.role))
        .map(|quantity| (&quantity.name, reading(&quantity.read_in(values))))
        .collect()
}
