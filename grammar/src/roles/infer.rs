//! The roles of the `.ltlf` signals that no list names.

use ltlf_problem::Role;
use rustc_hash::FxHashMap;

use super::edits::RoleEditor;
use super::signals::Signals;
use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Report, Source};
use crate::names::ListKind;
use crate::names::lists::Lists;
use crate::names::spelling::split_bit;
use crate::syntax::Parsed;

pub(super) fn infer(signals: &mut Signals, lists: &Lists, document: &Parsed, report: &mut Report) {
    from_the_lists_given(signals, lists);
    if signals.all.iter().any(|signal| signal.role.is_none()) {
        from_other_bits(signals, report);
        report_missing(signals, lists, document, report);
    }
}

/// Generated `.part` files sometimes stop short of a counter's top bit. It gets the role that the
/// file gives all the other bits, if there are several, and a warning says so.
fn from_other_bits(signals: &mut Signals, report: &mut Report) {
    let mut buses: FxHashMap<String, (Option<Role>, usize)> = FxHashMap::default();
    for signal in signals.all.iter().filter(|signal| signal.role.is_some()) {
        if let Some((bus, _)) = split_bit(&signal.name) {
            let in_part = signal
                .declaration
                .as_ref()
                .is_some_and(|place| place.source == Source::Part);
            let role = signal.role.filter(|_| in_part && !signal.is_unreliable);
            let (shared, bits) = buses.entry(bus.to_owned()).or_insert((role, 0));
            (*shared, *bits) = (role.filter(|_| role == *shared), *bits + 1);
        }
    }
    for signal in signals
        .all
        .iter_mut()
        .filter(|signal| signal.role.is_none())
    {
        if let Some((bus, _)) = split_bit(&signal.name)
            && let Some(&(Some(role), 2..)) = buses.get(bus)
            && let Some(place) = signal.first_use.clone()
        {
            let (name, bus, noun) = (quote(&signal.label()), quote(bus), super::role_noun(role));
            let message = format!(
                "the .part file leaves out {name}; it is read as {noun}, like every other bit of {bus}"
            );
            report.push(Diagnostic::new(Code::InferredRole, place, message));
            signal.role = Some(role);
        }
    }
}

fn from_the_lists_given(signals: &mut Signals, lists: &Lists) {
    let role_of = lists.inference();
    for signal in &mut signals.all {
        signal.role = signal.role.or_else(|| role_of(&signal.name));
    }
}

impl Lists {
    /// The role of a name that no list has. Given one side, the rest is the other; given neither,
    /// the first letter tells.
    pub(crate) fn inference(&self) -> impl Fn(&str) -> Option<Role> + use<> {
        let given = [ListKind::Inputs, ListKind::Outputs, ListKind::Hidden].map(|k| self.has(k));
        move |name| match (given, name.bytes().next()?.to_ascii_lowercase()) {
            ([true, true, _], _) => None,
            ([true, false, _], _) => Some(Role::Output),
            ([false, true, _], _) => Some(Role::Input),
            ([.., false], b'u') => Some(Role::Hidden),
            (_, b'i' | b'u') => Some(Role::Input),
            (_, b'o') => Some(Role::Output),
            _ => None,
        }
    }
}

fn report_missing(signals: &Signals, lists: &Lists, document: &Parsed, report: &mut Report) {
    let editor = RoleEditor {
        document,
        lists,
        signals,
    };
    for (id, signal) in signals.iter().filter(|(_, signal)| signal.role.is_none()) {
        let Some(place) = signal
            .first_use
            .clone()
            .filter(|_| report.has_room_for(Code::MissingRole))
        else {
            continue;
        };
        let name = quote(&signal.label());
        let with_roles = signals.all.iter().filter(|other| other.role.is_some());
        let meant = closest(&signal.name, with_roles.map(|other| other.name.as_str()));
        let message = match (meant, lists.has(ListKind::Inputs)) {
            (Some(_), _) => format!("{name} has no role"),
            (None, true) => {
                format!("{name} has no role: it is listed neither as an input nor as an output")
            }
            (None, false) => format!(
                "{name} has no role: list it after `// @inputs` or `// @outputs`, in a .part file, or in `--ins` or `--outs`"
            ),
        };
        let fixes =
            [Role::Input, Role::Hidden, Role::Output].map(|role| editor.declare(&[id], role));
        let error = Diagnostic::new(Code::MissingRole, place, message).with_suggestion(meant);
        report.push(error.with_fixes(fixes.into_iter().flatten()));
    }
}
