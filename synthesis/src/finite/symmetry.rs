//! Signals that can change places: of moves that differ only by such a swap, one is enough.
//!
//! The numbers in the names only suggest a swap. It counts if it leaves the monitors unchanged.

use std::collections::BTreeMap;

use ltlf_problem::{Domain, Problem, Role, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::{Arena, Dynamics, Lane, Owner, Symmetry};
use super::monitors::{Monitors, STARTED};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::encoding::indices;
use crate::machine::Player;

/// Rows of a length are given up once this many more of their swaps have failed than held.
const PATIENCE: usize = 2;

/// The exchange of one index with the next.
struct Swap<'a> {
    /// The same bit of each element of a row.
    columns: &'a [Vec<SignalId>],
    /// The bits of the numbers that hold such an index.
    numbers: Vec<&'a [SignalId]>,
    index: usize,
    length: usize,
}

/// Gives `arena`, which was made from `monitors`, the swaps that hold.
pub(super) fn find(problem: &Problem, monitors: &Monitors, arena: &mut Arena) -> Limited<()> {
    let copies = Copies::new(monitors);
    for (length, rows) in rows(problem) {
        let counts = |domain: &Domain| matches!(*domain, Domain::Integers { low, high } if high.abs_diff(low) == length as u64 - 1);
        let numbers = problem
            .variables
            .iter()
            .filter(|variable| counts(&variable.domain));
        let numbers: Vec<&[SignalId]> = numbers.map(|variable| variable.bits.as_slice()).collect();
        let column = |row: &Row, bit: usize| Vec::from_iter(row.iter().map(|bits| bits[bit]));
        let columns = rows
            .iter()
            .flat_map(|row| (0..row[0].len()).map(move |bit| column(row, bit)));
        let columns = Vec::from_iter(columns);
        let mut credit = PATIENCE;
        for index in 0..length - 1 {
            let mut swap = Swap {
                columns: &columns,
                numbers: numbers.clone(),
                index,
                length,
            };
            let mut found = check(problem, &copies, &swap, arena)?;
            if found.is_none() && !std::mem::take(&mut swap.numbers).is_empty() {
                found = check(problem, &copies, &swap, arena)?;
            }
            credit = if found.is_some() {
                credit + 1
            } else {
                credit - 1
            };
            arena.symmetries.extend(found);
            if credit == 0 {
                break;
            }
        }
    }
    Ok(())
}

/// The signals of each element, for elements whose names differ in one number.
type Row = Vec<Vec<SignalId>>;

/// The rows, by their length.
fn rows(problem: &Problem) -> BTreeMap<usize, Vec<Row>> {
    let bits: FxHashSet<SignalId> = problem
        .variables
        .iter()
        .flat_map(|v| &v.bits)
        .copied()
        .collect();
    let signals = (0..)
        .map(SignalId)
        .zip(&problem.signals)
        .filter(|(id, _)| !bits.contains(id));
    let signals = signals.map(|(id, signal)| (&signal.label, vec![id]));
    let variables = problem.variables.iter().map(|v| (&v.label, v.bits.clone()));
    let mut named = BTreeMap::<_, BTreeMap<u64, Vec<SignalId>>>::new();
    for (label, bits) in signals.chain(variables) {
        if let Some((before, index, after)) = indices::split(label) {
            named
                .entry((before, after, bits.len()))
                .or_default()
                .insert(index, bits);
        }
    }
    let mut rows = BTreeMap::<usize, Vec<Row>>::new();
    for row in named.into_values().filter(|row| row.len() > 1) {
        rows.entry(row.len())
            .or_default()
            .push(row.into_values().collect());
    }
    rows
}

/// What a variable has to do with its signal: it is the signal, or a latch that asks for a value.
type Kind = Option<(usize, bool, bool, Var)>;

/// The variables that move with each signal.
struct Copies {
    vars: FxHashMap<SignalId, BTreeMap<Kind, Var>>,
    /// For a latch, the literals under which it holds a value. Before the first step, and below a
    /// monitor that has failed, it is false for want of one, which is not the number zero.
    in_use: FxHashMap<Var, Vec<(Var, bool)>>,
}

impl Copies {
    fn new(monitors: &Monitors) -> Copies {
        let mut copies = FxHashMap::<SignalId, BTreeMap<Kind, Var>>::default();
        for (var, owner) in (0..).zip(&monitors.owners) {
            if let Owner::Player(_, signal) | Owner::Hidden(signal) = *owner {
                copies.entry(signal).or_default().insert(None, var);
            }
        }
        let (mut in_use, mut pending) = (FxHashMap::default(), vec![(0, vec![(STARTED, true)])]);
        while let Some((at, mut intact)) = pending.pop() {
            let monitor = &monitors.tree[at];
            intact.extend(monitor.failed.map(|failed| (failed, false)));
            pending.extend(
                monitor
                    .children
                    .iter()
                    .map(|&child| (child, intact.clone())),
            );
            for register in &monitor.registers {
                let Some((signal, value)) = register.literal else {
                    continue;
                };
                for time in 0..2 {
                    let kind = Some((at, value, register.is_never_idle, time));
                    copies
                        .entry(signal)
                        .or_default()
                        .insert(kind, register.bits[0] + time);
                    let then = intact.iter().map(|&(var, value)| (var + time, value));
                    in_use.insert(register.bits[0] + time, then.collect());
                }
            }
        }
        Copies {
            vars: copies,
            in_use,
        }
    }

