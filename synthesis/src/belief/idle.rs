//! Finds the outputs that have to have some value in a step, although it makes no difference.

use ltlf_problem::Role;

use super::Values;
use super::notation::{Coding, Notation, Quantity};
use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited};

/// For one step. Leaving an output out is only a convenience.
const WORK: u64 = 1 << 16;
const MOST_VALUES: u64 = 64;

/// The positions of declared outputs, no elements of arrays, that could all have any other values
/// in the step with the `observed` ones. `moved` has each residual with the step that it became.
pub(super) fn idle_outputs(
    tableau: &mut Tableau,
    notation: &Notation,
    observed: &Values,
    moved: &[(Bdd, Bdd)],
) -> Limited<Vec<usize>> {
    let mut idle = Vec::new();
    let has_several = notation.with_role(Role::Output).nth(1).is_some();
    let is_candidate = |(_, output): &(usize, &Quantity)| {
        matches!(output.coding, Coding::Declared(_))
            && has_several
            && !output.label.ends_with(']')
            && output.size() <= MOST_VALUES
    };
    tableau.within(WORK, |tableau| {
        let (mut fixed, mut in_range) = (observed.clone(), Bdd::TRUE);
        for (position, output) in notation.with_role(Role::Output).filter(is_candidate) {
            let mut others = fixed.clone();
            others.retain(|(signal, _)| !output.bits.contains(signal));
            let own = any_value(tableau, output)?;
            let free = tableau.diagrams.and(in_range, own)?;
            if changes_nothing(tableau, &others, free, moved)? {
                (fixed, in_range) = (others, free);
                idle.push(position);
            }
        }
        Ok(())
    })?;
    Ok(idle)
}

fn any_value(tableau: &mut Tableau, quantity: &Quantity) -> Limited<Bdd> {
    let mut any = Bdd::FALSE;
    for reading in quantity.readings(usize::MAX) {
        let code = tableau.cube(&quantity.encode(&reading).unwrap_or_default())?;
        any = tableau.diagrams.or(any, code)?;
    }
    Ok(any)
}

fn changes_nothing(
    tableau: &mut Tableau,
    fixed: &Values,
    free: Bdd,
    moved: &[(Bdd, Bdd)],
) -> Limited<bool> {
    let cube = tableau.cube(fixed)?;
    let unfolding = tableau.unfolding_under(cube)?;
    for &(residual, step) in moved {
        let otherwise = tableau.diagrams.compose(residual, &unfolding)?;
        let same = tableau.diagrams.iff(otherwise, step)?;
        if !tableau.diagrams.implies(free, same)? {
            return Ok(false);
        }
    }
    Ok(true)
}
