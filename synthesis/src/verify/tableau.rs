//! Carries obligations over one step of a machine.
//!
//! An obligation is a Boolean function of the gates' truth in the coming step. Taking that step
//! replaces each gate by what it means in terms of the step's signals and of the step after it.

use std::rc::Rc;

use ltlf_problem::{Formula, Formulas, Problem, Role, SignalId};
use rustc_hash::FxHashMap;

use super::cases::{self, Condition, Values};
use super::gates::{self, Gate, Wire};
use super::layout::Layout;
use super::step::{Memo, Step};
use crate::bdd::{Bdd, Diagrams, Limited};
use crate::{Budget, Machine, Target};

/// Garbage is not worth collecting below this many nodes.
const FEWEST_NODES_TO_COLLECT: usize = 1 << 18;
/// How many gate values to remember, over all kinds of step.
const REMEMBERED_VALUES: usize = 1 << 19;
/// How many kinds of step to remember, however large the formula.
const FEWEST_STEPS: usize = 16;

/// The formulas of a check, on diagrams of their own.
pub(super) struct Tableau<'a> {
    pub(super) diagrams: Diagrams,
    problem: &'a Problem,
    machine: &'a Machine,
    gates: Vec<Gate>,
    roots: Vec<Wire>,
    layout: Layout,
    /// By the values fixed in this step and, unless it is the last, in the next.
    steps: FxHashMap<(Values, Option<Values>), Memo>,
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
        Tableau {
            diagrams: Diagrams::new(budget),
            frames: 2 * (layout.gate_of_var.len() + gates::depth(&gates)),
            problem,
            machine,
            gates,
            roots,
            layout,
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
        let obligation = |root: &Wire| {
            let holds = self.diagrams.variable(self.layout.var_of(root.gate))?;
            Ok(holds.negated_if(root.negated))
        };
        self.roots.iter().map(obligation).collect()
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

    /// The obligation that the first root holds, spelt out as far as its temporal gates.
    pub(super) fn initial_in_full(&mut self) -> Limited<Bdd> {
        let root = self.roots[0];
        self.step(&[], Target::State(0)).owe(root)
    }

    /// A step with the `fixed` values.
    pub(super) fn step(&mut self, fixed: &[(SignalId, bool)], to: Target) -> Step<'_> {
        let mentioned = |values: &[(SignalId, bool)]| {
            let mut values = values.to_vec();
            values.retain(|(signal, _)| self.layout.gate_of_signal[signal.index()].is_some());
            values
        };
        let next = match to {
            Target::Stop => None,
            Target::State(state) => {
                let compute = || mentioned(&cases::always_set(self.machine, state));
                Some(self.always_set[state].get_or_insert_with(compute).clone())
            }
        };
        if self.steps.len() > FEWEST_STEPS.max(REMEMBERED_VALUES / self.gates.len()) {
            self.steps.clear();
            self.cases.clear();
        }
        let entry = self.steps.entry((mentioned(fixed), next));
        Step {
            gates: &self.gates,
            layout: &self.layout,
            diagrams: &mut self.diagrams,
            memo: entry
                .or_insert_with_key(|(now, next)| Memo::new(&self.layout, now, next.as_deref())),
        }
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
}
