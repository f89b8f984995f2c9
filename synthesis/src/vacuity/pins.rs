//! Inputs that the assumptions hold at one value, although none of them says so.

use ltlf_problem::{ClauseId, Formula, Goal, Node, Problem, Role, Section, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Vacuity, assumptions, patience};
use crate::question::subset::Subset;
use crate::question::{Oracle, Variant, without};

/// Inputs that have the same values in every step of every trace that keeps the assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// The inputs with their values, ordered by signal. A variable has all its bits here, or none.
    pub values: Vec<(SignalId, bool)>,
    /// Assumptions that are enough for it.
    pub clauses: Subset<ClauseId>,
    /// How it comes about.
    pub cause: PinCause,
}

/// Why inputs are pinned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PinCause {
    /// What the assumptions ask of the last step reaches back to all the others.
    EndOfTrace,
    /// Assumptions about every step rule out any other value.
    Conflict,
    /// They start with these values, and nothing can change them.
    Start,
}

/// Signals that count as pinned only if all of them are, with the values in question.
type Group = Vec<(SignalId, bool)>;

pub(super) fn find(oracle: &mut Oracle, problem: &Problem) -> Option<Vec<Vacuity>> {
    let all = assumptions::of_goal(problem, Goal::Main);
    let open = patience::open_among(problem, all.clone());
    // A sound model often has a cell that cannot be reached, so a bus is judged as a whole, except
    // where the end of the trace may be at work.
    let pinned = pinned_by(oracle, problem, &all, &signals_of(problem, &open))?;
    if pinned.is_empty() {
        return Some(Vec::new());
    }
    let patient = patience::with_patient(problem, &all);
    let anyway = still_pinned(oracle, &patient, &all, pinned.clone())?;
    let by_end = without(&pinned.iter().collect::<Vec<_>>(), &Vec::from_iter(&anyway));
    let by_end = by_end.into_iter().cloned().collect();
    let mut pins = explained(oracle, problem, &all, by_end, |_| PinCause::EndOfTrace)?;

    if !anyway.is_empty() {
        let whole = pinned_by(oracle, &patient, &all, &FxHashSet::default())?;
        pins.extend(unstated(oracle, &patient, all, whole)?);
    }
    Some(pins.into_iter().map(Vacuity::Pinned).collect())
}

/// Those of the `pinned` that owe nothing to an assumption which pins something all by itself.
fn unstated(
    oracle: &mut Oracle,
    problem: &Problem,
    all: Vec<ClauseId>,
    mut pinned: Vec<Group>,
) -> Option<Vec<Pin>> {
    let mut statements = Vec::new();
    for &id in &all {
        if pinned.is_empty() {
            return Some(Vec::new());
        }
        let stated = pinned_by(oracle, problem, &[id], &signals_of(problem, &[id]))?.concat();
        statements.extend((!stated.is_empty()).then_some(id));
        pinned.retain(|group| !group.iter().any(|bit| stated.contains(bit)));
    }
    let others = without(&all, &statements);
    let pinned = still_pinned(oracle, problem, &others, pinned)?;
    explained(oracle, problem, &others, pinned, |clauses| {
        let formulas = clauses.iter().map(|id| problem.clauses[id.index()].formula);
        let mut parts = formulas.flat_map(|root| problem.formulas.conjuncts(root));
        match parts.all(|part| matches!(problem.formulas[part], Node::Always(_))) {
            true => PinCause::Conflict,
            false => PinCause::Start,
        }
    })
}

/// The `pinned` signals, gathered by the few of `clauses` that pin them.
fn explained(
    oracle: &mut Oracle,
    problem: &Problem,
    clauses: &[ClauseId],
    mut pinned: Vec<Group>,
    cause: impl Fn(&[ClauseId]) -> PinCause,
) -> Option<Vec<Pin>> {
    let mut pins = Vec::new();
    while !pinned.is_empty() {
        let first = pinned.remove(0);
        let pins_it = |oracle: &mut Oracle, kept: &[ClauseId]| match kept {
            [] => Some(false),
            _ => oracle.unrealizable(&deviating(problem, kept, &first)),
        };
        let clauses = oracle.minimize(clauses.to_vec(), pins_it);
        let likewise = still_pinned(oracle, problem, &clauses.members, pinned.clone())?;
        pinned.retain(|group| !likewise.contains(group));
        let mut values = [first, likewise.concat()].concat();
        values.sort_unstable();
        let cause = cause(&clauses.members);
        pins.push(Pin {
            values,
            clauses,
            cause,
        });
    }
    Some(pins)
}

