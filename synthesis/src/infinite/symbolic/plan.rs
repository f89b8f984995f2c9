//! Strategies as Zielonka's algorithm puts them together.
//!
//! A player who needs several sets of colours goes for them in turn, by a counter. Frames of the
//! same depth share their counter's bits, since in the end a play stays with one of them.

use super::board::COUNTER_VARS;
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::budget::Exhausted;

#[derive(Clone)]
pub(super) struct Plan {
    /// The steps that the player may take.
    pub(super) moves: Bdd,
    /// The next value of each bit of the counters; false for those beyond.
    pub(super) counters: Vec<Bdd>,
}

impl Plan {
    pub(super) fn of(moves: Bdd) -> Plan {
        let counters = Vec::new();
        Plan { moves, counters }
    }

    pub(super) fn diagrams(&mut self) -> impl Iterator<Item = &mut Bdd> {
        self.counters.iter_mut().chain([&mut self.moves])
    }

    pub(super) fn counter(&self, bit: usize) -> Bdd {
        self.counters.get(bit).copied().unwrap_or(Bdd::FALSE)
    }

    /// `high` where `test` holds, and `low` elsewhere.
    fn choose(diagrams: &mut Diagrams, test: Bdd, high: &Plan, low: &Plan) -> Limited<Plan> {
        let bits = 0..high.counters.len().max(low.counters.len());
        let counters = bits.map(|bit| diagrams.ite(test, high.counter(bit), low.counter(bit)));
        Ok(Plan {
            counters: counters.collect::<Limited<_>>()?,
            moves: diagrams.ite(test, high.moves, low.moves)?,
        })
    }
}

/// The pieces of a strategy that one frame has found.
#[derive(Clone)]
pub(super) struct Planner {
    /// The bits of this frame's counter.
    bits: std::ops::Range<usize>,
    /// For the states that are decided.
    decided: Plan,
    /// The moves towards the present need.
    approach: Bdd,
    /// For each need, if the player is the frame's owner.
    needs: Vec<Plan>,
}

impl Planner {
    pub(super) fn new(first_bit: usize) -> Planner {
        Planner {
            bits: first_bit..first_bit,
            decided: Plan::of(Bdd::FALSE),
            approach: Bdd::FALSE,
            needs: Vec::new(),
        }
    }

    pub(super) fn below(&self) -> Planner {
        Planner::new(self.bits.end)
    }

    pub(super) fn diagrams(&mut self) -> impl Iterator<Item = &mut Bdd> {
        let plans = self.needs.iter_mut().chain([&mut self.decided]);
        plans.flat_map(Plan::diagrams).chain([&mut self.approach])
    }

    pub(super) fn count_to(&mut self, needs: usize) -> Limited<()> {
        self.needs = vec![Plan::of(Bdd::FALSE); needs];
        self.bits.end = self.bits.start + needs.next_power_of_two().ilog2() as usize;
        match self.bits.end <= COUNTER_VARS as usize {
            true => Ok(()),
            false => Err(Exhausted::Memory),
        }
    }

    /// The player wins `states` by `plan`.
    pub(super) fn concede(
        &mut self,
        diagrams: &mut Diagrams,
        states: Bdd,
        plan: &Plan,
    ) -> Limited<()> {
        self.decided = Plan::choose(diagrams, states, plan, &self.decided)?;
        Ok(())
    }

    pub(super) fn conceded(&self) -> Plan {
        self.decided.clone()
    }

    pub(super) fn start_need(&mut self) {
        self.approach = Bdd::FALSE;
    }

    pub(super) fn approach(&mut self, diagrams: &mut Diagrams, moves: Bdd) -> Limited<()> {
        self.approach = diagrams.or(self.approach, moves)?;
        Ok(())
    }

    /// The owner approaches the `needed` steps, or in `rest`, where that cannot be forced, wins by `plan`.
    pub(super) fn meet_need(
        &mut self,
        diagrams: &mut Diagrams,
        need: usize,
        needed: Bdd,
        rest: Bdd,
        plan: Plan,
    ) -> Limited<()> {
        let mut plan = Plan::choose(diagrams, rest, &plan, &Plan::of(self.approach))?;
        plan.counters
            .resize(plan.counters.len().max(self.bits.end), Bdd::FALSE);
        let following = (need + 1) % self.needs.len();
        for (place, bit) in self.bits.clone().enumerate() {
            let value = |number: usize| Bdd::constant(number >> place & 1 == 1);
            plan.counters[bit] = diagrams.ite(needed, value(following), value(need))?;
        }
        self.needs[need] = plan;
        Ok(())
    }

    /// The plans for the needs, as the counter selects them.
    pub(super) fn in_turn(&self, diagrams: &mut Diagrams) -> Limited<Plan> {
        let mut plans = self.needs.clone();
        for bit in self.bits.clone() {
            let bit = diagrams.variable(bit as Var)?;
            let pick = |pair: &[Plan]| Plan::choose(diagrams, bit, &pair[pair.len() - 1], &pair[0]);
            plans = plans.chunks(2).map(pick).collect::<Limited<_>>()?;
        }
        Ok(plans.swap_remove(0))
    }
}
