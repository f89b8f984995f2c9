//! Whatever a sentence says is data first. Here that data is checked by evaluating the formula.

use std::collections::BTreeSet;

use fastrand::Rng;
use ltlf_problem::{
    Clause, ClauseId, Domain, Formula, Node, Problem, Role, Section, Semantics, Variable,
};
use ltlf_synthesis::{
    Budget, Coding, Explanation, Play, Player, Purpose, Quantity, Reading, Step, Twins, explain,
    observe, purposes, synthesize,
};

use super::models::{for_models, for_problems_and_models, plant};
use super::worlds::{Prospect, has_one_goal, valuation, with_history};
use crate::support::random::for_problems_of;
use crate::support::*;

/// A run of up to three steps, mostly one that the assumptions allow.
fn recorded(problem: &Problem, assumed: &Prospect, rng: &mut Rng) -> (Vec<Valuation>, Play) {
    let mut trace = Vec::new();
    let all = observations(problem);
    for _ in 0..rng.usize(1..=3) {
        let mut tries = (0..3).map(|_| [&trace[..], &[all[rng.usize(..all.len())]]].concat());
        let first = tries.next().unwrap();
        let is_possible = |trace: &Vec<Valuation>| !assumed.histories(trace).is_empty();
        trace = tries.find(is_possible).unwrap_or(first);
    }
    let visible = || {
        [Role::Input, Role::Output]
            .into_iter()
            .flat_map(|r| problem.signals_with(r))
    };
    let values = |step: &Valuation| visible().map(|id| (id, step.get(id))).collect();
    let steps: Vec<_> = trace.iter().map(values).collect();
    (trace, observe(problem, &steps, &Budget::default()).unwrap())
}

fn read(quantity: &Quantity, step: Valuation) -> Reading {
    quantity.read(|bit| step.get(bit))
}

#[test]
fn values_are_exactly_those_of_the_possible_histories() {
    let (mut constants, mut indices, mut linked) = (0, 0, 0);
    for_problems_and_models(120, |problem, rng| {
        if !has_one_goal(problem) {
            return;
        }
        let assumed = Prospect::of_assumptions(problem);
        let (trace, play) = recorded(problem, &assumed, rng);
        let (histories, known) = (
            assumed.histories(&trace),
            &play.steps[trace.len() - 1].knowledge,
        );
        let latest: BTreeSet<Valuation> = histories.iter().map(|h| h[h.len() - 1]).collect();
        assert_eq!(known.count, Some(latest.len() as u64));
        let quantities = &play.notation.quantities;
        let mut independent = 1;
        for possible in &known.possible {
            let quantity = &quantities[possible.quantity];
            let expected: BTreeSet<Reading> = latest.iter().map(|&s| read(quantity, s)).collect();
            assert_eq!(
                BTreeSet::from_iter(possible.readings.clone().unwrap()),
                expected
            );
            if !known.linked.contains(&possible.quantity) {
                independent *= expected.len();
            }
            for history in &histories {
                let mut readings = history.iter().map(|&step| read(quantity, step));
                let first = read(quantity, history[0]);
                assert!(!quantity.constant || readings.clone().all(|other| other == first));
                let is_index = matches!(quantity.coding, Coding::Index { .. });
                assert!(!is_index || readings.all(|r| matches!(r, Reading::Value(_))));
                constants += usize::from(quantity.constant);
                indices += usize::from(is_index);
            }
        }
        let together = |&s: &Valuation| {
            known
                .linked
                .iter()
                .map(|&q| read(&quantities[q], s))
                .collect()
        };
        let combinations: BTreeSet<Vec<Reading>> = latest.iter().map(together).collect();
        assert_eq!(combinations.len() * independent, latest.len());
        assert_eq!(
            BTreeSet::from_iter(known.combinations.clone().unwrap()),
            combinations
        );
        linked += known.linked.len();
    });
    assert!(
        constants > 50 && indices > 5 && linked > 2,
        "{constants} {indices} {linked}"
    );
}

#[test]
fn counts_of_bits_and_silent_sensors_hold_in_every_possible_history() {
    let (mut counted, mut silent) = (0, 0);
    for_models(120, |problem, rng| {
        let assumed = Prospect::of_assumptions(problem);
        let (trace, play) = recorded(problem, &assumed, rng);
        let (histories, last) = (assumed.histories(&trace), trace.len() - 1);
        for (at, quantity) in play.notation.quantities.iter().enumerate() {
            let set = |step: Valuation| quantity.bits.iter().filter(|&&bit| step.get(bit)).count();
            if quantity.role == Role::Hidden && quantity.coding == Coding::Set {
                let mut claims = play.steps[last].knowledge.at_least.iter();
                let claimed = claims.find(|c| c.quantity == at).map_or(0, |c| c.count);
                assert_eq!(
                    claimed,
                    histories.iter().map(|h| set(h[last])).min().unwrap_or(0)
                );
                counted += claimed;
            }
            if quantity.silent {
                assert!(histories.iter().flatten().all(|&step| set(step) == 0));
                silent += 1;
            }
        }
    });
    assert!(counted >= 8 && silent >= 1, "{counted} {silent}");
}

