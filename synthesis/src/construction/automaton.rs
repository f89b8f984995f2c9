//! The belief automaton, in a form that can leave this crate.

use ltlf_problem::{Formula, Formulas, Problem};

use super::explore::Explored;
use super::with_stack_for;
use crate::bdd::Bdd;
use crate::conditions::{View, conditions};
use crate::finite::arena::Owner;
use crate::finite::turn_ordered_arena;
use crate::{Budget, Exhausted};

/// A deterministic automaton over the observable inputs and the outputs.
///
/// It accepts a trace, on its last transition, if every hidden history makes it satisfy the formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BeliefAutomaton {
    /// The arena of the conditions.
    pub formulas: Formulas,
    /// The transitions of each state; their conditions are disjoint and cover every case.
    /// State 0 is the initial state.
    pub states: Vec<Vec<Transition>>,
    /// The state in which nothing is left to be done, if it is reachable.
    pub satisfied: Option<usize>,
    /// The state in which the formula is plainly broken for good, if it is reachable.
    pub broken: Option<usize>,
}

/// An edge of a [`BeliefAutomaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The steps that take it: a formula without temporal operators.
    pub when: Formula,
    /// The next state.
    pub to: usize,
    /// Whether a trace that ends with this step is accepted.
    pub may_stop: bool,
}

/// Every belief state that observable progression reaches, with all hidden signals universal.
pub(crate) fn explore(problem: &Problem, budget: &Budget) -> Result<BeliefAutomaton, Exhausted> {
    with_stack_for(problem, || {
        let mut arena = turn_ordered_arena(problem, budget)?;
        let Explored { rows, numbers } = Explored::progression(&mut arena)?;
        let diagrams = &arena.diagrams;
        let view = |(stop, next): (Bdd, Bdd)| {
            let var = diagrams.top(stop).min(diagrams.top(next));
            let Some(&Owner::Player(_, signal)) = arena.owners.get(var as usize) else {
                return View::Outcome((stop == Bdd::TRUE, numbers[&next]));
            };
            let (stop, next) = (diagrams.cofactors(stop, var), diagrams.cofactors(next, var));
            View::Branch(signal, (stop.0, next.0), (stop.1, next.1))
        };
        let mut formulas = Formulas::default();
        let mut states = Vec::new();
        for row in rows {
            let root = (row.stopping_moves, row.transition);
            let edges = conditions(root, view, &mut formulas, budget)?.into_iter();
            let transition = |(when, (may_stop, to))| Transition { when, to, may_stop };
            states.push(edges.map(transition).collect());
        }
        Ok(BeliefAutomaton {
            formulas,
            states,
            satisfied: numbers.get(&Bdd::TRUE).copied(),
            broken: numbers.get(&Bdd::FALSE).copied(),
        })
    })
}
