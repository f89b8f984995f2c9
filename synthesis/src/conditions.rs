//! A decision diagram over signals, as one readable formula for each of its outcomes.

use std::hash::Hash;

use ltlf_problem::{Formula, Formulas, Node, SignalId};
use rustc_hash::FxHashMap;

use crate::bdd::Limited;
use crate::{Budget, Exhausted, Machine, Move, Reaction};

impl Machine {
    /// Each move of `state` once, with the condition on the opponent's signals that leads to it.
    ///
    /// The conditions are added to `formulas`. They use only `!`, `&` and `|`, or are `true`.
    pub fn choices(
        &self,
        state: usize,
        formulas: &mut Formulas,
        budget: &Budget,
    ) -> Result<Vec<(Formula, &Move)>, Exhausted> {
        let view = |at: usize| match &self.reactions[at] {
            &Reaction::Branch { signal, low, high } => View::Branch(signal, low, high),
            Reaction::Move(chosen) => View::Outcome(chosen),
        };
        conditions(self.states[state], view, formulas, budget)
    }
}

/// A node of a decision diagram.
pub(crate) enum View<Id, Outcome> {
    /// A signal, and how to go on if it is false and if it is true.
    Branch(SignalId, Id, Id),
    Outcome(Outcome),
}

/// The outcomes below `root`, each with the condition under which it is reached.
pub(crate) fn conditions<Id: Copy + Eq + Hash, Outcome: Copy + Eq + Hash>(
    root: Id,
    view: impl Fn(Id) -> View<Id, Outcome>,
    formulas: &mut Formulas,
    budget: &Budget,
) -> Limited<Vec<(Formula, Outcome)>> {
    let mut done: FxHashMap<Id, Vec<(Formula, Outcome)>> = FxHashMap::default();
    let mut pending = vec![root];
    while let Some(&at) = pending.last() {
        let mut here = Vec::new();
        match view(at) {
            _ if done.contains_key(&at) => {
                pending.pop();
                continue;
            }
            View::Outcome(outcome) => here.push((Formula::TRUE, outcome)),
            View::Branch(signal, low, high) => {
                let Some((low, high)) = done.get(&low).zip(done.get(&high)) else {
                    pending.extend([low, high]);
                    continue;
                };
                budget.spend((low.len() + high.len()) as u64, 64 * formulas.count())?;
                let mut if_low: FxHashMap<_, _> = low.iter().map(|&(f, to)| (to, f)).collect();
                for &(if_high, to) in high {
                    let if_low = if_low.remove(&to).unwrap_or(Formula::FALSE);
                    here.push((choose(formulas, signal, if_low, if_high), to));
                }
                for &(only_low, to) in low.iter().filter(|(_, to)| if_low.contains_key(to)) {
                    here.push((choose(formulas, signal, only_low, Formula::FALSE), to));
                }
            }
        }
        done.insert(at, here);
    }
    Ok(done.remove(&root).unwrap_or_default())
}

/// "If `signal` then `high` else `low`", naming what the two have in common only once.
fn choose(formulas: &mut Formulas, signal: SignalId, low: Formula, high: Formula) -> Formula {
    if low == high {
        return low;
    }
    let yes = formulas.add(Node::Signal(signal));
    let no = formulas.add(Node::Not(yes));
    for (test, then, other) in [(yes, high, low), (no, low, high)] {
        let node = match (formulas[then], other) {
            (Node::True, Formula::FALSE) => return test,
            (Node::True, _) => Node::Or(test, other),
            (Node::False, _) | (_, Formula::TRUE) => continue,
            (_, Formula::FALSE) => Node::And(test, then),
            (Node::Or(extra, rest), _) if rest == other => {
                Node::Or(formulas.add(Node::And(test, extra)), rest)
            }
            (Node::And(extra, rest), _) if rest == other => {
                let otherwise = if test == yes { no } else { yes };
                Node::And(formulas.add(Node::Or(otherwise, extra)), rest)
            }
            _ => continue,
        };
        return formulas.add(node);
    }
    let sides = [Node::And(yes, high), Node::And(no, low)].map(|side| formulas.add(side));
    formulas.any(sides)
}
