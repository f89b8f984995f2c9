//! A strategy as rules that a person can follow.

use ltlf_problem::{Problem, Semantics, Traces};
use ltlf_synthesis::{Machine, Move, Player, Target};

use super::listing::Listing;
use super::role_of;
use super::spelling::Spelling;

/// A state's last condition is spelt out if it has at most this many signals.
const SHORT_CONDITION: u64 = 2;

pub(super) fn strategy(problem: &Problem, machine: &Machine) -> Option<String> {
    let listing = Listing::of(machine)?;
    let spelling = Spelling::of(problem);
    let mut text = introduction(problem, machine, &listing);
    for (state, edges) in listing.states.iter().enumerate() {
        let start = if state == 0 { " (start)" } else { "" };
        text += &format!("\nstate {state}{start}\n");
        // Values that do not depend on the opponent's move are said once.
        let unconditional = edges.windows(2).all(|pair| pair[0].1.set == pair[1].1.set);
        let opening = edges.first().filter(|_| unconditional && edges.len() > 1);
        if let Some((_, chosen)) = opening.filter(|(_, chosen)| !chosen.set.is_empty()) {
            text += &format!("  set {}\n", spelling.values(&chosen.set));
        }
        for (place, &(when, Move { set, to })) in (1..).zip(edges) {
            let is_long = listing.lengths[when.index()] > SHORT_CONDITION;
            let when = match edges.len() {
                1 => String::new(),
                last if place == last && is_long => "otherwise: ".to_owned(),
                _ => format!("if {}: ", spelling.condition(&listing.formulas, when)),
            };
            let set = match opening {
                None if !set.is_empty() => format!("set {}; ", spelling.values(set)),
                _ => String::new(),
            };
            let to = match *to {
                Target::Stop => "stop".to_owned(),
                Target::State(next) if next == state => format!("stay in state {next}"),
                Target::State(next) => format!("go to state {next}"),
            };
            text += &format!("  {when}{set}{to}\n");
        }
    }
    Some(text)
}

fn introduction(problem: &Problem, machine: &Machine, listing: &Listing) -> String {
    let counted = |count: usize, noun: &str| match count {
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    };
    let states = counted(machine.states.len(), "state");
    let (mut text, who, sets, sees) = match machine.player {
        Player::Controller => {
            let steps = machine
                .worst_case_steps()
                .map(|steps| counted(steps, "step"));
            let bound = steps.map_or(", which runs for ever".to_owned(), |steps| {
                format!(", which stops within {steps}")
            });
            let head = format!("A controller with {states}{bound}.\n");
            (head, "it", "outputs", "observable inputs")
        }
        Player::Environment => {
            let fate = match problem.traces {
                Traces::Finite => "the controller can never safely stop",
                Traces::Infinite => "every controller breaks the specification",
            };
            let head = format!("A counter-strategy with {states}: against it, {fate}.\n");
            (head, "the environment", "observable inputs", "outputs")
        }
    };
    let is_moore = problem.semantics == Semantics::Moore;
    text += &match (machine.player == Player::Controller) == is_moore {
        true => format!("In each step {who} sets the {sets}, then sees the {sees}.\n"),
        false => format!("In each step {who} sees the {sees}, then sets the {sets}.\n"),
    };
    let own = problem.signals_with(role_of(machine.player)).count();
    if listing
        .states
        .iter()
        .flatten()
        .any(|(_, chosen)| chosen.set.len() < own)
    {
        text += "A signal that a step does not set may take either value.\n";
    }
    text
}
