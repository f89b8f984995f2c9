//! Carries obligations over one step of a machine.
//!
//! An obligation is a Boolean function of the gates' truth in the coming step. Taking that step
//! replaces each gate by what it means in terms of the step's signals and of the step after it.
//! Whatever the machine fixes in those two steps is filled in first, so the formula's whole
//! transition relation is never built.

use std::rc::Rc;

use ltlf_problem::{Formula, Formulas, Problem, Role, SignalId};
use rustc_hash::FxHashMap;

use super::cases::{self, Condition, Values};
use super::gates::{self, Gate, Operator, Wire};
use super::layout::Layout;
use crate::bdd::{Bdd, Diagrams, Limited};
use crate::{Budget, Machine, Target};

/// Garbage is not worth collecting below this many nodes.
const FEWEST_NODES_TO_COLLECT: usize = 1 << 18;
/// How many gate values to remember, over all kinds of step.
const REMEMBERED_VALUES: usize = 1 << 19;
/// The most operands of a conjunction that are joined one after another.
const LONGEST_BATCH: usize = 512;

#[derive(Clone, Copy)]
enum Time {
    Now,
    Next,
}

/// What has been worked out for one kind of step.
struct Step {
    is_last: bool,
    /// The value of each gate, by [`Time`].
    values: Vec<[Option<Bdd>; 2]>,
    carried: FxHashMap<Bdd, Bdd>,
}

/// The formulas of a check, on diagrams of their own.
pub(super) struct Tableau<'a> {
    pub(super) diagrams: Diagrams,
    problem: &'a Problem,
    machine: &'a Machine,
    gates: Vec<Gate>,
    roots: Vec<Wire>,
    layout: Layout,
    gate_of_signal: Vec<Option<usize>>,
    /// By the values fixed in this step and, unless it is the last, in the next.
    steps: FxHashMap<(Values, Option<Values>), Step>,
    always_set: Vec<Option<Values>>,
    cases: FxHashMap<usize, Rc<[(Condition, Target)]>>,
    collect_at: usize,
    frames: usize,
}

