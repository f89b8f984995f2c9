//! What workers have found out about one problem. It holds no spans, so it outlives edits.

use std::sync::Arc;
use std::time::Duration;

use ltlf_synthesis::{Explanation, Strategy, Verdict};

use crate::worker::Event;

/// A verdict, and what it took.
#[derive(Clone, Copy, Debug)]
pub(in crate::lsp) struct Answer {
    pub(in crate::lsp) verdict: Verdict,
    pub(in crate::lsp) states: u64,
    pub(in crate::lsp) seconds: f64,
    /// In the solver's units. What a review may spend grows with it.
    pub(in crate::lsp) work: u64,
}

/// How far a solution has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lsp) enum Stage {
    Nothing,
    Verdict,
    Explained,
}

#[derive(Clone, Debug, Default)]
pub(in crate::lsp) struct Solution {
    pub(in crate::lsp) answer: Option<Answer>,
    pub(in crate::lsp) strategy: Option<Arc<Strategy>>,
    /// How long the strategy took to come.
    pub(super) effort: Duration,
    /// There is one as soon as there is a verdict, though it may say no more than that.
    pub(in crate::lsp) explanation: Option<Arc<Explanation>>,
    /// A worker has taken the explanation as far as it could.
    pub(in crate::lsp) explained: bool,
}

impl Solution {
    pub(in crate::lsp) fn verdict(&self) -> Option<Verdict> {
        self.answer.map(|answer| answer.verdict)
    }

    pub(in crate::lsp) fn stage(&self) -> Stage {
        match self.answer {
            None => Stage::Nothing,
            Some(_) if self.explained => Stage::Explained,
            Some(_) => Stage::Verdict,
        }
    }

    /// Takes in whatever `event` says about the problem.
    pub(in crate::lsp) fn record(&mut self, event: Event) {
        match event {
            Event::Verdict {
                verdict,
                states,
                seconds,
                work,
            } if self.answer.is_none() => {
                self.answer = Some(Answer {
                    verdict,
                    states,
                    seconds,
                    work,
                });
                self.explanation = Some(Arc::new(Explanation::new(verdict)));
            }
            Event::Winning(winning) => self.strategy = Some(Arc::new(winning.strategy)),
            Event::Explanation(explanation) => self.explanation = Some(explanation.into()),
            _ => {}
        }
    }

    /// Roughly the memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        let strategy = match self.strategy.as_deref() {
            Some(Strategy::Machine(machine)) => 128 * machine.reactions.len(),
            Some(other) => 16 * other.circuit().gates.len(),
            None => 0,
        };
        let play = self.explanation.as_ref().and_then(|e| e.play.as_ref());
        let worlds = play
            .iter()
            .flat_map(|play| &play.steps)
            .flat_map(|step| &step.belief.worlds);
        let values = worlds
            .flat_map(|world| &world.history)
            .map(|values| 4 + values.len());
        strategy + 16 * values.sum::<usize>()
    }
}
