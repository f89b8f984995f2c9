//! A DFA over all signals, and the subset construction on it.
//!
//! Each DFA state gets a variable, and a belief is the conjunction of those that are possible.

use ltlf_problem::{Problem, Role};
use rustc_hash::FxHashMap;

use super::explore::{Explored, tests_signal};
use super::game;
use crate::bdd::{self, Bdd, Limited, Var};
use crate::finite::arena::{Arena, Owner};
use crate::finite::turn_ordered_arena;
use crate::{Budget, Verdict};

pub(super) fn verdict(problem: &Problem, budget: &Budget) -> Limited<Verdict> {
    let mut all_visible = problem.clone();
    for signal in problem.signals_with(Role::Hidden) {
        all_visible.signals[signal.index()].role = Role::Input;
    }
    let mut arena = turn_ordered_arena(&all_visible, budget)?;
    let dfa = Explored::progression(&mut arena)?;
    let variables = arena.owners.len() + dfa.rows.len();
    bdd::with_stack(variables, || {
        let beliefs = subsets(problem, &mut arena, &dfa)?;
        game::verdict(&mut arena, &beliefs)
    })
}

fn subsets(problem: &Problem, arena: &mut Arena, dfa: &Explored) -> Limited<Explored> {
    let hidden = (0..)
        .zip(&arena.owners)
        .filter_map(|(var, owner)| match owner {
            Owner::Player(_, signal) if problem.signals[signal.index()].role == Role::Hidden => {
                Some(var)
            }
            _ => None,
        });
    let hidden = arena.diagrams.var_set(hidden)?;
    let first_var = arena.owners.len() as Var;
    // Each DFA state as a set of its own. Nothing is asked of `true`, and `false` spoils any set.
    let mut singletons = FxHashMap::default();
    for (var, row) in (first_var..).zip(&dfa.rows) {
        let singleton = match row.state.is_constant() {
            true => row.state,
            false => arena.diagrams.variable(var)?,
        };
        singletons.insert(row.state, singleton);
    }
    let initial = singletons[&dfa.rows[0].state];
    let (mut stopping, mut going_on) = (Vec::new(), Vec::new());
    for (var, row) in (first_var..).zip(&dfa.rows) {
        let transition = relabel(arena, row.transition, &mut singletons)?;
        going_on.push((var, arena.diagrams.forall(transition, hidden)?));
        stopping.push((var, arena.diagrams.forall(row.stopping_moves, hidden)?));
    }
    let [stopping, going_on] =
        [stopping, going_on].map(|images| arena.diagrams.substitution(images));
    let keep: Vec<Bdd> = stopping.images().chain(going_on.images()).collect();
    Explored::from(initial, arena, &keep, |arena, belief| {
        let stopping_moves = arena.diagrams.compose(belief, &stopping)?;
        Ok((stopping_moves, arena.diagrams.compose(belief, &going_on)?))
    })
}

/// `transition` with each successor replaced as `done` says. `done` also remembers the results.
fn relabel(arena: &mut Arena, transition: Bdd, done: &mut FxHashMap<Bdd, Bdd>) -> Limited<Bdd> {
    if let Some(&result) = done.get(&transition) {
        return Ok(result);
    }
    debug_assert!(tests_signal(arena, transition));
    arena.diagrams.step()?;
    let (low, high) = arena.diagrams.children(transition);
    let (low, high) = (relabel(arena, low, done)?, relabel(arena, high, done)?);
    let result = arena
        .diagrams
        .branch(arena.diagrams.top(transition), low, high)?;
    done.insert(transition, result);
    Ok(result)
}
