//! Responses that are left pending, and goals that are guessed.

use ltlf_problem::{ClauseId, Formula, Node, Problem, Section};
use ltlf_synthesis::Vacuity;

use super::drafts::{Draft, shown};
use super::examined;
use crate::support::{fewest_steps, for_random_problems};

/// `problem` with another first clause.
fn with_first(problem: &Problem, build: impl FnOnce(&mut Problem) -> Node) -> Problem {
    let mut other = problem.clone();
    let node = build(&mut other);
    other.clauses[0].formula = other.formulas.add(node);
    other
}

#[test]
fn a_response_is_pending_if_giving_it_takes_longer() {
    let mut seen = [0; 2];
    for_random_problems(800, |_, rng| {
        let mut draft = Draft::new(rng);
        let (trigger, response) = (draft.literal(0..3), draft.signals[3]);
        let rule = |problem: &mut Problem, then: Node| {
            let then = problem.formulas.add(then);
            Node::Always(problem.formulas.add(Node::Implies(trigger, then)))
        };
        let weak = rule(&mut draft.problem, Node::WeakNext(response));
        draft.clause(Section::Guarantee, weak);
        draft.want_something();
        match draft.rng.bool() {
            true => draft.want_something(),
            false => draft.forbid_something(),
        }
        let (problem, case) = (&draft.problem, shown(&draft.problem));
        let Some(steps) = fewest_steps(problem) else {
            return;
        };
        let strong = with_first(problem, |p| rule(p, Node::StrongNext(response)));
        let reported = examined(problem).into_iter().find_map(|found| match found {
            Vacuity::Pending(pending) => Some(pending),
            _ => None,
        });
        // The fewest steps for the plays that have the trigger.
        let fewest_if_triggered = |problem: &Problem| {
            (0..=8).find(|&steps| {
                let mut bounded = problem.clone();
                let never = rule(&mut bounded, Node::False);
                let arena = &mut bounded.formulas;
                let end = (0..steps).fold(Formula::FALSE, |f, _| arena.add(Node::WeakNext(f)));
                let mut clause = problem.clauses[0];
                let never = arena.add(never);
                clause.formula = arena.add(Node::Or(never, end));
                bounded.add_clause(clause);
                fewest_steps(&bounded).is_some()
            })
        };
        let expected = fewest_steps(&strong).and_then(|longer| match longer > steps {
            true => Some(longer),
            false => {
                fewest_if_triggered(&strong).filter(|&n| Some(n) > fewest_if_triggered(problem))
            }
        });
        assert_eq!(reported.as_ref().map(|p| p.steps), expected, "{case}");
        assert!(reported.is_none_or(|pending| pending.clauses == [ClauseId(0)]));
        seen[usize::from(expected.is_some())] += 1;
    });
    assert!(seen.iter().all(|&count| count >= 30), "too few: {seen:?}");
}

#[test]
fn a_goal_is_guessed_if_no_controller_can_stop_on_it() {
    let mut seen = [0; 3];
    for_random_problems(600, |_, rng| {
        let mut draft = Draft::new(rng);
        let [input, secret, answer, probe] = draft.signals;
        let guess = draft.literal(2..3);
        let goal = draft.add(Node::Iff(guess, secret));
        draft.clause(Section::Guarantee, Node::Eventually(goal));
        let other = draft.add(Node::Not(secret));
        let stays = [secret, other].map(|value| draft.add(Node::Always(value)));
        draft.clause(Section::Assumption, Node::Or(stays[0], stays[1]));
        let join = [Node::And, Node::Or, Node::Iff][draft.rng.usize(..3)];
        let (sensed, asked) = (draft.literal(1..3), [answer, probe][draft.rng.usize(..2)]);
        let reading = draft.add(join(sensed, asked));
        let sensor = draft.add(Node::Iff(input, reading));
        draft.clause(Section::Assumption, Node::Always(sensor));
        draft.forbid_something();
        let goes_on = draft.rng.bool();
        if goes_on {
            draft.want_something();
        }
        let (problem, case) = (&draft.problem, shown(&draft.problem));
        let found = fewest_steps(problem).map(|_| examined(problem));
        let Some(found) = found.filter(|found| !found.iter().any(Vacuity::is_suspect)) else {
            return;
        };
        let at_the_end = with_first(problem, |problem| {
            let last = problem.formulas.add(Node::WeakNext(Formula::FALSE));
            Node::Eventually(problem.formulas.add(Node::And(last, goal)))
        });
        let cannot_stop_on_it = fewest_steps(&at_the_end).is_none();
        let is_first = |found: &Vacuity| found.clauses() == [ClauseId(0)];
        let is_reported = found.iter().any(is_first);
        // With more to do, it may know the step although it cannot stop there.
        assert!(
            is_reported == cannot_stop_on_it || goes_on && !is_reported,
            "{case}"
        );
        seen[usize::from(is_reported) * (1 + usize::from(goes_on))] += 1;
    });
    assert!(seen.iter().all(|&count| count >= 10), "too few: {seen:?}");
}
