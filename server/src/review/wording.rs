//! Suspect wins, in words and at their place.

use ltlf_grammar::markdown::code as quote;
use ltlf_grammar::{Diagnostic, Severity, Specification};
use ltlf_problem::{ClauseId, Problem, Role, SignalId};
use ltlf_synthesis::{Pin, PinCause, Subset, Vacuity};

use super::codes::code;
use super::cure::Cure;

const MOST_RELATED: usize = 40;
const MOST_NAMED: usize = 4;

pub(super) const NEXT_NOT_COMPARED: &str = "nothing says whether `X` is weak or strong; it was read \
                                            as weak, and the strong reading was too hard to compare";

/// `is_final` tells that no more work will go into its fix.
pub(super) fn finding(specification: &Specification, cure: &Cure, is_final: bool) -> Diagnostic {
    let vacuity = &cure.vacuity;
    let is_about_clauses = matches!(
        vacuity,
        Vacuity::Contradiction(_) | Vacuity::Breaks(_) | Vacuity::Idles(_)
    );
    // For these, only a rewrite that works shows that the operators are to blame.
    let causes = cure.causes.as_deref().unwrap_or_default();
    let causes = match is_about_clauses && !cure.is_traced {
        true => &[],
        false => causes,
    };
    let mut message = gets_away_with(specification, vacuity);
    if let Some(cause) = causes.first() {
        message += &format!(" The cause: {}.", cause.meaning);
    }
    let untried = cure.causes.as_deref().and_then(<[_]>::first);
    if let Some(untried) = untried.filter(|_| is_final && !cure.is_settled && cure.fix.is_none()) {
        message += &format!(
            " A likely fix was too hard to try out. It is: {}.",
            untried.title
        );
    }
    let clauses = vacuity.clauses().iter();
    let mut clauses: Vec<_> = clauses.map(|&id| specification.clause(id).span).collect();
    let holds_cause = |span: &std::ops::Range<usize>| {
        (causes.first()).is_some_and(|cause| span.contains(&cause.operator.start))
    };
    clauses.sort_by_key(|span| !holds_cause(span));
    let place = match causes.first().filter(|_| !is_about_clauses) {
        Some(cause) => cause.operator.clone(),
        None => clauses[0].clone(),
    };
    let link = match vacuity {
        Vacuity::Idles(_) => "This requirement is not put to the test either",
        Vacuity::Pending(_) | Vacuity::Guesses(_) => "In this requirement",
        _ => "This assumption plays a part",
    };
    let operators = causes.iter().filter(|cause| cause.operator != place);
    let operators = operators.map(|cause| (cause.operator.clone(), "This operator plays a part"));
    clauses.retain(|span| match is_about_clauses {
        true => *span != place,
        false => {
            !span.contains(&place.start) && !causes.iter().any(|c| span.contains(&c.operator.start))
        }
    });
    let related = operators.chain(clauses.into_iter().map(|span| (span, link)));
    let mut finding = Diagnostic::new(code(vacuity.doubt()), place.clone(), message);
    for (span, message) in related.take(MOST_RELATED) {
        finding = finding.with_related(span, message);
    }
    if !vacuity.is_suspect() {
        finding.severity = Severity::Information;
    }
    finding.with_fixes(cure.fix.clone())
}

