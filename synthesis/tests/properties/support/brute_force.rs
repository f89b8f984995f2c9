//! An exact solver that lists every valuation and every state. It shares no idea with the real one:
//! it reads traces backwards where that one progresses formulas, and a belief is a plain set.

use std::collections::BTreeSet;
use std::hash::Hash;

use ltlf_problem::{Formula, Formulas, Node, Problem, Role, Semantics};
use rustc_hash::FxHashMap;

use super::{Valuation, valuations};

/// The states reachable from `start`, which is state 0, and each one's successors by letter.
fn explore<State: Clone + Eq + Hash>(
    start: State,
    letters: usize,
    mut step: impl FnMut(&State, Valuation) -> State,
) -> (Vec<State>, Vec<Vec<usize>>) {
    let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
    let mut states = vec![start];
    let mut table = Vec::new();
    while let Some(state) = states.get(table.len()).cloned() {
        let successor = |letter| {
            let next = step(&state, Valuation(letter));
            *numbers.entry(next).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() - 1
            })
        };
        table.push((0..letters).map(successor).collect());
    }
    (states, table)
}

/// The truth of each formula of the arena at the head of a suffix; `None` for the empty suffix.
type Suffix = Option<Vec<bool>>;

/// The suffix that is `step` followed by `rest`. `parts` lists operands before their users.
fn prepend(formulas: &Formulas, parts: &[Formula], step: Valuation, rest: &Suffix) -> Vec<bool> {
    let strongly = |f: Formula| rest.as_ref().is_some_and(|truth| truth[f.index()]);
    let weakly = |f: Formula| rest.as_ref().is_none_or(|truth| truth[f.index()]);
    let mut truth = vec![false; formulas.count()];
    for &part in parts {
        let now = |f: Formula| truth[f.index()];
        truth[part.index()] = match formulas[part] {
            Node::False => false,
            Node::True => true,
            Node::Signal(signal) => step.get(signal),
            Node::Not(a) => !now(a),
            Node::And(a, b) => now(a) && now(b),
            Node::Or(a, b) => now(a) || now(b),
            Node::Implies(a, b) => !now(a) || now(b),
            Node::Iff(a, b) => now(a) == now(b),
            Node::WeakNext(a) => weakly(a),
            Node::StrongNext(a) => strongly(a),
            Node::Eventually(a) => now(a) || strongly(part),
            Node::Always(a) => now(a) && weakly(part),
            Node::Until(a, b) => now(b) || now(a) && strongly(part),
            Node::Release(a, b) => now(b) && (now(a) || weakly(part)),
            Node::WeakUntil(a, b) => now(b) || now(a) && weakly(part),
        };
    }
    truth
}

/// The DFA over all signals: whether each state accepts, and its successors.
///
/// A state is the set of the kinds of suffix that would complete a satisfying trace.
fn automaton(problem: &Problem, letters: usize) -> (Vec<bool>, Vec<Vec<usize>>) {
    let (formulas, whole) = problem.whole_formula();
    let parts = formulas.subformulas([whole]);
    // Forgetting what no earlier step asks about keeps the kinds of suffix few.
    let mut asked = vec![false; formulas.count()];
    asked[whole.index()] = true;
    for &part in &parts {
        match formulas[part] {
            Node::WeakNext(a) | Node::StrongNext(a) => asked[a.index()] = true,
            Node::Eventually(_) | Node::Always(_) => asked[part.index()] = true,
            Node::Until(..) | Node::Release(..) | Node::WeakUntil(..) => asked[part.index()] = true,
            _ => {}
        }
    }
    let (suffixes, longer) = explore(None, letters, |rest, step| {
        let truth = prepend(&formulas, &parts, step, rest);
        Some(truth.iter().zip(&asked).map(|(t, a)| t & a).collect())
    });
    let satisfying = |suffix: &Suffix| suffix.as_ref().is_some_and(|truth| truth[whole.index()]);
    let start: Vec<bool> = suffixes.iter().map(satisfying).collect();
    let (states, table) = explore(start, letters, |good, step| {
        longer.iter().map(|row| good[row[step.0]]).collect()
    });
    (states.iter().map(|good| good[0]).collect(), table)
}

/// The game on beliefs: sets of DFA states, one for each hidden history. Belief 0 is the first.
pub(crate) struct Game {
    semantics: Semantics,
    inputs: Vec<Valuation>,
    outputs: Vec<Valuation>,
    successors: Vec<Vec<usize>>,
    may_stop: Vec<bool>,
}

impl Game {
    pub(crate) fn new(problem: &Problem) -> Game {
        let letters = 1 << problem.signals.len();
        let hidden = valuations(problem, Role::Hidden);
        let all_hidden = hidden.iter().fold(Valuation::default(), |a, &b| a | b);
        let (accepting, table) = automaton(problem, letters);
        let (beliefs, successors) = explore(BTreeSet::from([0]), letters, |worlds, seen| {
            if seen.0 & all_hidden.0 != 0 {
                // Not an observation: this column of the table is never read.
                return BTreeSet::new();
            }
            let rows = worlds.iter().map(|&world| &table[world]);
            rows.flat_map(|row| hidden.iter().map(move |&unseen| row[(seen | unseen).0]))
                .collect()
        });
        let all_accept = |worlds: &BTreeSet<usize>| worlds.iter().all(|&world| accepting[world]);
        Game {
            semantics: problem.semantics,
            inputs: valuations(problem, Role::Input),
            outputs: valuations(problem, Role::Output),
            successors,
            may_stop: beliefs.iter().map(all_accept).collect(),
        }
    }

    /// The belief after one more step, given its observable inputs and its outputs.
    pub(crate) fn after(&self, belief: usize, seen: Valuation) -> usize {
        self.successors[belief][seen.0]
    }

    /// Whether the trace that led to `belief` satisfies the formula under every hidden history.
    pub(crate) fn may_stop(&self, belief: usize) -> bool {
        self.may_stop[belief]
    }

    /// Whether the controller can make the next step lead from `belief` into `good`.
    fn can_force(&self, belief: usize, good: &[bool]) -> bool {
        let (inputs, outputs) = (&self.inputs, &self.outputs);
        let works = |&i: &Valuation, &o: &Valuation| good[self.after(belief, i | o)];
        match self.semantics {
            Semantics::Mealy => inputs.iter().all(|i| outputs.iter().any(|o| works(i, o))),
            Semantics::Moore => outputs.iter().any(|o| inputs.iter().all(|i| works(i, o))),
        }
    }
}

/// The fewest steps that a controller needs in the worst case; `None` if there is no controller.
pub(crate) fn fewest_steps(problem: &Problem) -> Option<usize> {
    let game = Game::new(problem);
    let mut won = game.may_stop.clone();
    let mut steps = 0;
    while !won[0] {
        let wins = |belief: usize| won[belief] || game.can_force(belief, &won);
        let wider: Vec<bool> = (0..won.len()).map(wins).collect();
        if wider == won {
            return None;
        }
        won = wider;
        steps += 1;
    }
    Some(steps)
}
