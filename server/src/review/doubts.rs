//! Whether a verdict means what it seems to: under other readings, and as a win.

use ltlf_grammar::variants::{Reading, readings};
use ltlf_grammar::{Analysis, Code, Severity};
use ltlf_problem::Problem;
use ltlf_synthesis::{Budget, Doubt, Examination, Oracle, Verdict};

use super::codes::code;
use super::cure::Cure;
use super::outcome::Review;
use super::{effort, wording};

/// The questions about one verdict, and their answers so far.
pub(super) struct Doubts<'a> {
    analysis: &'a Analysis,
    is_realizable: bool,
    readings: Vec<Comparison>,
    /// What is wrong with the win, and what has been found to mend it.
    cures: Vec<Cure>,
    unsettled: Vec<Doubt>,
    /// Whether no more work will be done.
    is_over: bool,
}

struct Comparison {
    reading: Reading,
    problem: Option<Problem>,
    /// Whether the verdict under it differs.
    matters: Option<bool>,
}

impl<'a> Doubts<'a> {
    /// Without a verdict there are none.
    pub(super) fn new(
        analysis: &'a Analysis,
        verdict: Option<Verdict>,
        is_ltl: bool,
    ) -> Doubts<'a> {
        let is_realizable = verdict == Some(Verdict::Realizable);
        let others =
            verdict.map(|verdict| readings(analysis, effort::expectation(verdict), is_ltl));
        let compare = |reading| Comparison {
            reading,
            problem: None,
            matters: None,
        };
        let won = analysis.specification().filter(|_| is_realizable);
        Doubts {
            analysis,
            is_realizable,
            readings: others.into_iter().flatten().map(compare).collect(),
            cures: Vec::new(),
            unsettled: won.map_or(Vec::new(), |won| Doubt::about(won.problem())),
            is_over: false,
        }
    }

    /// Asks in rounds, until all is settled or `budget` is spent.
    pub(super) fn settle(&mut self, budget: &Budget, mut report: impl FnMut(&Doubts)) {
        let mut oracle = effort::oracle(budget);
        while !self.is_over {
            self.compare_readings(&mut oracle);
            report(self);
            self.examine(&mut oracle);
            for at in 0..self.cures.len() {
                self.cures[at].locate(&mut oracle, self.analysis);
                report(self);
                self.cures[at].prove(&mut oracle, self.analysis);
            }
            let is_settled = self.unsettled.is_empty()
                && self.readings.iter().all(|other| other.matters.is_some())
                && self.cures.iter().all(|cure| cure.is_settled);
            self.is_over = is_settled || !oracle.next_round();
            report(self);
        }
    }

    fn compare_readings(&mut self, oracle: &mut Oracle) {
        for other in self.readings.iter_mut().filter(|o| o.matters.is_none()) {
            if other.problem.is_none() && effort::pay_for_reading(oracle, self.analysis).is_some() {
                other.problem = other.reading.problem(self.analysis);
                // A reading under which the text has errors is nobody's.
                other.matters = other.problem.is_none().then_some(false);
            }
            if let Some(problem) = &other.problem {
                let verdict = oracle.realizable(problem);
                other.matters = verdict.map(|is_realizable| is_realizable != self.is_realizable);
            }
        }
    }

    fn examine(&mut self, oracle: &mut Oracle) {
        let won = self.analysis.specification();
        let Some(won) = won.filter(|_| !self.unsettled.is_empty()) else {
            return;
        };
        let Examination {
            mut found,
            mut unsettled,
            ..
        } = Examination::of(oracle, won.problem());
        // A round that was cut short may have found less than the one before it.
        if oracle.is_spent() {
            let known = || self.cures.iter().map(|cure| cure.vacuity.clone());
            found.retain(|new| known().all(|old| old.doubt() != new.doubt()));
            found.splice(0..0, known());
            unsettled.retain(|doubt| self.unsettled.contains(doubt));
        }
        found.retain(|vacuity| !self.analysis.allows(code(vacuity.doubt()).as_str()));
        let mut old = std::mem::take(&mut self.cures);
        for vacuity in found {
            let same = old.iter().position(|cure| cure.vacuity == vacuity);
            let cure = same.map_or_else(|| Cure::new(vacuity), |at| old.swap_remove(at));
            self.cures.push(cure);
        }
        self.unsettled = unsettled;
    }

    pub(super) fn write_into(&self, review: &mut Review) {
        let Some(specification) = self.analysis.specification() else {
            return;
        };
        for cure in &self.cures {
            let finding = wording::finding(specification, cure, self.is_over);
            // One entry can stand for a clause of each goal.
            if !review.findings.contains(&finding) {
                review.findings.push(finding);
            }
        }
        let mut unsettled: Vec<Code> = self.unsettled.iter().copied().map(code).collect();
        for other in &self.readings {
            let warning = &other.reading.warning;
            match other.matters {
                Some(true) => review.findings.push(warning.clone()),
                Some(false) => {}
                None => unsettled.push(warning.code),
            }
            if self.is_over && other.matters.is_none() && warning.code == Code::AmbiguousNext {
                let mut doubt = warning.clone();
                doubt.severity = Severity::Information;
                doubt.message = wording::NEXT_NOT_COMPARED.to_owned();
                doubt.fixes.truncate(1);
                review.findings.push(doubt);
            }
        }
        unsettled.retain(|code| !self.analysis.allows(code.as_str()));
        unsettled.dedup();
        review.unsettled.extend(unsettled);
    }
}
