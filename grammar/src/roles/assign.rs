//! Gives each signal its role.

use ltlf_problem::{Role, SignalId};

use super::infer::infer;
use super::role_noun;
use super::select::select;
use super::signals::{SignalInfo, Signals};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::names::ListKind;
use crate::names::lists::{Entry, List, Lists, Rank, Target};
use crate::options::Language;
use crate::syntax::Parsed;

/// The strongest statement so far on which side a signal is.
#[derive(Clone, Copy)]
struct Claim<'a> {
    rank: Rank,
    is_exact: bool,
    /// `None` for a declaration in TLSF.
    by: Option<(&'a List, &'a Entry)>,
}

struct Assignment<'a, 'm> {
    signals: &'m mut [SignalInfo],
    claims: Vec<Option<Claim<'a>>>,
    report: &'m mut Report,
}

/// Applies `lists` to the signals that the file declares or uses, and infers the remaining roles.
pub(crate) fn assign(
    signals: &mut Signals,
    lists: &Lists,
    document: &Parsed,
    is_complete: bool,
    report: &mut Report,
) {
    select(signals, lists, document.language(), is_complete, report);
    let declared = Claim {
        rank: Rank::Declaration,
        is_exact: true,
        by: None,
    };
    let claims = signals
        .all
        .iter()
        .map(|signal| signal.role.map(|_| declared))
        .collect();
    let mut assignment = Assignment {
        signals: &mut signals.all,
        claims,
        report,
    };
    for kinds in [
        &[ListKind::Inputs, ListKind::Outputs][..],
        &[ListKind::Hidden],
        &[ListKind::Unreliable],
    ] {
        let top_rank = lists.top_rank(kinds[0]);
        let rows = lists.all.iter().zip(&signals.selections);
        for (list, row) in rows.filter(|(list, _)| kinds.contains(&list.kind)) {
            for (entry, selection) in list.entries.iter().zip(row) {
                let claim = Claim {
                    rank: list.rank,
                    is_exact: selection.is_exact,
                    by: Some((list, entry)),
                };
                for &id in &selection.signals {
                    match list.kind {
                        ListKind::Inputs => assignment.take_side(id, Role::Input, claim),
                        ListKind::Outputs => assignment.take_side(id, Role::Output, claim),
                        _ if Some(list.rank) == top_rank => {
                            assignment.conceal(id, list, entry, claim)
                        }
                        _ => {
                            _ = assignment.signals[id.index()]
                                .role
                                .get_or_insert(Role::Input)
                        }
                    }
                }
            }
        }
    }
    let claims = assignment.claims;
    warn_of_partial_overrides(signals, lists, &claims, report);
    hide_bound(signals, &claims, report);
    if document.language() == Language::Ltlf {
        infer(signals, lists, document, report);
    }
}

impl<'a> Assignment<'a, '_> {
    /// Lists come in order of rank, so `claim` is never outranked.
    fn take_side(&mut self, id: SignalId, role: Role, claim: Claim<'a>) {
        let signal = &mut self.signals[id.index()];
        if let (Some(old), Some((list, entry))) = (self.claims[id.index()], claim.by) {
            let (was, is) = ((old.rank, old.is_exact), (claim.rank, claim.is_exact));
            if is < was {
                return;
            }
            let is_intended = was < is && (old.rank == claim.rank || claim.rank >= Rank::NamedPart);
            if signal.role != Some(role) && !is_intended {
                let name = quote(&signal.label());
                let (code, message) = match was == is {
                    true => (
                        Code::ConflictingRoles,
                        format!("{name} is listed both as an input and as an output"),
                    ),
                    false => (
                        Code::OverriddenRole,
                        format!(
                            "{name} is {}, as {} says, although it is declared otherwise",
                            role_noun(role),
                            list.title()
                        ),
                    ),
                };
                self.report.push(with_claim(
                    Diagnostic::new(code, entry.location.clone(), message),
                    old,
                    signal,
                ));
            }
        }
        signal.role = Some(role);
        self.claims[id.index()] = Some(claim);
    }

    fn conceal(&mut self, id: SignalId, list: &List, entry: &Entry, claim: Claim) {
        let signal = &mut self.signals[id.index()];
        if let (Some(Role::Output), Some(output)) = (signal.role, self.claims[id.index()]) {
            if output.rank > claim.rank || matches!(entry.target, Target::Pattern(_)) {
                return;
            }
            let by_pattern = output
                .by
                .is_some_and(|(_, entry)| matches!(entry.target, Target::Pattern(_)));
            if !by_pattern {
                let adjective = if list.kind == ListKind::Hidden {
                    "hidden"
                } else {
                    "unreliable"
                };
                let name = quote(&signal.label());
                let message = format!(
                    "{name} is an output, so it cannot be {adjective}: the controller knows what it sets"
                );
                let error = Diagnostic::new(Code::HiddenOutput, entry.location.clone(), message);
                let removal = super::edits::removal(list, entry);
                return self
                    .report
                    .push(with_claim(error, output, signal).with_fixes(removal));
            }
        }
        signal.is_unreliable = list.kind == ListKind::Unreliable;
        signal.role = Some(if signal.is_unreliable {
            Role::Input
        } else {
            Role::Hidden
        });
    }
}

