//! Reduced ordered binary decision diagrams with complement edges.
//!
//! The kernel is ours because it is the solver's hot loop: it starts with a few kilobytes, grows
//! on demand, and stops with [`Exhausted`](crate::Exhausted) as soon as its budget is spent.
//! A variable is its own place in the order: smaller ones are nearer the root.

mod apply;
mod cache;
mod conjoin;
mod inspect;
mod nodes;
mod reshape;
mod sift;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use apply::Substitution;
pub(crate) use store::Diagrams;

/// A variable, which is also its level in the order.
pub(crate) type Var = u32;

/// The result of an operation that may run out of budget.
pub(crate) type Limited<T> = Result<T, crate::Exhausted>;

/// A Boolean function in a [`Diagrams`] store. Equal functions have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bdd(u32);

impl Bdd {
    pub(crate) const TRUE: Bdd = Bdd(0);
    pub(crate) const FALSE: Bdd = Bdd(1);

    #[inline]
    pub(crate) fn constant(value: bool) -> Bdd {
        Bdd::FALSE.negated_if(value)
    }

    #[inline]
    pub(crate) fn is_constant(self) -> bool {
        self.0 < 2
    }

    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Bdd {
        Bdd(self.0 ^ u32::from(negate))
    }

    #[inline]
    fn is_complement(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    fn regular(self) -> Bdd {
        Bdd(self.0 & !1)
    }

    #[inline]
    fn slot(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl std::ops::Not for Bdd {
    type Output = Bdd;

    #[inline]
    fn not(self) -> Bdd {
        Bdd(self.0 ^ 1)
    }
}

/// The stack that operations on diagrams over `variables` variables may take.
pub(crate) fn stack_need(variables: usize) -> usize {
    // Operations recurse once per variable, and a few of them nest.
    256 * 1024 + 1024 * variables
}

/// Runs `work` with enough stack for operations on diagrams over `variables` variables.
pub(crate) fn with_stack<T>(variables: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(stack_need(variables), 2 * stack_need(variables), work)
}

/// Mixes three words so that the top bits depend on all of them.
#[inline]
fn mix(a: u32, b: u32, c: u32) -> u64 {
    let pair = u64::from(a) << 32 | u64::from(b);
    (pair ^ u64::from(c).wrapping_mul(0xC2B2_AE3D_27D4_EB4F)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
