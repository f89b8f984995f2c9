//! Counts, for each requirement, the worlds in which it is broken, pending or done.

use ltlf_problem::ClauseId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tableau::Tableau;
use super::worlds::{Duty, Group, Requirements, Worlds};
use super::{Purpose, Tally};
use crate::bdd::{Bdd, Limited};
use crate::encoding::term::{Shape, Term};

#[derive(Clone, Copy)]
enum State {
    Broken,
    Pending(Option<usize>),
    Holding,
    Done,
}

/// The tallies of the requirements that do not simply hold so far in every world.
pub(super) fn tallies(
    tableau: &mut Tableau,
    requirements: &Requirements,
    purposes: &[Option<Purpose>],
    worlds: &Worlds,
) -> Limited<Vec<Tally>> {
    let mut tallies = Vec::new();
    let mut add = |(clause, initial): (ClauseId, Duty),
                   duties: &mut dyn Iterator<Item = (Duty, usize, &Group)>| {
        let goal = (purposes[clause.index()] == Some(Purpose::Goal)).then_some(initial);
        let (mut tally, mut states) = (Tally::new(clause), FxHashMap::default());
        for (duty, count, group) in duties {
            let state = match states.get(&duty) {
                Some(&state) => state,
                None => state(tableau, clause, duty, goal)?,
            };
            states.insert(duty, state);
            match state {
                State::Broken => {
                    tally.witness.get_or_insert_with(|| group.history());
                    tally.broken += count;
                }
                State::Pending(left) => {
                    let longest = tally.steps_left.zip(left).map(|(a, b)| a.max(b));
                    tally.steps_left = if tally.pending == 0 { left } else { longest };
                    tally.pending += count;
                }
                State::Holding => {}
                State::Done => tally.done += count,
            }
        }
        tallies.extend((tally != Tally::new(clause)).then_some(tally));
        Ok(())
    };
    for (&requirement, &duty) in requirements.shared.iter().zip(&worlds.shared) {
        let everywhere = |any| (duty, worlds.groups.len(), any);
        add(
            requirement,
            &mut worlds.groups.iter().take(1).map(everywhere),
        )?;
    }
    for (at, &requirement) in requirements.varying.iter().enumerate() {
        add(
            requirement,
            &mut worlds.groups.iter().map(|g| (g.duties[at], 1, g)),
        )?;
    }
    tallies.sort_by_key(|tally| tally.clause);
    Ok(tallies)
}

/// If `clause` is a goal, `goal` is its duty before the first step.
fn state(
    tableau: &mut Tableau,
    clause: ClauseId,
    duty: Duty,
    goal: Option<Duty>,
) -> Limited<State> {
    tableau.diagrams.step()?;
    let is_open = match (
        tableau.ends,
        goal.filter(|initial| initial.next != duty.next),
    ) {
        (true, _) => !duty.met,
        // A goal that asks for more than it did at the start has been triggered.
        (false, Some(initial)) if tableau.diagrams.implies(duty.next, initial.next)? => true,
        (false, _) => waits(tableau, duty.next)?,
    };
    Ok(match duty.next {
        Bdd::TRUE if duty.met => State::Done,
        _ if tableau.ends && duty.met => State::Holding,
        next if !tableau.is_viable(next)? => State::Broken,
        next if is_open => {
            // Asking for one more step, and for nothing of it, leaves no promise to count by.
            let (going_on, ending) = (tableau.if_continuing(next), tableau.if_ending(next));
            let fewest =
                1 + usize::from(tableau.ends && !tableau.diagrams.implies(going_on, ending)?);
            State::Pending(horizon(tableau, clause, next).map(|steps| steps.max(fewest)))
        }
        _ => State::Holding,
    })
}

/// Whether `step` implies that something is still to come, on an infinite trace.
fn waits(tableau: &mut Tableau, step: Bdd) -> Limited<bool> {
    for var in tableau.diagrams.support(step) {
        if let Some(promise) = tableau.promises.get(&var).filter(|p| p.fair.is_some())
            && tableau.diagrams.implies(step, promise.step)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The number of steps, this one included, within which `step` of `clause` is met or lost, if there is one.
fn horizon(tableau: &Tableau, clause: ClauseId, step: Bdd) -> Option<usize> {
    let vars = tableau.diagrams.support(step).into_iter();
    let promised: Vec<Term> = vars
        .filter_map(|var| Some(tableau.promises.get(&var)?.term))
        .collect();
    let mut steps: FxHashMap<Term, usize> = FxHashMap::default();
    for term in tableau.terms.subterms_of_all(&promised) {
        let shape = &tableau.terms[term];
        let operands = shape.operands().iter().map(|t| steps[&t.positive()]);
        let longest = operands.max().unwrap_or(1);
        let own = match shape {
            // "This is the last step" is not met by taking another.
            Shape::StrongNext(Term::TRUE) if !wants_next_step(tableau, clause) => 1,
            Shape::StrongNext(_) => longest + 1,
            Shape::Until(_) | Shape::AtEnd(_) => return None,
            _ => longest,
        };
        steps.insert(term, own);
    }
    Some(1 + promised.iter().map(|term| steps[term]).max().unwrap_or(0))
}

/// Whether `X[!] true` can help `clause` to hold.
fn wants_next_step(tableau: &Tableau, clause: ClauseId) -> bool {
    let (mut pending, mut seen) = (vec![tableau.roots[clause.index()]], FxHashSet::default());
    while let Some(term) = pending.pop() {
        match &tableau.terms[term] {
            _ if !seen.insert(term) => {}
            Shape::StrongNext(Term::TRUE) if !term.is_negated() => return true,
            Shape::Xor(pair) => pending.extend(pair.iter().flat_map(|&t| [t, !t])),
            shape => pending.extend(
                shape
                    .operands()
                    .iter()
                    .map(|t| t.negated_if(term.is_negated())),
            ),
        }
    }
    false
}
