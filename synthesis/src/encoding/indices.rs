//! An order of the signals by the numbers in their names: `mine[3]` beside `flag[3]`.
//!
//! People number alike what belongs together, and large constraints hide that from the locality.

use std::cmp::Reverse;

use ltlf_problem::{Problem, SignalId};
use rustc_hash::FxHashMap;

/// The text before the index in `label`, the index, and the text after it.
///
/// It is the last number, but in a table the first, so that rows stay whole.
pub(crate) fn split(label: &str) -> Option<(&str, u64, &str)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let start = match label.contains("][") {
        true => label.find('[')? + 1,
        false => (label.trim_end_matches(|c| !is_digit(c)))
            .trim_end_matches(is_digit)
            .len(),
    };
    let (before, rest) = label.split_at(start);
    let after = rest.trim_start_matches(is_digit);
    let index = rest[..rest.len() - after.len()].parse().ok()?;
    Some((before, index, after))
}

/// Signals in the order of their indices.
#[derive(Clone)]
pub(crate) struct Indexed {
    /// Those without an index come first, with the bits of their numbers interleaved.
    pub(crate) signals: Vec<SignalId>,
    /// How many have no index.
    pub(crate) shared: usize,
}

/// `signals` by their indices, unless the names say nothing about which belong together.
pub(crate) fn arrange(problem: &Problem, signals: &[SignalId]) -> Option<Indexed> {
    let mut bits = FxHashMap::default();
    for (at, variable) in problem.variables.iter().enumerate() {
        let index = split(&variable.label).map(|parts| parts.1);
        let places = variable.bits.iter().enumerate();
        bits.extend(places.map(|(weight, &bit)| (bit, (index, Reverse(weight + 1), at))));
    }
    let place = |&signal: &SignalId| {
        let index = || split(&problem.signals[signal.index()].label).map(|parts| parts.1);
        let place = bits.get(&signal).copied();
        (place.unwrap_or_else(|| (index(), Reverse(0), 0)), signal)
    };
    let mut places: Vec<_> = signals.iter().map(place).collect();
    places.sort_unstable();
    let are_joined = |[a, b]: [(Option<u64>, Reverse<usize>, usize); 2]| {
        a.0 == b.0 && (a.0.is_some() || a.1 != Reverse(0))
    };
    (places
        .windows(2)
        .any(|two| are_joined([two[0].0, two[1].0])))
    .then(|| Indexed {
        shared: places.partition_point(|place| place.0.0.is_none()),
        signals: places.into_iter().map(|place| place.1).collect(),
    })
}
