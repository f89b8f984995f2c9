//! Why a problem is unrealizable: its core, the kind of failure, and what seeing more would do.

use ltlf_problem::{ClauseId, Problem, Role, Semantics, SignalId, Traces};

use super::blame::at_stake;
use super::telling::strategy_of;
use super::{Attempt, Conflict, Explanation, Failure, Reveal, Subset, suspicion};
use crate::belief::invariants::inputs_answer_outputs;
use crate::belief::promises::has_worlds;
use crate::machine::Player;
use crate::play::Opponent;
use crate::play::duel::Duel;
use crate::question::Oracle;
use crate::question::{Variant, assumptions_of, requirements_of, used_signals, without};
use crate::strategy::Steps;
use crate::vacuity::is_suspect;

/// Up to this many hidden signals are tried alone before larger sets are.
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
                second_move_cheats: false,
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
            found.mealy_is_sound |= !found.mealy_breaks_assumptions
                && has_sensors(oracle, problem) == Some(false)
                && is_suspect(oracle, &mealy) == Some(false);
        }
    }
}

/// Whether moving second would mean seeing the answer to a move before making it.
fn has_sensors(oracle: &mut Oracle, problem: &Problem) -> Option<bool> {
    oracle.attempt(1, |budget| inputs_answer_outputs(problem, budget))
}

pub(super) fn vet_revealing(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if let Reveal::Helps(signals) = &found.reveal {
        let revealed = Variant::of(problem).casting(&signals.members, Role::Input);
        found.reveal_is_sound |= is_suspect(oracle, &revealed) == Some(false);
    }
}

pub(super) fn try_revealing(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    let reveal = match &found.reveal {
        Reveal::Undecided => reveal(oracle, problem),
        Reveal::Helps(signals) if !signals.minimal => {
            Reveal::Helps(fewest_to_reveal(oracle, problem, signals.members.clone()))
        }
        _ => return,
    };
    found.reveal_is_sound &= reveal == found.reveal;
    found.reveal = reveal;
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
    // A declared value is revealed as a whole.
    let variable = |id| problem.variables.iter().find(|v| v.bits.contains(&id));
    let bits = |leaders: &[SignalId]| {
        let bits_of = |&id: &SignalId| variable(id).map_or(vec![id], |v| v.bits.clone());
        let mut bits: Vec<SignalId> = leaders.iter().flat_map(bits_of).collect();
        bits.sort_unstable();
        bits
    };
    let mut leaders: Vec<SignalId> = (all.into_iter())
        .map(|id| variable(id).map_or(id, |v| v.bits[0]))
        .collect();
    leaders.dedup();
    let enough =
        |oracle: &mut Oracle, seen: &[SignalId]| is_enough_to_see(oracle, problem, &bits(seen));
    // A minimal set need not be a smallest one, and a single signal is the best advice.
    let mut singles = ends_of_buses(problem, &leaders);
    singles.truncate(MOST_TRIED_ALONE);
    // All of them together are known to be enough.
    singles.retain(|_| leaders.len() > 1);
    let mut left_open = 0;
    for one in singles {
        match enough(oracle, &[one]) {
            Some(true) => {
                leaders = vec![one];
                break;
            }
            Some(false) => {}
            None if left_open + 1 == oracle.patience() => break,
            None => left_open += 1,
        }
    }
    let Subset { members, minimal } = oracle.minimize(leaders, enough);
    Subset {
        members: bits(&members),
        minimal,
    }
}

/// `signals` without the inner bits of each bus, which are likely to do no better than its ends.
fn ends_of_buses(problem: &Problem, signals: &[SignalId]) -> Vec<SignalId> {
    let bus = |id: &SignalId| Some(problem.signals[id.index()].label.split_once('[')?.0);
    let buses = signals.chunk_by(|a, b| bus(a).is_some() && bus(a) == bus(b));
    let mut ends = Vec::from_iter(buses.flat_map(|bits| [bits[0], bits[bits.len() - 1]]));
    ends.dedup();
    ends
}

pub(super) fn classify(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if let Some(conflict) = &mut found.conflict
        && let Some(failure) = failure(oracle, problem, &conflict.core.members, &found.reveal)
    {
        let seen = match &failure {
            Failure::MovesTooEarly => Some(&[][..]),
            Failure::LacksInformationAndMovesTooEarly(signals) => Some(&signals[..]),
            _ => None,
        };
        conflict.second_move_cheats = seen.is_some_and(|seen| {
            let core = Variant::of(problem).requiring(&conflict.core.members);
            let helped = core.casting(seen, Role::Input).mealy();
            has_sensors(oracle, problem) == Some(true)
                || !suspicion::of_assumptions(oracle, &helped).is_empty()
        });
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
    if !has_worlds(problem) {
        // Under `\exists` the clauses have no meaning of their own, so that none is blamed.
        return (oracle.realizable(&conflict.mealy())?).then_some(Failure::MovesTooEarly);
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
    // Giving up the only goal, or a rule for its sake, shows nothing.
    let stakes = at_stake(problem, &core.members);
    let has_plays = problem.traces == Traces::Finite && has_worlds(problem);
    if !core.minimal || stakes.len() < 2 || !attempts.is_empty() || !has_plays {
        return;
    }
    let conflict = Variant::of(problem).requiring(&core.members);
    let made = oracle.attempt(SHARES_OF_ATTEMPTS, |budget| {
        let mut made = Vec::new();
        let Some(counter_strategy) =
            strategy_of(Player::Environment, &conflict, Steps::ANY, budget)?
        else {
            return Ok(made);
        };
        let opponent = Opponent::new(&conflict, &counter_strategy);
        for &given_up in stakes.iter().take(MOST_ATTEMPTS) {
            let others = without(&core.members, &[given_up]);
            let easier = conflict.clone().requiring(&others);
            if let Some(controller) = strategy_of(Player::Controller, &easier, Steps::Few, budget)?
                && let Some(Duel { steps, breach }) =
                    opponent.duel((&controller).into(), &[], budget)?
            {
                made.extend(breach.map(|breach| Attempt { steps, breach }));
            }
        }
        Ok(made)
    });
    *attempts = made.unwrap_or_default();
}
