//! Identifiers for names that may be anything.

use rustc_hash::FxHashSet;

/// The identifiers of one scope.
#[derive(Default)]
pub(super) struct Names(FxHashSet<String>);

impl Names {
    /// A scope in which the `reserved` words, separated by spaces, are taken.
    pub(super) fn without(reserved: &str) -> Names {
        Names(reserved.split_whitespace().map(str::to_owned).collect())
    }

    /// A new identifier that starts with a letter, and is as close to `wanted` as it can be.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let mut stem = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 's');
        }
        let mut name = stem.clone();
        if self.0.contains(&name) {
            name.push('_');
        }
        let mut number = self.0.len();
        while !self.0.insert(name.clone()) {
            name = format!("{stem}_{number}");
            number += 1;
        }
        name
    }
}
