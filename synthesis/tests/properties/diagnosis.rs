//! Every finding of a diagnosis, checked by the brute-force solver.

use ltlf_problem::{
    Clause, ClauseId, Formula, Goal, Node, Problem, Role, Section, Semantics, SignalId,
};
use ltlf_synthesis::{
    Budget, Conflict, Explanation, Failure, Reveal, Suspicion, Verdict, at_stake, explain, solve,
    synthesize, win_is_suspect,
};

use crate::support::*;

fn explained(problem: &Problem, budget: &Budget) -> Explanation {
    let strategy = synthesize(problem, &Budget::default()).unwrap();
    let mut last_report = None;
    let report = |partial: &Explanation| last_report = Some(partial.clone());
    let explanation = explain(
        problem,
        strategy.player.into(),
        Some(&strategy),
        budget,
        report,
    );
    assert!(last_report.is_none_or(|last| last == explanation));
    explanation
}

fn realizable(problem: &Problem) -> bool {
    fewest_steps(problem).is_some()
}

fn retaining(problem: &Problem, keep: impl Fn(ClauseId, &Clause) -> bool) -> Problem {
    let mut smaller = problem.clone();
    let mut ids = (0..).map(ClauseId);
    smaller
        .clauses
        .retain(|clause| keep(ids.next().unwrap(), clause));
    smaller
}

fn requiring(problem: &Problem, kept: &[ClauseId]) -> Problem {
    retaining(problem, |id, c| {
        c.section.is_assumption() || kept.contains(&id)
    })
}

fn casting(problem: &Problem, signals: &[SignalId], role: Role) -> Problem {
    let mut changed = problem.clone();
    for signal in signals {
        changed.signals[signal.index()].role = role;
    }
    changed
}

fn as_mealy(problem: &Problem) -> Problem {
    let mut changed = problem.clone();
    changed.semantics = Semantics::Mealy;
    changed
}

fn all_visible(problem: &Problem) -> Problem {
    let hidden: Vec<SignalId> = problem.signals_with(Role::Hidden).collect();
    casting(problem, &hidden, Role::Input)
}

fn without_each<T: Copy>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|gone| [&items[..gone], &items[gone + 1..]].concat())
}

fn conjunction(problem: &Problem, clauses: &[ClauseId]) -> (Problem, Formula) {
    let mut bare = retaining(problem, |_, _| false);
    let all = (bare.formulas).all(clauses.iter().map(|id| problem.clauses[id.index()].formula));
    (bare, all)
}

fn satisfiable(problem: &Problem, clauses: &[ClauseId]) -> bool {
    let (mut alone, all) = conjunction(problem, clauses);
    alone.add_clause(Clause::new(Section::Guarantee, all));
    alone
        .signals
        .iter_mut()
        .for_each(|signal| signal.role = Role::Output);
    realizable(&alone)
}

fn breakable(problem: &Problem, clauses: &[ClauseId]) -> bool {
    let (mut alone, all) = conjunction(problem, clauses);
    let broken = alone.formulas.add(Node::Not(all));
    alone.add_clause(Clause::new(Section::Guarantee, broken));
    realizable(&alone)
}

fn check_conflict(problem: &Problem, conflict: &Conflict, complete: bool) {
    let core = &conflict.core.members;
    let alone = requiring(problem, core);
    assert!(!realizable(&alone), "the core is realizable");
    if conflict.core.minimal {
        assert!(without_each(core).all(|fewer| realizable(&requiring(problem, &fewer))));
    }
    match &conflict.failure {
        Some(Failure::Contradiction(assumptions)) => {
            assert!(!satisfiable(problem, &[&assumptions[..], core].concat()));
        }
        Some(Failure::LacksInformation(signals)) => {
            assert!(realizable(&casting(&alone, signals, Role::Input)));
        }
        Some(Failure::MovesTooEarly) => assert!(realizable(&as_mealy(&alone))),
        Some(Failure::LacksInformationAndMovesTooEarly(signals)) => {
            assert!(realizable(&as_mealy(&casting(
                &alone,
                signals,
                Role::Input
            ))));
            assert!(!realizable(&as_mealy(&alone)) && !realizable(&all_visible(&alone)));
        }
        Some(Failure::Forced) => assert!(!realizable(&as_mealy(&all_visible(&alone)))),
        None => assert!(!complete),
    }
    let stakes = at_stake(problem, core);
    if complete {
        assert!(conflict.core.minimal);
        assert_eq!(
            conflict.attempts.len(),
            if stakes.len() > 1 { 2 } else { 0 }
        );
    }
    for (attempt, given_up) in conflict.attempts.iter().zip(&stakes) {
        assert_eq!(attempt.breach.broken, [*given_up]);
    }
}

