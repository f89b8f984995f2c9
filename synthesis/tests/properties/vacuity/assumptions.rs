//! Contradictions, pinned inputs, and wins by stopping.

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, SignalId};
use ltlf_synthesis::{Budget, Machine, PinCause, Target, Vacuity, synthesize};

use super::drafts::{Draft, shown};
use super::{assumed, examined, formulas_of, is_satisfiable};
use crate::support::*;

fn for_realizable_drafts(cases: u64, mut property: impl FnMut(&Problem, &[Vacuity])) {
    for_random_problems(cases, |_, rng| {
        let mut draft = Draft::new(rng);
        for _ in 0..draft.rng.u8(1..=3) {
            draft.assume_something();
        }
        draft.forbid_something();
        draft.want_something();
        let problem = draft.finish();
        if fewest_steps(&problem).is_some() {
            property(&problem, &examined(&problem));
        }
    });
}

/// Whether every trace that satisfies `formulas` has this value throughout.
fn pins(problem: &Problem, formulas: &[Formula], (signal, value): (SignalId, bool)) -> bool {
    let mut problem = problem.clone();
    let mut other = problem.formulas.add(Node::Signal(signal));
    if value {
        other = problem.formulas.add(Node::Not(other));
    }
    let differs = problem.formulas.add(Node::Eventually(other));
    !is_satisfiable(&problem, &[formulas, &[differs]].concat())
}

/// Whether `formula` holds at `now` if the steps past the end of `trace` are all that could be
/// wished for, or if `hopeful` is false, all that could be feared.
fn holds_so_far(
    arena: &Formulas,
    formula: Formula,
    trace: &[Valuation],
    now: usize,
    hopeful: bool,
) -> bool {
    if now == trace.len() {
        return hopeful;
    }
    let is = |f| holds_so_far(arena, f, trace, now, hopeful);
    let is_not = |f| !holds_so_far(arena, f, trace, now, !hopeful);
    let next = |f| holds_so_far(arena, f, trace, now + 1, hopeful);
    match arena[formula] {
        Node::False => false,
        Node::True => true,
        Node::Signal(signal) => trace[now].get(signal),
        Node::Not(a) => is_not(a),
        Node::And(a, b) => is(a) && is(b),
        Node::Or(a, b) => is(a) || is(b),
        Node::Implies(a, b) => is_not(a) || is(b),
        Node::Iff(a, b) => (is_not(a) || is(b)) && (is_not(b) || is(a)),
        Node::WeakNext(a) | Node::StrongNext(a) => next(a),
        Node::Eventually(a) => is(a) || next(formula),
        Node::Always(a) => is(a) && next(formula),
        Node::Until(a, b) | Node::WeakUntil(a, b) => is(b) || is(a) && next(formula),
        Node::Release(a, b) => is(b) && (is(a) || next(formula)),
    }
}

/// Every trace that `controller` can end on, with any values for what it leaves open.
fn outcomes(problem: &Problem, controller: &Machine) -> Vec<Vec<Valuation>> {
    let mut ended = Vec::new();
    let mut pending = vec![(0, Vec::new())];
    while let Some((state, trace)) = pending.pop() {
        for seen in observations(problem) {
            let chosen = controller.react(state, |signal| seen.get(signal));
            if chosen
                .set
                .iter()
                .all(|&(signal, on)| seen.get(signal) == on)
            {
                let longer = [&trace[..], &[seen]].concat();
                match chosen.to {
                    Target::Stop => ended.extend(hidden_histories(problem, &longer)),
                    Target::State(next) => pending.push((next, longer)),
                }
            }
        }
    }
    ended
}

#[test]
fn inputs_are_called_pinned_if_they_are_and_nothing_says_so() {
    let mut seen = [0; 4];
    for_realizable_drafts(1200, |problem, found| {
        let (all, case) = (assumed(problem), shown(problem));
        let is_contradictory = matches!(found, [Vacuity::Contradiction(_)]);
        assert_eq!(is_contradictory, !is_satisfiable(problem, &all), "{case}");
        seen[3] += usize::from(is_contradictory);
        let mut reported = Vec::new();
        for vacuity in found {
            let Vacuity::Pinned(pin) = vacuity else {
                continue;
            };
            let culprits = formulas_of(problem, &pin.clauses.members);
            assert!(
                pin.values.iter().all(|&v| pins(problem, &culprits, v)),
                "{case}"
            );
            reported.extend(pin.values.iter().copied());
            let causes = [PinCause::EndOfTrace, PinCause::Conflict, PinCause::Start];
            seen[causes.iter().position(|&cause| cause == pin.cause).unwrap()] += 1;
        }
        // Of these patterns, only those without a next can say outright that something is fixed.
        let arena = &problem.formulas;
        let is_next = |f: &Formula| matches!(arena[*f], Node::WeakNext(_) | Node::StrongNext(_));
        let plain = all
            .iter()
            .filter(|&&f| !arena.subformulas([f]).iter().any(is_next));
        let values = || (0..4).flat_map(|id| [(SignalId(id), false), (SignalId(id), true)]);
        let stated: Vec<_> = values()
            .filter(|&value| plain.clone().any(|&f| pins(problem, &[f], value)))
            .collect();
        assert!(
            stated.iter().all(|value| !reported.contains(value)),
            "{case}"
        );
        for value in values().filter(|v| problem.signals[v.0.index()].role != Role::Output) {
            let is_due = !is_contradictory && stated.is_empty() && pins(problem, &all, value);
            assert!(!is_due || reported.contains(&value), "{value:?} in {case}");
        }
    });
    assert!(seen.iter().all(|&count| count >= 3), "too few: {seen:?}");
}

#[test]
fn a_win_by_stopping_is_one_with_a_play_that_ends_on_an_open_assumption() {
    let mut seen = [0; 2];
    for_realizable_drafts(1200, |problem, found| {
        let is_graver = |vacuity: &Vacuity| {
            matches!(vacuity, Vacuity::Contradiction(_) | Vacuity::Pinned(_))
                && vacuity.is_suspect()
        };
        if found.iter().any(is_graver) {
            return;
        }
        let controller = synthesize(problem, &Budget::default()).unwrap();
        let (arena, all) = (&problem.formulas, assumed(problem));
        let required = problem
            .clauses
            .iter()
            .filter(|c| !c.section.is_assumption());
        let mut failed = outcomes(problem, &controller);
        failed.retain(|trace| required.clone().any(|c| !holds(arena, c.formula, trace)));
        let is_open = |trace: &Vec<_>| all.iter().all(|&f| holds_so_far(arena, f, trace, 0, true));
        let is_reported = found.iter().any(|v| matches!(v, Vacuity::Stops(_)));
        assert_eq!(
            is_reported,
            failed.iter().any(is_open),
            "{}",
            shown(problem)
        );
        // So none is missed after which one more step would have kept the assumptions.
        let can_go_on = |trace: &Vec<Valuation>| {
            let mut longer = (0..16).map(|step| [trace, &[Valuation(step)][..]].concat());
            longer.any(|longer| all.iter().all(|&f| holds(arena, f, &longer)))
        };
        assert!(
            is_reported || !failed.iter().any(can_go_on),
            "{}",
            shown(problem)
        );
        seen[usize::from(is_reported)] += 1;
    });
    assert!(seen.iter().all(|&count| count >= 100), "too few: {seen:?}");
}
