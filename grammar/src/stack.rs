//! Recursion over deeply nested input.

/// Runs `work`, on a new piece of stack if the present one is nearly used up.
#[inline]
pub(crate) fn with_room<T>(work: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 128 << 10;
    const PIECE: usize = 4 << 20;
    stacker::maybe_grow(RESERVE, PIECE, work)
}