impl<'a> Tableau<'a> {
    /// `problem` gives only the signals; the formulas are `roots`.
    pub(super) fn new(
        problem: &'a Problem,
        machine: &'a Machine,
        (formulas, roots): (&Formulas, &[Formula]),
        budget: &Budget,
    ) -> Tableau<'a> {
        let (gates, roots) = gates::compile(formulas, roots);
        let layout = Layout::new(problem.signals.len(), &gates, &roots);
        let mut gate_of_signal = vec![None; problem.signals.len()];
        for (index, gate) in gates.iter().enumerate() {
            if let Operator::Signal(signal) = gate.operator {
                gate_of_signal[signal.index()] = Some(index);
            }
        }
        Tableau {
            diagrams: Diagrams::new(budget),
            frames: 2 * (layout.gates.len() + gates::depth(&gates)),
            problem,
            machine,
            gates,
            roots,
            layout,
            gate_of_signal,
            steps: FxHashMap::default(),
            always_set: vec![None; machine.states.len()],
            cases: FxHashMap::default(),
            collect_at: FEWEST_NODES_TO_COLLECT,
        }
    }

    /// How deep the work on this tableau may recurse, for [`with_stack`](crate::bdd::with_stack).
    pub(super) fn frames(&self) -> usize {
        self.frames
    }

    /// For each root, the obligation that it holds in the coming step.
    pub(super) fn initial(&mut self) -> Limited<Vec<Bdd>> {
        let roots = self.roots.clone().into_iter();
        roots
            .map(|root| Ok(self.variable(root.gate)?.negated_if(root.negated)))
            .collect()
    }

    /// The variables of the signals with one of `roles`, for a quantifier.
    pub(super) fn signals(&mut self, roles: &[Role]) -> Limited<Bdd> {
        let signals = self.problem.signals.iter().zip(&self.layout.of_signal);
        let chosen = signals.filter(|(signal, _)| roles.contains(&signal.role));
        self.diagrams.var_set(chosen.map(|(_, &var)| var))
    }

    /// The variables of the gates, for a quantifier.
    pub(super) fn later(&mut self) -> Limited<Bdd> {
        self.diagrams
            .var_set(self.layout.of_gate.iter().flatten().copied())
    }

    /// One of `steps`, as values of all the observable signals and as a cube.
    pub(super) fn pick(&mut self, steps: Bdd, fixed: &Values) -> Limited<Option<(Values, Bdd)>> {
        let Some(picked) = self.diagrams.pick(steps) else {
            return Ok(None);
        };
        let (mut values, mut literals) = (Values::new(), Vec::new());
        for (signal, &var) in (0..).map(SignalId).zip(&self.layout.of_signal) {
            if self.problem.signals[signal.index()].role != Role::Hidden {
                let value = picked.binary_search(&(var, true)).is_ok()
                    || fixed.binary_search(&(signal, true)).is_ok();
                values.push((signal, value));
                literals.push((var, value));
            }
        }
        Ok(Some((values, self.diagrams.cube(literals)?)))
    }

    /// The ways in which a step from `state` can go.
    pub(super) fn cases(&mut self, state: usize) -> Limited<Rc<[(Condition, Target)]>> {
        if let Some(cases) = self.cases.get(&state) {
            return Ok(Rc::clone(cases));
        }
        let vars = &self.layout.of_signal;
        let cases: Rc<[_]> = cases::of_state(self.machine, state, &mut self.diagrams, vars)?.into();
        self.cases.insert(state, Rc::clone(&cases));
        Ok(cases)
    }

    /// What each of `obligations` asks of a step with the `fixed` values, and of all later steps.
    pub(super) fn carry(
        &mut self,
        obligations: &mut [Bdd],
        fixed: &[(SignalId, bool)],
        to: Target,
    ) -> Limited<()> {
        let mentioned = |values: &[(SignalId, bool)]| -> Values {
            let has_gate =
                |value: &&(SignalId, bool)| self.gate_of_signal[value.0.index()].is_some();
            values.iter().filter(has_gate).copied().collect()
        };
        let next = match to {
            Target::Stop => None,
            Target::State(state) => {
                let compute = || mentioned(&cases::always_set(self.machine, state));
                Some(self.always_set[state].get_or_insert_with(compute).clone())
            }
        };
        let key = (mentioned(fixed), next);
        let known = self.steps.remove(&key);
        let mut step = known.unwrap_or_else(|| self.new_step(&key.0, key.1.as_deref()));
        let outcome = obligations.iter_mut().try_for_each(|obligation| {
            *obligation = self.substitute(&mut step, *obligation)?;
            Ok(())
        });
        if self.steps.len() > 16 && self.steps.len() * self.gates.len() > REMEMBERED_VALUES {
            self.steps.clear();
            self.cases.clear();
        }
        self.steps.insert(key, step);
        outcome
    }

    /// Frees all diagrams but `keep`, if enough have piled up, and says whether it did.
    pub(super) fn tidy(&mut self, keep: impl Iterator<Item = Bdd>) -> bool {
        let due = self.diagrams.node_count() >= self.collect_at;
        if due {
            self.steps.clear();
            self.cases.clear();
            self.diagrams.collect_garbage(keep);
            self.collect_at = self.collect_at.max(3 * self.diagrams.node_count());
        }
        due
    }

    fn new_step(&self, now: &[(SignalId, bool)], next: Option<&[(SignalId, bool)]>) -> Step {
        let mut values = vec![[None; 2]; self.gates.len()];
        for (time, fixed) in [(Time::Now, now), (Time::Next, next.unwrap_or_default())] {
            for &(signal, value) in fixed {
                if let Some(gate) = self.gate_of_signal[signal.index()] {
                    values[gate][time as usize] = Some(Bdd::constant(value));
                }
            }
        }
        Step {
            is_last: next.is_none(),
            values,
            carried: FxHashMap::default(),
        }
    }

    /// Unlike the kernel's substitution, this works out only the gates that turn out to matter.
    fn substitute(&mut self, step: &mut Step, obligation: Bdd) -> Limited<Bdd> {
        let meaning = self
            .layout
            .gates
            .get(self.diagrams.top(obligation) as usize);
        let Some(&Some(gate)) = meaning else {
            assert!(obligation.is_constant(), "an obligation is about gates");
            return Ok(obligation);
        };
        if let Some(&carried) = step.carried.get(&obligation) {
            return Ok(carried);
        }
        self.diagrams.step()?;
        let (low, high) = self.diagrams.children(obligation);
        let negated = false;
        let carried = match self.value(step, Wire { gate, negated }, Time::Now)? {
            Bdd::FALSE => self.substitute(step, low)?,
            Bdd::TRUE => self.substitute(step, high)?,
            value => {
                let (low, high) = (self.substitute(step, low)?, self.substitute(step, high)?);
                self.diagrams.ite(value, high, low)?
            }
        };
        step.carried.insert(obligation, carried);
        Ok(carried)
    }

    fn variable(&mut self, gate: usize) -> Limited<Bdd> {
        let var = self.layout.of_gate[gate].expect("the gate is a signal, temporal or a root");
        self.diagrams.variable(var)
    }

    #[inline]
    fn value(&mut self, step: &mut Step, wire: Wire, time: Time) -> Limited<Bdd> {
        let value = match step.values[wire.gate][time as usize] {
            Some(value) => value,
            None => self.evaluate(step, wire.gate, time)?,
        };
        Ok(value.negated_if(wire.negated))
    }

    fn evaluate(&mut self, step: &mut Step, gate: usize, time: Time) -> Limited<Bdd> {
        self.diagrams.step()?;
        let is_last = step.is_last;
        let mut operand = |this: &mut Self, index: usize, time: Time| {
            this.value(step, this.gates[gate].operands[index], time)
        };
        let value = match (self.gates[gate].operator, time) {
            (Operator::And, _) => self.conjunction(step, gate, time)?,
            (Operator::Iff, _) => {
                let (a, b) = (operand(self, 0, time)?, operand(self, 1, time)?);
                self.diagrams.iff(a, b)?
            }
            (_, Time::Next) => self.variable(gate)?,
            (Operator::Signal(signal), Time::Now) => self
                .diagrams
                .variable(self.layout.of_signal[signal.index()])?,
            (Operator::StrongNext, Time::Now) if is_last => Bdd::FALSE,
            (Operator::StrongNext, Time::Now) => operand(self, 0, Time::Next)?,
            (Operator::Until, Time::Now) if is_last => operand(self, 1, time)?,
            (Operator::Until, Time::Now) => {
                let (holding, arrived) = (operand(self, 0, time)?, operand(self, 1, time)?);
                let later = self.variable(gate)?;
                let waiting = self.diagrams.and(holding, later)?;
                self.diagrams.or(arrived, waiting)?
            }
        };
        step.values[gate][time as usize] = Some(value);
        Ok(value)
    }

    fn conjunction(&mut self, step: &mut Step, gate: usize, time: Time) -> Limited<Bdd> {
        let mut open = Vec::new();
        for index in 0..self.gates[gate].operands.len() {
            match self.value(step, self.gates[gate].operands[index], time)? {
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
