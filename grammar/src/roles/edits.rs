//! Edits that change the role of a signal, in whichever list gives it.

use ltlf_problem::{Role, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::signals::{Selection, SignalInfo, Signals};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Fix, Location, Source, TextEdit};
use crate::names::ListKind;
use crate::names::lists::{Entry, List, Lists, Rank};
use crate::names::spelling::spell;
use crate::options::Language;
use crate::rewrite;
use crate::syntax::Parsed;

/// Writing out every role for each of a hundred errors is only done for a file of ordinary size.
const MOST_SPELT_OUT: usize = 1_000;

pub(crate) fn spell_signal(signal: &SignalInfo) -> String {
    match signal.bus() {
        Some(bus) if spell(bus) == bus => signal.label(),
        _ => spell(&signal.name),
    }
}

/// Takes `entry` out of `list`, with one separator.
pub(super) fn removal(list: &List, entry: &Entry) -> Option<Fix> {
    let at = list
        .entries
        .partition_point(|other| other.location.span.start < entry.location.span.start);
    let mut location = entry.location.clone();
    match (at.checked_sub(1), list.entries.get(at + 1)) {
        (_, Some(next)) => location.span.end = next.location.span.start,
        (Some(before), None) => location.span.start = list.entries[before].location.span.end,
        (None, None) => {}
    }
    let title = format!("Remove {} from the list", quote(&entry.written));
    (list.rank != Rank::Option).then(|| Fix::new(title, [TextEdit::replace(location, "")]))
}

#[derive(Clone, Copy)]
pub(crate) struct RoleEditor<'a> {
    pub(crate) document: &'a Parsed,
    pub(crate) lists: &'a Lists,
    pub(crate) signals: &'a Signals,
}