/// A signal that a quantifier binds is nobody's, whatever the lists say.
fn hide_bound(signals: &mut Signals, claims: &[Option<Claim>], report: &mut Report) {
    let all = signals.all.iter_mut().zip(claims);
    for (signal, claim) in all.filter(|(signal, _)| signal.is_bound) {
        let listing = claim
            .filter(|claim| claim.is_exact)
            .and_then(|claim| claim.by);
        if let (Some((list, entry)), Some(role @ (Role::Input | Role::Output))) =
            (listing, signal.role)
        {
            let message = format!(
                "a quantifier binds {}, so it is not {}, although {} lists it",
                quote(&signal.label()),
                role_noun(role),
                list.title()
            );
            report.push(Diagnostic::new(
                Code::OverriddenRole,
                entry.location.clone(),
                message,
            ));
        }
        (signal.role, signal.is_unreliable) = (Some(Role::Hidden), false);
    }
}

fn with_claim(diagnostic: Diagnostic, claim: Claim, signal: &SignalInfo) -> Diagnostic {
    let place = claim
        .by
        .map(|(_, entry)| &entry.location)
        .or(signal.declaration.as_ref());
    match (place.filter(|place| !place.span.is_empty()), signal.role) {
        (Some(place), Some(role)) => {
            diagnostic.with_related(place.clone(), &format!("it is {} here", role_noun(role)))
        }
        _ => diagnostic,
    }
}

/// Speaks up where one list was probably meant to replace, or to add to, another.
fn warn_of_partial_overrides(
    signals: &Signals,
    lists: &Lists,
    claims: &[Option<Claim>],
    report: &mut Report,
) {
    let [inputs, outputs, hidden] =
        [ListKind::Inputs, ListKind::Outputs, ListKind::Hidden].map(|kind| lists.top_rank(kind));
    for (list, row) in lists.all.iter().zip(&signals.selections) {
        for (entry, &id) in list
            .entries
            .iter()
            .zip(row)
            .flat_map(|(entry, row)| row.signals.iter().map(move |id| (entry, id)))
        {
            let (signal, decided_by) = (&signals[id], claims[id.index()].map(|claim| claim.rank));
            let left_out = |top| {
                top == Some(Rank::Option)
                    && list.rank < Rank::Option
                    && decided_by == Some(list.rank)
            };
            let remark = match (list.kind, signal.role) {
                _ if signal.is_unreliable => continue,
                (ListKind::Inputs, Some(Role::Input)) if left_out(inputs) => {
                    "stays an input although `--ins` leaves it out"
                }
                (ListKind::Outputs, Some(Role::Output)) if left_out(outputs) => {
                    "stays an output although `--outs` leaves it out"
                }
                (ListKind::Hidden, Some(Role::Input)) if hidden == Some(Rank::Directive) => {
                    "is not hidden: `@unobservable` replaces this list, and leaves it out"
                }
                _ => continue,
            };
            let message = format!("{} {remark}", quote(&signal.label()));
            report.push(Diagnostic::new(
                Code::OverriddenRole,
                entry.location.clone(),
                message,
            ));
        }
    }
}
