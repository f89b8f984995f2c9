//! Main and backup goals.

use ltlf_problem::{ClauseId, Role};

use crate::support::{file, tlsf};

#[test]
fn the_backup_goal_reads_hidden_copies() {
    let two = file("G a -> F c\nF(a & b)").part(".inputs: a b\n.outputs: c\n.unobservables: a");
    let two = two.with(|o| o.unreliable = Some("a".into()));
    assert_eq!(
        two.clauses(),
        [
            "Assumption G a",
            "Guarantee F c",
            "backup Guarantee F(a' & b)"
        ]
    );
    assert_eq!(two.roles(), "a b / a' / c");
    assert_eq!(two.codes(), [""; 0]);
    let copy = two.specification().problem().signals[two.ids(&["a'"])[0].index()].clone();
    assert_eq!(
        (copy.role, copy.read_as),
        (Role::Hidden, Some(two.ids(&["a"])[0]))
    );
}

#[test]
fn a_marker_allows_any_number_of_formulas() {
    let marked = file("// @unreliable a\na\nc\n// @backup\na -> a' & c").output_c();
    assert_eq!(
        marked.clauses(),
        [
            "Guarantee a",
            "Guarantee c",
            "backup Assumption a_real'",
            "backup Guarantee a'",
            "backup Guarantee c"
        ]
    );
}

#[test]
fn in_tlsf_the_marker_is_for_one_guarantee_and_the_assumptions_are_copied() {
    let game = tlsf(
        "",
        "// @unreliable r[0]\nREQUIRE { r[0] || a } GUARANTEE {\n// @backup\nF r[0];\nF c }",
    );
    assert_eq!(
        game.clauses(),
        [
            "Assumption G(r[0] | a)",
            "backup Assumption G(r[0]' | a)",
            "backup Guarantee F r[0]'",
            "Guarantee F c"
        ]
    );
    let specification = game.specification();
    assert_eq!(
        specification.clause(ClauseId(0)),
        specification.clause(ClauseId(1))
    );
}

#[test]
fn goals_that_cannot_be_told_apart_are_errors() {
    for text in [
        "a",
        "a\nb\nc",
        "a\nb\n// @backup",
        "a &\n// @backup\nb",
        "a // @backup\nb",
        "a\n// @backup\nb\n// @backup\nc",
    ] {
        assert_eq!(
            file(format!("// @unreliable a\n{text}")).output_c().codes(),
            ["invalid-backup"],
            "{text}"
        );
    }
    for sections in [
        "GUARANTEE { c }",
        "ASSUME {\n// @backup\na } GUARANTEE { c }",
        "ASSUME {\n// @backup\n} GUARANTEE { c }",
        "// @backup\nOUTPUTS { e; } GUARANTEE { c && e }",
    ] {
        assert_eq!(
            tlsf("", &format!("// @unreliable a\n{sections}")).codes(),
            ["invalid-backup"]
        );
    }
}
