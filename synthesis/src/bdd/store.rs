//! The table of nodes: sharing, growth, garbage collection and the budget.

use super::cache::{Cache, FIRST_TAG};
use super::{Bdd, Limited, Var, mix};
use crate::{Budget, Exhausted};

/// The budget is consulted once in this many steps.
const STEPS_PER_AUDIT: u64 = 1024;
const INITIAL_BITS: u32 = 10;
const MAX_TASK_CACHE_BITS: u32 = 22;
/// Slot 0 holds the constant, so it can also end a chain.
const END: u32 = 0;
/// The constant sits below every variable.
const CONSTANT_LEVEL: Var = Var::MAX;

#[derive(Clone, Copy)]
struct Node {
    var: Var,
    low: Bdd,
    /// Never a complement edge, which makes the representation canonical.
    high: Bdd,
    /// The next node in the same bucket, or in the free list.
    next: u32,
}

/// A store of diagrams that share their nodes.
pub(crate) struct Diagrams {
    nodes: Vec<Node>,
    buckets: Vec<u32>,
    shift: u32,
    free: u32,
    live: usize,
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
}

impl Diagrams {
    pub(crate) fn new(budget: &Budget) -> Diagrams {
        let constant = Node {
            var: CONSTANT_LEVEL,
            low: Bdd::TRUE,
            high: Bdd::TRUE,
            next: END,
        };
        Diagrams {
            nodes: vec![constant],
            buckets: vec![END; 1 << INITIAL_BITS],
            shift: 64 - INITIAL_BITS,
            free: END,
            live: 1,
            cache: Cache::with_bits(INITIAL_BITS),
            substitutions: 0,
            budget: budget.clone(),
            steps: 0,
            booked_steps: 0,
            task_started_at: 0,
            next_audit: STEPS_PER_AUDIT,
            give_up_at: u64::MAX,
            outside_bytes: 0,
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
        let wanted_bits = ((self.steps - self.task_started_at) / 2)
            .max(self.steps.min(1 << 16) / 4)
            .max(1)
            .ilog2()
            .min(MAX_TASK_CACHE_BITS);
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
        self.nodes.len() * size_of::<Node>()
            + self.buckets.len() * size_of::<u32>()
            + self.cache.bytes()
    }

    /// How many nodes are stored, garbage included.
    pub(crate) fn node_count(&self) -> usize {
        self.live
    }

    /// The first variable that `f` depends on; `Var::MAX` for a constant.
    #[inline]
    pub(crate) fn top(&self, f: Bdd) -> Var {
        self.nodes[f.slot()].var
    }

    /// `f` with its top variable false, and true.
    #[inline]
    pub(crate) fn children(&self, f: Bdd) -> (Bdd, Bdd) {
        let node = &self.nodes[f.slot()];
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
        let bucket = self.bucket(var, low, high);
        let mut slot = self.buckets[bucket];
        while slot != END {
            let node = &self.nodes[slot as usize];
            if node.low == low && node.high == high && node.var == var {
                return Ok(Bdd(slot << 1).negated_if(negate));
            }
            slot = node.next;
        }
        let next = self.buckets[bucket];
        let slot = self.allocate(Node {
            var,
            low,
            high,
            next,
        })?;
        self.buckets[bucket] = slot;
        if self.live > self.buckets.len() {
            self.grow();
        }
        Ok(Bdd(slot << 1).negated_if(negate))
    }

    #[inline]
    fn bucket(&self, var: Var, low: Bdd, high: Bdd) -> usize {
        (mix(low.0, high.0, var) >> self.shift) as usize
    }

    #[inline]
    fn allocate(&mut self, node: Node) -> Limited<u32> {
        let slot = if self.free == END {
            if self.nodes.len() >= FIRST_TAG as usize / 2 {
                return Err(Exhausted::Memory);
            }
            self.nodes.push(node);
            self.nodes.len() as u32 - 1
        } else {
            let slot = self.free;
            self.free = std::mem::replace(&mut self.nodes[slot as usize], node).next;
            slot
        };
        self.live += 1;
        Ok(slot)
    }

    #[cold]
    fn grow(&mut self) {
        self.shift -= 1;
        self.buckets.resize(self.buckets.len() * 2, END);
        // There are never more slots than buckets, so none is free when the buckets run out.
        self.relink(|_| true);
        // A large cache misses the processor's own more often than it saves work.
        if self.cache.bits() + 2 < 64 - self.shift {
            self.cache.double();
        }
    }

    /// Frees every node that `roots` do not reach. All other handles become invalid.
    pub(crate) fn collect_garbage(&mut self, roots: impl IntoIterator<Item = Bdd>) {
        let mut reached = vec![false; self.nodes.len()];
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root.slot());
            while let Some(slot) = pending.pop() {
                if !std::mem::replace(&mut reached[slot], true) {
                    pending.extend([self.nodes[slot].low.slot(), self.nodes[slot].high.slot()]);
                }
            }
        }
        self.relink(|slot| reached[slot]);
        self.cache.clear();
    }

    /// Rebuilds the buckets from the slots to `keep`, and the free list from the others.
    fn relink(&mut self, keep: impl Fn(usize) -> bool) {
        self.buckets.fill(END);
        self.free = END;
        self.live = 1;
        for slot in (1..self.nodes.len()).rev() {
            let Node { var, low, high, .. } = self.nodes[slot];
            let head = if keep(slot) {
                self.live += 1;
                let bucket = self.bucket(var, low, high);
                &mut self.buckets[bucket]
            } else {
                &mut self.free
            };
            self.nodes[slot].next = std::mem::replace(head, slot as u32);
        }
    }
}

impl Drop for Diagrams {
    fn drop(&mut self) {
        // Many small computations must add up too. Whoever works next learns of any overdraft.
        let _ = self.book();
    }
}
