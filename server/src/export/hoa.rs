//! A strategy as a Mealy machine in the Hanoi Omega-Automata format.

use ltlf_problem::{Brackets, Formula, Node, Problem, Role, SignalId};
use ltlf_synthesis::{Machine, Target};

use super::listing::Listing;
use super::{Ending, role_of, stops, title};

pub(super) fn strategy(problem: &Problem, machine: &Machine, ending: &Ending) -> Option<String> {
    let listing = Listing::of(machine)?;
    let own = role_of(machine.player);
    let mut numbers = vec![0; problem.signals.len()];
    let (mut count, mut names, mut controllable) = (0, String::new(), String::new());
    for role in [Role::Input, Role::Output] {
        for signal in problem.signals_with(role) {
            let name = &problem.signals[signal.index()].name;
            names += &format!(" \"{}\"", name.replace('\\', r"\\").replace('"', "\\\""));
            if role == own {
                controllable += &format!(" {count}");
            }
            numbers[signal.index()] = count;
            count += 1;
        }
    }
    // HOA is about infinite words, so stopping is a state that allows anything from then on.
    let stopped = machine.states.len();
    // Spot takes the first self-loop for the last step, and a controller that stops has no other.
    let has_stop_state = stops(problem, machine.player) && *ending == Ending::Stop;
    let mut hoa = format!(
        "HOA: v1
name: \"{}\"
States: {}
Start: 0
AP: {count}{names}
acc-name: all
Acceptance: 0 t
properties: trans-labels explicit-labels state-acc deterministic
controllable-AP:{controllable}
--BODY--
",
        title(machine.player),
        stopped + usize::from(has_stop_state),
    );
    let number = |signal: SignalId| numbers[signal.index()];
    for (state, edges) in listing.states.iter().enumerate() {
        hoa += &format!("State: {state}\n");
        for &(when, chosen) in edges {
            let condition = listing.formulas.display(when, Brackets::Sparing, number);
            let mut parts = match listing.formulas[when] {
                Node::Or(..) => vec![format!("({condition})")],
                _ if when != Formula::TRUE => vec![condition.to_string()],
                _ if chosen.set.is_empty() => vec!["t".to_owned()],
                _ => Vec::new(),
            };
            for &(signal, value) in &chosen.set {
                parts.push(format!(
                    "{}{}",
                    if value { "" } else { "!" },
                    number(signal)
                ));
            }
            let to = match chosen.to {
                Target::Stop if has_stop_state => stopped,
                Target::Stop => state,
                Target::State(next) => next,
            };
            hoa += &format!("[{}] {to}\n", parts.join(" & "));
        }
    }
    if has_stop_state {
        hoa += &format!("State: {stopped} \"stop\"\n[t] {stopped}\n");
    }
    Some(hoa + "--END--\n")
}
