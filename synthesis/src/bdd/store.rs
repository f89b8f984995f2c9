//! A store of diagrams: building nodes, collecting garbage, and keeping to the budget.

use super::cache::Cache;
use super::nodes::{Node, Nodes};
use super::{Bdd, Limited, Var};
use crate::{Budget, Exhausted};

/// The budget is consulted once in this many steps.
const STEPS_PER_AUDIT: u64 = if cfg!(test) { 4 } else { 1024 };
const INITIAL_CACHE_BITS: u32 = 10;
/// Any busy store gets a cache of this size, which still fits in the processor's own.
const SMALL_CACHE: u64 = 1 << 14;
/// From here on, memory matters more than the last few cache hits.
const LARGE_CACHE: u64 = 1 << 17;
const MAX_CACHE_BITS: u32 = 24;

/// A store of diagrams that share their nodes.
#[derive(Clone)]
pub(crate) struct Diagrams {
    nodes: Nodes,
    /// One bit for each slot; all clear between traversals.
    marks: Vec<u64>,
    pub(super) cache: Cache,
    pub(super) substitutions: u32,
    budget: Budget,
    steps: u64,
    booked_steps: u64,
    task_started_at: u64,
    next_audit: u64,
    /// The step at which an attempt made with `within` is given up.
    give_up_at: u64,
    outside_bytes: usize,
    /// While there is a list, long conjunctions add to it what they have built, finished or not.
    pub(crate) products: Option<Vec<Bdd>>,
}

impl Diagrams {
    pub(crate) fn new(budget: &Budget) -> Diagrams {
        Diagrams {
            nodes: Nodes::new(),
            marks: Vec::new(),
            cache: Cache::with_bits(INITIAL_CACHE_BITS),
            substitutions: 0,
            budget: budget.clone(),
            steps: 0,
            booked_steps: 0,
            task_started_at: 0,
            next_audit: STEPS_PER_AUDIT,
            give_up_at: u64::MAX,
            outside_bytes: 0,
            products: None,
        }
    }

    pub(crate) fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Continues under another budget. Diagrams stay valid after an operation ran out.
    pub(crate) fn set_budget(&mut self, budget: &Budget) {
        // The work so far belongs to the old budget, whether or not that still covers it.
        let _ = self.book();
        self.budget = budget.clone();
    }

    /// Counts `bytes` that the caller holds beside the diagrams against the memory limit.
    pub(crate) fn set_outside_bytes(&mut self, bytes: usize) {
        self.outside_bytes = bytes;
    }

    /// Books one step of work. Loops that may run long without an operation call this too.
    #[inline]
    pub(crate) fn step(&mut self) -> Limited<()> {
        self.steps += 1;
        if self.steps < self.next_audit {
            return Ok(());
        }
        self.audit()
    }

    #[cold]
    fn audit(&mut self) -> Limited<()> {
        // Few nodes can still take many steps, and without room for them the work repeats itself.
        let task = self.steps - self.task_started_at;
        let wanted = (task / 2)
            .max(task.min(LARGE_CACHE))
            .max((self.steps / 4).min(SMALL_CACHE));
        let wanted_bits = wanted.max(1).ilog2().min(MAX_CACHE_BITS);
        if self.cache.bits() < wanted_bits {
            self.cache.double();
        }
        self.next_audit = self.give_up_at.min(self.steps + STEPS_PER_AUDIT);
        self.book()?;
        match self.steps < self.give_up_at {
            true => Ok(()),
            false => Err(Exhausted::Work),
        }
    }

    fn book(&mut self) -> Limited<()> {
        let steps = self.steps - std::mem::replace(&mut self.booked_steps, self.steps);
        self.budget.spend(steps, self.bytes() + self.outside_bytes)
    }