#[test]
fn other_values_of_idle_outputs_change_no_outcome() {
    let mut idle = 0;
    for_problems_and_models(80, |problem, rng| {
        let mut typed = problem.clone();
        for id in problem.signals_with(Role::Output) {
            let (name, domain) = (format!("v{}", id.0), Domain::Integers { low: 0, high: 1 });
            typed.variables.push(Variable::new(name, vec![id], domain));
        }
        let (trace, play) = recorded(&typed, &Prospect::of_assumptions(problem), rng);
        let wins = |trace: &[Valuation]| {
            (hidden_histories(problem, trace).iter()).all(|history| satisfies(problem, history))
        };
        let mut other = trace.clone();
        for (step, values) in play.steps.iter().zip(&mut other) {
            for &at in &step.idle {
                *values = values.with(play.notation.quantities[at].bits[0], rng.bool());
                idle += 1;
            }
        }
        assert!((1..=trace.len()).all(|length| wins(&trace[..length]) == wins(&other[..length])));
    });
    assert!(idle >= 25, "only {idle}");
}

fn requirements(problem: &Problem) -> impl Iterator<Item = (ClauseId, &Clause)> {
    let all = (0..).map(ClauseId).zip(&problem.clauses);
    all.filter(|(_, clause)| !clause.section.is_assumption())
}

/// Checks the tallies of `step`. If `histories` are worlds each, the numbers must be exact.
fn check_tallies(problem: &Problem, trace: &[Valuation], step: &Step, are_worlds: bool) -> usize {
    let histories = Prospect::of_assumptions(problem).histories(trace);
    let mut partly_broken = 0;
    for (id, clause) in requirements(problem) {
        let prospect = Prospect::of(problem, |other| other == id);
        let tally = step.belief.tallies.iter().find(|tally| tally.clause == id);
        let (broken, open): (Vec<_>, Vec<_>) = histories.iter().partition(|h| !prospect.is_open(h));
        let mut pending = open.clone();
        pending.retain(|history| !holds(&problem.formulas, clause.formula, history));
        let claimed = tally.map_or([0, 0], |tally| [tally.broken, tally.pending]);
        for (claimed, found) in claimed.into_iter().zip([broken.len(), pending.len()]) {
            assert_eq!(claimed == 0, found == 0);
            assert_eq!(claimed == step.belief.count, found == histories.len());
            assert!(!are_worlds || claimed == found);
        }
        let Some(tally) = tally else { continue };
        if let Some(witness) = &tally.witness {
            assert!(broken.contains(&&with_history(trace, witness)));
        }
        for extra in tally
            .steps_left
            .into_iter()
            .flat_map(|left| left + 1..left + 4)
        {
            assert!(
                pending
                    .iter()
                    .all(|h| !prospect.is_first_met_after(h, extra))
            );
        }
        partly_broken += usize::from(!broken.is_empty() && !open.is_empty());
    }
    partly_broken
}

#[test]
fn a_requirement_is_broken_or_pending_in_just_the_worlds_that_are_counted() {
    let mut partly_broken = 0;
    let mut check = |problem: &Problem, rng: &mut Rng, are_worlds| {
        if has_one_goal(problem) {
            let (trace, play) = recorded(problem, &Prospect::of_assumptions(problem), rng);
            partly_broken +=
                check_tallies(problem, &trace, &play.steps[trace.len() - 1], are_worlds);
        }
    };
    for_random_problems(200, |problem, rng| check(problem, rng, false));
    for_models(80, |problem, rng| check(problem, rng, true));
    assert!(partly_broken >= 14, "only {partly_broken}");
}

#[test]
fn a_step_names_a_promise_just_when_it_is_the_first_to_break_one() {
    let mut named = 0;
    for_problems_and_models(100, |problem, rng| {
        if !has_one_goal(problem) {
            return;
        }
        let sides = [
            Prospect::of_assumptions(problem),
            Prospect::of_rules(problem),
        ];
        let (trace, play) = recorded(problem, &sides[0], rng);
        for (length, step) in (1..).zip(&play.steps) {
            for (side, is_assumption) in sides.iter().zip([true, false]) {
                let is_kept = |length| length == 0 || !side.histories(&trace[..length]).is_empty();
                let is_own = |id: &ClauseId| {
                    problem.clauses[id.index()].section.is_assumption() == is_assumption
                };
                let is_named = step.broken.iter().any(is_own);
                assert_eq!(is_named, is_kept(length - 1) && !is_kept(length));
            }
            named += step.broken.len();
        }
    });
    assert!(named >= 18, "only {named}");
}

