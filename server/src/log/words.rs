//! The judgement of a run, in words.

use ltlf_grammar::Specification;
use ltlf_problem::{ClauseId, Role, Traces};
use ltlf_synthesis::{Judgement, RunOutcome};

/// The most lines that one sentence names.
const MOST_LINES: usize = 5;

/// How the run stands, and why.
pub(crate) fn sentence(judgement: &Judgement, specification: &Specification) -> String {
    let problem = specification.problem();
    let mut hidden = problem.signals_with(Role::Hidden);
    let is_partly_hidden = hidden.any(|signal| !problem.signals[signal.index()].auxiliary);
    let if_hidden = |text| if is_partly_hidden { text } else { "" };
    let for_some = if_hidden(" for a hidden history that fits the log");
    let (step, steps) = (judgement.step.unwrap_or_default(), judgement.steps);
    match (judgement.outcome, lines(&judgement.clauses, specification)) {
        (RunOutcome::AssumptionBroken, lines) => format!(
            "From step {step} on, {} cannot hold{}.",
            lines.map_or("the assumptions together".to_owned(), |lines| format!(
                "what is assumed in {lines}"
            )),
            if_hidden(", whatever the hidden signals were"),
        ),
        (RunOutcome::Violated, Some(lines)) => format!(
            "From step {step} on, the requirements cannot be met{for_some}. What is required in {lines} has failed."
        ),
        (RunOutcome::Violated, None) => format!(
            "From step {step} on, the requirements cannot be met{for_some}, in any continuation that keeps the assumptions."
        ),
        (RunOutcome::Satisfied, _) => format!(
            "The trace may end after step {steps}: the specification holds{}.",
            if_hidden(", whatever the hidden signals were")
        ),
        _ if steps == 0 => "The log has no steps.".to_owned(),
        _ if problem.traces == Traces::Infinite => {
            format!(
                "Up to step {steps} nothing is seen to be broken, and an infinite trace never ends."
            )
        }
        (_, lines) => format!(
            "The trace may not end after step {steps}: {} would fail{for_some}.",
            lines.map_or("the specification".to_owned(), |lines| format!(
                "what is required in {lines}"
            )),
        ),
    }
}

/// What else the reader of the [`sentence`] should know.
pub(crate) fn remarks(judgement: &Judgement) -> Vec<String> {
    let mut remarks = Vec::new();
    if let Some(step) = judgement.violated_earlier {
        remarks.push(format!(
            "Until then, the run had stood violated since step {step}."
        ));
    }
    if judgement.is_excused {
        remarks.push(
            "A trace that ends here leaves an assumption unmet, which excuses the requirements that depend on it."
                .to_owned(),
        );
    }
    if judgement.is_shortsighted
        && matches!(
            judgement.outcome,
            RunOutcome::Violated | RunOutcome::Undecided
        )
    {
        remarks.push(
            "Looking ahead in every hidden history was too much work. So a violation is seen when a \
             requirement fails, but perhaps not as soon as it cannot be avoided."
                .to_owned(),
        );
    }
    remarks
}

/// `line 3`, or `lines 3, 7`; `None` for no clauses.
fn lines(clauses: &[ClauseId], specification: &Specification) -> Option<String> {
    let mut lines: Vec<usize> = clauses
        .iter()
        .map(|&id| specification.clause(id).line)
        .collect();
    lines.sort_unstable();
    lines.dedup();
    let listed: Vec<String> = lines
        .iter()
        .take(MOST_LINES)
        .map(usize::to_string)
        .collect();
    match lines.len() {
        0 => None,
        1 => Some(format!("line {}", lines[0])),
        2..=MOST_LINES => Some(format!("lines {}", listed.join(", "))),
        count => Some(format!(
            "lines {} and {} more",
            listed.join(", "),
            count - MOST_LINES
        )),
    }
}
