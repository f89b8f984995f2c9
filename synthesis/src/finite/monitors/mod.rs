//! A formula as deterministic monitors with their states in latches.
//!
//! The formula is split into a tree of conjunctions (`plan`). Each becomes an automaton whose states
//! are obligations (`obligations`), which are packed into registers (`packing`). A valuation of all
//! the latches is a *world*: what one history, with its hidden values, leaves to be done.

mod obligations;
mod packing;
mod plan;
mod registers;
mod relation;

use ltlf_problem::{Problem, Role, Semantics};

use self::plan::Plan;
use self::registers::{Monitor, Register};
use super::arena::Owner;
use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::budget::Budget;
use crate::encoding::term::{Term, Terms};
use crate::machine::Player;

/// The latch that is false in the first step only. The variable after a latch's is its next value.
pub(super) const STARTED: Var = 0;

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

impl Monitors {
    pub(super) fn new(
        problem: &Problem,
        terms: &Terms,
        root: Term,
        hidden: Hidden,
        budget: &Budget,
    ) -> Limited<Monitors> {
        let plan = Plan::new(problem, terms, root, hidden, budget)?;
        let owner = |signal: ltlf_problem::SignalId| match problem.signals[signal.index()].role {
            Role::Input => Owner::Player(Player::Environment, signal),
            Role::Output => Owner::Player(Player::Controller, signal),
            Role::Hidden => Owner::Hidden(signal),
        };
        let places = registers::Places::new(&plan, owner);
        crate::bdd::with_stack(places.owners.len(), || {
            let mut diagrams = Diagrams::new(budget);
            let tree = registers::monitors(&plan, terms, &places, &mut diagrams)?;
            drop(plan);
            let owners = places.owners;
            let d = &mut diagrams;
            let owned = |by: fn(&Owner) -> bool| {
                (0..)
                    .zip(&owners)
                    .filter(move |(_, owner)| by(owner))
                    .map(|(var, _)| var)
            };
            let latches = owned(|owner| *owner == Owner::Latch);
            let renamed = latches.clone().map(|var| Ok((var + 1, d.variable(var)?)));
            let renamed = renamed.collect::<Limited<Vec<_>>>()?;
            let advanced = latches.clone().map(|var| Ok((var, d.variable(var + 1)?)));
            let advanced = advanced.collect::<Limited<Vec<_>>>()?;
            let (settled, _) = relation::fates(d, &tree, 0)?;
            let started = d.variable(STARTED + 1)?;
            let settled = d.and(started, settled)?;
            let steps = relation::steps(d, &tree, 0, Bdd::TRUE)?;
            let open = d.and(started, !settled)?;
            Ok(Monitors {
                accepting: relation::accepting(d, &tree, 0, Bdd::TRUE)?,
                relation: d.and(steps, open)?,
                initial: !started,
                to_present: d.substitution(renamed),
                to_next: d.substitution(advanced),
                sets: Sets {
                    inputs: d.var_set(owned(|owner| {
                        matches!(owner, Owner::Player(Player::Environment, _))
                    }))?,
                    outputs: d.var_set(owned(|owner| {
                        matches!(owner, Owner::Player(Player::Controller, _))
                    }))?,
                    hidden: d.var_set(owned(|owner| matches!(owner, Owner::Hidden(_))))?,
                    present: d.var_set(latches)?,
                    next: d.var_set(owned(|owner| *owner == Owner::NextState))?,
                },
                first_mover: match problem.semantics {
                    Semantics::Mealy => Player::Environment,
                    Semantics::Moore => Player::Controller,
                },
                settled,
                tree,
                owners: owners.clone(),
                diagrams,
            })
        })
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