pub(super) fn explained(problem: &Problem) -> Explanation {
    let strategy = synthesize(problem, &Budget::default()).unwrap();
    let verdict = strategy.player.into();
    explain(
        problem,
        verdict,
        Some(&strategy),
        &Budget::default(),
        |_| {},
    )
}

/// Whether a controller wins once `start` has been played, if the history is one of `histories`.
/// These have one more step, whose inputs are those of `start` if the controller sees them first.
fn is_won(problem: &Problem, start: &[Valuation], histories: &[&Vec<Valuation>]) -> bool {
    let mut known = problem.clone();
    let mut script = |steps: &[Valuation], role, next: fn(Formula) -> Node| {
        let arena = &mut known.formulas;
        let mut parts = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            let mut literals = Vec::new();
            for id in problem.signals_with(role) {
                let atom = arena.add(Node::Signal(id));
                literals.push(if step.get(id) {
                    atom
                } else {
                    arena.add(Node::Not(atom))
                });
            }
            let now = arena.all(literals);
            parts.push((0..at).fold(now, |later, _| arena.add(next(later))));
        }
        arena.all(parts)
    };
    let played = start.len() - 1;
    let seen = played + usize::from(problem.semantics == Semantics::Mealy);
    let outputs = script(&start[..played], Role::Output, Node::StrongNext);
    let inputs = script(&start[..seen], Role::Input, Node::WeakNext);
    let either = Vec::from_iter(
        histories
            .iter()
            .map(|h| script(h, Role::Hidden, Node::WeakNext)),
    );
    let either = known.formulas.any(either);
    let goes_on = (0..played).fold(Formula::TRUE, |f, _| {
        known.formulas.add(Node::StrongNext(f))
    });
    for (section, formula) in [
        (Section::Preset, goes_on),
        (Section::Preset, outputs),
        (Section::Initially, inputs),
        (Section::Initially, either),
    ] {
        known.add_clause(Clause::new(section, formula));
    }
    fewest_steps(&known).is_some()
}

fn check_twins(problem: &Problem, play: &Play, twins: &Twins) {
    let trace = |steps: &[_]| Vec::from_iter(steps.iter().map(valuation));
    let histories = twins.sides.each_ref().map(|side| trace(&side.history));
    let known = histories[0].len();
    let start = Vec::from_iter(play.steps[..known].iter().map(|s| valuation(&s.observed())));
    assert!(histories[0] != histories[1] && twins.parting + 1 >= known);
    assert!(!is_won(problem, &start, &[&histories[0], &histories[1]]));
    assert!(histories.iter().all(|own| is_won(problem, &start, &[own])));
    let seen = twins.sides.each_ref().map(|side| trace(&side.steps));
    assert_eq!(seen[0][..twins.parting], seen[1][..twins.parting]);
    assert_eq!(seen[0][..known - 1], start[..known - 1]);
    for (own, side) in twins.sides.iter().enumerate() {
        let failing = with_history(&seen[own], &side.breach.history);
        let mut rival = side
            .breach
            .history
            .iter()
            .zip(&twins.sides[1 - own].history);
        assert!(rival.all(|(a, b)| a == b) && !satisfies(problem, &failing));
        let clause = side.breach.broken[0];
        assert!(!holds(
            &problem.formulas,
            problem.clauses[clause.index()].formula,
            &failing
        ));
        let prospect = Prospect::of(problem, |id| id == clause);
        let fatal = (0..failing.len()).find(|&at| !prospect.is_open(&failing[..=at]));
        assert_eq!(side.fatal, fatal);
    }
}

/// Whether a controller that keeps `kept` can, within `steps` more steps after `trace`, force the
/// environment to rule out one of two secrets that never change.
fn can_tell_apart(
    problem: &Problem,
    (assumed, kept): (&Prospect, &Prospect),
    secrets: [Valuation; 2],
    trace: &[Valuation],
    steps: usize,
) -> bool {
    let mut moves = valuations(problem, Role::Output).into_iter();
    steps > 0
        && moves.any(|outputs| {
            valuations(problem, Role::Input).into_iter().all(|inputs| {
                let longer = [trace, &[outputs | inputs]].concat();
                let with = |secret| Vec::from_iter(longer.iter().map(|&step| step | secret));
                let mut possible = Vec::from(secrets.map(with));
                possible.retain(|history| assumed.is_open(history));
                possible.iter().all(|history| kept.is_open(history))
                    && (possible.len() < 2
                        || can_tell_apart(problem, (assumed, kept), secrets, &longer, steps - 1))
            })
        })
}

