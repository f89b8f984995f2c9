//! The meaning of the gates in one step.
//!
//! Whatever the machine fixes in this step and the next is filled in first, so the formula's whole
//! transition relation is never built.

use std::cmp::Reverse;

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::gates::{Gate, Operator, Wire, conjuncts};
use super::layout::Layout;
use crate::bdd::{Bdd, Diagrams, Limited};

/// The most operands of a conjunction that are joined one after another.
const LONGEST_BATCH: usize = 512;
/// An invariant is long if it has this many conjuncts.
const LONG_INVARIANT: usize = 3;
/// How many invariants to narrow in one step. Each costs a pass over the obligation.
const MOST_NARROWED: usize = 4;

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
        let mut done = std::mem::take(&mut self.memo.carried);
        let carried = self.substitute(obligation, &FxHashMap::default(), &mut done);
        self.memo.carried = done;
        carried
    }

    /// Like [`carry`](Self::carry), but right only for the steps in `guard`.
    ///
    /// A long invariant is worked out just for the steps in which it can make a difference. That
    /// cannot be reused, but is often smaller by orders of magnitude.
    pub(super) fn carry_within(&mut self, obligation: Bdd, guard: Bdd) -> Limited<Bdd> {
        let (gates, layout) = (self.gates, self.layout);
        let mut temporal = self.diagrams.support(obligation);
        temporal.retain(|&var| !gates[layout.gate_of(var)].is_plain);
        let length = |var| {
            let gate = &gates[layout.gate_of(var)];
            match gate.operator {
                Operator::Until => conjuncts(gates, !gate.operands[1]).count(),
                _ => 0,
            }
        };
        let mut invariants = temporal.clone();
        invariants.retain(|&var| length(var) >= LONG_INVARIANT);
        invariants.sort_by_cached_key(|&var| Reverse(length(var)));
        invariants.truncate(MOST_NARROWED);
        if invariants.is_empty() {
            return self.carry(obligation);
        }
        let temporal = self.diagrams.var_set(temporal)?;
        let mut narrowed = FxHashMap::default();
        for var in invariants {
            let gate = layout.gate_of(var);
            let holds = self.diagrams.variable(var)?;
            let low = self.diagrams.restrict(obligation, !holds)?;
            let high = self.diagrams.restrict(obligation, holds)?;
            let matters = self.diagrams.xor(low, high)?;
            let matters = self.diagrams.exists(matters, temporal)?;
            let matters = self.carry(matters)?;
            let matters = self.diagrams.and(matters, guard)?;
            narrowed.insert(gate, self.until(gate, matters)?);
        }
        self.substitute(obligation, &narrowed, &mut FxHashMap::default())
    }

    /// The obligation that `wire` holds in the next step.
    pub(super) fn owe(&mut self, wire: Wire) -> Limited<Bdd> {
        self.wire(wire, Time::Next)
    }

    /// `given` has the values of some of the gates.
    fn substitute(
        &mut self,
        obligation: Bdd,
        given: &FxHashMap<usize, Bdd>,
        done: &mut FxHashMap<Bdd, Bdd>,
    ) -> Limited<Bdd> {
        if obligation.is_constant() {
            return Ok(obligation);
        } else if let Some(&carried) = done.get(&obligation) {
            return Ok(carried);
        }
        self.diagrams.step()?;
        let gate = self.layout.gate_of(self.diagrams.top(obligation));
        let value = match given.get(&gate) {
            Some(&value) => value,
            None => self.gate(gate, Time::Now)?,
        };
        let (low, high) = self.diagrams.children(obligation);
        let carried = match value {
            Bdd::FALSE => self.substitute(low, given, done)?,
            Bdd::TRUE => self.substitute(high, given, done)?,
            _ => {
                let low = self.substitute(low, given, done)?;
                let high = self.substitute(high, given, done)?;
                self.diagrams.ite(value, high, low)?
            }
        };
        done.insert(obligation, carried);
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
        let Gate {
            operator, operands, ..
        } = &self.gates[gate];
        match (operator, time) {
            (Operator::And, _) => self.conjunction(Bdd::TRUE, operands.iter().copied(), time),
            (Operator::Iff, _) => {
                let (a, b) = (self.wire(operands[0], time)?, self.wire(operands[1], time)?);
                self.diagrams.iff(a, b)
            }
            (Operator::Until, Time::Next) => {
                // An invariant also speaks of the coming step. Saying so prunes the diagrams.
                let pending = self.diagrams.variable(self.layout.var_of(gate))?;
                let gates = self.gates;
                let plain = conjuncts(gates, !operands[1]).filter(|part| gates[part.gate].is_plain);
                Ok(!self.conjunction(!pending, plain, time)?)
            }
            (_, Time::Next) => self.diagrams.variable(self.layout.var_of(gate)),
            (Operator::Signal(signal), _) => self
                .diagrams
                .variable(self.layout.of_signal[signal.index()]),
            (Operator::StrongNext, _) if self.memo.is_last => Ok(Bdd::FALSE),
            (Operator::StrongNext, _) => self.wire(operands[0], Time::Next),
            (Operator::Until, _) => self.until(gate, Bdd::TRUE),
        }
    }

    /// The value of an until gate in this step, wherever `care` holds.
    fn until(&mut self, gate: usize, care: Bdd) -> Limited<Bdd> {
        let (holding, goal) = (self.gates[gate].operands[0], self.gates[gate].operands[1]);
        let mut waiting = Bdd::FALSE;
        if !self.memo.is_last {
            let (holding, later) = (self.wire(holding, Time::Now)?, self.gate(gate, Time::Next)?);
            waiting = self.diagrams.and(holding, later)?;
        }
        let mut parts: Vec<Wire> = conjuncts(self.gates, !goal).collect();
        parts.sort_by_key(|part| !self.gates[part.gate].is_plain);
        let missed = self.conjunction(care, parts.into_iter(), Time::Now)?;
        self.diagrams.or(!missed, waiting)
    }

    fn conjunction(
        &mut self,
        start: Bdd,
        operands: impl Iterator<Item = Wire>,
        time: Time,
    ) -> Limited<Bdd> {
        let mut open = vec![start];
        for operand in operands {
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
