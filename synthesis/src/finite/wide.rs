//! A strategy with few states and too many moves to list, as a circuit.

use indexmap::IndexSet;
use ltlf_problem::SignalId;

use super::arena::{Arena, connect_opponent, settings};
use crate::bdd::{Bdd, Limited};
use crate::circuit::wiring::Wiring;
use crate::circuit::{Circuit, Wire};
use crate::machine::Player;
use crate::strategy::{Strategy, Winning};

/// Sets of winning moves, best first, each with the state to go on in; `None` means stopping.
pub(super) type Options = Vec<(Bdd, Option<Bdd>)>;

/// What one state does, as functions of the opponent's signals.
struct Row {
    sets: Vec<(SignalId, Wire)>,
    stop: Wire,
    successors: Vec<(Wire, usize)>,
}

/// A strategy whose latches hold the position of its state, in binary.
pub(super) struct Table {
    pub(super) circuit: Circuit,
    pub(super) states: IndexSet<Bdd>,
    steps: Option<usize>,
}

impl From<Table> for Winning {
    fn from(table: Table) -> Winning {
        Winning {
            strategy: Strategy::Circuit(table.circuit.swept()),
            steps: table.steps,
            steps_is_minimal: false,
        }
    }
}

pub(super) fn table(
    arena: &mut Arena,
    player: Player,
    options: &dyn Fn(&mut Arena, Bdd) -> Limited<Options>,
) -> Limited<Table> {
    let mut wiring = Wiring::new(arena.owners.len());
    connect_opponent(&mut wiring, &arena.owners, player);
    let mut states = IndexSet::from([arena.initial]);
    let mut rows: Vec<Row> = Vec::new();
    while let Some(&state) = states.get_index(rows.len()) {
        let options = options(arena, state)?;
        rows.push(row(arena, player, options, &mut wiring, &mut states)?);
    }

    let mut gates = wiring.gates;
    let width = rows.len().next_power_of_two().ilog2() as usize;
    let mut select = |wire: &dyn Fn(&mut crate::circuit::Gates, &Row) -> Wire| {
        let wires = rows.iter().map(|row| wire(&mut gates, row)).collect();
        gates.select(wires)
    };
    let has_bit = |bit: usize| {
        select(&|gates, row| {
            let set = row.successors.iter().filter(|(_, to)| to >> bit & 1 == 1);
            set.fold(Wire::FALSE, |any, &(when, _)| gates.or(any, when))
        })
    };
    let latches = (0..width).map(has_bit).collect();
    let signals = rows[0].sets.iter().enumerate();
    let sets = signals
        .map(|(at, &(signal, _))| (signal, select(&|_, row| row.sets[at].1)))
        .collect();
    let stop = select(&|_, row| row.stop);
    Ok(Table {
        circuit: gates.into_circuit(player, latches, sets, stop),
        states,
        steps: (player == Player::Controller).then(|| longest_path(&rows)),
    })
}

fn row(
    arena: &mut Arena,
    player: Player,
    options: Options,
    wiring: &mut Wiring,
    states: &mut IndexSet<Bdd>,
) -> Limited<Row> {
    let (own, others) = (arena.vars_of(player), arena.vars_of(player.opponent()));
    let mut allowed = Bdd::TRUE;
    if player == arena.first_mover {
        let unanswered: Vec<Bdd> = options.iter().map(|option| !option.0).collect();
        let unanswered = arena.diagrams.and_all(Bdd::TRUE, &unanswered)?;
        let openings = arena.openings(player, !unanswered)?;
        let opening = arena
            .diagrams
            .pick(openings)
            .expect("the winner has an opening");
        let vars = arena.diagrams.support(own).into_iter();
        allowed = arena
            .diagrams
            .cube(vars.map(|var| (var, opening.contains(&(var, true)))))?;
    }
    // Each of the opponent's moves gets the best option that answers it.
    let d = &mut arena.diagrams;
    let (mut uncovered, mut relation) = (Bdd::TRUE, Bdd::FALSE);
    let (mut stop, mut successors) = (Wire::FALSE, Vec::new());
    for (moves, successor) in options {
        let moves = d.and_all(allowed, &[moves, uncovered])?;
        let answered = d.exists(moves, own)?;
        (relation, uncovered) = (d.or(relation, moves)?, d.and(uncovered, !answered)?);
        let when = wiring.function(d, answered)?;
        match successor {
            _ if answered == Bdd::FALSE => {}
            Some(next) => successors.push((when, states.insert_full(next).0)),
            None => stop = when,
        }
    }
    if player == arena.first_mover {
        relation = d.forall(relation, others)?;
    }
    wiring.choose(d, relation, own)?;
    Ok(Row {
        sets: settings(wiring, &arena.owners, player),
        stop,
        successors,
    })
}

/// The most states on a path from the first, where none is on a cycle.
fn longest_path(rows: &[Row]) -> usize {
    let mut waiting = vec![0_usize; rows.len()];
    rows.iter()
        .flat_map(|row| &row.successors)
        .for_each(|&(_, to)| waiting[to] += 1);
    let (mut ready, mut steps) = (vec![0], 0);
    while !ready.is_empty() {
        steps += 1;
        let edges = ready.iter().flat_map(|&at: &usize| &rows[at].successors);
        let is_ready = |&to: &usize| {
            waiting[to] -= 1;
            waiting[to] == 0
        };
        ready = edges.map(|&(_, to)| to).filter(is_ready).collect();
    }
    steps
}
