//! A log as a play, with the judgement of all its steps.

use ltlf_problem::Problem;
use ltlf_synthesis::{Budget, Exhausted, Judgement, Play, RunMonitor, observe};
use serde::{Deserialize, Serialize};

use crate::log::Log;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Audit {
    /// The first steps.
    pub(crate) play: Play,
    pub(crate) judgement: Judgement,
}

/// The audit of the log `text`, with up to `shown` steps in its play, or what is wrong with it.
pub(super) fn audit(
    problem: &Problem,
    text: &str,
    shown: usize,
    budget: &Budget,
) -> Result<Result<Audit, String>, Exhausted> {
    let log = match Log::open(problem, text.as_bytes()) {
        Ok(log) => log,
        Err(fault) => return Ok(Err(fault.to_string())),
    };
    let mut monitor = RunMonitor::new(problem, Vec::new(), budget)?;
    let mut first = Vec::new();
    for row in log {
        let values = match row {
            Ok(row) => row.values,
            Err(fault) => return Ok(Err(fault.to_string())),
        };
        monitor.step(&values)?;
        if first.len() < shown {
            first.push(values);
        }
    }
    Ok(Ok(Audit {
        play: observe(problem, &first, budget)?,
        judgement: monitor.judgement().clone(),
    }))
}
