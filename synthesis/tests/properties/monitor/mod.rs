//! The judgement of runs, and the circuit that watches assumptions, against their definition.

mod reference;

use std::collections::BTreeSet;

use ltlf_problem::{Goal, Problem, Role, SignalId, Traces};
use ltlf_synthesis::{
    AssumptionMonitor, Budget, Circuit, Player, RunMonitor, RunOutcome, Solution, Steps, Values,
};

use self::reference::Reference;
use crate::support::{Valuation, for_random_problems, random_trace};

/// Calls `property` with problems on `traces` that the reference can take.
fn for_small_problems(
    cases: u64,
    traces: Traces,
    mut property: impl FnMut(&Problem, &Reference, &mut fastrand::Rng),
) {
    for_random_problems(cases, |problem, rng| {
        let mut problem = problem.clone();
        problem.traces = traces;
        problem.clauses.retain(|clause| clause.goal == Goal::Main);
        problem.compact();
        let is_small = problem.signals_with(Role::Hidden).count() <= 2;
        if let Some(reference) = is_small.then(|| Reference::of(&problem)).flatten() {
            property(&problem, &reference, rng);
        }
    });
}

fn visible(problem: &Problem, step: Valuation) -> Values {
    let signals = (0..problem.signals.len() as u32).map(SignalId);
    let signals = signals.filter(|s| problem.signals[s.index()].role != Role::Hidden);
    signals.map(|signal| (signal, step.get(signal))).collect()
}

/// Returns the outcomes that came up.
fn compare_runs(cases: u64, traces: Traces) -> BTreeSet<String> {
    let mut outcomes = BTreeSet::new();
    for_small_problems(cases, traces, |problem, reference, rng| {
        let hidden: Vec<SignalId> = problem.signals_with(Role::Hidden).collect();
        let groups = hidden.iter().map(|&signal| vec![signal]).collect();
        let mut monitor = RunMonitor::new(problem, groups, &Budget::default()).unwrap();
        let run = random_trace(problem, &[Role::Input, Role::Output], 5 - hidden.len(), rng);
        let mut history = Vec::new();
        for length in 1..=run.len() {
            let run = &run[..length];
            monitor.step(&visible(problem, run[length - 1])).unwrap();
            let (judgement, expected) = (monitor.judgement(), reference.outcome(run));
            let knows_more = expected == RunOutcome::Undecided && reference.has_wider_presets();
            if !(knows_more && judgement.outcome == RunOutcome::Violated) {
                assert_eq!(judgement.outcome, expected, "{run:?}");
            }
            history.push(judgement.outcome);
            let since = history
                .iter()
                .rposition(|&o| o != judgement.outcome)
                .map_or(1, |at| at + 2);
            let is_certain = matches!(
                judgement.outcome,
                RunOutcome::Violated | RunOutcome::AssumptionBroken
            );
            assert_eq!(judgement.step, is_certain.then_some(since));
            for (&signal, known) in hidden.iter().zip(monitor.known()) {
                let possible = known.possible.iter().flatten().map(|values| values[0].1);
                let expected = reference.possible(run, signal);
                assert_eq!(BTreeSet::from_iter(possible), expected, "{run:?}");
                assert_eq!(known.certain.len(), usize::from(expected.len() == 1));
            }
            outcomes.insert(format!("{expected:?}"));
        }
    });
    outcomes
}

#[test]
fn finite_runs_are_judged_by_the_definition() {
    assert_eq!(compare_runs(600, Traces::Finite).len(), 4);
}

#[test]
fn infinite_runs_are_judged_by_the_definition() {
    assert_eq!(compare_runs(600, Traces::Infinite).len(), 3);
}

#[test]
fn the_circuit_rises_exactly_when_no_history_fits() {
    let (budget, mut alarms) = (Budget::default(), 0);
    for traces in [Traces::Finite, Traces::Infinite] {
        for_small_problems(400, traces, |problem, reference, rng| {
            let solution = Solution::find(problem, &budget).unwrap();
            let strategy = solution.into_winning(Steps::Few, &budget).unwrap().strategy;
            if strategy.player() != Player::Controller {
                return;
            }
            let monitor = AssumptionMonitor::new(problem, &strategy, &budget).unwrap();
            assert!(monitor.is_exact);
            let controller = strategy.circuit();
            // A circuit that stops when the monitor rises.
            let mut watch: Circuit = controller.clone().into_owned();
            (watch.gates, watch.latches) = (monitor.gates, monitor.latches);
            (watch.sets, watch.stop) = (Vec::new(), monitor.broken);

            let mut memories = Some([&*controller, &watch].map(|c| vec![false; c.latches.len()]));
            let mut run = Vec::new();
            for inputs in random_trace(problem, &[Role::Input], 3, rng) {
                let Some([memory, watched]) = memories else {
                    break;
                };
                let tick = controller.react(&memory, |signal| inputs.get(signal));
                let step = (tick.set.iter()).fold(inputs, |step, &(s, value)| step.with(s, value));
                run.push(step);
                let watched = watch.react(&watched, |signal| step.get(signal)).next;
                assert_eq!(
                    watched.is_none(),
                    reference.fitting(&run).is_empty(),
                    "{run:?}"
                );
                alarms += usize::from(watched.is_none());
                memories = tick.next.zip(watched).map(Into::into);
            }
        });
    }
    assert!(alarms > 20, "{alarms}");
}
