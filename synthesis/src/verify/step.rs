//! The meaning of the gates in one step.
//!
//! Whatever the machine fixes in this step and the next is filled in first, so the formula's whole
//! transition relation is never built.

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::gates::{Gate, Operator, Wire};
use super::layout::Layout;
use crate::bdd::{Bdd, Diagrams, Limited};

/// The most operands of a conjunction that are joined one after another.
const LONGEST_BATCH: usize = 512;

#[derive(Clone, Copy)]
enum Time {
    Now,
    Next,
}

/// What has been worked out for steps with certain fixed values.
pub(super) struct Memo {
    is_last: bool,
    /// The value of each gate, by [`Time`].
    values: Vec<[Option<Bdd>; 2]>,
    carried: FxHashMap<Bdd, Bdd>,
}

impl Memo {
    /// `next` is `None` if the trace ends with this step.
    pub(super) fn new(
        layout: &Layout,
        now: &[(SignalId, bool)],
        next: Option<&[(SignalId, bool)]>,
    ) -> Memo {
        let mut values = vec![[None; 2]; layout.of_gate.len()];
        for (time, fixed) in [(Time::Now, now), (Time::Next, next.unwrap_or_default())] {
            for &(signal, value) in fixed {
                if let Some(gate) = layout.gate_of_signal[signal.index()] {
                    values[gate][time as usize] = Some(Bdd::constant(value));
                }
            }
        }
        Memo {
            is_last: next.is_none(),
            values,
            carried: FxHashMap::default(),
        }
    }
}

pub(super) struct Step<'a> {
    pub(super) gates: &'a [Gate],
    pub(super) layout: &'a Layout,
    pub(super) diagrams: &'a mut Diagrams,
    pub(super) memo: &'a mut Memo,
}

impl Step<'_> {
    /// `obligation` with each gate replaced by its meaning in this step's signals and the next step.
    ///
    /// Unlike the kernel's substitution, this works out only the gates that turn out to matter.
    pub(super) fn carry(&mut self, obligation: Bdd) -> Limited<Bdd> {
        if obligation.is_constant() {
            return Ok(obligation);
        } else if let Some(&carried) = self.memo.carried.get(&obligation) {
            return Ok(carried);
        }
        self.diagrams.step()?;
        let var = self.diagrams.top(obligation);
        let gate = self.layout.gate_of_var[var as usize].expect("an obligation is about gates");
        let (low, high) = self.diagrams.children(obligation);
        let carried = match self.gate(gate, Time::Now)? {
            Bdd::FALSE => self.carry(low)?,
            Bdd::TRUE => self.carry(high)?,
            value => {
                let (low, high) = (self.carry(low)?, self.carry(high)?);
                self.diagrams.ite(value, high, low)?
            }
        };
        self.memo.carried.insert(obligation, carried);
        Ok(carried)
    }

    fn wire(&mut self, wire: Wire, time: Time) -> Limited<Bdd> {
        Ok(self.gate(wire.gate, time)?.negated_if(wire.negated))
    }

    #[inline]
    fn gate(&mut self, gate: usize, time: Time) -> Limited<Bdd> {
        if let Some(value) = self.memo.values[gate][time as usize] {
            return Ok(value);
        }
        let value = self.evaluate(gate, time)?;
        self.memo.values[gate][time as usize] = Some(value);
        Ok(value)
    }

    fn evaluate(&mut self, gate: usize, time: Time) -> Limited<Bdd> {
        self.diagrams.step()?;
        let Gate { operator, operands } = &self.gates[gate];
        match (operator, time) {
            (Operator::And, _) => self.conjunction(operands, time),
            (Operator::Iff, _) => {
                let (a, b) = (self.wire(operands[0], time)?, self.wire(operands[1], time)?);
                self.diagrams.iff(a, b)
            }
            (_, Time::Next) => self.diagrams.variable(self.layout.var_of(gate)),
            (Operator::Signal(signal), _) => self
                .diagrams
                .variable(self.layout.of_signal[signal.index()]),
            (Operator::StrongNext, _) if self.memo.is_last => Ok(Bdd::FALSE),
            (Operator::StrongNext, _) => self.wire(operands[0], Time::Next),
            (Operator::Until, _) if self.memo.is_last => self.wire(operands[1], time),
            (Operator::Until, _) => {
                let (holding, later) =
                    (self.wire(operands[0], time)?, self.gate(gate, Time::Next)?);
                let waiting = self.diagrams.and(holding, later)?;
                let arrived = self.wire(operands[1], time)?;
                self.diagrams.or(arrived, waiting)
            }
        }
    }

    fn conjunction(&mut self, operands: &[Wire], time: Time) -> Limited<Bdd> {
        let mut open = Vec::new();
        for &operand in operands {
            match self.wire(operand, time)? {
                Bdd::FALSE => return Ok(Bdd::FALSE),
                Bdd::TRUE => {}
                value => open.push(value),
            }
        }
        // People write general constraints first, and those prune what follows. Only a very long
        // list goes in batches, since each operand may rebuild all that came before it.
        let mut all = Bdd::TRUE;
        for batch in open.chunks(LONGEST_BATCH).rev() {
            let and = |all, &value| self.diagrams.and(all, value);
            let batch = batch.iter().try_fold(Bdd::TRUE, and)?;
            all = self.diagrams.and(all, batch)?;
        }
        Ok(all)
    }
}
