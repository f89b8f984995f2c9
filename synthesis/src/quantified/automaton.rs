//! The automaton of a quantified formula, built as far as it is asked for.
//!
//! Within the innermost block of equal quantifiers, a state is a formula, and quantifying its
//! progression gives the next. That cannot be repeated on the same formulas, because `∀q. a ∨ b` is
//! not `∀q. a ∨ ∀q. b`. So each further block gives a variable to each state of the block within,
//! and its own states are conjunctions or disjunctions of those.

use indexmap::IndexSet;
use ltlf_problem::{Problem, Quantifier, Role, SignalId};
use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::budget::Budget;
use crate::encoding::encoder::{Encoder, Reading};
use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::Terms;

/// Neighbouring signals with the same quantifier.
pub(super) type Block = (Quantifier, Vec<SignalId>);

/// The hidden signals of `problem` in blocks, the innermost first.
pub(super) fn blocks(problem: &Problem) -> Vec<Block> {
    let (auxiliary, written): (Vec<SignalId>, Vec<SignalId>) = (problem.signals_with(Role::Hidden))
        .filter(|&id| problem.quantifiers.iter().all(|bound| bound.1 != id))
        .partition(|id| problem.signals[id.index()].auxiliary);
    let universal = |signals: Vec<SignalId>| signals.into_iter().map(|id| (Quantifier::Forall, id));
    let prefix = problem.quantifiers.iter().rev().copied();
    let mut blocks: Vec<Block> = Vec::new();
    for (quantifier, signal) in universal(auxiliary).chain(prefix).chain(universal(written)) {
        match blocks.last_mut() {
            Some((last, signals)) if *last == quantifier => signals.push(signal),
            _ => blocks.push((quantifier, vec![signal])),
        }
    }
    blocks
}

/// What a state does with one step, as functions of the signals that are not yet quantified.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Whether the trace may end with this step.
    pub(super) stopping: Bdd,
    /// Fix the signals, and the next state remains.
    pub(super) going_on: Bdd,
}

pub(super) struct Automaton {
    pub(super) diagrams: Diagrams,
    /// The signal of each variable at the top of the order, in the order of play.
    pub(super) signals: Vec<SignalId>,
    pub(super) initial: Bdd,
    blocks: Vec<(Quantifier, Bdd)>,
    stopping: Substitution,
    going_on: Substitution,
    /// The states of inner blocks, each with its block. Their variables start at `first_name`.
    named: IndexSet<(usize, Bdd)>,
    first_name: Var,
    steps_of_named: FxHashMap<Var, Step>,
}

impl Automaton {
    /// The automaton of `problem` with `blocks` quantified, of which there must be at least one.
    pub(super) fn new(problem: &Problem, blocks: &[Block], budget: &Budget) -> Limited<Automaton> {
        let (terms, root) = Terms::of(problem);
        let variables = order::variables(problem, &terms, &[root], Layout::Turns);
        let mut encoder = Encoder::new(&variables);
        encoder.diagrams.set_budget(budget);
        let initial = encoder.read(&terms, root, Reading::State)?;
        let rules = encoder.rules(&terms)?;
        let mut sets = Vec::new();
        for (quantifier, signals) in blocks {
            let used = signals
                .iter()
                .filter_map(|&s| encoder.var(Variable::Now(s)));
            let used: Vec<Var> = used.collect();
            sets.push((*quantifier, encoder.diagrams.var_set(used)?));
        }
        let signals = variables.iter().map_while(|variable| match *variable {
            Variable::Now(signal) => Some(signal),
            _ => None,
        });
        let mut diagrams = encoder.diagrams;
        let mut automaton = Automaton {
            stopping: diagrams.substitution(rules.iter().map(|rule| (rule.var, rule.stopping))),
            going_on: diagrams.substitution(rules.iter().map(|rule| (rule.var, rule.going_on))),
            diagrams,
            signals: signals.collect(),
            initial,
            blocks: sets,
            named: IndexSet::new(),
            first_name: variables.len() as Var,
            steps_of_named: FxHashMap::default(),
        };
        for block in 1..blocks.len() {
            automaton.initial = automaton.name(block - 1, automaton.initial)?;
        }
        Ok(automaton)
    }

    /// The step from `state`, with every block quantified.
    pub(super) fn step(&mut self, state: Bdd) -> Limited<Step> {
        self.diagrams.budget().count_state();
        self.step_in(self.blocks.len() - 1, state)
    }