fn check_fixes(problem: &Problem, explanation: &Explanation) {
    match &explanation.reveal {
        Reveal::Helps(signals) => {
            let helps = |seen: &[SignalId]| realizable(&casting(problem, seen, Role::Input));
            assert!(helps(&signals.members));
            assert!(!signals.minimal || without_each(&signals.members).all(|fewer| !helps(&fewer)));
        }
        Reveal::Useless => assert!(!realizable(&all_visible(problem))),
        Reveal::Undecided => assert!(!explanation.complete),
    }
    match explanation.realizable_as_mealy {
        Some(answer) => assert_eq!(answer, realizable(&as_mealy(problem))),
        None => assert!(problem.semantics == Semantics::Mealy || !explanation.complete),
    }
    for assumption in &explanation.helpful_assumptions {
        let mut fixed = problem.clone();
        let formula = assumption.formula(&mut fixed.formulas);
        fixed.add_clause(Clause::new(Section::Assumption, formula));
        let assumed: Vec<ClauseId> = ((0..).map(ClauseId).zip(&fixed.clauses))
            .filter(|(_, clause)| clause.section.is_assumption() && clause.goal == Goal::Main)
            .map(|(id, _)| id)
            .collect();
        assert!(realizable(&fixed), "{assumption:?} does not help");
        assert!(satisfiable(&fixed, &assumed) && !breakable(&fixed, &assumed));
        assert_eq!(win_is_suspect(&fixed, &Budget::default()), Ok(false));
    }
}

fn check_realizable(problem: &Problem, explanation: &Explanation) {
    let unneeded = &explanation.unneeded_assumptions;
    assert!(realizable(
        &retaining(problem, |id, _| !unneeded.contains(&id))
    ));
    assert!(realizable(&casting(
        problem,
        &explanation.hideable_inputs,
        Role::Hidden
    )));
    for suspicion in &explanation.suspicions {
        match suspicion {
            Suspicion::ContradictoryAssumptions(culprits) => {
                assert!(!satisfiable(problem, &culprits.members));
                let mut fewer = without_each(&culprits.members);
                assert!(!culprits.minimal || fewer.all(|fewer| satisfiable(problem, &fewer)));
            }
            Suspicion::BreaksAssumptions(culprits) => {
                assert!(breakable(problem, &culprits.members));
                assert!(!realizable(&retaining(problem, |_, c| !c
                    .section
                    .is_assumption())));
            }
            Suspicion::StopsAtOnce(_) => assert_eq!(fewest_steps(problem), Some(1)),
        }
    }
}

fn check(problem: &Problem, explanation: &Explanation) {
    match explanation.verdict {
        Verdict::Realizable => check_realizable(problem, explanation),
        Verdict::Unrealizable => {
            let conflict = explanation.conflict.as_ref().unwrap();
            check_conflict(problem, conflict, explanation.complete);
            check_fixes(problem, explanation);
        }
    }
}

#[test]
fn cores_are_minimal_and_every_fix_works() {
    let mut seen = [0; 4];
    for_random_problems(600, |problem, _| {
        let explanation = explained(problem, &Budget::default());
        assert!(explanation.complete);
        check(problem, &explanation);
        let findings = [
            explanation.core().len() > 1,
            !explanation.helpful_assumptions.is_empty(),
            !explanation.suspicions.is_empty(),
            !explanation.unneeded_assumptions.is_empty(),
        ];
        for (count, found) in seen.iter_mut().zip(findings) {
            *count += usize::from(found);
        }
    });
    assert!(
        seen.iter().all(|&count| count >= 5),
        "too few findings: {seen:?}"
    );
}

#[test]
fn hiding_what_a_controller_needs_gives_a_minimal_set_to_reveal() {
    let mut blinded = 0;
    for_random_problems(2500, |problem, _| {
        let inputs: Vec<SignalId> = problem.signals_with(Role::Input).collect();
        let blind = casting(problem, &inputs, Role::Hidden);
        let verdict = |problem: &Problem| solve(problem, &Budget::default()).unwrap();
        if verdict(&blind) != verdict(&all_visible(problem)) {
            let explanation = explained(&blind, &Budget::default());
            assert!(matches!(&explanation.reveal, Reveal::Helps(signals) if signals.minimal));
            check(&blind, &explanation);
            blinded += 1;
        }
    });
    assert!(blinded >= 18, "only {blinded} problems needed their inputs");
}

#[test]
fn what_is_found_before_the_budget_ends_is_still_true() {
    let mut cut_short = 0;
    for_random_problems(400, |problem, rng| {
        let explanation = explained(problem, &Budget::default().with_work(rng.u64(..1000)));
        cut_short += usize::from(!explanation.complete);
        check(problem, &explanation);
    });
    assert!(cut_short >= 40, "only {cut_short} were cut short");
}
