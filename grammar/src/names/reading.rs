//! How the file is to be read: options, then directives, then the file's own evidence.

use std::ops::Range;

use ltlf_problem::Semantics;
use rustc_hash::FxHashSet;

use super::info::Info;
use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Fix, Location, Report, TextEdit};
use crate::options::{Expectation, Language, Next, Overrides};
use crate::syntax::directive::DirectiveKind;
use crate::syntax::segment::Shape;
use crate::syntax::tree::Content;
use crate::syntax::{Block, Parsed};

#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub(crate) semantics: Semantics,
    /// What TLSF's `TARGET` says.
    pub(crate) target: Option<Semantics>,
    pub(crate) is_finite: bool,
    pub(crate) is_strict: bool,
    pub(crate) next: Next,
    /// `next` is only the default.
    pub(crate) next_is_open: bool,
    pub(crate) expectation: Option<Expectation>,
    pub(crate) allowed: FxHashSet<String>,
    /// Where TLSF's `SEMANTICS` and `TARGET` say `Moore`.
    pub(crate) moore_words: Vec<Range<usize>>,
}

impl Reading {
    pub(crate) fn new(document: &Parsed, overrides: &Overrides, report: &mut Report) -> Reading {
        let mut choose = |kind| choice(document, kind, report);
        let next = choose(DirectiveKind::Next).map(|at| [Next::Weak, Next::Strong][at]);
        let semantics =
            choose(DirectiveKind::Semantics).map(|at| [Semantics::Mealy, Semantics::Moore][at]);
        let expectation = choose(DirectiveKind::Expect)
            .map(|at| [Expectation::Realizable, Expectation::Unrealizable][at]);
        let is_finite = chosen_traces(document, overrides, report);
        let mut reading = Reading {
            is_finite: is_finite.unwrap_or(true),

            expectation,
            allowed: allowed(document, overrides, report),
            ..Reading::default()
        };
        let mut evidence = evidence(document);
        let mut semantics = overrides.semantics.or(semantics);
        if document.language() == Language::Tlsf {
            check_outline(document, report);
            let info = Info::read(document, semantics.is_some(), report);
            let opted_in = is_finite == Some(true);
            reading.is_finite = is_finite.unwrap_or(info.is_finite);
            reading.is_strict = info.is_strict;

            report.extend(clash_with_semantics(document, &info, opted_in));
            // TLSF defines `X` as weak, but only since it has `Finite`.
            if info.is_finite || !opted_in {
                evidence = Some(Next::Weak);
            }
            semantics = semantics.or(info.semantics);
            reading.target = info.target.map(|(target, _)| target);
            reading.moore_words = info.moore_words;
        }
        let next = overrides.next.or(next).or(evidence);
        Reading {
            semantics: semantics.unwrap_or_default(),
            next: next.unwrap_or_default(),
            next_is_open: next.is_none() && reading.is_finite,

            ..reading
        }
    }
}

/// Which of its two values the directives of `kind` choose.
fn choice(document: &Parsed, kind: DirectiveKind, report: &mut Report) -> Option<usize> {
    let choices = kind.choices()?;
    let directives = document
        .directives()
        .filter(|(_, directive)| directive.kind == kind);
    let mut values = directives.map(|(start, directive)| {
        let span = directive.arguments[0].at(start);
        (
            usize::from(document.text()[span.clone()].eq_ignore_ascii_case(choices[1])),
            span,
        )
    });
    let (chosen, first) = values.next()?;
    for (_, span) in values.filter(|(other, _)| *other != chosen) {
        let message = format!("this contradicts `{} {}`", kind.word(), choices[chosen]);
        report.push(
            Diagnostic::new(Code::InvalidDirective, span, message)
                .with_related(first.clone(), "which is here"),
        );
    }
    Some(chosen)
}

/// A dialect has a special spelling for the next that its plain `X` is not.
fn evidence(document: &Parsed) -> Option<Next> {
    let items = || document.items().iter().map(|placed| &placed.item);
    match (
        items().any(|item| item.spells_strong_next),
        items().any(|item| item.spells_weak_next),
    ) {
        (true, false) => Some(Next::Weak),
        (false, true) => Some(Next::Strong),
        _ => None,
    }
}

