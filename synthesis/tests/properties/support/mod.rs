//! A second opinion for the tests: the definitions, run literally, and problems to try them on.

mod brute_force;
pub(crate) mod random;
mod shapes;
mod trace;

pub(crate) use brute_force::{Game, fewest_steps};
pub(crate) use random::{for_random_problems, random_trace};
pub(crate) use trace::{Valuation, hidden_histories, holds, observations, satisfies, valuations};
