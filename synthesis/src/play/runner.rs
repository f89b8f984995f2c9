//! A strategy in either form, run one step at a time.

use std::collections::BTreeMap;

use ltlf_problem::SignalId;

use crate::bdd::{Bdd, Limited};
use crate::belief::tableau::Tableau;
use crate::belief::{Values, value_of};
use crate::circuit::{Circuit, Gate, Wire};
use crate::machine::{Machine, Move, Player, Reaction, Target};
use crate::strategy::Strategy;

/// A circuit may have a different answer to each of millions of moves.
const MOST_ANSWERS_OF_A_CIRCUIT: usize = 32;

#[derive(Clone, Copy)]
pub(crate) enum Runner<'a> {
    Machine(&'a Machine),
    Circuit(&'a Circuit),
}

/// What a strategy remembers between two steps.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Memory {
    State(usize),
    Latches(Vec<bool>),
    Stopped,
}

/// One way for a strategy to answer.
pub(super) struct Answer {
    /// The opponent's moves that get this answer.
    pub(super) when: Bdd,
    /// The values that it sets. A missing signal is false.
    pub(super) set: Values,
    pub(super) next: Memory,
}

impl<'a> From<&'a Strategy> for Runner<'a> {
    fn from(strategy: &'a Strategy) -> Runner<'a> {
        match strategy {
            Strategy::Machine(machine) => Runner::Machine(machine),
            Strategy::Circuit(circuit) => Runner::Circuit(circuit),
        }
    }
}

impl From<Target> for Memory {
    fn from(target: Target) -> Memory {
        match target {
            Target::State(state) => Memory::State(state),
            Target::Stop => Memory::Stopped,
        }
    }
}

impl Runner<'_> {
    pub(crate) fn player(self) -> Player {
        match self {
            Runner::Machine(machine) => machine.player,
            Runner::Circuit(circuit) => circuit.player,
        }
    }

    pub(super) fn start(self) -> Memory {
        match self {
            Runner::Machine(_) => Memory::State(0),
            Runner::Circuit(circuit) => Memory::Latches(vec![false; circuit.latches.len()]),
        }
    }

    /// What it sets when it has `seen` these values, and what it then remembers.
    pub(super) fn react(self, memory: &Memory, seen: &Values) -> (Values, Memory) {
        let holds = |signal| value_of(seen, signal) == Some(true);
        match (self, memory) {
            (Runner::Machine(machine), &Memory::State(state)) => {
                let Move { set, to } = machine.react(state, holds);
                (set.clone(), (*to).into())
            }
            (Runner::Circuit(circuit), Memory::Latches(latches)) => {
                let tick = circuit.react(latches, holds);
                (tick.set, tick.next.map_or(Memory::Stopped, Memory::Latches))
            }
            _ => (Vec::new(), Memory::Stopped),
        }
    }

    /// Its answers to the moves `among` these, and whether there are more than those.
    pub(super) fn answers(
        self,
        tableau: &mut Tableau,
        memory: &Memory,
        among: Bdd,
    ) -> Limited<(Vec<Answer>, bool)> {
        let mut answers = Vec::new();
        match (self, memory) {
            (Runner::Machine(machine), &Memory::State(state)) => {
                // A branch comes after its continuations, so the last node has had all its ways in.
                let mut reached = BTreeMap::from([(machine.states[state], among)]);
                while let Some((node, when)) = reached.pop_last() {
                    match &machine.reactions[node] {
                        _ if when == Bdd::FALSE => {}
                        Reaction::Move(Move { set, to }) => answers.push(Answer {
                            when,
                            set: set.clone(),
                            next: (*to).into(),
                        }),
                        Reaction::Branch { signal, low, high } => {
                            let holds = tableau.cube(&[(*signal, true)])?;
                            for (next, literal) in [(*low, !holds), (*high, holds)] {
                                let way_in = tableau.diagrams.and(when, literal)?;
                                let ways_in = reached.entry(next).or_insert(Bdd::FALSE);
                                *ways_in = tableau.diagrams.or(*ways_in, way_in)?;
                            }
                        }
                    }
                }
                answers.reverse();
                Ok((answers, false))
            }
            (Runner::Circuit(circuit), Memory::Latches(latches)) => {
                let function = functions(tableau, circuit, latches)?;
                let sets = circuit.sets.iter().map(|&(_, wire)| wire);
                let sets: Vec<Wire> = sets.chain([circuit.stop]).collect();
                let mut left = among;
                while answers.len() < MOST_ANSWERS_OF_A_CIRCUIT
                    && let Some(example) = tableau.pick(left)
                {
                    let (set, next) = self.react(memory, &example);
                    let latches = circuit.latches.iter().filter(|_| next != Memory::Stopped);
                    let raised: Vec<_> = (example.iter().filter(|(_, value)| *value))
                        .map(|&(signal, _)| tableau.var(signal))
                        .collect();
                    let mut when = left;
                    for f in sets.iter().chain(latches).map(|&wire| function(wire)) {
                        let value = tableau.diagrams.eval(f, |var| raised.contains(&var));
                        when = tableau.diagrams.and(when, f.negated_if(!value))?;
                    }
                    left = tableau.diagrams.and(left, !when)?;
                    answers.push(Answer { when, set, next });
                }
                Ok((answers, left != Bdd::FALSE))
            }
            _ => Ok((answers, false)),
        }
    }

    /// The values of all the visible signals that it admits in this step; `own` are its signals.
    pub(super) fn steps(
        self,
        tableau: &mut Tableau,
        memory: &Memory,
        own: &[SignalId],
    ) -> Limited<Bdd> {
        if let (Runner::Circuit(circuit), Memory::Latches(latches)) = (self, memory) {
            let circuit = &circuit.for_one_step(latches);
            let function = functions(tableau, circuit, latches)?;
            let mut parts = Vec::new();
            for &signal in own {
                let at = circuit.sets.binary_search_by_key(&signal, |&(id, _)| id);
                let value = at.map_or(Bdd::FALSE, |at| function(circuit.sets[at].1));
                let holds = tableau.cube(&[(signal, true)])?;
                parts.push(tableau.diagrams.iff(holds, value)?);
            }
            return tableau.diagrams.and_all(Bdd::TRUE, &parts);
        }
        let mut steps = Bdd::FALSE;
        for answer in self.answers(tableau, memory, Bdd::TRUE)?.0 {
            let set = tableau.cube(&completed(&answer.set, own))?;
            let these = tableau.diagrams.and(answer.when, set)?;
            steps = tableau.diagrams.or(steps, these)?;
        }
        Ok(steps)
    }
}

/// The wires of `circuit` as functions of the signals that it reads.
fn functions(
    tableau: &mut Tableau,
    circuit: &Circuit,
    latches: &[bool],
) -> Limited<impl Fn(Wire) -> Bdd + use<>> {
    let mut sources = Vec::new();
    for gate in &circuit.gates {
        match *gate {
            Gate::Signal(signal) => sources.push(tableau.cube(&[(signal, true)])?),
            Gate::Latch(at) => sources.push(Bdd::constant(latches[at])),
            _ => {}
        }
    }
    let mut sources = sources.into_iter();
    circuit.functions(&mut tableau.diagrams, move |_, _| {
        Ok(sources.next().unwrap_or(Bdd::FALSE))
    })
}

/// Values for exactly `signals`: those in `values`, and otherwise false.
pub(super) fn completed(values: &Values, signals: &[SignalId]) -> Values {
    let value = |&signal: &SignalId| (signal, value_of(values, signal) == Some(true));
    signals.iter().map(value).collect()
}
