//! Seeded property tests, one module per topic.
//!
//! `LTLF_CASES=50` runs fifty times as many cases, and `LTLF_SEED=n` starts at another seed.

mod constructions;
mod diagnosis;
mod infinite;
mod malformed;
mod monitor;
mod oracle;
mod plays;
mod quantified;
mod scaling;
mod solver;
mod support;
mod vacuity;
mod verify;
