//! The order in which the questions about a verdict are asked.

use ltlf_problem::{ClauseId, Problem};

use super::{Approach, Explanation, assumptions, conflict, spare, suspicion, telling, twins};
use crate::budget::Budget;
use crate::machine::Machine;
use crate::play::Opponent;
use crate::play::runner::Runner;
use crate::question::Oracle;
use crate::strategy::{Verdict, Winning};

/// One line of inquiry. It may run again with more work allowed, and then refines its findings.
type Inquiry = fn(&mut Oracle, &Problem, &mut Explanation);

/// Explains `verdict`, which must be that of `problem`, until all is settled or `budget` is spent.
///
/// Without the winner's `strategy` there is no play. Each improvement is passed to `report` at
/// once, so that a caller who cannot wait still has the most valuable findings.
pub fn explain(
    problem: &Problem,
    verdict: Verdict,
    strategy: Option<&Machine>,
    budget: &Budget,
    report: impl FnMut(&Explanation),
) -> Explanation {
    let mut known = Explanation::new(verdict);
    known.steps = strategy.and_then(Machine::worst_case_steps);
    inquire(
        problem,
        known,
        strategy.map(Runner::Machine),
        Oracle::new(budget),
        report,
    )
}

/// As [`explain`], for a strategy in any form. The more `verdict_work` the verdict took, the more
/// goes into the findings that are optional.
pub fn explain_with(
    problem: &Problem,
    verdict: Verdict,
    verdict_work: u64,
    winning: Option<&Winning>,
    budget: &Budget,
    report: impl FnMut(&Explanation),
) -> Explanation {
    let mut known = Explanation::new(verdict);
    known.steps = winning.and_then(|winning| winning.steps);
    let strategy = winning.map(|winning| (&winning.strategy).into());
    let oracle = Oracle::after(verdict_work, budget);
    inquire(problem, known, strategy, oracle, report)
}

fn inquire(
    problem: &Problem,
    mut found: Explanation,
    strategy: Option<Runner>,
    mut oracle: Oracle,
    mut report: impl FnMut(&Explanation),
) -> Explanation {
    let (before_play, after_play): (&[Inquiry], &[Inquiry]) = match found.verdict {
        Verdict::Realizable => (&[suspicion::find], &[spare::find]),
        Verdict::Unrealizable => (
            &[
                conflict::find_core,
                conflict::try_revealing,
                conflict::classify,
                conflict::vet_revealing,
            ],
            &[
                conflict::try_mealy,
                conflict::find_attempts,
                assumptions::find,
            ],
        ),
    };
    let mut reported = Explanation::new(found.verdict);
    let mut report_news = |found: &Explanation| {
        if *found != reported {
            report(found);
            reported = found.clone();
        }
    };
    // What was known of the conflict when the play was last completed.
    let mut played_for: Option<(Vec<ClauseId>, _)> = None;
    loop {
        // A core can be far harder to shrink than to find, and must not hold up this fix.
        let overdue: &[Inquiry] = match found.core() {
            [] => &[],
            _ => &[conflict::try_revealing, conflict::vet_revealing],
        };
        for inquiry in overdue.iter().chain(before_play) {
            inquiry(&mut oracle, problem, &mut found);
            report_news(&found);
        }
        let failure = found.conflict.as_ref().map(|c| c.failure.clone());
        let basis = Some((found.core().to_vec(), failure));
        if let Some(strategy) = strategy.filter(|_| played_for != basis && !oracle.is_spent()) {
            let opponent = Opponent { problem, strategy };
            // A try that only takes longer, or that has led to twins, is good while the core stays.
            let is_good = found.approach == Some(Approach::TakesLonger) || found.twins.is_some();
            let still_holds =
                is_good && matches!(&played_for, Some((core, _)) if core == found.core());
            found.twins.take_if(|_| !still_holds);
            if still_holds || telling::find(&mut oracle, opponent, &mut found) {
                report_news(&found);
                found.twins =
                    (found.twins.take()).or_else(|| twins::find(&oracle, opponent, &found));
                played_for = basis;
            }
            report_news(&found);
        }
        for inquiry in after_play {
            inquiry(&mut oracle, problem, &mut found);
            report_news(&found);
        }
        if !oracle.next_round() {
            found.complete = oracle.settled_everything();
            report_news(&found);
            return found;
        }
    }
}
