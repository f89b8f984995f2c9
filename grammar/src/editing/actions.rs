//! Hiding and revealing the input under the cursor.

use std::ops::Range;

use ltlf_problem::{Role, SignalId};

use super::names::Names;
use crate::diagnostic::Fix;
use crate::document::Analysis;

/// The ways to hide or reveal the first name in `selection`: the bit that it names, then its whole bus.
pub fn role_changes(analysis: &Analysis, selection: Range<usize>) -> Vec<Fix> {
    let names = Names::of(analysis);
    let Some(name) = names.first_in(&selection) else {
        return Vec::new();
    };
    let (signals, editor) = (&names.model.signals, names.model.role_editor());
    let mut fixes = Vec::new();
    for group in [Vec::from_iter(names.single_signal(name)), names.bits(name)] {
        let with_role = |role| -> Vec<SignalId> {
            group
                .iter()
                .copied()
                .filter(|&id| signals[id].role == Some(role))
                .collect()
        };
        for fix in [
            editor.hide(&with_role(Role::Input)),
            editor.reveal(&with_role(Role::Hidden)),
        ] {
            fixes.extend(fix.filter(|fix| !fixes.contains(fix)));
        }
    }
    fixes
}
