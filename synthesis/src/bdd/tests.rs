//! Every operation against truth tables over six variables.

use super::*;
use crate::{Budget, Exhausted};

const VARS: Var = 6;

fn table(diagrams: &Diagrams, f: Bdd) -> u64 {
    tabulate(|row| diagrams.eval(f, |var| row >> var & 1 == 1))
}

fn tabulate(holds: impl Fn(u64) -> bool) -> u64 {
    (0..64).map(|row| u64::from(holds(row)) << row).sum()
}

fn build(diagrams: &mut Diagrams, table: u64) -> Bdd {
    fn below(diagrams: &mut Diagrams, table: u64, var: Var, row: u32) -> Bdd {
        if var == VARS {
            return Bdd::constant(table >> row & 1 == 1);
        }
        let low = below(diagrams, table, var + 1, row);
        let high = below(diagrams, table, var + 1, row | 1 << var);
        diagrams.branch(var, low, high).unwrap()
    }
    below(diagrams, table, 0, 0)
}

/// Constants, sparse functions and ones that ignore variables reach the special cases.
fn random_table(rng: &mut fastrand::Rng) -> u64 {
    let bits = match rng.u8(..3) {
        0 => rng.u64(..),
        1 => rng.u64(..) & rng.u64(..) & rng.u64(..),
        _ => rng.u64(..) | rng.u64(..) | rng.u64(..),
    };
    let used = rng.u64(..64) | (rng.u64(..64) * u64::from(rng.bool()));
    tabulate(|row| bits >> (row & used) & 1 == 1)
}

#[test]
fn operations_agree_with_truth_tables_across_collections() -> Limited<()> {
    let mut rng = fastrand::Rng::with_seed(1);
    let d = &mut Diagrams::new(&Budget::default());
    for round in 0..3000 {
        let [a, b, c] = [(); 3].map(|()| random_table(&mut rng));
        let [f, g, h] = [a, b, c].map(|table| build(d, table));
        if round % 200 == 199 {
            d.collect_garbage([f, g, h]);
        }
        let (mask, values) = (rng.u64(..64), rng.u64(..64));
        let chosen = (0..VARS).filter(|var| mask >> var & 1 == 1);
        let vars = d.var_set(chosen.clone())?;
        let cube = d.cube(chosen.map(|var| (var, values >> var & 1 == 1)))?;
        let at = |table: u64, row: u64| table >> row & 1 == 1;
        let fixed = |row: u64, values: u64| row & !mask | values & mask;
        let exists = |table| tabulate(|row| (0..64).any(|other| at(table, fixed(row, other))));
        let substitution = d.substitution([(1, g), (4, h)]);
        let replaced = |row| row & 0b101101 | (b >> row & 1) << 1 | (c >> row & 1) << 4;
        let results = [
            (d.and(f, g)?, a & b),
            (
                d.and_all(f, &[g, h, vars, g])?,
                a & b & c & tabulate(|r| r & mask == mask),
            ),
            (d.or(f, g)?, a | b),
            (d.xor(f, g)?, a ^ b),
            (d.iff(f, g)?, !(a ^ b)),
            (d.ite(f, g, h)?, a & b | !a & c),
            (d.exists(f, vars)?, exists(a)),
            (d.forall(f, vars)?, !exists(!a)),
            (d.and_exists(f, g, vars)?, exists(a & b)),
            (d.restrict(f, cube)?, tabulate(|r| at(a, fixed(r, values)))),
            (
                d.compose(f, &substitution)?,
                tabulate(|r| at(a, replaced(r))),
            ),
        ];
        for (operation, (result, expected)) in results.into_iter().enumerate() {
            assert_eq!(table(d, result), expected, "operation {operation}");
            assert_eq!(result, build(d, expected), "not canonical: {operation}");
        }
        assert_eq!(d.implies(f, g)?, a & !b == 0);
        let matters = |&var: &Var| (0..64).any(|row| at(a, row) != at(a, row ^ 1 << var));
        assert_eq!(d.support(f), (0..VARS).filter(matters).collect::<Vec<_>>());
        match d.pick(f) {
            Some(literals) => {
                let picked = d.cube(literals)?;
                assert!(d.implies(picked, f)?);
            }
            None => assert_eq!(a, 0),
        }
    }
    Ok(())
}

#[test]
fn an_explosion_stops_at_each_limit() {
    let explode = |budget: Budget| -> Limited<Bdd> {
        let mut d = Diagrams::new(&budget);
        (0..60).try_fold(Bdd::TRUE, |all, var| {
            let (a, b) = (d.variable(var)?, d.variable(var + 60)?);
            let same = d.iff(a, b)?;
            d.and(all, same)
        })
    };
    let budget = Budget::default();
    let now = std::time::Instant::now();
    assert_eq!(explode(budget.with_work(10_000)), Err(Exhausted::Work));
    assert_eq!(explode(budget.with_memory(1 << 18)), Err(Exhausted::Memory));
    assert_eq!(explode(budget.with_deadline(now)), Err(Exhausted::Time));
}
