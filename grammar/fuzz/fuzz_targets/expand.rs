//! Whatever expands can be converted and read back, and the edits offered for it leave it valid.

#![no_main]

use ltlf_grammar::{Code, Document, Fix, Language, Overrides, Severity, Source};
use ltlf_grammar_fuzz::{check_places, read};
use ltlf_problem::Problem;

fn assert_valid(document: &Document, overrides: &Overrides) {
    let analysis = document.analyze(overrides);
    let mut errors = analysis
        .diagnostics()
        .iter()
        .filter(|d| d.severity == Severity::Error);
    let error = errors.find(|error| error.code != Code::LimitExceeded);
    assert_eq!(error, None, "in {}", document.text());
}

fn assert_valid_after(mut fix: Fix, mut document: Document, mut overrides: Overrides) {
    fix.edits.sort_by_key(|edit| edit.location.span.start);
    for edit in fix.edits.into_iter().rev() {
        match (edit.location.source, &mut overrides.part) {
            (Source::Part, Some(part)) => part.replace_range(edit.location.span, &edit.text),
            _ => document.edit(edit.location.span, &edit.text),
        }
    }
    assert_valid(&document, &overrides);
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (document, overrides) = read(text);
    let analysis = document.analyze(&overrides);
    check_places(&analysis, &overrides);
    let Some(specification) = analysis.specification() else {
        return;
    };
    let problem = specification.problem();
    if problem.formulas.count() + problem.signals.len() > 1_000 {
        return;
    }
    if let Some(other) = specification.other_reading() {
        let written = |problem: &Problem| problem.clauses.iter().filter(|c| !c.implicit).count();
        assert_eq!(written(&other.problem), written(problem));
    }
    for claim in specification.claims() {
        let (extended, formula) = claim.in_problem();
        assert!(formula.index() < extended.formulas.count());
    }
    for (converted, language) in [
        (specification.to_ltlf(), Language::Ltlf),
        (specification.to_tlsf(), Language::Tlsf),
    ] {
        if let Ok(converted) = converted {
            assert_valid(&Document::new(converted, language), &Overrides::default());
        }
    }
    let signals = specification
        .signals_at(text.len() / 3)
        .map(|(_, signals)| signals)
        .unwrap_or_default();
    let assumption = problem
        .clauses
        .first()
        .and_then(|clause| specification.add_assumption(&problem.formulas, clause.formula));
    let fixes = [
        specification.hide(&signals),
        specification.reveal(&signals),
        specification.switch_to_mealy(),
        assumption,
    ];
    for fix in fixes.into_iter().flatten() {
        assert_valid_after(fix, document.clone(), overrides.clone());
    }
});
