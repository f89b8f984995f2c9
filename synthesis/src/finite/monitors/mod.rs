//! A formula as deterministic monitors with their states in latches.
//!
//! The formula is split into a tree of conjunctions (`plan`). Each becomes an automaton whose states
//! are obligations (`obligations`), which are packed into registers (`packing`). A valuation of all
//! the latches is a *world*: what one history, with its hidden values, leaves to be done.

mod obligations;
mod packing;
mod places;
mod plan;
mod registers;
mod relation;

use ltlf_problem::Problem;

use self::places::{Order, Places};
use self::plan::Plan;
use self::registers::{Monitor, Register};
use super::arena::{Owner, first_mover};
use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::budget::Budget;
use crate::encoding::term::{Term, Terms};
use crate::machine::Player;

/// The latch that is false in the first step only. The variable after a latch's is its next value.
pub(super) const STARTED: Var = 0;

const FIRST_EFFORT: u64 = if cfg!(test) { 16 } else { 200_000 };
const EFFORT_PER_VARIABLE: u64 = if cfg!(test) { 1 } else { 1000 };
const SIFTING_SHARE: u64 = 4;

/// What becomes of the hidden inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hidden {
    /// The latches follow them, so the controller cannot know the latches.
    Read,
    /// They are projected out of the automata, whose latches then hold the controller's belief.
    Projected,
}

pub(super) struct Monitors {
    pub(super) diagrams: Diagrams,
    /// For each variable.
    pub(super) owners: Vec<Owner>,
    pub(super) first_mover: Player,
    /// The whole formula is first, and each monitor comes before its children.
    pub(super) tree: Vec<Monitor>,
    /// The worlds and steps with which the trace satisfies the formula if it ends there.
    pub(super) accepting: Bdd,
    /// Relates a world and a step to the next world, and to some that are easier for the controller.
    /// Next worlds that are `settled` are left out.
    pub(super) relation: Bdd,
    /// Worlds from which every trace is accepted. Sets of worlds are over the latches' next values.
    pub(super) settled: Bdd,
    /// The worlds before the first step, in which no other latch matters.
    pub(super) initial: Bdd,
    /// Turns the latches' next values into their present ones.
    pub(super) to_present: Substitution,
    pub(super) to_next: Substitution,
    pub(super) sets: Sets,
}

/// The variables, by who gives them their values.
#[derive(Clone, Copy)]
pub(super) struct Sets {
    pub(super) inputs: Bdd,
    pub(super) outputs: Bdd,
    pub(super) hidden: Bdd,
    pub(super) present: Bdd,
    pub(super) next: Bdd,
}

impl Sets {
    pub(super) fn new(diagrams: &mut Diagrams, owners: &[Owner]) -> Limited<Sets> {
        let mut owned = |by: fn(&Owner) -> bool| {
            let vars = (0..).zip(owners).filter(|(_, owner)| by(owner));
            diagrams.var_set(vars.map(|(var, _)| var))
        };
        Ok(Sets {
            inputs: owned(|owner| matches!(owner, Owner::Player(Player::Environment, _)))?,
            outputs: owned(|owner| matches!(owner, Owner::Player(Player::Controller, _)))?,
            hidden: owned(|owner| matches!(owner, Owner::Hidden(_)))?,
            present: owned(|owner| *owner == Owner::Latch)?,
            next: owned(|owner| *owner == Owner::NextState)?,
        })
    }
}

/// Builds the monitors of a formula, in ever better orders.
pub(super) struct Workshop<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    plan: Plan,
    order: Order,
}

