//! The two moves of a step, on diagrams: what a player can force, and how.

use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::circuit::{Gates, Wire};
use crate::machine::Player;

/// The sets of variables that each player sets.
#[derive(Clone, Copy)]
pub(super) struct Turns {
    pub(super) first_mover: Player,
    pub(super) first: Bdd,
    pub(super) second: Bdd,
}

impl Turns {
    /// `setters` says for each variable who sets it.
    pub(super) fn new(
        diagrams: &mut Diagrams,
        first_mover: Player,
        setters: &[Option<Player>],
    ) -> Limited<Turns> {
        let mut set_by = |player: Player| {
            let all = 0..setters.len() as Var;
            diagrams.var_set(all.filter(|&var| setters[var as usize] == Some(player)))
        };
        Ok(Turns {
            first_mover,
            first: set_by(first_mover)?,
            second: set_by(first_mover.opponent())?,
        })
    }

    /// Where `player` can make the step one of `wanted`.
    pub(super) fn force(
        &self,
        diagrams: &mut Diagrams,
        player: Player,
        wanted: Bdd,
    ) -> Limited<Bdd> {
        let is_first = player == self.first_mover;
        let answered = diagrams.exists(wanted.negated_if(is_first), self.second)?;
        Ok(diagrams.forall(answered, self.first)?.negated_if(is_first))
    }

    /// A function for each variable of `player`, which keeps to `allowed` wherever it can be forced.
    pub(super) fn choices(
        &self,
        diagrams: &mut Diagrams,
        player: Player,
        allowed: Bdd,
    ) -> Limited<Vec<(Var, Bdd)>> {
        let (mut allowed, mut undecided) = match player == self.first_mover {
            true => (diagrams.forall(allowed, self.second)?, self.first),
            false => (allowed, self.second),
        };
        let mut choices = Vec::new();
        while undecided != Bdd::TRUE {
            let var = diagrams.top(undecided);
            undecided = diagrams.children(undecided).1;
            let literal = diagrams.variable(var)?;
            let low = diagrams.restrict(allowed, !literal)?;
            let high = diagrams.restrict(allowed, literal)?;
            let may_clear = diagrams.exists(low, undecided)?;
            let may_set = diagrams.exists(high, undecided)?;
            let care = diagrams.xor(may_clear, may_set)?;
            let choice = simplify(diagrams, may_set, care)?;
            allowed = diagrams.ite(choice, high, low)?;
            choices.push((var, choice));
        }
        Ok(choices)
    }
}

/// A function that equals `f` wherever `care` holds, and is no larger.
fn simplify(diagrams: &mut Diagrams, f: Bdd, care: Bdd) -> Limited<Bdd> {
    if care == Bdd::FALSE {
        return Ok(Bdd::FALSE);
    }
    let smaller = diagrams.simplify(f, care)?;
    Ok([f, smaller][usize::from(diagrams.size(smaller) <= diagrams.size(f))])
}

/// Turns diagrams into gates.
pub(super) struct Wiring {
    pub(super) gates: Gates,
    /// By variable.
    pub(super) inputs: Vec<Wire>,
    wires: FxHashMap<Bdd, Wire>,
}

impl Wiring {
    pub(super) fn new(gates: Gates, inputs: Vec<Wire>) -> Wiring {
        let wires = FxHashMap::from_iter([(Bdd::TRUE, Wire::TRUE), (Bdd::FALSE, Wire::FALSE)]);
        Wiring {
            gates,
            inputs,
            wires,
        }
    }

    pub(super) fn wire(&mut self, diagrams: &Diagrams, f: Bdd) -> Wire {
        if let Some(&wire) = self.wires.get(&f) {
            return wire;
        }
        let (low, high) = diagrams.children(f);
        let (low, high) = (self.wire(diagrams, low), self.wire(diagrams, high));
        let wire = (self.gates).choose(self.inputs[diagrams.top(f) as usize], high, low);
        self.wires.extend([(f, wire), (!f, !wire)]);
        wire
    }
}
