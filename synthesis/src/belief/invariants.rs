//! What holds in every step while the promises are kept: indices, constant secrets, dead sensors.

use ltlf_problem::{ClauseId, Problem, Role, SignalId};

use super::notation::{Coding, Notation, Quantity};
use super::promises::Promises;
use super::tableau::Tableau;
use crate::bdd::{Bdd, Limited};
use crate::budget::{Budget, Exhausted};

/// For each of the questions below. A notation is only a convenience.
const WORK: u64 = 1 << 21;

impl Notation {
    /// The declared values, and what a fixed amount of work shows of the other signals: of the
    /// inputs while the assumptions are kept, and of the outputs while the rules are.
    pub fn of(problem: &Problem, budget: &Budget) -> Result<Notation, Exhausted> {
        let mut notation = Notation::declared(problem);
        Tableau::with_stack(problem, || {
            let tableau = &mut Tableau::new(problem, budget)?;
            let promises = Promises::of(problem);
            let hides = problem.signals_with(Role::Hidden).next().is_some();
            for (clauses, of_outputs) in [(&promises.assumptions, false), (&promises.rules, true)] {
                let mut quantities: Vec<&mut Quantity> = (notation.quantities.iter_mut())
                    .filter(|q| (q.role == Role::Output) == of_outputs)
                    .filter(|q| q.coding == Coding::Set || hides && !of_outputs)
                    .collect();
                if quantities.is_empty() {
                    continue;
                }
                let reach = |tableau: &mut Tableau| steps_keeping(tableau, clauses);
                let Some(steps) = tableau.within(WORK, reach)?.filter(|&s| s != Bdd::FALSE) else {
                    continue;
                };
                tableau.within(WORK, |t| find_indices(t, steps, &mut quantities))?;
                tableau.within(WORK, |t| find_constants(t, steps, &mut quantities))?;
                tableau.within(WORK, |t| find_silent(t, steps, &mut quantities))?;
            }
            Ok(())
        })?;
        Ok(notation)
    }
}

/// Whether the assumptions tie inputs to the outputs of the same step, as they do for a sensor. A
/// controller that moves second then picks outputs that leave only the worlds that suit it.
pub(crate) fn inputs_answer_outputs(problem: &Problem, budget: &Budget) -> Limited<bool> {
    Tableau::with_stack(problem, || {
        let tableau = &mut Tableau::new(problem, budget)?;
        let steps = steps_keeping(tableau, &Promises::of(problem).assumptions)?;
        let values = tableau.unrefuted(steps)?;
        let signal = |id: &SignalId| &problem.signals[id.index()];
        let mut written = tableau.signals_in(values);
        written.retain(|id| !signal(id).auxiliary);
        let values = tableau.only(values, &written)?;
        let read = tableau.signals_in(values);
        Ok(read.iter().any(|id| signal(id).role == Role::Output))
    })
}

/// All the steps that a trace which keeps `clauses` may have.
fn steps_keeping(tableau: &mut Tableau, clauses: &[ClauseId]) -> Limited<Bdd> {
    let start = tableau.conjunction(clauses)?;
    let reached = tableau.reachable(start)?;
    tableau.unfold(reached)
}

fn find_silent(tableau: &mut Tableau, steps: Bdd, all: &mut [&mut Quantity]) -> Limited<()> {
    let is_sensor = |q: &&mut &mut Quantity| q.role == Role::Input && q.coding == Coding::Flag;
    for input in all.iter_mut().filter(is_sensor) {
        let holds = tableau.cube(&[(input.bits[0], true)])?;
        input.silent = tableau.diagrams.implies(steps, !holds)?;
    }
    Ok(())
}

fn find_indices(tableau: &mut Tableau, steps: Bdd, all: &mut [&mut Quantity]) -> Limited<()> {
    let values = tableau.unrefuted(steps)?;
    for bus in all.iter_mut().filter(|q| q.coding == Coding::Set) {
        let mut fits = |bits: &[SignalId], optional: bool| {
            let (none, one) = none_and_one(tableau, bits)?;
            let allowed = tableau.diagrams.ite(none, Bdd::constant(optional), one)?;
            tableau.diagrams.implies(values, allowed)
        };
        let length = bus.bits.len();
        if fits(&bus.bits, true)? {
            let optional = !fits(&bus.bits, false)?;
            bus.coding = Coding::Index { optional };
            continue;
        }
        for width in (2..length).filter(|width| length % width == 0) {
            let mut rows = bus.bits.chunks(width);
            if rows.try_fold(true, |all, row| Ok(all && fits(row, false)?))? {
                bus.coding = Coding::Indices(width);
                break;
            }
        }
    }
    Ok(())
}

/// Where none of `bits` is set, and where exactly one is.
fn none_and_one(tableau: &mut Tableau, bits: &[SignalId]) -> Limited<(Bdd, Bdd)> {
    let mut bits = bits.to_vec();
    bits.sort_by_key(|&bit| std::cmp::Reverse(tableau.var(bit)));
    let (mut none, mut one) = (Bdd::TRUE, Bdd::FALSE);
    for bit in bits {
        let holds = tableau.cube(&[(bit, true)])?;
        one = tableau.diagrams.ite(holds, none, one)?;
        none = tableau.diagrams.and(!holds, none)?;
    }
    Ok((none, one))
}

fn find_constants(tableau: &mut Tableau, steps: Bdd, all: &mut [&mut Quantity]) -> Limited<()> {
    let going_on = tableau.if_continuing(steps);
    for secret in all.iter_mut().filter(|q| q.role == Role::Hidden) {
        let mut literals = (secret.bits.iter()).flat_map(|&bit| [(bit, true), (bit, false)]);
        let mut stays = |literal| {
            let before = tableau.cube(&[literal])?;
            let rest = tableau.some_signals(going_on, before)?;
            let next = tableau.unfold(rest)?;
            tableau.diagrams.implies(next, before)
        };
        secret.constant = literals.try_fold(true, |all, literal| Ok(all && stays(literal)?))?;
    }
    Ok(())
}
