//! The states of a circuit, one by one.

use indexmap::IndexSet;
use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::{Circuit, Gate, Wire};
use crate::bdd::{self, Bdd, Diagrams, Limited, Var};
use crate::budget::{Budget, Exhausted};
use crate::machine::merge::{Reactions, merge_states};
use crate::machine::{Machine, Move, Reaction, ReactionId, Target};

impl Circuit {
    /// The same strategy with its states listed, or `None` if listing meets more than `most_moves`
    /// moves, those of all states together.
    pub fn to_machine(
        &self,
        most_moves: usize,
        budget: &Budget,
    ) -> Result<Option<Machine>, Exhausted> {
        let read = |gate: &Gate| match *gate {
            Gate::Signal(signal) => Some(signal),
            _ => None,
        };
        let mut listing = Listing {
            circuit: self,
            diagrams: Diagrams::new(budget),
            signals: self.gates.iter().filter_map(read).collect(),
            states: IndexSet::from([vec![false; self.latches.len()]]),
            reactions: Reactions::default(),
            moves_left: most_moves,
        };
        bdd::with_stack(listing.signals.len(), || {
            let mut roots = Vec::new();
            while roots.len() < listing.states.len() {
                let outcomes = listing.outcomes(roots.len())?;
                match listing.decide(outcomes, &mut FxHashMap::default())? {
                    Some(root) => roots.push(root),
                    None => return Ok(None),
                }
            }
            Ok(Some(merge_states(
                listing.reactions.into_machine(self.player, roots),
            )))
        })
    }

    /// The function of each gate, given those of the signals and the latches.
    pub(crate) fn functions<Source: FnMut(&mut Diagrams, Gate) -> Limited<Bdd>>(
        &self,
        diagrams: &mut Diagrams,
        mut source: Source,
    ) -> Limited<impl Fn(Wire) -> Bdd + use<Source>> {
        let read = |values: &[Bdd], wire: Wire| values[wire.gate()].negated_if(wire.is_inverted());
        let mut values = Vec::with_capacity(self.gates.len());
        for &gate in &self.gates {
            diagrams.step()?;
            values.push(match gate {
                Gate::False => Bdd::FALSE,
                Gate::And(a, b) => diagrams.and(read(&values, a), read(&values, b))?,
                Gate::Signal(_) | Gate::Latch(_) => source(diagrams, gate)?,
            });
        }
        Ok(move |wire| read(&values, wire))
    }
}

struct Listing<'a> {
    circuit: &'a Circuit,
    diagrams: Diagrams,
    /// The signal that each variable stands for.
    signals: IndexSet<SignalId>,
    states: IndexSet<Vec<bool>>,
    reactions: Reactions,
    moves_left: usize,
}

impl Listing<'_> {
    /// Whether `state` stops, what it sets, and the next latches, as functions of what it reads.
    fn outcomes(&mut self, state: usize) -> Limited<Vec<Bdd>> {
        let (circuit, latches) = (self.circuit, &self.states[state]);
        let function = circuit.functions(&mut self.diagrams, |diagrams, gate| match gate {
            Gate::Latch(at) => Ok(Bdd::constant(latches[at])),
            Gate::Signal(signal) => diagrams.variable(self.signals.insert_full(signal).0 as Var),
            _ => Ok(Bdd::FALSE),
        })?;
        let stop = function(circuit.stop);
        let mut outcomes = vec![stop];
        outcomes.extend(circuit.sets.iter().map(|&(_, wire)| function(wire)));
        for &wire in &circuit.latches {
            outcomes.push(self.diagrams.and(function(wire), !stop)?);
        }
        Ok(outcomes)
    }

    fn decide(
        &mut self,
        outcomes: Vec<Bdd>,
        done: &mut FxHashMap<Vec<Bdd>, ReactionId>,
    ) -> Limited<Option<ReactionId>> {
        if let Some(&known) = done.get(&outcomes) {
            return Ok(Some(known));
        }
        self.diagrams.step()?;
        let var = outcomes
            .iter()
            .map(|&f| self.diagrams.top(f))
            .fold(Var::MAX, Var::min);
        let reaction = match self.signals.get_index(var as usize) {
            Some(&signal) => {
                let (low, high) = outcomes
                    .iter()
                    .map(|&f| self.diagrams.cofactors(f, var))
                    .unzip();
                let Some(low) = self.decide(low, done)? else {
                    return Ok(None);
                };
                let Some(high) = self.decide(high, done)? else {
                    return Ok(None);
                };
                Reaction::Branch { signal, low, high }
            }
            None if self.moves_left == 0 => return Ok(None),
            None => {
                self.moves_left -= 1;
                let mut values = outcomes[1..].iter().map(|&f| f == Bdd::TRUE);
                let signals = self.circuit.sets.iter().map(|&(signal, _)| signal);
                let set = signals.zip(&mut values).collect();
                let to = match outcomes[0] {
                    Bdd::TRUE => Target::Stop,
                    _ => Target::State(self.states.insert_full(values.collect()).0),
                };
                Reaction::Move(Move { set, to })
            }
        };
        let reaction = self.reactions.add(reaction);
        done.insert(outcomes, reaction);
        Ok(Some(reaction))
    }
}
