//! Judging a run as it unfolds.
