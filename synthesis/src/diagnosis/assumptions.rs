//! Simple assumptions that would make an unrealizable problem realizable.

use std::mem::discriminant;

use ltlf_problem::{ClauseId, Formula, Formulas, Goal, Node, Problem, Role, Section, SignalId};
use serde::{Deserialize, Serialize};

use super::Explanation;
use crate::question::Oracle;
use crate::question::{Variant, clauses_where, used_signals};

const MOST_OFFERED: usize = 3;
/// The number of pairs grows with the square of this.
const MOST_SIGNALS_TRIED: usize = 24;

/// An assumption of a simple shape about the environment's signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Assumption {
    /// `G !(a & b)`
    NeverBoth(SignalId, SignalId),
    /// `G a | G !a`
    Constant(SignalId),
    /// `F a` or `F !a`
    Eventually(SignalId, bool),
    /// `G a` or `G !a`
    Always(SignalId, bool),
}

impl Assumption {
    /// Adds its formula to `arena`. It has no `X`, and so means the same in every dialect.
    pub fn formula(self, arena: &mut Formulas) -> Formula {
        let mut literal = |signal, value: bool| {
            let atom = arena.add(Node::Signal(signal));
            if value {
                atom
            } else {
                arena.add(Node::Not(atom))
            }
        };
        let node = match self {
            Assumption::Always(a, value) => Node::Always(literal(a, value)),
            Assumption::Eventually(a, value) => Node::Eventually(literal(a, value)),
            Assumption::NeverBoth(a, b) => {
                let both = Node::And(literal(a, true), literal(b, true));
                let both = arena.add(both);
                Node::Always(arena.add(Node::Not(both)))
            }
            Assumption::Constant(a) => Node::Or(
                Assumption::Always(a, true).formula(arena),
                Assumption::Always(a, false).formula(arena),
            ),
        };
        arena.add(node)
    }

    fn added_to(self, problem: &Problem) -> Variant {
        Variant::of(problem).adding(Section::Assumption, |arena| self.formula(arena))
    }
}

pub(super) fn find(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    if found.core().is_empty() {
        return;
    }
    let mut offered: Vec<Assumption> = Vec::new();
    for candidate in candidates(oracle, problem, found.core()) {
        if offered.len() == MOST_OFFERED || oracle.is_spent() {
            break;
        }
        // Fixing a signal for good is the bluntest advice: it is for when nothing else helps.
        let is_redundant = match candidate {
            Assumption::Always(..) => offered.iter().any(|a| !matches!(a, Assumption::Always(..))),
            _ => offered
                .iter()
                .any(|a| discriminant(a) == discriminant(&candidate)),
        };
        if !is_redundant && works(oracle, problem, candidate) == Some(true) {
            offered.push(candidate);
        }
    }
    if !oracle.is_spent() || offered.len() > found.helpful_assumptions.len() {
        found.helpful_assumptions = offered;
    }
}

/// Whether `assumption` makes `problem` realizable without handing the controller a way out.
fn works(oracle: &mut Oracle, problem: &Problem, assumption: Assumption) -> Option<bool> {
    let fixed = assumption.added_to(problem);
    let assumed = clauses_where(&fixed, |c| {
        c.section.is_assumption() && c.goal == Goal::Main
    });
    // Assumptions that the controller cannot break are satisfiable too.
    Some(oracle.realizable(&fixed)? && oracle.unrealizable(&fixed.breaking(&assumed))?)
}

/// The assumptions that are worth a try, the mildest first.
fn candidates(oracle: &mut Oracle, problem: &Problem, core: &[ClauseId]) -> Vec<Assumption> {
    let conflict = Variant::of(problem).requiring(core);
    let core_formulas = || core.iter().map(|id| problem.clauses[id.index()].formula);
    let in_core = problem.formulas.signals(core_formulas());
    let mut signals = [Role::Input, Role::Hidden]
        .map(|r| used_signals(&conflict, r))
        .concat();
    signals.retain(|signal| problem.signals[signal.index()].read_as.is_none());
    signals.sort_by_key(|signal| (!in_core.contains(signal), *signal));
    signals.truncate(MOST_SIGNALS_TRIED);

    // Most shapes follow from some `G a` or `G !a`, and cannot help where that does not.
    let mut fixed: Vec<(SignalId, bool)> = signals
        .iter()
        .flat_map(|&a| [(a, true), (a, false)])
        .collect();
    fixed.retain(|&(a, value)| {
        oracle.realizable(&Assumption::Always(a, value).added_to(problem)) == Some(true)
    });
    let pairs = || {
        signals
            .iter()
            .flat_map(|&a| signals.iter().map(move |&b| (a, b)))
    };

    let mut all = Vec::new();
    let apart = |&(a, b): &_| a < b && fixed.contains(&(a, false)) && fixed.contains(&(b, false));
    all.extend(
        pairs()
            .filter(apart)
            .map(|(a, b)| Assumption::NeverBoth(a, b)),
    );
    let steady = |&&a: &_| fixed.contains(&(a, true)) && fixed.contains(&(a, false));
    all.extend(
        signals
            .iter()
            .filter(steady)
            .map(|&a| Assumption::Constant(a)),
    );
    // Unless the core may be waiting for `a`, `F a` only helps the controller to stop too soon.
    let goal = |formula| match problem.formulas[formula] {
        Node::Eventually(goal) | Node::Until(_, goal) => Some(goal),
        _ => None,
    };
    let parts = problem.formulas.subformulas(core_formulas());
    let awaited = problem.formulas.signals(parts.into_iter().filter_map(goal));
    let is_awaited = |a| awaited.contains(a) || !awaited.is_empty() && !in_core.contains(a);
    let coming = fixed.iter().filter(|(a, _)| is_awaited(a));
    all.extend(coming.map(|&(a, value)| Assumption::Eventually(a, value)));
    all.extend(fixed.iter().map(|&(a, value)| Assumption::Always(a, value)));
    all
}
