//! Checks a controller in one pass over its states.
//!
//! Everything that the controller leaves open is its opponent's to choose, hidden or not. So the
//! obligations of all the plays that meet in a state simply add up, and each conjunct of the
//! formula can be followed on its own.

use std::collections::BTreeMap;

use ltlf_problem::{Formula, Formulas, Problem, Role};

use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited, with_stack};
use crate::{Budget, Machine, Target};

/// Whether every play of `machine` satisfies the formula. `order` lists its states forwards.
pub(super) fn wins(
    problem: &Problem,
    machine: &Machine,
    order: &[usize],
    budget: &Budget,
) -> Limited<bool> {
    let (formulas, whole) = problem.whole_formula();
    let conjuncts = formulas.conjuncts(whole);
    let broken = broken(problem, machine, order, (&formulas, &conjuncts), 1, budget)?;
    Ok(broken.is_empty())
}

/// The positions of the `conjuncts` that some play breaks; it may stop once it has `enough`.
pub(super) fn broken(
    problem: &Problem,
    machine: &Machine,
    order: &[usize],
    conjuncts: (&Formulas, &[Formula]),
    enough: usize,
    budget: &Budget,
) -> Limited<Vec<usize>> {
    let mut tableau = Tableau::new(problem, machine, conjuncts, budget);
    with_stack(tableau.frames(), || {
        let signals = tableau.signals(&[Role::Input, Role::Hidden, Role::Output])?;
        let mut broken = Vec::new();
        // For each state, what is left of each conjunct that is not yet settled.
        let mut owed = vec![BTreeMap::<usize, Bdd>::new(); machine.states.len()];
        owed[0].extend(tableau.initial()?.into_iter().enumerate());
        for &state in order {
            let all_owed = owed.iter().flat_map(BTreeMap::values);
            tableau.tidy(all_owed.copied().chain([signals]));
            let here = std::mem::take(&mut owed[state]);
            if here.is_empty() {
                continue;
            }
            for (condition, to) in tableau.cases(state)?.iter() {
                let mut step = tableau.step(&condition.fixed, *to);
                let carried = here.values().map(|&obligation| step.carry(obligation));
                let carried = carried.collect::<Limited<Vec<Bdd>>>()?;
                let diagrams = &mut tableau.diagrams;
                for (&conjunct, carried) in here.keys().zip(carried) {
                    let left = !diagrams.and_exists(condition.guard, !carried, signals)?;
                    match *to {
                        _ if left == Bdd::TRUE => {}
                        Target::State(next) if left != Bdd::FALSE => {
                            let all = owed[next].entry(conjunct).or_insert(Bdd::TRUE);
                            *all = diagrams.and(*all, left)?;
                        }
                        _ => broken.push(conjunct),
                    }
                }
                if broken.len() >= enough {
                    return Ok(broken);
                }
            }
        }
        Ok(broken)
    })
}
