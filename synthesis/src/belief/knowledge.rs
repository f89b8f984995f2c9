//! What the controller can tell of the hidden signals in one step.

use ltlf_problem::{Role, SignalId};
use rustc_hash::FxHashMap;

use super::census::census;
use super::notation::{Notation, Quantity, Reading};
use super::tableau::Tableau;
use super::{Knowledge, Possible, Values};
use crate::bdd::{Bdd, Limited};

/// The most valuations of the hidden signals that are listed as candidates.
const MOST_CANDIDATES: usize = 32;
/// The most values of a quantity, or of the linked ones together, that are listed.
const MOST_READINGS: usize = 64;

/// What is known in `step`, the assumptions' step under all that has been seen.
pub(super) fn knowledge(
    tableau: &mut Tableau,
    notation: &Notation,
    step: Bdd,
) -> Limited<Knowledge> {
    let hidden: Vec<(usize, &Quantity)> = notation.with_role(Role::Hidden).collect();
    let mut shown: Vec<SignalId> = hidden.iter().flat_map(|(_, q)| q.bits.clone()).collect();
    shown.sort_unstable();
    let viable = tableau.viable_values(step)?;
    let viable = tableau.only(viable, &shown)?;
    let mut constrained = tableau.signals_in(viable);
    constrained.sort_unstable();

    let mut known = Vec::new();
    for &signal in &constrained {
        let holds = tableau.cube(&[(signal, true)])?;
        for (value, literal) in [(true, holds), (false, !holds)] {
            known.extend((tableau.diagrams.implies(viable, literal)?).then_some((signal, value)));
        }
    }
    let (mut possible, mut linked) = (Vec::new(), Vec::new());
    for &(position, quantity) in &hidden {
        let own = tableau.only(viable, &quantity.bits)?;
        let others = tableau.forgetting(viable, &quantity.bits)?;
        if tableau.diagrams.and(own, others)? != viable {
            linked.push(position);
        }
        let listed = combinations(tableau, own, &[quantity])?;
        possible.push(Possible {
            quantity: position,
            readings: listed.map(|all| all.concat()),
        });
    }
    let together: Vec<&Quantity> = linked.iter().map(|&at| &notation.quantities[at]).collect();
    Ok(Knowledge {
        consistent: viable != Bdd::FALSE,
        known,
        candidates: tableau.valuations(viable, &constrained, MOST_CANDIDATES)?,
        possible,
        combinations: combinations(tableau, viable, &together)?,
        linked,
        count: count(tableau, viable, &shown),
        at_least: census(tableau, notation, viable)?,
    })
}

/// The values that `quantities` have together where `f` holds, in order, unless there are many.
pub(crate) fn combinations(
    tableau: &mut Tableau,
    f: Bdd,
    quantities: &[&Quantity],
) -> Limited<Option<Vec<Vec<Reading>>>> {
    let bits: Vec<SignalId> = quantities.iter().flat_map(|q| q.bits.clone()).collect();
    let Some(all) = tableau.valuations(f, &bits, MOST_READINGS)? else {
        return Ok(None);
    };
    let read = |values: &Values| quantities.iter().map(|q| q.read_in(values)).collect();
    let mut all: Vec<Vec<Reading>> = all.iter().map(read).collect();
    let declared: Vec<_> = (quantities.iter().map(|q| q.readings(MOST_READINGS))).collect();
    all.sort_by_cached_key(|readings| {
        // Names come in the order of their declaration.
        let place = |(reading, all): (&Reading, &Vec<Reading>)| {
            let place = all.iter().position(|other| other == reading);
            (place.unwrap_or(usize::MAX), reading.clone())
        };
        Vec::from_iter(readings.iter().zip(&declared).map(place))
    });
    all.dedup();
    Ok(Some(all))
}

/// How many valuations of `signals` satisfy `f`, which reads no others; `None` if they are many.
fn count(tableau: &Tableau, f: Bdd, signals: &[SignalId]) -> Option<u64> {
    let mut vars: Vec<_> = signals.iter().map(|&signal| tableau.var(signal)).collect();
    vars.sort_unstable();
    let diagrams = &tableau.diagrams;
    let level = |f: Bdd| vars.partition_point(|&var| var < diagrams.top(f));
    let scaled = |count: u64, skipped: usize| match count {
        0 => Some(0),
        _ => count.checked_mul(1u64.checked_shl(skipped as u32)?),
    };
    let mut counts = FxHashMap::from_iter([(Bdd::FALSE, 0), (Bdd::TRUE, 1)]);
    let mut pending = vec![f];
    while let Some(&node) = pending.last() {
        if counts.contains_key(&node) {
            pending.pop();
            continue;
        }
        let (low, high) = diagrams.children(node);
        let (Some(&if_low), Some(&if_high)) = (counts.get(&low), counts.get(&high)) else {
            pending.extend([low, high]);
            continue;
        };
        let below = |count, child| scaled(count, level(child) - level(node) - 1);
        counts.insert(
            node,
            below(if_low, low)?.checked_add(below(if_high, high)?)?,
        );
    }
    scaled(counts[&f], level(f))
}
