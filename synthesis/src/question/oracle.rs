//! Answers questions about variants of a problem, sharing one budget fairly among them.
//!
//! A variant can be far harder than the original. So each question gets a small amount of work at
//! first, and those that stay open are asked again in later rounds, with more.

use std::hash::{BuildHasher, RandomState};

use ltlf_problem::Problem;
use rustc_hash::FxHashMap;

use super::example::Example;
use super::subset::Subset;
use crate::budget::{Budget, Exhausted};
use crate::solver::{Solution, solve};
use crate::strategy::{Steps, Verdict};

const FIRST_SHARE: u64 = 1 << 19;
const GROWTH: u64 = 8;
/// After this many open questions in a row, the next ones are not likely to be easier.
const PATIENCE: usize = 6;
/// What the solver does before its first counted step, in steps: once, and for each formula.
const SETUP: (u64, u64) = (4_000, 60);
/// The same for building a variant and looking it up.
const LOOKUP: u64 = 4;

/// Answers by the hash of the problem, since there may be hundreds of variants of a large one.
/// `None` stands for a question that this round has left open.
type Memory<T> = FxHashMap<u64, Option<T>>;

/// Answers whether problems are realizable, in rounds, and remembers its answers.
pub struct Oracle {
    budget: Budget,
    /// The work that one question gets in this round.
    share: u64,
    verdicts: Memory<bool>,
    examples: Memory<Option<Example>>,
    steps: Memory<Option<usize>>,
    hasher: RandomState,
    left_open: bool,
    needs_more_work: bool,
}

impl Oracle {
    /// An oracle whose questions all draw on `budget`.
    pub fn new(budget: &Budget) -> Oracle {
        Oracle {
            budget: budget.clone(),
            share: FIRST_SHARE,
            verdicts: Memory::default(),
            examples: Memory::default(),
            steps: Memory::default(),
            hasher: RandomState::new(),
            left_open: false,
            needs_more_work: false,
        }
    }

    /// An oracle for questions that may stay open, with its own limits on work.
    pub(crate) fn aside(&self, work_each: u64, work_in_all: u64) -> Oracle {
        Oracle {
            share: work_each,
            ..Oracle::new(&self.budget.with_work(work_in_all))
        }
    }

    pub(crate) fn is_first_round(&self) -> bool {
        self.share == FIRST_SHARE
    }

    /// Whether `problem` is realizable; `None` if this round cannot tell.
    pub fn realizable(&mut self, problem: &Problem) -> Option<bool> {
        let decide = |budget: &Budget| Ok(solve(problem, budget)? == Verdict::Realizable);
        self.ask(|oracle| &mut oracle.verdicts, problem, decide)
    }

    /// Like [`realizable`](Self::realizable), for a question that only saves asking others. It is
    /// no reason for another round.
    pub(crate) fn shortcut(&mut self, problem: &Problem) -> Option<bool> {
        let before = (self.left_open, self.needs_more_work);
        let answer = self.realizable(problem);
        (self.left_open, self.needs_more_work) = before;
        answer
    }

    /// A trace that wins `problem`, which has no inputs, if there is one.
    pub(crate) fn example(&mut self, problem: &Problem) -> Option<Option<Example>> {
        let find = |budget: &Budget| Example::find(problem, budget);
        self.ask(|oracle| &mut oracle.examples, problem, find)
    }

    /// The most steps that some controller needs, if there is one that stops.
    pub(crate) fn steps(&mut self, problem: &Problem) -> Option<Option<usize>> {
        let count = |budget: &Budget| {
            let solution = Solution::find(problem, budget)?;
            match solution.verdict() {
                Verdict::Realizable => Ok(solution.into_winning(Steps::Few, budget)?.steps),
                Verdict::Unrealizable => Ok(None),
            }
        };
        self.ask(|oracle| &mut oracle.steps, problem, count)
    }

    fn ask<T: Clone>(
        &mut self,
        memory: fn(&mut Oracle) -> &mut Memory<T>,
        problem: &Problem,
        work: impl FnOnce(&Budget) -> Result<T, Exhausted>,
    ) -> Option<T> {
        let size = problem.formulas.count() as u64;
        // What is known stays known when the budget is gone.
        let affordable = self.afford(LOOKUP * size);
        let key = self.hasher.hash_one(problem);
        if let Some(answer) = memory(self).get(&key) {
            return answer.clone();
        }
        let answer = (affordable && self.afford(SETUP.0 + SETUP.1 * size))
            .then(|| self.attempt(1, work))
            .flatten();
        memory(self).insert(key, answer.clone());
        answer
    }

    /// Books `steps` for work that the solver does not count, and tells whether the budget had them.
    pub fn afford(&mut self, steps: u64) -> bool {
        let affordable = self.budget.spend(steps, 0).is_ok();
        self.left_open |= !affordable;
        affordable
    }

    /// The opposite of [`realizable`](Self::realizable).
    pub(crate) fn unrealizable(&mut self, problem: &Problem) -> Option<bool> {
        self.realizable(problem).map(|realizable| !realizable)
    }

    /// Runs `work` with some `shares` of this round's budget.
    pub(crate) fn attempt<T>(
        &mut self,
        shares: u64,
        work: impl FnOnce(&Budget) -> Result<T, Exhausted>,
    ) -> Option<T> {
        let budget = self.budget.with_work(self.share.saturating_mul(shares));
        let result = budget.spend(0, 0).and_then(|()| work(&budget));
        self.left_open |= result.is_err();
        self.needs_more_work |= matches!(result, Err(Exhausted::Work));
        result.ok()
    }

    /// Whether the whole budget is gone, so that it is no use to prepare further questions.
    pub fn is_spent(&mut self) -> bool {
        !self.afford(0)
    }

    /// Starts another round, if that may settle more.
    pub fn next_round(&mut self) -> bool {
        if self.is_spent() || !self.needs_more_work {
            return false;
        }
        self.share = self.share.saturating_mul(GROWTH);
        self.verdicts.retain(|_, answer| answer.is_some());
        self.examples.retain(|_, answer| answer.is_some());
        self.steps.retain(|_, answer| answer.is_some());
        (self.left_open, self.needs_more_work) = (false, false);
        true
    }

    /// Whether every question of this round was answered.
    pub fn settled_everything(&self) -> bool {
        !self.left_open
    }

    /// A subset of `items` that is `enough`, as `items` itself must be, and as every superset of
    /// such a subset must be. Whole runs are dropped first, so a few among thousands are found fast.
    pub(crate) fn minimize<T: Copy>(
        &mut self,
        mut items: Vec<T>,
        mut enough: impl FnMut(&mut Oracle, &[T]) -> Option<bool>,
    ) -> Subset<T> {
        let (mut run, mut open_in_a_row) = (items.len(), 0);
        loop {
            run = run.min(items.len()).div_ceil(2).max(1);
            let mut minimal = true;
            // From the back, so that of two equally good items the first is kept.
            let mut end = items.len();
            while end > 0 && open_in_a_row < PATIENCE && !self.is_spent() {
                let start = end.saturating_sub(run);
                let rest = [&items[..start], &items[end..]].concat();
                let answer = enough(self, &rest);
                if answer == Some(true) {
                    items = rest;
                }
                minimal &= answer.is_some();
                open_in_a_row = if answer.is_some() {
                    0
                } else {
                    open_in_a_row + 1
                };
                end = start;
            }
            if run == 1 {
                return Subset {
                    members: items,
                    minimal: minimal && end == 0,
                };
            }
        }
    }
}
