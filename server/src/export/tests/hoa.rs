//! The Mealy machine, read by the `hoars` crate.

use hoars::{AbstractLabelExpression as Label, HoaRepresentation, LabelExpression};
use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::Target;

use super::support::{for_random_problems, observations};
use super::{StrategyFormat, awkwardly_named, export, solved, strategy};
use crate::export::role_of;

fn holds(label: &Label, value: &impl Fn(usize) -> bool) -> bool {
    match label {
        Label::Boolean(constant) => *constant,
        Label::Integer(number) => value(usize::from(*number)),
        Label::Negated(operand) => !holds(operand, value),
        Label::Conjunction(parts) => parts.iter().all(|part| holds(part, value)),
        Label::Disjunction(parts) => parts.iter().any(|part| holds(part, value)),
    }
}

#[test]
fn the_automaton_allows_exactly_the_steps_of_the_machine() {
    for_random_problems(150, |problem, _| {
        let machine = solved(problem);
        let text = strategy(StrategyFormat::Hoa, problem, &machine).unwrap();
        // This reader does not know the header, although HOA lets it skip a lower-case one.
        let (before, rest) = text.split_once("controllable-AP:").unwrap();
        let (controllable, after) = rest.split_once('\n').unwrap();
        let automaton = HoaRepresentation::try_from(format!("{before}{after}").as_str()).unwrap();
        automaton.verify().unwrap();

        let id = |name: &String| {
            problem
                .signals
                .iter()
                .position(|s| s.name == *name)
                .unwrap()
        };
        let signals: Vec<SignalId> = automaton
            .aps()
            .iter()
            .map(|n| SignalId(id(n) as u32))
            .collect();
        assert!(
            signals
                .iter()
                .all(|s| problem.signals[s.index()].role != Role::Hidden)
        );
        let controllable = controllable
            .split_whitespace()
            .map(|n| signals[n.parse::<usize>().unwrap()]);
        assert!(controllable.eq(problem.signals_with(role_of(machine.player))));

        for (state, listed) in automaton.body()[..machine.states.len()].iter().enumerate() {
            for step in observations(problem) {
                let chosen = machine.react(state, |signal| step.get(signal));
                let to = match chosen.to {
                    Target::State(next) => next,
                    Target::Stop => automaton
                        .body()
                        .iter()
                        .position(|s| s.comment() == Some("stop"))
                        .unwrap(),
                };
                let allowed = chosen
                    .set
                    .iter()
                    .all(|&(signal, value)| step.get(signal) == value);
                let taken = listed.edges().iter().filter(|edge| match &edge.label().0 {
                    LabelExpression::Abstract(label) => holds(label, &|ap| step.get(signals[ap])),
                    other => panic!("{other:?} is not a formula"),
                });
                let taken: Vec<usize> = taken.map(|edge| edge.target().unwrap() as usize).collect();
                assert_eq!(taken, Vec::from_iter(allowed.then_some(to)), "{text}");
            }
        }
    });
}

#[test]
fn quotes_and_backslashes_are_escaped() {
    let text = export(StrategyFormat::Hoa, &awkwardly_named());
    let names = r#"AP: 4 "say \"hi\"" "back\\slash\\N\\" "<b>&lt;é" "stop""#;
    assert!(text.lines().any(|line| line == names), "{text}");
}
