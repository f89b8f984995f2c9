//! What became of `@possible` and `@ensures`, with their traces in words and in JSON.

use ltlf_grammar::{Analysis, Code, Severity};
use ltlf_problem::{Problem, Role};
use ltlf_synthesis::{Coding, Notation, Reading, Values};
use serde_json::{Map, Value, json};

use super::Report;
use super::note::Note;
use crate::cli::answers::Answers;
use crate::explanation::Wording;
use crate::review::{CheckedClaim, Example, Review};

/// Of a longer trace, the words give the first and the last steps.
const MOST_STEPS: usize = 24;

/// The answers of the worker that checks claims.
pub(super) struct Claims {
    pub(super) review: Review,
    /// Why one of them is not settled.
    obstacle: String,
}

impl Claims {
    pub(super) fn new(analysis: &Analysis, answers: Answers) -> Claims {
        Claims {
            obstacle: answers.failure(),
            review: answers.review.unwrap_or_else(|| Review::pending(analysis)),
        }
    }
}

impl Report {
    pub(in crate::cli) fn has_claims(&self) -> bool {
        !self.unchecked_claims().is_empty()
    }

    fn unchecked_claims(&self) -> Vec<CheckedClaim> {
        let input = self.input.as_ref();
        input.map_or(Vec::new(), |input| Review::pending(&input.analysis).claims)
    }

    fn checked_claims(&self) -> &[CheckedClaim] {
        (self.claims.as_ref()).map_or(&[], |claims| &claims.review.claims)
    }

    /// How many of the claims that were checked have this answer.
    pub(super) fn count_claims(&self, holds: Option<bool>) -> usize {
        let claims = self.checked_claims().iter();
        claims.filter(|claim| claim.holds == holds).count()
    }

    /// Spells out the counter-example of each failed claim in its note, and adds a note for each
    /// claim that is not settled.
    pub(super) fn annotate_claims(&mut self) {
        let (Some(claims), Some(input)) = (&self.claims, &self.input) else {
            return;
        };
        let Some(specification) = input.analysis.specification() else {
            return;
        };
        let locator = super::Locator::new(input);
        let is_failure = |note: &&mut Note| note.code == Code::FailedClaim.as_str();
        let all = claims.review.claims.iter();
        let failed = all.clone().filter(|claim| claim.holds == Some(false));
        for (note, claim) in self.notes.iter_mut().filter(is_failure).zip(failed) {
            let in_words = |trace| trace_text(specification.problem(), trace);
            note.details = claim.trace.as_ref().map(in_words);
        }
        for claim in all.filter(|claim| claim.holds.is_none()) {
            let message = format!("This claim is not settled: {}.", claims.obstacle);
            self.notes.push(Note {
                place: locator.place(&claim.span.clone().into()),
                ..Note::new(
                    Severity::Information,
                    Code::UnsettledCheck.as_str(),
                    message,
                )
            });
        }
    }

    pub(super) fn claims_json(&self, problem: &Problem) -> Value {
        let convert = |claim: &CheckedClaim| {
            let mut json = json!({"line": claim.line, "text": claim.text, "holds": claim.holds});
            if let Some(trace) = &claim.trace {
                json["trace"] = trace_json(problem, trace);
                if let Some(start) = trace.loop_start {
                    json["loop_start"] = json!(start + 1);
                }
            }
            json
        };
        match self.claims {
            Some(_) => self.checked_claims().iter().map(convert).collect(),
            None => self.unchecked_claims().iter().map(convert).collect(),
        }
    }
}

/// A line for each step.
fn trace_text(problem: &Problem, trace: &Example) -> String {
    let notation = Notation::declared(problem);
    let wording = Wording::new(&notation);
    let roles = [
        (Role::Hidden, "hidden"),
        (Role::Input, "inputs"),
        (Role::Output, "outputs"),
    ];
    let line = |(step, number): (&Values, usize)| {
        let settings = roles.iter().filter_map(|&(role, name)| {
            let setting = wording.setting(step, role);
            (!setting.is_empty()).then(|| format!("{name}: {setting}"))
        });
        format!("step {number}: {}", Vec::from_iter(settings).join("; "))
    };
    let mut lines: Vec<String> = trace.steps.iter().zip(1..).map(line).collect();
    if lines.len() > MOST_STEPS {
        let middle = MOST_STEPS / 2..lines.len() - MOST_STEPS / 2;
        lines.splice(middle, ["… (`--format json` has every step)".to_owned()]);
    }
    lines.push(match trace.loop_start {
        Some(start) => format!("and again from step {}, for ever", start + 1),
        None => "and the trace ends".to_owned(),
    });
    lines.join("\n")
}

/// An object for each step, with a field for each plain signal and for each number or named value.
fn trace_json(problem: &Problem, trace: &Example) -> Value {
    let notation = Notation::declared(problem);
    let step_json = |step: &Values| {
        let mut fields = Map::new();
        for quantity in &notation.quantities {
            match (&quantity.coding, quantity.read_in(step)) {
                (Coding::Declared(_), Reading::Value(value)) => {
                    fields.insert(quantity.name.clone(), json!(value));
                }
                _ => fields.extend(quantity.bits.iter().map(|bit| {
                    let name = &problem.signals[bit.index()].name;
                    (name.clone(), json!(step[bit.index()].1))
                })),
            }
        }
        fields
    };
    trace.steps.iter().map(step_json).collect()
}
