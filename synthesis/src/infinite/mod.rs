//! Synthesis on infinite traces.
