//! Counts what is certain of an array although it is not certain of any one element.

use std::cmp::Reverse;

use ltlf_problem::Role;

use super::notation::{Coding, Notation, Quantity, Reading};
use super::tableau::Tableau;
use super::{AtLeast, Values};
use crate::bdd::{Bdd, Limited};

/// For one step. The counts are only a convenience.
const WORK: u64 = 1 << 15;
/// Of an element with more values, none is counted.
const MOST_VALUES: u64 = 8;

/// The counts that hold wherever `viable` does.
pub(super) fn census(
    tableau: &mut Tableau,
    notation: &Notation,
    viable: Bdd,
) -> Limited<Vec<AtLeast>> {
    let mut found = Vec::new();
    let hidden: Vec<(usize, &Quantity)> = notation.with_role(Role::Hidden).collect();
    let same_array = |a: &(_, &Quantity), b: &(_, &Quantity)| {
        stem(a.1).is_some_and(|own| Some(own) == stem(b.1))
    };
    tableau.within(WORK, |tableau| {
        for array in hidden.chunk_by(same_array).filter(|_| viable != Bdd::FALSE) {
            for (reading, cases) in countable(array) {
                let count = fewest(tableau, viable, cases)?;
                found.extend((count > 0).then_some(AtLeast {
                    quantity: array[0].0,
                    reading,
                    count,
                }));
            }
        }
        Ok(())
    })?;
    Ok(found)
}

/// `cell`, for `cell[1][2]`.
fn stem(quantity: &Quantity) -> Option<&str> {
    Some(quantity.label.split_once('[')?.0)
}

/// The values that are worth counting in `array`, each with its code in every element.
fn countable(array: &[(usize, &Quantity)]) -> Vec<(Reading, Vec<Values>)> {
    let first = array[0].1;
    let readings = match first.coding {
        Coding::Set => {
            let bits = first.bits.iter().map(|&bit| vec![(bit, true)]);
            return vec![(Reading::Flag(true), bits.collect())];
        }
        _ if array.len() == 1 || first.size() > MOST_VALUES => Vec::new(),
        Coding::Flag => vec![Reading::Flag(true)],
        _ => first.readings(usize::MAX),
    };
    let with_codes = |reading: Reading| {
        let codes = array.iter().map(|(_, element)| element.encode(&reading));
        let codes = codes.collect::<Option<_>>()?;
        Some((reading, codes))
    };
    readings.into_iter().filter_map(with_codes).collect()
}

/// How many of `cases` hold at least, wherever `f` does.
fn fewest(tableau: &mut Tableau, f: Bdd, mut cases: Vec<Values>) -> Limited<usize> {
    cases.sort_by_key(|case| Reverse(case.iter().map(|&(bit, _)| tableau.var(bit)).min()));
    let cases = cases.iter().map(|case| tableau.cube(case));
    let cases: Vec<Bdd> = cases.collect::<Limited<_>>()?;
    // For each number of cases from the first on, where `count` of them hold.
    let mut enough = vec![Bdd::TRUE; cases.len() + 1];
    for count in 0..cases.len() {
        let mut one_more = vec![Bdd::FALSE];
        for (at, &case) in cases.iter().enumerate() {
            one_more.push(tableau.diagrams.ite(case, enough[at], one_more[at])?);
        }
        if !tableau.diagrams.implies(f, one_more[cases.len()])? {
            return Ok(count);
        }
        enough = one_more;
    }
    Ok(cases.len())
}