fn gets_away_with(specification: &Specification, vacuity: &Vacuity) -> String {
    let problem = specification.problem();
    let assumed = |clauses: &Subset<ClauseId>| {
        let caveat = if clauses.minimal {
            ""
        } else {
            " (or a part of it)"
        };
        let lines = lines(specification, &clauses.members);
        format!("what is assumed in {lines}{caveat}")
    };
    match vacuity {
        Vacuity::Contradiction(clauses) => format!(
            "The assumptions are contradictory: no {} trace satisfies {}. So any controller wins, \
             whatever the requirements say.",
            if specification.is_finite() {
                "finite"
            } else {
                "infinite"
            },
            assumed(clauses)
        ),
        Vacuity::Breaks(clauses) => format!(
            "The controller wins by breaking an assumption: it can falsify {}, whatever the \
             environment does, and then need not meet the requirements.",
            assumed(clauses)
        ),
        Vacuity::Idles(clauses) => format!(
            "The controller wins by stopping after the first step, before {} can ask for any \
             response. To make it go on, require something with `F` or `X[!]`.",
            lines(specification, clauses)
        ),
        Vacuity::Pinned(pin) => format!(
            "The assumptions force {} in every step, although none says so outright{}. The \
             controller never has to cope with anything else.",
            pinned_values(problem, pin),
            match pin.cause {
                PinCause::Start => ": they fix the start, and allow no change",
                _ => "",
            }
        ),
        Vacuity::Stops(clauses) => format!(
            "The controller wins by stopping while {} is still open. That counts as a broken \
             assumption, so it gets away without meeting the requirements.",
            assumed(clauses)
        ),
        Vacuity::Pending(pending) => format!(
            "The controller finishes early by stopping while it still owes the response in {}. It \
             could give that too, and finish in {} steps.",
            lines(specification, &pending.clauses),
            pending.steps,
        ),
        Vacuity::Guesses(guess) => {
            let with_role = |role| {
                let signals = guess.signals.iter().copied();
                names(
                    problem,
                    signals.filter(|id| problem.signals[id.index()].role == role),
                )
            };
            format!(
                "The controller can meet this goal by trying values of {} in turn, but never knows \
                 in which step it does, as it cannot see {}. That is right for a search, and wrong \
                 if it has to name the answer.",
                with_role(Role::Output),
                with_role(Role::Hidden),
            )
        }
        _ => code(vacuity.doubt()).summary().to_owned(),
    }
}

/// "a", "a and b", "a, b, c, d and 3 more".
fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_NAMED + 1 {
        let more = items.drain(MOST_NAMED..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub(super) fn lines(specification: &Specification, clauses: &[ClauseId]) -> String {
    let mut lines: Vec<usize> = clauses
        .iter()
        .map(|&c| specification.clause(c).line)
        .collect();
    lines.sort_unstable();
    lines.dedup();
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    format!(
        "{noun} {}",
        listed(lines.iter().map(usize::to_string).collect())
    )
}

/// The declared names of `signals`, each once.
fn names(problem: &Problem, signals: impl Iterator<Item = SignalId>) -> String {
    let mut names = Vec::new();
    for signal in signals {
        let mut variables = problem.variables.iter();
        let variable = variables.find(|variable| variable.bits.contains(&signal));
        let label = variable.map_or(&problem.signals[signal.index()].label, |v| &v.label);
        let name = quote(label.split('[').next().unwrap_or(label));
        if !names.contains(&name) {
            names.push(name);
        }
    }
    listed(names)
}

/// The declared values that `bits` stand for, each with its label: those of whole variables, and
/// then those of plain signals.
fn values(problem: &Problem, bits: &[(SignalId, bool)]) -> Vec<(String, String)> {
    let value = |id: SignalId| {
        let at = bits.binary_search_by_key(&id, |bit| bit.0).ok()?;
        Some(bits[at].1)
    };
    let mut plain = bits.to_vec();
    let mut values = Vec::new();
    for variable in &problem.variables {
        if !variable.bits.is_empty()
            && variable.bits.iter().all(|&bit| value(bit).is_some())
            && let Some(decoded) = variable.decode(|bit| value(bit) == Some(true))
        {
            values.push((variable.label.clone(), decoded.to_string()));
            plain.retain(|bit| !variable.bits.contains(&bit.0));
        }
    }
    let label = |id: SignalId| problem.signals[id.index()].label.clone();
    values.extend(plain.iter().map(|&(id, on)| (label(id), on.to_string())));
    values
}

fn pinned_values(problem: &Problem, pin: &Pin) -> String {
    let mut by_value: Vec<(String, Vec<String>)> = Vec::new();
    for (label, value) in values(problem, &pin.values) {
        match by_value.iter_mut().find(|(other, _)| *other == value) {
            Some((_, labels)) => labels.push(quote(&label)),
            None => by_value.push((value, vec![quote(&label)])),
        }
    }
    let phrase = |(value, labels)| format!("{} to be {value}", listed(labels));
    listed(by_value.into_iter().map(phrase).collect())
}
