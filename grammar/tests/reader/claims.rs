//! `@possible` and `@ensures`, as far as reading goes.

use ltlf_grammar::editing::rename;
use ltlf_grammar::{ClaimKind, Fix};

use crate::support::{file, tlsf};

#[test]
fn a_claim_is_no_part_of_the_problem() {
    let claimed = file("// @possible F i // a remark\nG(i -> o)\n# @ensures: G(Y i -> O o)");
    let specification = claimed.specification();
    assert_eq!(
        specification.problem(),
        file("G(i -> o)").specification().problem()
    );
    let claims = specification.claims();
    let found = Vec::from_iter(
        claims
            .iter()
            .map(|claim| (claim.kind, claim.line, claim.text)),
    );
    let expected = [
        (ClaimKind::Possible, 1, "@possible F i"),
        (ClaimKind::Ensures, 3, "@ensures: G(Y i -> O o)"),
    ];
    assert_eq!(found, expected);
    let (problem, formula) = claims[0].in_problem();
    assert_eq!(problem.display(formula).to_string(), "F i");
    assert_eq!(claims[1].in_problem().0.signals.len(), 4);
}

#[test]
fn in_tlsf_it_may_use_definitions_and_is_renamed_with_them() {
    let mut claimed = tlsf(
        "all(bus) = &&[0 <= i < n] bus[i];",
        "// @possible F all(r)\n",
    );
    let at = claimed.text.rfind("all").unwrap();
    let edits = rename(&claimed.analysis(), at.into(), "each").unwrap();
    claimed = claimed.after(&Fix::new("", edits));
    let specification = claimed.specification();
    let (problem, formula) = specification.claims()[0].in_problem();
    assert_eq!(
        problem.display(formula).to_string(),
        "F(r[0] & r[1] & r[2])"
    );
}

#[test]
fn a_mistake_in_it_is_an_error_at_its_place() {
    for (claim, code, place) in [
        ("F (i &)", "syntax-error", ")"),
        ("F opne", "unknown-name", "opne"),
        ("i; open", "syntax-error", ";"),
        ("\\exists a: a", "syntax-error", "\\exists a: a"),
    ] {
        let claimed = file(format!("G(i -> open)\n// @ensures {claim}"));
        let analysis = claimed.analysis();
        let error = &analysis.diagnostics()[0];
        assert_eq!(
            (
                error.code.as_str(),
                &claimed.text[error.location.span.clone()]
            ),
            (code, place)
        );
    }
    assert_eq!(
        tlsf("", "// @possible r[3]\n").codes(),
        ["index-out-of-range"]
    );
}

#[test]
fn an_old_remark_that_starts_with_the_word_stays_one() {
    for remark in [
        "@ensures the door is shut",
        "@possible",
        "@possibly wrong",
        "@infinity",
    ] {
        let old = file(format!("// {remark}\nG(i -> o)"));
        assert_eq!(old.codes(), ["ignored-directive"], "{remark}");
        assert!(old.specification().claims().is_empty());
    }
}