fn signals_of(problem: &Problem, clauses: &[ClauseId]) -> FxHashSet<SignalId> {
    let roots = clauses.iter().map(|id| problem.clauses[id.index()].formula);
    problem.formulas.signals(roots).into_iter().collect()
}

/// The groups of inputs that `clauses` pin, in order. A group is a variable, one of the signals
/// `apart`, or what is left of a bus.
fn pinned_by(
    oracle: &mut Oracle,
    problem: &Problem,
    clauses: &[ClauseId],
    apart: &FxHashSet<SignalId>,
) -> Option<Vec<Group>> {
    let mut names = FxHashMap::default();
    for variable in &problem.variables {
        names.extend(variable.bits.iter().map(|&bit| (bit, &*variable.label)));
    }
    let mut groups: FxHashMap<&str, Vec<SignalId>> = FxHashMap::default();
    for (id, signal) in (0..).map(SignalId).zip(&problem.signals) {
        if signal.role != Role::Output && !signal.auxiliary {
            let name = names.get(&id).copied().unwrap_or(&signal.label);
            let bus = name.split('[').next().filter(|_| !apart.contains(&id));
            groups.entry(bus.unwrap_or(name)).or_default().push(id);
        }
    }
    let used = signals_of(problem, clauses);
    groups.retain(|_, group| group.iter().any(|id| used.contains(id)));
    if groups.is_empty() {
        return Some(Vec::new());
    }
    let Some(example) = oracle.example(&Variant::of(problem).satisfying(clauses))? else {
        return Some(Vec::new());
    };
    let valued = |group: Vec<SignalId>| -> Group {
        let bits = group.into_iter();
        bits.map(|id| example.steps[0][id.index()]).collect()
    };
    let mut groups: Vec<Group> = groups.into_values().map(valued).collect();
    groups.sort_unstable();
    still_pinned(oracle, problem, clauses, groups)
}

/// Those of `groups` that keep their values on every trace that satisfies `clauses`.
fn still_pinned(
    oracle: &mut Oracle,
    problem: &Problem,
    clauses: &[ClauseId],
    mut groups: Vec<Group>,
) -> Option<Vec<Group>> {
    // Most inputs are free, and often all at once.
    let each = groups.iter().map(Vec::as_slice);
    if groups.len() > 1 && oracle.shortcut(&all_deviating(problem, clauses, each)) == Some(true) {
        return Some(Vec::new());
    }
    while !groups.is_empty() {
        let Some(example) = oracle.example(&deviating(problem, clauses, &groups.concat()))? else {
            break;
        };
        let keeps = |bit: &(SignalId, bool)| example.steps.iter().all(|s| s[bit.0.index()] == *bit);
        groups.retain(|group| group.iter().all(keeps));
    }
    Some(groups)
}

/// Realizable if some trace satisfies `clauses` and at some time differs from `values`.
fn deviating(problem: &Problem, clauses: &[ClauseId], values: &[(SignalId, bool)]) -> Variant {
    all_deviating(problem, clauses, [values])
}

fn all_deviating<'a>(
    problem: &Problem,
    clauses: &[ClauseId],
    groups: impl IntoIterator<Item = &'a [(SignalId, bool)]>,
) -> Variant {
    let satisfying = Variant::of(problem).satisfying(clauses);
    groups.into_iter().fold(satisfying, |variant, group| {
        variant.adding(Section::Guarantee, |arena| {
            let opposite = |&(id, value): &(SignalId, bool)| {
                let signal = arena.add(Node::Signal(id));
                arena.add(match value {
                    true => Node::Not(signal),
                    false => Node::Signal(id),
                })
            };
            let opposites: Vec<Formula> = group.iter().map(opposite).collect();
            let differs = arena.any(opposites);
            arena.add(Node::Eventually(differs))
        })
    })
}
