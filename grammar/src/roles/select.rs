//! Matches the entries of the lists with the signals of the file.

use rustc_hash::FxHashSet;

use super::signals::{Finder, Selection, SignalInfo, Signals};
use crate::diagnostic::wording::{closest, count, quote};
use crate::diagnostic::{Code, Diagnostic, Report, Source};
use crate::limits::LIST_ENTRIES;
use crate::names::ListKind;
use crate::names::lists::{Entry, List, Lists, Rank, Target};
use crate::options::Language;

/// Fills in [`Signals::selections`]. In `.ltlf`, a name that no formula uses declares a new signal.
///
/// Unless the table `is_complete`, nothing is said about entries that match nothing.
pub(super) fn select(
    signals: &mut Signals,
    lists: &Lists,
    language: Language,
    is_complete: bool,
    report: &mut Report,
) {
    let finder = Finder::new(signals, lists);
    let mut selections = Vec::new();
    // A wide bus can be named many times.
    let mut room = LIST_ENTRIES + 1;
    for list in &lists.all {
        let mut seen = FxHashSet::default();
        let mut row = Vec::with_capacity(list.entries.len());
        for entry in &list.entries {
            let at = || entry.location.clone();
            if !seen.insert(&entry.written) && list.rank != Rank::Option {
                let message = format!("{} is already in this list", quote(&entry.written));
                report.push(Diagnostic::new(Code::RepeatedName, at(), message));
            }
            let found = if room > 0 {
                finder.select(entry)
            } else {
                Ok(Selection::default())
            };
            let selection = found.unwrap_or_else(|names| {
                let ([first, second], name) = (names.map(quote), quote(&entry.written));
                let message =
                    format!("{name} could be {first} or {second}; write it in the same case");
                report.push(Diagnostic::new(Code::ConflictingRoles, at(), message));
                Selection::default()
            });
            if (1..=selection.signals.len()).contains(&room) {
                let message = format!(
                    "the lists name more than the limit of {}",
                    count(LIST_ENTRIES, "signal")
                );
                report.push(Diagnostic::new(Code::LimitExceeded, at(), message));
            }
            room = room.saturating_sub(selection.signals.len());
            if selection.signals.is_empty() && is_complete && room > 0 {
                report_unmatched(signals, lists, list, entry, language, report);
            }
            row.push(selection);
        }
        selections.push(row);
    }
    if language == Language::Ltlf && room > 0 {
        let entries = lists.all.iter().flat_map(|list| &list.entries);
        for (entry, selection) in entries.zip(selections.iter_mut().flatten()) {
            declare(signals, entry, selection);
        }
    }
    signals.selections = selections;
}

fn declare(signals: &mut Signals, entry: &Entry, selection: &mut Selection) {
    let Target::Name(name) = &entry.target else {
        return;
    };
    if selection.signals.is_empty() {
        let new = || SignalInfo::new(name, entry.written.ends_with(']').into());
        let id = signals.id(name).unwrap_or_else(|| signals.add(new()));
        *selection = Selection {
            signals: vec![id],
            is_exact: true,
        };
    }
    for id in selection
        .signals
        .iter()
        .filter(|_| entry.location.source != Source::Options)
    {
        signals.all[id.index()]
            .declaration
            .get_or_insert_with(|| entry.location.clone());
    }
}

fn report_unmatched(
    signals: &Signals,
    lists: &Lists,
    list: &List,
    entry: &Entry,
    language: Language,
    report: &mut Report,
) {
    let (name, title) = (quote(&entry.written), list.title());
    let conceals = matches!(list.kind, ListKind::Hidden | ListKind::Unreliable);
    let (code, message) = match (&entry.target, language, entry.location.source) {
        (Target::Pattern(_), ..) => (
            Code::UnmatchedName,
            format!("{name} in {title} matches no signal"),
        ),
        (_, Language::Tlsf, Source::Part) => (
            Code::UnmatchedName,
            format!("the specification has no signal {name}"),
        ),
        (_, Language::Tlsf, _) => (
            Code::UnknownName,
            format!("{title} names {name}, which is not a declared signal"),
        ),
        (_, Language::Ltlf, Source::Specification) => {
            (Code::UnusedSignal, format!("no formula uses {name}"))
        }
        // One list of inputs often serves many files; a misspelt hidden name changes the verdict.
        _ if conceals => (
            Code::UnusedSignal,
            format!("{title} names {name}, which no formula uses"),
        ),
        _ => return,
    };
    if report.has_room_for(code) && report.has_room_for(Code::UnknownName) {
        let names = signals
            .all
            .iter()
            .map(|signal| signal.bus().unwrap_or(&signal.name));
        // With both sides listed, a name that neither has is an error of its own, and likelier the slip.
        let has_both_sides = lists.has_both_sides();
        let is_rival = |name: &&str| {
            conceals || language == Language::Tlsf || !(lists.names(name) || has_both_sides)
        };
        let meant = meant_by(entry, names.filter(is_rival));
        // Such a slip in the file would show the controller the very signal that was to be hidden.
        let is_in = |kind, name: &str| {
            let mut entries = lists
                .all
                .iter()
                .filter(|list| list.kind == kind)
                .flat_map(|list| &list.entries);
            entries.any(|entry| entry.name() == name)
        };
        let is_slip = conceals
            && entry.location.source == Source::Specification
            && code == Code::UnusedSignal
            && meant
                .filter(|meant| !differ_in_digits_only(meant, &entry.written))
                .is_some_and(|meant| {
                    !is_in(list.kind, meant) && !is_in(ListKind::Inputs, entry.name())
                });
        let code = if is_slip { Code::UnknownName } else { code };
        report.push(Diagnostic::new(code, entry.location.clone(), message).with_suggestion(meant));
    }
}

/// The one of `names` that `entry` misspells, or wraps in punctuation as in `@unobservable (a, b)`.
pub(super) fn meant_by<'a>(
    entry: &Entry,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let bare = entry
        .name()
        .trim_matches(|c: char| c.is_ascii_punctuation() && c != '_');
    closest(&entry.written, names.clone()).or_else(|| names.find(|&name| name == bare))
}

/// As the members of a family do, such as `coin_2` and `coin_3`.
fn differ_in_digits_only(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.chars().filter(|c| !c.is_ascii_digit()));
    a.eq(b)
}
