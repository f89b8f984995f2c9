//! Computing with the winner's strategy, in a worker.

use std::sync::Arc;

use ltlf_problem::Problem;
use ltlf_synthesis::{Play, Strategy, Values};

use super::services::Services;
use crate::lsp::life::Standing;
use crate::lsp::report::play::{self, Named};
use crate::worker::{Event, Failure, Job, Task};

/// A document's problem at some moment, with its strategy.
#[derive(Clone)]
pub(in crate::lsp) struct Solved {
    pub(in crate::lsp) problem: Arc<Problem>,
    pub(in crate::lsp) strategy: Arc<Strategy>,
}

impl Solved {
    pub(in crate::lsp) fn of(standing: &Standing) -> Option<Solved> {
        let attempt = standing.attempt.as_ref()?;
        Some(Solved {
            problem: Arc::clone(&attempt.problem),
            strategy: attempt.solution.strategy.clone()?,
        })
    }

    /// Has a worker do `task` with the strategy, and returns what `pick` finds in its answer.
    pub(in crate::lsp) async fn compute<T>(
        &self,
        services: &Services,
        task: Task,
        pick: impl FnMut(Event) -> Option<T>,
    ) -> Result<T, Failure> {
        let (solved, limits) = (self.clone(), services.settings().limits);
        let job = move || Job {
            problem: Problem::clone(&solved.problem),
            limits,
            tasks: vec![
                Task::Adopt {
                    strategy: (*solved.strategy).clone(),
                    worth: 0,
                },
                task.clone(),
            ],
        };
        services.pool.ask(job, pick).await
    }

    /// The loser's part of `steps`.
    pub(in crate::lsp) fn moves(&self, steps: &[Named]) -> Vec<Values> {
        play::moves(&self.problem, self.strategy.player(), steps)
    }

    pub(in crate::lsp) fn pick_play(event: Event) -> Option<Play> {
        match event {
            Event::Play(play) => Some(play),
            _ => None,
        }
    }
}
