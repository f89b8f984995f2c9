//! Answers questions about variants of a problem, sharing one budget fairly among them.
//!
//! A variant can be far harder than the original. So each question gets a small amount of work at
//! first, and those that stay open are asked again in later rounds, with more.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::Arc;

use ltlf_problem::Problem;
use rustc_hash::FxHashMap;

use super::example::Example;
use super::subset::Subset;
use crate::budget::{Budget, Exhausted};
use crate::solver::{Solution, solve, verify_strategy};
use crate::strategy::{Steps, Verdict, Winning};

const FIRST_SHARE: u64 = 1 << 19;
/// Even if the verdict was hard, the easy questions are answered before a hard one takes long.
const LARGEST_FIRST_SHARE: u64 = 1 << 22;
const FEW_VERDICTS: u64 = 4;
const GROWTH: u64 = 8;
/// After this many open questions in a row, the next ones are not likely to be easier.
const PATIENCE: usize = 6;
/// The same in the first round, which is there to pick the easy answers.
const FIRST_PATIENCE: usize = 2;
/// What the solver does before its first counted step, in steps: once, and for each formula.
const SETUP: (u64, u64) = (4_000, 60);
/// The same for building a variant and looking it up.
const LOOKUP: u64 = 10;

/// Answers by the hash of the problem, since there may be hundreds of variants of a large one.
/// `None` stands for a question that this round has left open.
type Memory<T> = FxHashMap<u64, Option<T>>;

/// Answers whether problems are realizable, in rounds, and remembers its answers.
pub struct Oracle {
    budget: Budget,
    /// The work that one question gets in this round.
    share: u64,
    /// What the verdict took, which is the best guess at what a variant takes.
    verdict_work: u64,
    is_first_round: bool,
    verdicts: Memory<bool>,
    examples: Memory<Option<Example>>,
    controllers: Memory<Option<Arc<Winning>>>,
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
            verdict_work: 0,
            is_first_round: true,
            verdicts: Memory::default(),
            examples: Memory::default(),
            controllers: Memory::default(),
            hasher: RandomState::new(),
            left_open: false,
            needs_more_work: false,
        }
    }

    /// An oracle that gives each question only this much `work` in its first round.
    pub fn starting_with(work: u64, budget: &Budget) -> Oracle {
        Oracle {
            share: work,
            ..Oracle::new(budget)
        }
    }

    /// An oracle for the variants of a problem whose verdict took `verdict_work`.
    pub(crate) fn after(verdict_work: u64, budget: &Budget) -> Oracle {
        let share = verdict_work
            .saturating_mul(3)
            .clamp(FIRST_SHARE, LARGEST_FIRST_SHARE);
        Oracle {
            verdict_work,
            ..Oracle::starting_with(share, budget)
        }
    }

    /// An oracle for questions that may stay open, with its own limits on work.
    pub(crate) fn aside(&self, work_each: u64, work_in_all: u64) -> Oracle {
        Oracle::starting_with(work_each, &self.budget.with_work(work_in_all))
    }

    /// An oracle for findings that a story can do without. They get `work`, or that of a few
    /// verdicts if that is more, and no question gets more than a third.
    pub(crate) fn for_extras(&self, work: u64) -> Oracle {
        let work = work.max(self.verdict_work.saturating_mul(FEW_VERDICTS));
        self.aside(work / 3, work)
    }

    /// Whether `work` is likely to answer a few questions about variants.
    pub(crate) fn is_of_use(&self, work: u64) -> bool {
        work >= self.verdict_work.saturating_mul(FEW_VERDICTS)
    }

    pub(crate) fn is_first_round(&self) -> bool {
        self.is_first_round
    }

    /// How many questions of a kind may stay open before the rest are put off to the next round.
    pub(crate) fn patience(&self) -> usize {
        match self.is_first_round {
            true => FIRST_PATIENCE,
            false => PATIENCE,
        }
    }

    /// Whether `problem` is realizable; `None` if this round cannot tell.
    pub fn realizable(&mut self, problem: &Problem) -> Option<bool> {
        let decide = |problem: &Problem, budget: &Budget| match Example::needs_no_game(problem) {
            true => Ok(Example::find(problem, budget)?.is_some()),
            false => Ok(solve(problem, budget)? == Verdict::Realizable),
        };
        self.ask(|oracle| &mut oracle.verdicts, problem, (), decide)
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
        self.ask(|oracle| &mut oracle.examples, problem, (), Example::find)
    }

    /// The controller that synthesis gives for `problem`, if there is one.
    pub(crate) fn controller(&mut self, problem: &Problem) -> Option<Option<Arc<Winning>>> {
        let synthesize = |problem: &Problem, budget: &Budget| {
            let solution = Solution::find(problem, budget)?;
            match solution.verdict() {
                Verdict::Realizable => Ok(Some(solution.into_winning(Steps::Few, budget)?.into())),
                Verdict::Unrealizable => Ok(None),
            }
        };
        self.ask(|oracle| &mut oracle.controllers, problem, (), synthesize)
    }

    /// Whether the [`controller`](Self::controller) for `problem` also wins its `variant`.
    pub(crate) fn carries_over(&mut self, problem: &Problem, variant: &Problem) -> Option<bool> {
        let Some(controller) = self.controller(problem)? else {
            return Some(false);
        };
        let verify = |variant: &Problem, budget: &Budget| {
            Ok(verify_strategy(variant, &controller.strategy, budget)?.is_ok())
        };
        self.ask(|oracle| &mut oracle.verdicts, variant, problem, verify)
    }

    /// Does `work` on `problem`, unless it has been done for the same problem and `context`.
    fn ask<T: Clone>(
        &mut self,
        memory: fn(&mut Oracle) -> &mut Memory<T>,
        problem: &Problem,
        context: impl Hash,
        work: impl FnOnce(&Problem, &Budget) -> Result<T, Exhausted>,
    ) -> Option<T> {
        // What is known stays known when the budget is gone.
        let affordable = self.afford(LOOKUP * problem.formulas.count() as u64);
        let mut problem = problem.clone();
        problem.compact();
        let key = self.hasher.hash_one((&problem, context));
        if let Some(answer) = memory(self).get(&key) {
            return answer.clone();
        }
        let setup = SETUP.0 + SETUP.1 * problem.formulas.count() as u64;
        let answer = (affordable && self.afford(setup))
            .then(|| self.attempt(1, |budget| work(&problem, budget)))
            .flatten();
        memory(self).insert(key, answer.clone());
        answer
    }

    /// Allows at most this much more `work`.
    pub fn limit_to(&mut self, work: u64) {
        self.budget = self.budget.with_work(work);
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
        (self.share, self.is_first_round) = (self.share.saturating_mul(GROWTH), false);
        self.verdicts.retain(|_, answer| answer.is_some());
        self.examples.retain(|_, answer| answer.is_some());
        self.controllers.retain(|_, answer| answer.is_some());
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
            while end > 0 && open_in_a_row < self.patience() && !self.is_spent() {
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
