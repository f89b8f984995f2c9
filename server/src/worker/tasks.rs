//! Carries out a job's tasks, inside the worker.

use std::time::Instant;

use ltlf_synthesis::{
    Budget, Exhausted, Explanation, Opponent, Player, Solution, Steps, Strategy, Translation,
    Verdict, Winning, explain_with, observe, solve_by, verify_strategy,
};

use super::audit::audit;
use super::job::{Event, Failure, Job, Task};
use crate::export::{self, ExportError};
use crate::review::{self, Effort};

/// Answers each task of `job` through `send`. `untimed` holds the memory limit.
pub(super) fn run(job: &Job, untimed: &Budget, send: &dyn Fn(&Event)) -> Result<(), Failure> {
    crate::fault::panic_if_asked("worker");
    let started = Instant::now();
    let mut run = Run {
        job,
        untimed,
        deadline: job.limits.time.and_then(|time| started.checked_add(time)),
        send,
        started,
        verdict: None,
        verdict_work: 0,
        solution: None,
        winning: None,
        is_adopted: false,
    };
    let mut tasks = job.tasks.iter().zip(1..);
    let outcome = tasks.try_for_each(|(task, count)| run.answer(task, count == job.tasks.len()));
    // The process is about to end, which frees a large search faster than dropping it would.
    std::mem::forget(run);
    Ok(outcome?)
}

/// What the tasks of a job have found so far.
struct Run<'a> {
    job: &'a Job,
    untimed: &'a Budget,
    deadline: Option<Instant>,
    send: &'a dyn Fn(&Event),
    started: Instant,
    verdict: Option<Verdict>,
    verdict_work: u64,
    /// The game that gave the verdict, from which the strategy can be read.
    solution: Option<Solution>,
    winning: Option<Winning>,
    /// Whether that comes from an earlier job.
    is_adopted: bool,
}

