//! A formula as deterministic monitors with their states in latches.
//!
//! The formula is split into a tree of conjunctions (`plan`). Each becomes an automaton whose states
//! are obligations (`obligations`), which are packed into registers (`packing`). A valuation of all
//! the latches is a *world*: what one history, with its hidden values, leaves to be done.

pub(super) mod lookahead;
mod obligations;
mod packing;
mod places;
mod plan;
mod registers;
mod relation;
mod workshop;

use ltlf_problem::Problem;

use self::registers::{Monitor, Register};
pub(super) use self::workshop::build;
use super::arena::{Owner, first_mover};
use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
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

    /// The nodes of the two large diagrams.
    pub(super) fn size(&mut self) -> usize {
        self.diagrams.size(self.relation) + self.diagrams.size(self.accepting)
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
