//! The plans of all phases as one circuit, with only the latches that they need.

use std::collections::{BTreeMap, BTreeSet};

use ltlf_problem::SignalId;

use super::board::{Board, COUNTER_VARS};
use super::phases::{Phases, turns};
use crate::bdd::{Bdd, Limited, Var};
use crate::circuit::{Circuit, Gates, Wire};
use crate::infinite::goal::Goal;
use crate::infinite::turns::Wiring;
use crate::machine::Player;

pub(super) fn circuit(
    goal: &Goal,
    board: &mut Board,
    phases: &Phases,
    winner: Player,
) -> Limited<Circuit> {
    // What the winner sets, and the next value of everything that is remembered.
    let mut functions = decisions(goal, board, phases, winner)?;
    for (atom, next) in board.latches.clone() {
        functions.insert(board.var(atom), board.function(next));
    }
    for (atom, event) in board.flags.clone() {
        let set = board.diagrams.variable(board.var(atom))?;
        functions.insert(
            board.var(atom),
            board.diagrams.or(set, board.function(event))?,
        );
    }
    let atom = |var: Var| Some(board.atoms[var.checked_sub(COUNTER_VARS)? as usize]);
    let setter = |var: Var| goal.setter(atom(var)?);
    let own: Vec<Var> = (functions.keys().copied())
        .filter(|&v| setter(v) == Some(winner))
        .collect();
    let (mut needed, mut pending) = (BTreeSet::from_iter(own.clone()), own.clone());
    while let Some(var) = pending.pop() {
        let support = functions.get(&var).map(|&f| board.diagrams.support(f));
        pending.extend(
            support
                .into_iter()
                .flatten()
                .filter(|&var| needed.insert(var)),
        );
    }

    let (mut gates, mut latches) = (Gates::default(), Vec::new());
    let mut inputs = vec![Wire::FALSE; COUNTER_VARS as usize + board.atoms.len()];
    for var in needed {
        inputs[var as usize] = match atom(var).zip(setter(var)) {
            Some((_, player)) if player == winner => continue,
            Some((signal, _)) => gates.signal(SignalId(signal)),
            None => {
                latches.push(functions.get(&var).copied().unwrap_or(Bdd::FALSE));
                gates.latch(latches.len() - 1)
            }
        };
    }
    let (mut wiring, mut sets) = (Wiring::new(gates, inputs), Vec::new());
    for var in own {
        let wire = wiring.wire(&board.diagrams, functions[&var]);
        wiring.inputs[var as usize] = wire;
        sets.extend(atom(var).map(|signal| (SignalId(signal), wire)));
    }
    let latches = latches
        .into_iter()
        .map(|next| wiring.wire(&board.diagrams, next))
        .collect();
    let sets = goal.with_fixed(winner, sets.into_iter());
    Ok(wiring
        .gates
        .into_circuit(winner, latches, sets, Wire::FALSE))
}

/// The functions of the winner's signals and of the counters, over all phases.
fn decisions(
    goal: &Goal,
    board: &mut Board,
    phases: &Phases,
    winner: Player,
) -> Limited<BTreeMap<Var, Bdd>> {
    let turns = turns(goal, board)?;
    let mut rows: Vec<Option<BTreeMap<Var, Bdd>>> = Vec::new();
    for phase in &phases.normal {
        let plan = phases.solved.get(phase).map(|solved| &solved.1);
        // Where every move wins, or none, the choices of any other phase will do.
        let plan = plan.filter(|plan| !plan.moves.is_constant() || *phase == phases.normal[0]);
        rows.push(match plan {
            Some(plan) => {
                let choices = turns.choices(&mut board.diagrams, winner, plan.moves)?;
                Some(
                    (0..)
                        .zip(plan.counters.iter().copied())
                        .chain(choices)
                        .collect(),
                )
            }
            None => None,
        });
    }
    for (flag, _) in board.flags.clone() {
        let flag = board.diagrams.variable(board.var(flag))?;
        let mut joined = Vec::new();
        for pair in rows.chunks(2) {
            let [Some(low), Some(high)] = pair else {
                joined.push(pair.iter().flatten().next().cloned());
                continue;
            };
            let mut row = BTreeMap::new();
            for var in low.keys().chain(high.keys()) {
                let [low, high] = [low, high].map(|row| *row.get(var).unwrap_or(&Bdd::FALSE));
                row.insert(*var, board.diagrams.ite(flag, high, low)?);
            }
            joined.push(Some(row));
        }
        rows = joined;
    }
    Ok(rows.swap_remove(0).unwrap_or_default())
}
