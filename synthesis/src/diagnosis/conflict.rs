//! Why a problem is unrealizable: its core, the kind of failure, and what seeing more would do.

use ltlf_problem::{ClauseId, Problem, Role, Semantics, SignalId};

use super::{Attempt, Conflict, Explanation, Failure, Reveal, Subset, suspicion};
use crate::play::duel;
use crate::question::Oracle;
use crate::question::{Variant, assumptions_of, requirements_of, used_signals};
use crate::synthesize;

/// With up to this many hidden signals, each is tried alone before larger sets are.
const MOST_TRIED_ALONE: usize = 12;
/// Attempts take three strategies, each of which costs more than a verdict.
const SHARES_OF_ATTEMPTS: u64 = 32;
const MOST_ATTEMPTS: usize = 2;

pub(super) fn find_core(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    let suspects = match &found.conflict {
        Some(conflict) if conflict.core.minimal => return,
        Some(conflict) => conflict.core.members.clone(),
        None => requirements_of(problem),
    };
    let core = oracle.minimize(suspects, |oracle, kept| match kept {
        [] => Some(false),
        _ => oracle.unrealizable(&Variant::of(problem).requiring(kept)),
    });
    match &mut found.conflict {
        Some(conflict) if conflict.core.members == core.members => conflict.core = core,
        outdated => {
            *outdated = Some(Conflict {
                core,
                failure: None,
                attempts: Vec::new(),
            });
        }
    }
}

pub(super) fn try_mealy(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if problem.semantics == Semantics::Moore {
        let mealy = Variant::of(problem).mealy();
        found.realizable_as_mealy = oracle.realizable(&mealy);
        if found.realizable_as_mealy == Some(true) {
            found.mealy_breaks_assumptions |= !suspicion::of_assumptions(oracle, &mealy).is_empty();
        }
    }
}

pub(super) fn try_revealing(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    found.reveal = match &found.reveal {
        Reveal::Undecided => reveal(oracle, problem),
        Reveal::Helps(signals) if !signals.minimal => {
            Reveal::Helps(fewest_to_reveal(oracle, problem, signals.members.clone()))
        }
        _ => return,
    };
}

/// What observing hidden signals does to `problem`, which is unrealizable.
fn reveal(oracle: &mut Oracle, problem: &Problem) -> Reveal {
    let hidden = used_signals(problem, Role::Hidden);
    match is_enough_to_see(oracle, problem, &hidden) {
        Some(true) => Reveal::Helps(fewest_to_reveal(oracle, problem, hidden)),
        Some(false) => Reveal::Useless,
        None => Reveal::Undecided,
    }
}

fn is_enough_to_see(oracle: &mut Oracle, problem: &Problem, seen: &[SignalId]) -> Option<bool> {
    match seen {
        [] => Some(false),
        _ => oracle.realizable(&Variant::of(problem).casting(seen, Role::Input)),
    }
}

fn fewest_to_reveal(
    oracle: &mut Oracle,
    problem: &Problem,
    all: Vec<SignalId>,
) -> Subset<SignalId> {
    let enough = |oracle: &mut Oracle, seen: &[SignalId]| is_enough_to_see(oracle, problem, seen);
    // A minimal set need not be a smallest one, and a single signal is the best advice.
    let alone = (all.len() <= MOST_TRIED_ALONE)
        .then(|| {
            all.iter()
                .find(|&&one| enough(oracle, &[one]) == Some(true))
        })
        .flatten();
    let start = alone.map_or_else(|| all.clone(), |&one| vec![one]);
    oracle.minimize(start, enough)
}

pub(super) fn classify(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if let Some(conflict) = &mut found.conflict
        && let Some(failure) = failure(oracle, problem, &conflict.core.members, &found.reveal)
    {
        conflict.failure = Some(failure);
    }
}

/// The kind of failure of `core` alone. The rest of the problem may hold further conflicts.
fn failure(
    oracle: &mut Oracle,
    problem: &Problem,
    core: &[ClauseId],
    for_whole: &Reveal,
) -> Option<Failure> {
    let conflict = Variant::of(problem).requiring(core);
    let for_core = match for_whole {
        Reveal::Helps(signals) => {
            Reveal::Helps(fewest_to_reveal(oracle, &conflict, signals.members.clone()))
        }
        _ => reveal(oracle, &conflict),
    };
    if let Reveal::Helps(signals) = for_core {
        return Some(Failure::LacksInformation(signals.members));
    }
    let contradicts = |oracle: &mut Oracle, assumptions: &[ClauseId]| {
        oracle.unrealizable(&Variant::of(problem).satisfying(&[assumptions, core].concat()))
    };
    let assumptions = assumptions_of(problem);
    let has_a_chance = oracle.realizable(&Variant::of(problem).satisfying(&assumptions))?;
    let assumptions = if has_a_chance {
        assumptions
    } else {
        Vec::new()
    };
    if contradicts(oracle, &assumptions)? {
        let involved = oracle.minimize(assumptions, contradicts);
        return Some(Failure::Contradiction(involved.members));
    }
    if problem.semantics == Semantics::Moore {
        let conflict = conflict.mealy();
        if oracle.realizable(&conflict)? {
            return Some(Failure::MovesTooEarly);
        }
        match reveal(oracle, &conflict) {
            Reveal::Helps(signals) if for_core == Reveal::Useless => {
                return Some(Failure::LacksInformationAndMovesTooEarly(signals.members));
            }
            Reveal::Useless => return Some(Failure::Forced),
            _ => return None,
        }
    }
    (for_core == Reveal::Useless).then_some(Failure::Forced)
}

pub(super) fn find_attempts(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    let Some(Conflict { core, attempts, .. }) = &mut found.conflict else {
        return;
    };
    if !core.minimal || core.members.len() < 2 || !attempts.is_empty() {
        return;
    }
    let conflict = Variant::of(problem).requiring(&core.members);
    let made = oracle.attempt(SHARES_OF_ATTEMPTS, |budget| {
        let counter_strategy = synthesize(&conflict, budget)?;
        let mut made = Vec::new();
        for given_up in core.members.iter().take(MOST_ATTEMPTS) {
            let mut others = core.members.clone();
            others.retain(|clause| clause != given_up);
            let controller = synthesize(&conflict.clone().requiring(&others), budget)?;
            let outcome = duel(&conflict, &controller, &counter_strategy, budget)?;
            made.extend(outcome.map(|(steps, breach)| Attempt { steps, breach }));
        }
        Ok(made)
    });
    *attempts = made.unwrap_or_default();
}
