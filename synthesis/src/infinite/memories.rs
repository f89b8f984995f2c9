//! Hidden signals that the visible past determines, such as those behind past operators.

use ltlf_problem::{Formula, Formulas, Goal, Node, Problem, Role, Section, SignalId};
use rustc_hash::FxHashSet;

/// A signal that is false at first, and then has the value that `next` had in the step before.
#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) signal: SignalId,
    /// It has no temporal operator, and reads only visible signals and memories.
    pub(super) next: Formula,
    /// The position of the clause that says so.
    pub(super) clause: usize,
}

/// The memories of `problem`. Any other history of one makes its goal hold, so only this one counts.
pub(super) fn of(problem: &Problem) -> Vec<Memory> {
    let formulas = &problem.formulas;
    let is_hidden = |signal: SignalId| problem.signals[signal.index()].role == Role::Hidden;
    let clauses = problem.clauses.iter().enumerate();
    let found = clauses.filter(|(_, clause)| clause.section == Section::Initially);
    let mut found: Vec<Memory> = found
        .filter_map(|(at, clause)| definition(formulas, clause.formula, at))
        .collect();
    if found.is_empty() {
        return found;
    }
    let [main, backup] = [Goal::Main, Goal::Backup].map(|goal| {
        let clauses = problem.clauses.iter().filter(|clause| clause.goal == goal);
        FxHashSet::from_iter(formulas.signals(clauses.map(|clause| clause.formula)))
    });
    let mut known = FxHashSet::default();
    found.retain(|&Memory { signal, next, .. }| {
        let is_present = |part: Formula| match formulas[part] {
            Node::Signal(read) => read == signal || !is_hidden(read) || known.contains(&read),
            Node::False | Node::True | Node::Not(_) => true,
            Node::And(..) | Node::Or(..) | Node::Implies(..) | Node::Iff(..) => true,
            _ => false,
        };
        is_hidden(signal)
            && !(main.contains(&signal) && backup.contains(&signal))
            && formulas.subformulas([next]).into_iter().all(is_present)
            && known.insert(signal)
    });
    found
}

/// Reads `!m & G((next -> X m) & (!next -> X !m))`.
fn definition(formulas: &Formulas, formula: Formula, clause: usize) -> Option<Memory> {
    if let Node::And(unset, always) = formulas[formula]
        && let (Node::Not(set), Node::Always(step)) = (formulas[unset], formulas[always])
        && let (Node::Signal(signal), Node::And(sets, clears)) = (formulas[set], formulas[step])
        && let Node::Implies(next, then) = formulas[sets]
        && let Node::Implies(fails, otherwise) = formulas[clears]
        && formulas[fails] == Node::Not(next)
        && [formulas[then], formulas[otherwise]] == [set, unset].map(Node::WeakNext)
    {
        return Some(Memory {
            signal,
            next,
            clause,
        });
    }
    None
}
