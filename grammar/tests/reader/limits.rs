//! Up to a limit everything works, on a test thread's small stack; past it comes a refusal.

use ltlf_grammar::{Code, Document, Language, Overrides, limits};

use crate::support::{File, file, tlsf};

#[track_caller]
fn assert_refused(file: File, words: &str) {
    let analysis = file.analysis();
    let refusal = analysis
        .diagnostics()
        .iter()
        .find(|diagnostic| diagnostic.code == Code::LimitExceeded);
    assert!(
        refusal.is_some_and(|refusal| refusal.message.contains(words)),
        "{:?}",
        analysis.diagnostics()
    );
    assert!(analysis.specification().is_none());
}

fn nested(before: &str, after: &str, depth: usize) -> String {
    format!("{}i{}", before.repeat(depth), after.repeat(depth))
}

#[test]
fn deep_nesting_is_read_printed_and_dropped() {
    for (before, after) in [
        ("(", ")"),
        ("X ", ""),
        ("i U ", ""),
        ("G(", " | o)"),
        ("", " | o"),
    ] {
        let printed = file(nested(before, after, 30_000))
            .specification()
            .to_ltlf()
            .unwrap();
        assert_eq!(
            printed.matches(['X', 'U', '|']).count(),
            if before == "(" { 0 } else { 30_000 }
        );
    }
    let sets = format!(
        "GUARANTEE {{ {0} == {0} }}",
        nested("{", "}", 30_000).replace('i', "1")
    );
    assert_eq!(tlsf("", &sets).formulas(), "true");
}

#[test]
fn deeper_nesting_is_refused() {
    for (before, after) in [("(", ")"), ("(", ""), ("!", ""), ("i->", "")] {
        assert_refused(file(nested(before, after, 100_001)), "100,000 levels");
    }
}

#[test]
fn errors_deep_inside_brackets_are_few_and_quick() {
    let junk = format!(
        "{}{}{}",
        "(".repeat(30_000),
        "i $ ".repeat(30_000),
        " &)".repeat(30_000)
    );
    assert!((1..=10).contains(&file(junk).codes().len()));
    assert_eq!(file("$;".repeat(1_000)).codes().len(), 100);
}

#[test]
fn recursion_bounds_and_widths() {
    let chain = |depth| {
        tlsf(
            "f(k) = k == 0 : c  otherwise : X f(k - 1);",
            &format!("GUARANTEE {{ f({depth}) }}"),
        )
    };
    assert_eq!(
        chain(9_000).specification().problem().formulas.count(),
        9_003
    );
    assert_refused(chain(10_000), "10,000 nested calls");
    assert_refused(file("X[100001] o"), "100,000 steps");
    assert_refused(tlsf("", "INPUTS { w[65537] }"), "65,536 bits");
}

#[test]
fn expansions_that_explode_are_refused() {
    assert_refused(
        tlsf("", "GUARANTEE { 1 IN {0, 1 .. 9000000000000000000} }"),
        "8,000,000 steps",
    );
    assert_refused(
        tlsf(
            "f(k) = k == 0 : c  otherwise : f(k - 1) && f(k - 1);",
            "GUARANTEE { f(99) }",
        ),
        "8,000,000 steps",
    );
    assert_refused(
        tlsf(
            "f(k, g) = k == 0 : g  otherwise : f(k - 1, g && X g);",
            "GUARANTEE { f(99, c) }",
        ),
        "written out",
    );
    assert_refused(file("F[0:999] G[0:999] F[0:999] o"), "written out");
}

#[test]
fn a_document_recovers_from_being_too_large() {
    let mut document = Document::new("F o", Language::Ltlf);
    document.edit(3..3, &" ".repeat(limits::FILE_BYTES));
    assert_eq!(
        document.analyze(&Overrides::default()).diagnostics()[0].code,
        Code::LimitExceeded
    );
    document.edit(3..usize::MAX, " & G o");
    assert_eq!(
        document
            .analyze(&Overrides::default())
            .specification()
            .unwrap()
            .problem()
            .clauses
            .len(),
        2
    );
}