impl RoleEditor<'_> {
    /// Gives a role to signals of an `.ltlf` file that no list names.
    pub(crate) fn declare(&self, ids: &[SignalId], role: Role) -> Option<Fix> {
        let kind = match role {
            Role::Input => ListKind::Inputs,
            Role::Hidden => ListKind::Hidden,
            Role::Output => ListKind::Outputs,
        };
        let noun = super::role_noun(role);
        let edits = match self.goes_by_first_letter() {
            true => self.spell_out(ids, role)?,
            false => vec![self.append(kind, ids)?],
        };
        Some(Fix::new(
            format!("Declare {} as {noun}", self.names(ids)),
            edits,
        ))
    }

    pub(crate) fn hide(&self, ids: &[SignalId]) -> Option<Fix> {
        let is_visible =
            |signal: &SignalInfo| signal.role == Some(Role::Input) && !signal.is_unreliable;
        self.require_all(ids, is_visible)?;
        let edits = match self.goes_by_first_letter() && !self.lists.has(ListKind::Hidden) {
            true => self.spell_out(ids, Role::Hidden)?,
            false => vec![self.append(ListKind::Hidden, ids)?],
        };
        Some(Fix::new(
            format!("Hide {} from the controller", self.names(ids)),
            edits,
        ))
    }

    /// Takes `ids` off the lists of hidden and of unreliable signals.
    pub(crate) fn reveal(&self, ids: &[SignalId]) -> Option<Fix> {
        let is_concealed = |signal: &SignalInfo| {
            signal.role == Some(Role::Hidden) && !signal.is_bound || signal.is_unreliable
        };
        self.require_all(ids, is_concealed)?;
        let rows = || self.lists.all.iter().zip(&self.signals.selections);
        let decisive =
            [ListKind::Hidden, ListKind::Unreliable].map(|kind| (kind, self.lists.top_rank(kind)));
        let conceals = |list: &List| decisive.contains(&(list.kind, Some(list.rank)));
        let revealed: FxHashSet<SignalId> = ids.iter().copied().collect();
        let mut edits = Vec::new();
        for (list, row) in rows().filter(|(list, _)| conceals(list)) {
            let mut kept = Vec::new();
            for (entry, selection) in list.entries.iter().zip(row) {
                let others = selection
                    .signals
                    .iter()
                    .filter(|&&id| is_concealed(&self.signals[id]) && !revealed.contains(&id));
                match selection.signals.iter().any(|id| revealed.contains(id)) {
                    true if list.rank == Rank::Option => return None,
                    true => kept.extend(self.one_by_one(&Vec::from_iter(others.copied()))),
                    false if self.would_pass_for_a_slip(entry, selection, ids) => {}
                    false => kept.push(entry.written.clone()),
                }
            }
            if !kept
                .iter()
                .eq(list.entries.iter().map(|entry| &entry.written))
            {
                edits.push(self.refill(list, &kept));
            }
        }
        // A signal that was only listed as hidden needs a new place among the inputs.
        let inputs = rows()
            .filter(|(list, _)| list.kind == ListKind::Inputs)
            .flat_map(|(_, row)| row);
        let listed: FxHashSet<_> = inputs.flat_map(|selection| &selection.signals).collect();
        let mut unlisted = ids.to_vec();
        unlisted.retain(|id| !listed.contains(id));
        if self.goes_by_first_letter() {
            edits.extend(self.spell_out(ids, Role::Input)?);
        } else if self.document.language() == Language::Ltlf
            && self.lists.has(ListKind::Inputs)
            && !unlisted.is_empty()
        {
            edits.push(self.append(ListKind::Inputs, &unlisted)?);
        }
        Some(Fix::new(
            format!("Let the controller observe {}", self.names(ids)),
            edits,
        ))
    }

    /// Whether `entry` names nothing that is used, and would be taken for a misspelling of one of
    /// the `revealed` signals once they are off the list.
    fn would_pass_for_a_slip(
        &self,
        entry: &Entry,
        selection: &Selection,
        revealed: &[SignalId],
    ) -> bool {
        let names = revealed
            .iter()
            .map(|&id| self.signals[id].bus().unwrap_or(&self.signals[id].name));
        self.document.language() == Language::Ltlf
            && entry.location.source == Source::Specification
            && selection
                .signals
                .iter()
                .all(|&id| self.signals[id].first_use.is_none())
            && super::select::meant_by(entry, names).is_some()
    }

    fn require_all(&self, ids: &[SignalId], test: impl Fn(&SignalInfo) -> bool) -> Option<()> {
        let passes = |id: &SignalId| self.signals.all.get(id.index()).is_some_and(&test);
        (!ids.is_empty() && ids.iter().all(passes)).then_some(())
    }

    fn goes_by_first_letter(&self) -> bool {
        self.document.language() == Language::Ltlf
            && !self.lists.has(ListKind::Inputs)
            && !self.lists.has(ListKind::Outputs)
    }

    /// `ids`, as the name of their bus if they are all of it.
    fn spellings(&self, ids: &[SignalId]) -> Vec<String> {
        let bus = self.signals[ids[0]].bus().filter(|&bus| {
            let bits = self
                .signals
                .iter()
                .filter(|(_, signal)| signal.bus() == Some(bus));
            self.signals.id(bus).is_none() && bits.map(|(id, _)| id).eq(ids.iter().copied())
        });
        match bus.filter(|_| self.document.language() == Language::Tlsf) {
            Some(bus) => vec![spell(bus)],
            None => self.one_by_one(ids),
        }
    }

    /// `ids` as entries of a list, with the bits of a number or a named value as one.
    fn one_by_one(&self, ids: &[SignalId]) -> Vec<String> {
        let wanted: FxHashSet<SignalId> = ids.iter().copied().collect();
        let mut whole = FxHashMap::default();
        for variable in &self.signals.variables {
            if variable.bits.iter().all(|bit| wanted.contains(bit)) {
                whole.extend(variable.bits.iter().map(|&bit| (bit, &variable.label)));
            }
        }
        let spell_entry = self.entry_speller();
        let spell = |id: &SignalId| match whole.get(id) {
            Some(&label) => label.clone(),
            None => spell_entry(&self.signals[*id]),
        };
        let mut entries: Vec<String> = ids.iter().map(spell).collect();
        entries.dedup();
        entries
    }

    /// Writes a signal as an entry of a list. One that stands in for an operator, such as `last`,
    /// stays bare: in quotes it would give the word back to the operator.
    fn entry_speller(&self) -> impl Fn(&SignalInfo) -> String {
        let shadowing = self.lists.shadowing(self.document);
        move |signal| match shadowing.contains(&signal.name) {
            true => signal.name.clone(),
            false => spell_signal(signal),
        }
    }

    fn names(&self, ids: &[SignalId]) -> String {
        quote(&self.spellings(ids).join(", "))
    }

    /// Adds `ids` to the list of `kind` that has the last word, or else starts one.
    fn append(&self, kind: ListKind, ids: &[SignalId]) -> Option<TextEdit> {
        let names = self.spellings(ids);
        let Some(list) = self.lists.all.iter().rfind(|list| list.kind == kind) else {
            return Some(rewrite::add_directives(
                self.document,
                &[(kind.directive(), names.join(", "))],
            ));
        };
        let Location { source, span } = list.location.clone();
        let separator = separator(list);
        let lead = if list.entries.is_empty() {
            " "
        } else {
            separator
        };
        let end = Location {
            source,
            span: span.end..span.end,
        };
        (source != Source::Options)
            .then(|| TextEdit::replace(end, format!("{lead}{}", names.join(separator))))
    }

    /// Replaces the entries of `list`. An `@unobservable` left with none goes, unless it silences
    /// the `.part` file.
    fn refill(&self, list: &List, entries: &[String]) -> TextEdit {
        let overrides = || {
            self.lists
                .all
                .iter()
                .any(|other| other.kind == list.kind && other.rank < list.rank)
        };
        if entries.is_empty()
            && (list.kind, list.rank) == (ListKind::Hidden, Rank::Directive)
            && !overrides()
        {
            return rewrite::remove_comment(self.document, list.location.span.start);
        }
        let mut location = list.location.clone();
        location.span.start = list.entries[0].location.span.start;
        TextEdit::replace(location, entries.join(separator(list)))
    }

    /// Where roles go by the first letter, one new list would change how all the others are
    /// inferred. So this writes them all, with `role` for the `changed` signals.
    fn spell_out(&self, changed: &[SignalId], role: Role) -> Option<Vec<TextEdit>> {
        if self.signals.all.len() > MOST_SPELT_OUT {
            return None;
        }
        let list = |wanted: Role| {
            let has_role = |&(id, signal): &(SignalId, &SignalInfo)| match changed.contains(&id) {
                true => role == wanted,
                false => signal.role == Some(wanted) && !signal.is_bound,
            };
            let names: Vec<String> = self
                .signals
                .iter()
                .filter(has_role)
                .map(|(_, signal)| signal)
                .map(self.entry_speller())
                .collect();
            names.join(", ")
        };
        let mut directives = vec![
            (ListKind::Inputs.directive(), list(Role::Input)),
            (ListKind::Outputs.directive(), list(Role::Output)),
        ];
        let mut edits = Vec::new();
        match (self.lists.has(ListKind::Hidden), list(Role::Hidden)) {
            (true, _) if role == Role::Hidden => {
                edits.push(self.append(ListKind::Hidden, changed)?)
            }
            (false, hidden) if !hidden.is_empty() => {
                directives.push((ListKind::Hidden.directive(), hidden))
            }
            _ => {}
        }
        edits.push(rewrite::add_directives(self.document, &directives));
        Some(edits)
    }
}

fn separator(list: &List) -> &'static str {
    if list.location.source == Source::Part {
        " "
    } else {
        ", "
    }
}
