//! Texts that differ a little from a specification, for a solver to compare with it.