    /// The signal that `f` tests first, unless `f` is a state.
    pub(super) fn tested(&self, f: Bdd) -> Option<SignalId> {
        self.signals.get(self.diagrams.top(f) as usize).copied()
    }

    /// The states that `going_on` leads to.
    pub(super) fn successors(&mut self, going_on: Bdd) -> Limited<Vec<Bdd>> {
        let mut states = Vec::new();
        self.map_successors(going_on, &mut |_, state| {
            states.push(state);
            Ok(Bdd::TRUE)
        })?;
        Ok(states)
    }

    /// The values of the signals under which `going_on` leads to a state that is `wanted`.
    pub(super) fn leads_to(&mut self, going_on: Bdd, wanted: impl Fn(Bdd) -> bool) -> Limited<Bdd> {
        self.map_successors(going_on, &mut |_, state| Ok(Bdd::constant(wanted(state))))
    }

    fn step_in(&mut self, block: usize, state: Bdd) -> Limited<Step> {
        let Step { stopping, going_on } = match block {
            0 => Step {
                stopping: self.diagrams.compose(state, &self.stopping)?,
                going_on: self.diagrams.compose(state, &self.going_on)?,
            },
            _ => self.join_steps(state, self.blocks[block].0)?,
        };
        let (quantifier, signals) = self.blocks[block];
        let mut quantify = |f| match quantifier {
            Quantifier::Forall => self.diagrams.forall(f, signals),
            Quantifier::Exists => self.diagrams.exists(f, signals),
        };
        Ok(Step {
            stopping: quantify(stopping)?,
            going_on: quantify(going_on)?,
        })
    }

    /// The step from a conjunction, or under `Exists` a disjunction, of named states.
    fn join_steps(&mut self, state: Bdd, quantifier: Quantifier) -> Limited<Step> {
        let negate = quantifier == Quantifier::Exists;
        let start = match state.is_constant() {
            true => state.negated_if(negate),
            false => Bdd::TRUE,
        };
        let (mut stopping, mut going_on) = (start, start);
        for name in self.diagrams.support(state) {
            let step = self.step_of_named(name)?;
            stopping = (self.diagrams).and(stopping, step.stopping.negated_if(negate))?;
            going_on = (self.diagrams).and(going_on, step.going_on.negated_if(negate))?;
        }
        Ok(Step {
            stopping: stopping.negated_if(negate),
            going_on: going_on.negated_if(negate),
        })
    }

    /// The step from the state called `name`, leading to names again.
    fn step_of_named(&mut self, name: Var) -> Limited<Step> {
        if let Some(&step) = self.steps_of_named.get(&name) {
            return Ok(step);
        }
        let (block, state) = self.named[(name - self.first_name) as usize];
        let mut step = self.step_in(block, state)?;
        step.going_on = self.map_successors(step.going_on, &mut |own, s| own.name(block, s))?;
        self.steps_of_named.insert(name, step);
        Ok(step)
    }

    fn name(&mut self, block: usize, state: Bdd) -> Limited<Bdd> {
        if state.is_constant() {
            return Ok(state);
        }
        let (number, _) = self.named.insert_full((block, state));
        self.diagrams.variable(self.first_name + number as Var)
    }

    /// How many variables the diagrams have by now.
    pub(super) fn variable_count(&self) -> usize {
        self.first_name as usize + self.named.len()
    }

    /// `going_on` with each distinct successor replaced, once, by its `image`.
    fn map_successors(
        &mut self,
        going_on: Bdd,
        image: &mut impl FnMut(&mut Automaton, Bdd) -> Limited<Bdd>,
    ) -> Limited<Bdd> {
        let mut done = FxHashMap::default();
        let mut pending = vec![going_on];
        while let Some(&f) = pending.last() {
            self.diagrams.step()?;
            let mapped = if done.contains_key(&f) {
                done[&f]
            } else if self.tested(f).is_none() {
                image(self, f)?
            } else {
                let (low, high) = self.diagrams.children(f);
                let (Some(&low), Some(&high)) = (done.get(&low), done.get(&high)) else {
                    pending.extend([high, low]);
                    continue;
                };
                self.diagrams.branch(self.diagrams.top(f), low, high)?
            };
            done.insert(f, mapped);
            pending.pop();
        }
        Ok(done[&going_on])
    }
}
