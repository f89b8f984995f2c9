//! The solver's order of the signals, for other diagrams over the same problem.

use ltlf_problem::{Problem, SignalId};

use crate::encoding::order::{self, Layout, Variable};
use crate::encoding::term::Terms;

/// The signals that matter to `problem`, with those that constrain each other close together.
pub(crate) fn local_signal_order(problem: &Problem) -> Vec<SignalId> {
    let (terms, root) = Terms::of(problem);
    let signal = |variable| match variable {
        Variable::Now(signal) => Some(signal),
        _ => None,
    };
    let variables = order::variables(problem, &terms, &[root], Layout::Local);
    variables.into_iter().filter_map(signal).collect()
}