impl<'a> Workshop<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        (terms, root): (&'a Terms, Term),
        hidden: Hidden,
        budget: &Budget,
    ) -> Limited<Workshop<'a>> {
        let plan = Plan::new(problem, terms, root, hidden, budget)?;
        let order = Order::new(&plan);
        Ok(Workshop {
            problem,
            terms,
            plan,
            order,
        })
    }

    fn places(&self) -> Places {
        Places::new(&self.plan, &self.order, |signal| {
            Owner::of(self.problem, signal)
        })
    }

    pub(super) fn variables(&self) -> usize {
        self.places().owners.len()
    }

    /// Whenever this takes too long, it starts again in the order that suits what it has built.
    pub(super) fn build(&mut self, budget: &Budget) -> Limited<Monitors> {
        let budget = &budget.less_memory(self.plan.diagrams.bytes());
        let mut effort = FIRST_EFFORT + EFFORT_PER_VARIABLE * self.variables() as u64;
        loop {
            let (places, mut diagrams) = (self.places(), Diagrams::new(budget));
            //DBG if crate::env("O").is_some() { for o in &places.owners { match o { Owner::Player(_, s) | Owner::Hidden(s) => eprint!("{} ", self.problem.signals[s.index()].name), Owner::Latch => eprint!("."), _ => {} } } eprintln!("\n effort {effort} work {}", budget.progress().work()); }
            let tree = registers::monitors(&self.plan, self.terms, &places, &mut diagrams)?;
            diagrams.products = Some(tree.iter().flat_map(Monitor::diagrams).collect());
            let built = diagrams.within(effort, |d| {
                let steps = relation::steps(d, &tree, 0, Bdd::TRUE)?;
                Ok((steps, relation::accepting(d, &tree, 0, Bdd::TRUE)?))
            })?;
            let products = diagrams.products.take().unwrap_or_default();
            if let Some((steps, accepting)) = built {
                return Monitors::new(
                    self.problem,
                    diagrams,
                    places.owners,
                    tree,
                    steps,
                    accepting,
                );
            }
            let (positions, _) =
                diagrams.sift(&products, &places.blocks, SIFTING_SHARE * effort)?;
            self.order = self.order.rearranged(&positions);
            effort *= 3;
        }
    }

    /// Looks for a much better order than that of `monitors`, the last that it built.
    pub(super) fn improve_order(&mut self, monitors: &mut Monitors, effort: u64) -> Limited<bool> {
        let (d, roots) = (
            &mut monitors.diagrams,
            [monitors.relation, monitors.accepting],
        );
        let blocks = self.places().blocks;
        let before = d.sift(&roots, &blocks, 0)?.1;
        let (positions, after) = d.sift(&roots, &blocks, effort)?;
        //DBG if crate::env("T").is_some() { eprintln!("sift {before} -> {after} at {}", d.budget().progress().work()); }
        let is_better = 2 * after < before;
        if is_better {
            self.order = self.order.rearranged(&positions);
        }
        Ok(is_better)
    }
}

impl Monitors {
    fn new(
        problem: &Problem,
        mut diagrams: Diagrams,
        owners: Vec<Owner>,
        tree: Vec<Monitor>,
        steps: Bdd,
        accepting: Bdd,
    ) -> Limited<Monitors> {
        let d = &mut diagrams;
        let sets = Sets::new(d, &owners)?;
        let latches = d.support(sets.present);
        let mut shift = |from: Var, to: Var| {
            let pairs = latches
                .iter()
                .map(|&var| Ok((var + from, d.variable(var + to)?)));
            let pairs = pairs.collect::<Limited<Vec<_>>>()?;
            Limited::Ok(d.substitution(pairs))
        };
        let (to_present, to_next) = (shift(1, 0)?, shift(0, 1)?);
        let started = d.variable(STARTED + 1)?;
        let (settled, _) = relation::fates(d, &tree, 0)?;
        let (settled, open) = (d.and(started, settled)?, d.and(started, !settled)?);
        let mut monitors = Monitors {
            relation: d.and(steps, open)?,
            initial: !started,
            first_mover: first_mover(problem),
            accepting,
            to_present,
            to_next,
            sets,
            settled,
            tree,
            owners,
            diagrams,
        };
        monitors.collect_garbage([]);
        Ok(monitors)
    }

    /// The next values of the latches that count the steps up to deadlines.
    pub(super) fn deadlines(&self) -> Vec<Var> {
        let deadlines = self.registers().filter(|register| register.is_deadline);
        deadlines
            .flat_map(|register| &register.bits)
            .map(|bit| bit + 1)
            .collect()
    }

    pub(super) fn registers(&self) -> impl Iterator<Item = &Register> {
        self.tree.iter().flat_map(|monitor| &monitor.registers)
    }

    /// Frees every diagram but the monitors' own and `roots`.
    pub(super) fn collect_garbage(&mut self, roots: impl IntoIterator<Item = Bdd>) {
        let Sets {
            inputs,
            outputs,
            hidden,
            present,
            next,
        } = self.sets;
        let own = [
            inputs,
            outputs,
            hidden,
            present,
            next,
            self.accepting,
            self.relation,
            self.settled,
            self.initial,
        ];
        let functions = self.tree.iter().flat_map(Monitor::diagrams);
        let own = own
            .into_iter()
            .chain(functions)
            .chain(self.to_present.images())
            .chain(self.to_next.images());
        self.diagrams.collect_garbage(own.chain(roots));
    }
}
