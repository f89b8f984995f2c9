//! How long a circuit plays, found on sets of its states.

use indexmap::IndexSet;

use super::{Circuit, Gate};
use crate::bdd::{self, Bdd, Diagrams, Var};
use crate::budget::{Budget, Exhausted};

impl Circuit {
    /// The most steps that a play lasts, or `None` if it can go on for ever.
    pub fn worst_case_steps(&self, budget: &Budget) -> Result<Option<usize>, Exhausted> {
        let sources = self.sources();
        let var = |gate: Gate| sources.get_index_of(&gate).map(|at| at as Var);
        bdd::with_stack(sources.len(), || {
            let d = &mut Diagrams::new(budget);
            // Gates that stopping does not depend on read constants, and so cost nothing.
            let function = self.functions(d, |d, gate| {
                var(gate).map_or(Ok(Bdd::FALSE), |var| d.variable(var))
            })?;
            let (mut signals, mut next) = (Vec::new(), Vec::new());
            for (var, source) in (0..).zip(&sources) {
                match *source {
                    Gate::Latch(at) => next.push((var, function(self.latches[at]))),
                    _ => signals.push(var),
                }
            }
            let (signals, next) = (d.var_set(signals)?, d.substitution(next));
            // The states from which a play can last more than `steps` steps.
            let (mut lasting, mut steps) = (Bdd::TRUE, 0);
            while d.eval(lasting, |_| false) {
                let after = d.compose(lasting, &next)?;
                let longer = d.and_exists(!function(self.stop), after, signals)?;
                if longer == lasting {
                    return Ok(None);
                }
                (lasting, steps) = (longer, steps + 1);
            }
            Ok(Some(steps))
        })
    }

    /// The signals and latches on which stopping depends, with those that are read together close.
    fn sources(&self) -> IndexSet<Gate> {
        let mut sources = IndexSet::new();
        let mut seen = vec![false; self.gates.len()];
        let mut pending = vec![self.stop];
        while let Some(wire) = pending.pop() {
            match self.gates[wire.gate()] {
                _ if std::mem::replace(&mut seen[wire.gate()], true) => {}
                Gate::False => {}
                Gate::And(a, b) => pending.extend([b, a]),
                gate @ Gate::Signal(_) => drop(sources.insert(gate)),
                gate @ Gate::Latch(at) => {
                    sources.insert(gate);
                    pending.push(self.latches[at]);
                }
            }
        }
        sources
    }
}
