//! Questions to the solver about variants of a problem.
