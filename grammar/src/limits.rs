//! The sizes past which a specification is refused. `docs/limits.md` explains each.
//!
//! A later release may raise these values, and never lowers them.

/// The size of a specification or a `.part` file, in bytes.
pub const FILE_BYTES: usize = 16 << 20;

/// The declarations, definitions and formulas in one file.
pub(crate) const ITEMS: usize = 500_000;

/// The brackets and operators that are open at one point of a formula.
pub(crate) const NESTING: usize = 100_000;

/// The calls of definitions that are unfinished at one time.
pub(crate) const RECURSION: usize = 10_000;

/// The bits of one bus or array.
pub(crate) const BUS_WIDTH: usize = 65_536;

/// The dimensions of one array.
pub(crate) const DIMENSIONS: usize = 16;

/// The values in the range of an integer signal.
pub(crate) const RANGE: usize = 1 << 20;

/// The pairs of values that the two sides of `*`, `/` or `%` can take together.
pub(crate) const PRODUCT: usize = 65_536;

/// The `@possible` and `@ensures` directives of one file.
pub(crate) const CLAIMS: usize = 1_000;

/// The signals that a TLSF file declares, each bit of a bus counted.
pub(crate) const SIGNALS: usize = 500_000;

/// The bounds in `X[n]`, `F[a:b]` and `G[a:b]`.
pub(crate) const BOUND: usize = 100_000;

/// The steps of work in expanding a file, beyond [`STEPS_PER_BYTE`].
pub(crate) const EXPANSION_STEPS: usize = 8_000_000;

/// The operators and names in the expanded problem, were it written out without sharing.
pub(crate) const EXPANDED_SIZE: usize = 20_000_000;

/// The diagnostics of one kind that are reported for a file.
pub(crate) const DIAGNOSTICS_PER_CODE: usize = 100;

/// The steps that an item may take for each of its bytes: enough for any formula that is written out.
pub(crate) const STEPS_PER_BYTE: usize = 6;

/// The entries in the lists of signals, with a bus or a pattern counted as all that it matches.
pub(crate) const LIST_ENTRIES: usize = 1_000_000;

/// The `/regex/` entries in the lists of signals.
pub(crate) const PATTERNS: usize = 100;

/// The text that converting a specification may produce.
pub(crate) const PRINTED_BYTES: usize = 128 << 20;