impl Run<'_> {
    /// A budget with one of so many equal `parts` of the time that is left.
    fn share(&self, parts: u32) -> Budget {
        let now = Instant::now();
        match self.deadline {
            Some(end) => (self.untimed).with_deadline(now + end.duration_since(now) / parts),
            None => self.untimed.clone(),
        }
    }

    fn answer(&mut self, task: &Task, is_last: bool) -> Result<(), Exhausted> {
        let (problem, budget, send) = (&self.job.problem, &self.share(1), self.send);
        match task {
            Task::Allow(time) => self.deadline = Instant::now().checked_add(*time),
            Task::Recheck {
                strategy,
                work,
                worth,
            } => {
                // It is not kept as the strategy, which must not depend on the order of edits.
                if verify_strategy(problem, strategy, &budget.with_work(*work)) == Ok(Ok(())) {
                    self.verdict_work = *worth;
                    self.announce(strategy.player().into());
                }
            }
            Task::Adopt { strategy, worth } => {
                self.verdict_work = *worth;
                self.verdict = Some(strategy.player().into());
                (self.winning, self.is_adopted) = (Some(strategy.clone().into()), true);
            }
            Task::Verdict { .. } if self.verdict.is_some() => {}
            Task::Verdict {
                translation: translation @ (Translation::Restricted | Translation::Subset),
            } => self.announce(solve_by(*translation, problem, budget)?),
            Task::Verdict { translation } => {
                let solution = Solution::find_by(*translation, problem, budget)?;
                self.announce(solution.verdict());
                self.solution = Some(solution);
            }
            Task::Steps(steps) => {
                let winning = self.winning(*steps, budget)?;
                send(&Event::Steps(
                    winning.steps.map(|s| (s, winning.steps_is_minimal)),
                ));
            }
            Task::Verify => {
                let strategy = self.strategy(budget)?;
                send(&Event::Verified(verify_strategy(
                    problem, strategy, budget,
                )?));
            }
            Task::Export(request) => {
                // A counter-strategy that was only made to be played against may not fit the format.
                self.winning.take_if(|winning| {
                    self.is_adopted
                        && matches!(&winning.strategy, Strategy::Circuit(c) if c.player == Player::Environment)
                });
                if !request.controller_only || self.verdict != Some(Verdict::Unrealizable) {
                    let written = export::write(request, problem, self.strategy(budget)?, budget);
                    send(&Event::Exported(unless_exhausted(written)?));
                }
            }
            Task::Review { request, verdict } => {
                let is_greedy = request.effort == Effort::Thorough && !is_last;
                let budget = self.share(if is_greedy { 2 } else { 1 });
                let report = |found: &review::Review| send(&Event::Review(found.clone().into()));
                let own = self.verdict.map(|verdict| (verdict, self.verdict_work));
                let (verdict, work) = verdict.or(own).unzip();
                review::review(request, verdict, work.unwrap_or(0), &budget, report);
            }
            Task::Nearest(request) => {
                send(&Event::Nearest(review::nearest(request, budget).into()));
            }
            Task::Diagnose(request) => self.diagnose(request.as_ref())?,
            Task::Core if self.verdict == Some(Verdict::Unrealizable) => {
                let report = |found: &Explanation| send(&Event::Explanation(found.clone().into()));
                let (verdict, work) = (Verdict::Unrealizable, self.verdict_work);
                explain_with(problem, verdict, work, None, budget, report);
            }
            Task::Core => {}
            Task::Replay(moves) => {
                send(&Event::Play(self.opponent(budget)?.replay(moves, budget)?));
            }
            Task::Successors { moves, limit } => {
                let found = self.opponent(budget)?.successors(moves, *limit, budget)?;
                send(&Event::Successors(found));
            }
            Task::Options { moves, draft } => {
                let found = self.opponent(budget)?.options(moves, draft, budget)?;
                send(&Event::Options(found));
            }
            Task::Secret(secret) => {
                let play = self.opponent(budget)?.with_secret(secret, budget)?;
                send(&Event::Secret(play));
            }
            Task::Observe(steps) => send(&Event::Play(observe(problem, steps, budget)?)),
            Task::Audit { text, shown } => {
                let audited = audit(problem, text, *shown, budget)?;
                send(&Event::Audited(audited.map(Box::new)));
            }
            Task::BeliefAutomaton => {
                let drawing = export::belief_automaton(problem, budget);
                send(&Event::Drawing(unless_exhausted(drawing)?));
            }
        }
        Ok(())
    }

    fn announce(&mut self, verdict: Verdict) {
        let progress = self.untimed.progress();
        match self.verdict.replace(verdict) {
            Some(earlier) => assert_eq!(earlier, verdict, "two ways to the verdict disagree"),
            None => {
                self.verdict_work = self.verdict_work.max(progress.work());
                (self.send)(&Event::Verdict {
                    verdict,
                    states: progress.states(),
                    seconds: self.started.elapsed().as_secs_f64(),
                    work: self.verdict_work,
                });
            }
        }
    }

    fn winning(&mut self, steps: Steps, budget: &Budget) -> Result<&Winning, Exhausted> {
        self.winning_by(|solution| solution.into_winning(steps, budget), budget)
    }

    /// The strategy that is at hand, or else the one that `extract` gives.
    fn winning_by(
        &mut self,
        extract: impl FnOnce(Solution) -> Result<Winning, Exhausted>,
        budget: &Budget,
    ) -> Result<&Winning, Exhausted> {
        let winning = match (self.winning.take(), self.solution.take()) {
            (Some(winning), _) => winning,
            (None, Some(solution)) => extract(solution)?,
            (None, None) => extract(Solution::find(&self.job.problem, budget)?)?,
        };
        self.announce(winning.strategy.player().into());
        Ok(self.winning.insert(winning))
    }

    fn strategy(&mut self, budget: &Budget) -> Result<&Strategy, Exhausted> {
        Ok(&self.winning(Steps::Few, budget)?.strategy)
    }

    fn opponent(&mut self, budget: &Budget) -> Result<Opponent<'_>, Exhausted> {
        let problem = &self.job.problem;
        Ok(Opponent::new(problem, self.strategy(budget)?))
    }

    fn diagnose(&mut self, request: Option<&review::Request>) -> Result<(), Exhausted> {
        let send = self.send;
        let mut sent_play = None;
        let mut report = |found: &Explanation| {
            let mut found = Box::new(found.clone());
            if found
                .play
                .take_if(|play| Some(play) == sent_play.as_mut())
                .is_some()
            {
                return send(&Event::WithSamePlay(found));
            }
            sent_play.clone_from(&found.play);
            send(&Event::Explanation(found));
        };
        let half = &self.share(2);
        let to_play_against = |solution: Solution| solution.into_opponent(Steps::Few, half);
        let verdict = match self.winning_by(to_play_against, half) {
            Ok(winning) => {
                send(&Event::Winning(winning.clone()));
                winning.strategy.player().into()
            }
            // A core and fixes can be found without a strategy.
            Err(exhausted) => {
                let verdict = self.verdict.ok_or(exhausted)?;
                report(&Explanation::new(verdict));
                verdict
            }
        };
        if let (Some(request), Verdict::Unrealizable) = (request, verdict) {
            send(&Event::Nearest(
                review::nearest(request, &self.share(3)).into(),
            ));
        }
        let (problem, winning) = (&self.job.problem, self.winning.as_ref());
        explain_with(
            problem,
            verdict,
            self.verdict_work,
            winning,
            &self.share(1),
            report,
        );
        Ok(())
    }
}

/// A limit ends the job, whereas any other error is an answer.
fn unless_exhausted<T>(
    result: Result<T, ExportError>,
) -> Result<Result<T, ExportError>, Exhausted> {
    match result {
        Err(ExportError::Exhausted(limit)) => Err(limit),
        answer => Ok(answer),
    }
}
