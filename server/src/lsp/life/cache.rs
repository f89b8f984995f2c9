//! What is known about recent problems, so that an undo or a comment costs no solving.

use std::sync::Arc;

use lru::LruCache;
use ltlf_problem::Problem;

use super::solution::Solution;

const MOST_ENTRIES: usize = 256;
const MOST_BYTES: usize = 64 << 20;

/// Keyed by the whole problem: a collision of mere hashes would be a wrong verdict.
pub(in crate::lsp) struct Cache {
    entries: LruCache<Arc<Problem>, (Solution, usize)>,
    bytes: usize,
}

impl Default for Cache {
    fn default() -> Cache {
        Cache {
            entries: LruCache::unbounded(),
            bytes: 0,
        }
    }
}

impl Cache {
    /// What is known of `problem`, which may be nothing.
    pub(in crate::lsp) fn get(&mut self, problem: &Problem) -> Solution {
        let entry = self.entries.get(problem);
        entry.map(|(known, _)| known.clone()).unwrap_or_default()
    }

    /// Keeps `solution`, unless more is known already.
    pub(in crate::lsp) fn put(&mut self, problem: &Arc<Problem>, solution: &Solution) {
        if solution.answer.is_none() || solution.stage() < self.get(problem).stage() {
            return;
        }
        let bytes = 64 * problem.formulas.count() + 128 * problem.signals.len() + solution.bytes();
        let entry = (solution.clone(), bytes);
        let replaced = self.entries.put(Arc::clone(problem), entry);
        self.bytes = self.bytes + bytes - replaced.map_or(0, |(_, bytes)| bytes);
        while (self.bytes > MOST_BYTES || self.entries.len() > MOST_ENTRIES)
            && let Some((_, (_, bytes))) = self.entries.pop_lru()
        {
            self.bytes -= bytes;
        }
    }

    pub(super) fn forget(&mut self, problem: &Problem) {
        self.bytes -= self.entries.pop(problem).map_or(0, |(_, bytes)| bytes);
    }
}

#[cfg(test)]
mod tests {
    use ltlf_problem::{Role, Signal};
    use ltlf_synthesis::Verdict;

    use super::*;
    use crate::worker::Event;

    fn problem(number: usize) -> Arc<Problem> {
        let mut problem = Problem::default();
        problem.add_signal(Signal::new(number.to_string(), Role::Input));
        Arc::new(problem)
    }

    #[test]
    fn the_problem_unused_for_longest_is_forgotten() {
        let mut solution = Solution::default();
        solution.record(Event::Verdict {
            verdict: Verdict::Realizable,
            states: 1,
            seconds: 0.0,
            work: 0,
        });
        let mut cache = Cache::default();
        for number in 0..=MOST_ENTRIES {
            cache.put(&problem(number), &solution);
            cache.get(&problem(0));
        }
        assert!(cache.get(&problem(0)).answer.is_some());
        assert!(cache.get(&problem(1)).answer.is_none());
        assert_eq!(cache.entries.len(), MOST_ENTRIES);
    }
}