    /// For each kind that all of `signals` have, their variables.
    fn of(&self, signals: &[SignalId]) -> Vec<Vec<Var>> {
        let first = signals.first().and_then(|first| self.vars.get(first));
        let of_kind = |kind| {
            signals
                .iter()
                .map(|s| self.vars.get(s)?.get(kind).copied())
                .collect()
        };
        first
            .into_iter()
            .flat_map(BTreeMap::keys)
            .filter_map(of_kind)
            .collect()
    }
}

fn check(
    problem: &Problem,
    copies: &Copies,
    swap: &Swap,
    arena: &mut Arena,
) -> Limited<Option<Symmetry>> {
    let d = &mut arena.diagrams;
    let role = |signal: SignalId| problem.signals[signal.index()].role;
    let neighbours = |column: &Vec<SignalId>| (column[swap.index], column[swap.index + 1]);
    let (mut images, mut lanes) = (Vec::new(), Vec::new());
    for column in swap.columns {
        let (a, b) = neighbours(column);
        if role(a) != role(b) {
            return Ok(None);
        }
        let pairs = copies.of(&[a, b]);
        lanes.extend((!pairs.is_empty()).then(|| Lane::Signals(column.clone())));
        for pair in pairs {
            images.extend([
                (pair[0], d.variable(pair[1])?),
                (pair[1], d.variable(pair[0])?),
            ]);
        }
    }
    for number in &swap.numbers {
        let all = copies.of(number);
        lanes.extend((!all.is_empty()).then(|| Lane::Codes(number.to_vec(), swap.length)));
        for bits in all {
            let in_use = d.cube(copies.in_use.get(&bits[0]).into_iter().flatten().copied())?;
            exchange_values(d, &bits, (swap.index as u64, in_use), &mut images)?;
        }
    }
    // Only a map that changes each variable once is sure to be its own inverse.
    let changed: FxHashSet<Var> = images.iter().map(|image| image.0).collect();
    let Dynamics::Worlds(worlds) = &arena.dynamics else {
        return Ok(None);
    };
    let substitution = d.substitution(images.iter().copied());
    if changed.len() < images.len()
        || swap
            .numbers
            .iter()
            .any(|bits| bits.iter().any(|&bit| role(bit) != role(bits[0])))
        || d.compose(worlds.accepting, &substitution)? != worlds.accepting
        || d.compose(worlds.relation, &substitution)? != worlds.relation
    {
        return Ok(None);
    }

    // Outputs are compared as words, by their signals. Those of integers come last, and are ignored.
    let is_integer = |signal: SignalId| {
        let mut variables = problem.variables.iter();
        variables.any(|v| {
            matches!(v.domain, Domain::Integers { .. })
                && v.bits.contains(&signal)
                && is_index(problem, &v.domain)
        })
    };
    let pairs = swap.columns.iter().map(neighbours);
    let mut pairs = Vec::from_iter(pairs.map(|(a, b)| (a.min(b), a.max(b))));
    pairs.retain(|&(a, _)| role(a) == Role::Output && !is_integer(a));
    pairs.sort_unstable();
    let mut redundant = Bdd::FALSE;
    for pair in pairs
        .into_iter()
        .rev()
        .filter_map(|(a, b)| copies.of(&[a, b]).into_iter().next())
    {
        let (a, b) = (d.variable(pair[0])?, d.variable(pair[1])?);
        let differ = d.xor(a, b)?;
        redundant = d.ite(differ, b, redundant)?;
    }
    // Inputs that are already set stay as they are, so the swap must not change them.
    for &(var, image) in images
        .iter()
        .filter(|_| arena.first_mover == Player::Environment)
    {
        if let Owner::Player(Player::Environment, _) = arena.owners[var as usize] {
            let input = d.variable(var)?;
            let unchanged = d.iff(input, image)?;
            redundant = d.and(redundant, unchanged)?;
        }
    }
    Ok((redundant != Bdd::FALSE).then_some(Symmetry {
        swap: substitution,
        redundant,
        place: swap.index,
        lanes,
    }))
}

/// Whether some row is as long as `domain`, so that its values may be swapped.
fn is_index(problem: &Problem, domain: &Domain) -> bool {
    matches!(*domain, Domain::Integers { low, high } if rows(problem).keys().any(|&length| high.abs_diff(low) == length as u64 - 1))
}

/// Adds the images of `bits`, the least significant first, that exchange `code` with the next
/// where they are `in_use`.
fn exchange_values(
    d: &mut Diagrams,
    bits: &[Var],
    (code, in_use): (u64, Bdd),
    images: &mut Vec<(Var, Bdd)>,
) -> Limited<()> {
    let mut is = |code: u64| d.cube((0..).zip(bits).map(|(at, &bit)| (bit, code >> at & 1 == 1)));
    let (one, other) = (is(code)?, is(code + 1)?);
    let either = d.or(one, other)?;
    let either = d.and(either, in_use)?;
    for (_, &bit) in (0..)
        .zip(bits)
        .filter(|(at, _)| (code ^ (code + 1)) >> at & 1 == 1)
    {
        let value = d.variable(bit)?;
        images.push((bit, d.xor(value, either)?));
    }
    Ok(())
}