    /// The result of `attempt`, or `None` if it would take more than `steps` steps.
    pub(crate) fn within<T>(
        &mut self,
        steps: u64,
        attempt: impl FnOnce(&mut Self) -> Limited<T>,
    ) -> Limited<Option<T>> {
        let (outer, own) = (self.give_up_at, self.steps.saturating_add(steps));
        self.give_up_at = outer.min(own);
        self.next_audit = self.next_audit.min(own);
        let result = attempt(self);
        self.give_up_at = outer;
        match result {
            Err(Exhausted::Work) if self.steps >= own && self.steps < outer => {
                self.book().map(|()| None)
            }
            _ => result.map(Some),
        }
    }

    /// Says that what follows has little use for earlier results, so the cache need not hold both.
    pub(crate) fn start_task(&mut self) {
        self.task_started_at = self.steps;
    }

    /// The work done so far.
    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// The memory that the diagrams take.
    pub(crate) fn bytes(&self) -> usize {
        self.nodes.bytes() + self.cache.bytes()
    }

    /// How many nodes are stored, garbage included.
    pub(crate) fn node_count(&self) -> usize {
        self.nodes.count()
    }

    /// The first variable that `f` depends on; `Var::MAX` for a constant.
    #[inline]
    pub(crate) fn top(&self, f: Bdd) -> Var {
        self.nodes.get(f).var
    }

    /// `f` with its top variable false, and true.
    #[inline]
    pub(crate) fn children(&self, f: Bdd) -> (Bdd, Bdd) {
        let node = self.nodes.get(f);
        let negate = f.is_complement();
        (node.low.negated_if(negate), node.high.negated_if(negate))
    }

    /// `f` with `var` false, and true, where `f` has no variable above `var`.
    #[inline]
    pub(crate) fn cofactors(&self, f: Bdd, var: Var) -> (Bdd, Bdd) {
        if self.top(f) == var {
            self.children(f)
        } else {
            (f, f)
        }
    }

    pub(crate) fn variable(&mut self, var: Var) -> Limited<Bdd> {
        self.branch(var, Bdd::FALSE, Bdd::TRUE)
    }

    /// "If `var` then `high` else `low`", where `var` is above every variable of both.
    #[inline]
    pub(crate) fn branch(&mut self, var: Var, low: Bdd, high: Bdd) -> Limited<Bdd> {
        if low == high {
            return Ok(low);
        }
        debug_assert!(var < self.top(low) && var < self.top(high));
        let negate = high.is_complement();
        let (low, high) = (low.negated_if(negate), high.regular());
        Ok(self
            .nodes
            .intern(Node { var, low, high })?
            .negated_if(negate))
    }

    /// The number of nodes in `f`.
    pub(crate) fn size(&mut self, f: Bdd) -> usize {
        let mut marked = Vec::new();
        self.mark([f], |slot| marked.push(slot));
        marked.iter().for_each(|slot| self.marks[slot / 64] = 0);
        marked.len()
    }

    /// Frees every node that `roots` do not reach. All other handles become invalid.
    pub(crate) fn collect_garbage(&mut self, roots: impl IntoIterator<Item = Bdd>) {
        self.mark(roots, |_| {});
        self.nodes
            .keep(|slot| self.marks[slot / 64] >> (slot % 64) & 1 == 1);
        self.marks.fill(0);
        self.cache.clear();
    }

    fn mark(&mut self, roots: impl IntoIterator<Item = Bdd>, mut on_mark: impl FnMut(usize)) {
        self.marks.resize(self.nodes.slots().div_ceil(64), 0);
        let mut pending: Vec<Bdd> = roots.into_iter().collect();
        while let Some(f) = pending.pop() {
            let (word, bit) = (&mut self.marks[f.slot() / 64], 1 << (f.slot() % 64));
            if *word & bit == 0 && !f.is_constant() {
                *word |= bit;
                on_mark(f.slot());
                pending.extend([self.nodes.get(f).low, self.nodes.get(f).high]);
            }
        }
    }
}

impl Drop for Diagrams {
    fn drop(&mut self) {
        // Many small computations must add up too. Whoever works next learns of any overdraft.
        let _ = self.book();
    }
}
