//! Formulas as decision diagrams.