fn allowed(document: &Parsed, overrides: &Overrides, report: &mut Report) -> FxHashSet<String> {
    let mut allowed: FxHashSet<String> = overrides.allow.iter().cloned().collect();
    for (start, directive) in document
        .directives()
        .filter(|(_, d)| d.kind == DirectiveKind::Allow)
    {
        for span in directive.arguments.iter().map(|span| span.at(start)) {
            let word = &document.text()[span.clone()];
            let warn = |message| Diagnostic::new(Code::UnmatchedName, span.clone(), message);
            // The solver has codes of its own, so only a near miss is known to be wrong.
            match Code::ALL.iter().find(|code| code.as_str() == word) {
                _ if !report.has_room_for(Code::UnmatchedName) || allowed.contains(word) => {}
                Some(code) if code.is_error() => report.push(warn(format!(
                    "`{word}` is an error, and errors cannot be turned off"
                ))),
                Some(_) => {}
                None => {
                    let meant = closest(word, Code::ALL.iter().map(|code| code.as_str()));
                    report.extend(meant.map(|_| {
                        warn(format!("{} is not a code", quote(word))).with_suggestion(meant)
                    }));
                }
            }
            allowed.insert(word.to_owned());
        }
    }
    allowed
}

/// Whether an option or else a directive asks for finite traces, if any says.
fn chosen_traces(document: &Parsed, overrides: &Overrides, report: &mut Report) -> Option<bool> {
    let [finite, infinite] =
        [DirectiveKind::Finite, DirectiveKind::Infinite].map(|kind| place(document, kind));
    if let (Some(finite), Some(infinite)) = (finite.clone(), infinite.clone()) {
        let error = Diagnostic::new(
            Code::InvalidDirective,
            infinite,
            "this contradicts `@finite`",
        );
        report.push(error.with_related(finite, "which is here"));
    }
    if overrides.finite && overrides.infinite {
        let message = "`--finite` and `--infinite` contradict each other";
        report.push(Diagnostic::new(
            Code::InvalidOption,
            Location::OPTIONS,
            message,
        ));
    }
    let by_option = (overrides.finite || overrides.infinite).then_some(overrides.finite);
    by_option
        .or(finite.map(|_| true))
        .or(infinite.map(|_| false))
}

/// The word of the first directive of `kind`.
fn place(document: &Parsed, kind: DirectiveKind) -> Option<Range<usize>> {
    let (start, directive) = document.directives().find(|(_, d)| d.kind == kind)?;
    Some(directive.word.at(start))
}

/// Where `SEMANTICS` does not go with the traces that were chosen elsewhere.
fn clash_with_semantics(document: &Parsed, info: &Info, opted_in: bool) -> Option<Diagnostic> {
    let semantics = info.semantics_span.clone()?;
    if let Some(word) = place(document, DirectiveKind::Infinite).filter(|_| info.is_finite) {
        let message = "this contradicts `Finite`; TLSF without that word is about infinite traces";
        let error = Diagnostic::new(Code::InvalidDirective, word, message);
        return Some(error.with_related(semantics, "`Finite` is here"));
    }
    let message = "`Strict` is defined for infinite traces only; its formula is solved on finite ones as it stands";
    (opted_in && info.is_strict).then(|| Diagnostic::new(Code::InfiniteTraces, semantics, message))
}

/// Checks that a TLSF file has its `MAIN`, and closes its sections.
fn check_outline(document: &Parsed, report: &mut Report) {
    let items = document.items();
    let header = |block| {
        items
            .iter()
            .rfind(|placed| placed.item.content == Content::Header(block))
    };
    let Some(end) = items
        .last()
        .filter(|placed| placed.item.shape == Shape::End)
    else {
        return;
    };
    // An unclosed comment or string has swallowed the rest, and is reported as such.
    if items
        .iter()
        .rev()
        .take(2)
        .any(|placed| placed.item.has_unclosed_token())
    {
        return;
    }
    if let Some(open) = header(end.item.block) {
        let name = open.item.span().at(open.start);
        let closers = if end.item.block.parent() == Block::Top {
            " }"
        } else {
            " } }"
        };
        let fix = Fix::new(
            "Close it at the end of the file",
            [TextEdit::insert(end.start, closers)],
        );
        let message = "this section is never closed; expected `}`";
        report.push(Diagnostic::new(Code::Syntax, name, message).with_fixes([fix]));
    } else if header(Block::Main).is_none() && !report.has_errors() {
        let message = "there is no MAIN section, so nothing is specified";
        report.push(Diagnostic::new(
            Code::EmptySpecification,
            end.start..end.start,
            message,
        ));
    }
}