#[test]
fn no_safe_moves_tell_inseparable_twins_apart() {
    let mut claims = 0;
    for_models(300, |problem, _| {
        let explanation = explained(problem);
        let (Some(twins), Some(play)) = (&explanation.twins, &explanation.play) else {
            return;
        };
        let Some(dangers) = &twins.inseparable else {
            return;
        };
        let purposes = purposes(problem);
        let is_kept =
            |id: ClauseId| purposes[id.index()] == Some(Purpose::Rule) || dangers.contains(&id);
        let sides = (
            &Prospect::of_assumptions(problem),
            &Prospect::of(problem, is_kept),
        );
        let secrets = twins
            .sides
            .each_ref()
            .map(|side| valuation(&side.history[0]));
        let played = &play.steps[..twins.sides[0].history.len() - 1];
        let trace = Vec::from_iter(played.iter().map(|step| valuation(&step.observed())));
        assert!(!can_tell_apart(problem, sides, secrets, &trace, 3));
        claims += 1;
    });
    assert!(claims >= 5, "only {claims} claims");
}

#[test]
fn twins_look_the_same_and_no_controller_wins_both() {
    let mut found = 0;
    for_problems_and_models(120, |problem, _| {
        let explanation = explained(problem);
        if let (Some(twins), true) = (&explanation.twins, has_one_goal(problem)) {
            // Twins are about the core, played by the rules.
            let mut story = problem.clone();
            for ((id, clause), purpose) in (0..)
                .map(ClauseId)
                .zip(&mut story.clauses)
                .zip(purposes(problem))
            {
                if purpose.is_some_and(|p| p != Purpose::Rule) && !explanation.core().contains(&id)
                {
                    clause.formula = Formula::TRUE;
                }
            }
            check_twins(&story, explanation.play.as_ref().unwrap(), twins);
            found += 1;
        }
    });
    assert!(found >= 7, "only {found} twins");
}

#[test]
fn in_overtime_every_legal_move_meets_the_goal_a_step_late() {
    let mut claims = 0;
    for_problems_of(plant, 300, |problem, _| {
        let explanation = explained(problem);
        let (Some(known), Some(play)) = (&explanation.overtime, &explanation.play) else {
            return;
        };
        let trace = Vec::from_iter(play.steps.iter().map(|step| valuation(&step.observed())));
        let (assumed, rules) = (
            Prospect::of_assumptions(problem),
            Prospect::of_rules(problem),
        );
        let goal = problem.clauses.last().unwrap().formula;
        let mut latest = BTreeSet::new();
        for step in observations(problem) {
            let longer = [&trace[..], &[step]].concat();
            for history in assumed
                .histories(&longer)
                .iter()
                .filter(|h| rules.is_open(h))
            {
                let is_met_from = |at: usize| holds(&problem.formulas, goal, &history[at..]);
                assert!(is_met_from(0) || is_met_from(1));
                let hidden = problem.signals_with(Role::Hidden);
                latest.insert(Vec::from_iter(
                    hidden.map(|id| history[trace.len()].get(id)),
                ));
            }
        }
        assert_eq!(known.count, Some(latest.len() as u64));
        claims += 1;
    });
    assert!(claims >= 8, "only {claims} claims");
}

#[test]
fn in_the_telling_play_of_a_model_both_sides_keep_their_promises() {
    let mut borrowed = 0;
    for_models(120, |problem, _| {
        let explanation = explained(problem);
        let play = explanation.play.as_ref().unwrap();
        let trace = Vec::from_iter(play.steps.iter().map(|step| valuation(&step.observed())));
        assert!(
            !Prospect::of_assumptions(problem)
                .histories(&trace)
                .is_empty()
        );
        let rules = Prospect::of_rules(problem);
        // Some random rules lead into a dead end, or allow no move at all.
        let had_a_choice = |at: usize| {
            let mut all = observations(problem).into_iter();
            all.any(|step| rules.is_open(&[&trace[..at], &[step]].concat()))
        };
        assert!((0..trace.len()).all(|at| rules.is_open(&trace[..=at]) || !had_a_choice(at)));
        assert_eq!(play.over, play.winner == Player::Controller);
        borrowed += usize::from(explanation.approach.is_some());
    });
    assert!(borrowed >= 5, "only {borrowed} tries had a controller");
}
