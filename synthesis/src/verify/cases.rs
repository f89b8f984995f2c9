//! What can happen in one step of a machine: one case for each move, however many paths lead to it.

use std::collections::BTreeMap;

use ltlf_problem::SignalId;

use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::{Machine, Reaction, ReactionId, Target};

/// Values of some signals, ordered by signal.
pub(super) type Values = Vec<(SignalId, bool)>;

/// A set of valuations of the observable signals.
#[derive(Clone)]
pub(super) struct Condition {
    /// The values that all of them share, which the formula can take as constants.
    pub(super) fixed: Values,
    /// What else they have to meet.
    pub(super) guard: Bdd,
}

impl Condition {
    fn with(mut self, values: &[(SignalId, bool)]) -> Condition {
        self.fixed.extend(values);
        self.fixed.sort();
        self
    }

    fn or(self, other: Condition, diagrams: &mut Diagrams, vars: &[Var]) -> Limited<Condition> {
        let fixed = shared(&self.fixed, &other.fixed);
        let mut guard = Bdd::FALSE;
        for side in [self, other] {
            let own = side
                .fixed
                .iter()
                .filter(|v| fixed.binary_search(v).is_err());
            let own = diagrams.cube(own.map(|&(signal, value)| (vars[signal.index()], value)))?;
            let side = diagrams.and(own, side.guard)?;
            guard = diagrams.or(guard, side)?;
        }
        Ok(Condition { fixed, guard })
    }
}

fn shared(a: &[(SignalId, bool)], b: &[(SignalId, bool)]) -> Values {
    let in_both = a.iter().filter(|value| b.binary_search(value).is_ok());
    in_both.copied().collect()
}

/// For each move of `state`: the steps that make it, with the move's own values, and its target.
///
/// `vars` holds the variable of each signal.
pub(super) fn of_state(
    machine: &Machine,
    state: usize,
    diagrams: &mut Diagrams,
    vars: &[Var],
) -> Limited<Vec<(Condition, Target)>> {
    let always = Condition {
        fixed: Values::new(),
        guard: Bdd::TRUE,
    };
    let mut cases = Vec::new();
    // A reaction comes after its continuations, so the last one has heard from all that lead to it.
    let mut reached = BTreeMap::<ReactionId, _>::from([(machine.states[state], always)]);
    while let Some((at, condition)) = reached.pop_last() {
        diagrams.step()?;
        match machine.reactions[at] {
            Reaction::Move(ref chosen) => cases.push((condition.with(&chosen.set), chosen.to)),
            Reaction::Branch { signal, low, high } => {
                for (next, value, path) in
                    [(low, false, condition.clone()), (high, true, condition)]
                {
                    let mut path = path.with(&[(signal, value)]);
                    if let Some(other) = reached.remove(&next) {
                        path = path.or(other, diagrams, vars)?;
                    }
                    reached.insert(next, path);
                }
            }
        }
    }
    Ok(cases)
}

/// The values that `state` sets whatever its opponent does.
pub(super) fn always_set(machine: &Machine, state: usize) -> Values {
    let mut common: Option<Values> = None;
    let mut reached = std::collections::BTreeSet::from([machine.states[state]]);
    while let Some(at) = reached.pop_last() {
        match (&machine.reactions[at], &mut common) {
            (Reaction::Branch { low, high, .. }, _) => reached.extend([low, high]),
            (Reaction::Move(chosen), None) => common = Some(chosen.set.clone()),
            (Reaction::Move(chosen), Some(common)) if *common == chosen.set => {}
            (Reaction::Move(chosen), Some(common)) => *common = shared(common, &chosen.set),
        }
    }
    common.unwrap_or_default()
}
