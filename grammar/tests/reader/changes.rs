//! Quick fixes, and the edits that explanations offer, applied and read again.

use ltlf_grammar::Expectation;
use ltlf_problem::{Formulas, Node, Semantics};

use crate::support::{File, file, tlsf};

#[track_caller]
fn revealed(file: &File, names: &[&str]) -> File {
    file.after(&file.specification().reveal(&file.ids(names)).unwrap())
}

#[track_caller]
fn hidden(file: &File, names: &[&str]) -> File {
    file.after(&file.specification().hide(&file.ids(names)).unwrap())
}

#[test]
fn revealing_changes_only_those_signals() {
    let listed = file("// @inputs a\r\n// @unobservable h\r\na & h & c");
    assert_eq!(
        revealed(&listed, &["h"]).text,
        "// @inputs a, h\r\na & h & c"
    );
    assert_eq!(
        revealed(&file("i & u1 & u2 & o"), &["u1"]).roles(),
        "i u1 / u2 / o"
    );
    assert_eq!(
        revealed(&tlsf("", "// @unobservable r, a"), &["r_1", "a"]).roles(),
        "a b r_1 / r_0 r_2 / c"
    );
    let similar = file("// @unobservable locked, locker\nlocked & c").output_c();
    assert_eq!(revealed(&similar, &["locked"]).roles(), "locked / - / c");
    let by_part = file("a & h & c").part("inputs A\nunobservables H\noutputs C");
    assert_eq!(revealed(&by_part, &["h"]).roles(), "a h / - / c");
    let outranking = file("// @unobservable a\na & h & c").part("unobservables h\noutputs c");
    assert_eq!(revealed(&outranking, &["a"]).roles(), "a h / - / c");
    let unreliable =
        file("// @unreliable a\na\na | c").part("inputs a\nunobservables a\noutputs c");
    assert_eq!(revealed(&unreliable, &["a'"]).roles(), "a / - / c");
}

#[test]
fn a_signal_with_the_name_of_an_operator_stays_a_signal_when_its_role_changes() {
    for name in ["last", "N", "FFFF"] {
        let listed = file(format!(
            "// @inputs a\n// @unobservable {name}\na & {name} & c"
        ));
        assert_eq!(revealed(&listed, &[name]).clauses(), listed.clauses());
        let by_letter = file(format!("// @unobservable {name}\n{name} & o"));
        let revealed = revealed(&by_letter, &[name]);
        assert_eq!(revealed.clauses(), by_letter.clauses());
        assert_eq!(hidden(&revealed, &[name]).roles(), by_letter.roles());
    }
}

#[test]
fn hiding_changes_only_those_signals() {
    let odd = file("// @inputs a, a*\na & c");
    assert_eq!(hidden(&odd, &["a*"]).roles(), "a / a* / c");
    assert_eq!(
        hidden(&file("// @unobservable: // none\ni"), &["i"]).roles(),
        "- / i / -"
    );
    assert_eq!(
        hidden(&file("i1 & i2 & u & o"), &["i1"]).roles(),
        "i2 / i1 u / o"
    );
    assert!(
        hidden(&tlsf("", ""), &["r_0", "r_1", "r_2"])
            .text
            .starts_with("// @unobservable r\n// @allow")
    );
    assert_eq!(
        hidden(
            &file("a & h & c").part("unobservables h\noutputs c"),
            &["a"]
        )
        .roles(),
        "- / a h / c"
    );
}

#[test]
fn what_an_option_fixes_cannot_be_edited() {
    let fixed = file("i & u")
        .with(|o| (o.hidden, o.semantics) = (Some("u".into()), Some(Semantics::Moore)));
    let specification = fixed.specification();
    assert_eq!(specification.reveal(&fixed.ids(&["u"])), None);
    assert_eq!(specification.hide(&fixed.ids(&["i"])), None);
    assert_eq!(specification.switch_to_mealy(), None);
}

#[test]
fn semantics_and_expectation() {
    for text in [
        "// @semantics Moore\no",
        "INFO { SEMANTICS: Finite,Moore TARGET: Moore } MAIN {}",
    ] {
        let mealy = file(text).after(&file(text).specification().switch_to_mealy().unwrap());
        assert_eq!(
            mealy.text.to_lowercase(),
            text.to_lowercase().replace("moore", "mealy")
        );
        let expecting = mealy.after(
            &mealy
                .specification()
                .expect(Expectation::Unrealizable)
                .unwrap(),
        );
        assert_eq!(
            expecting.specification().expectation(),
            Some(Expectation::Unrealizable)
        );
    }
}

#[test]
fn an_assumption_is_written_in_the_dialect_of_the_file() {
    let assuming = |file: File| {
        let mut formulas = Formulas::default();
        let a = formulas.add(Node::Signal(file.ids(&["a"])[0]));
        let next = formulas.add(Node::StrongNext(a));
        let assumption = formulas.add(Node::Or(a, next));
        file.after(
            &file
                .specification()
                .add_assumption(&formulas, assumption)
                .unwrap(),
        )
        .clauses()
        .join("; ")
    };
    let expected = "Assumption a | X[!] a; Guarantee a -> c; Guarantee X c";
    assert_eq!(
        assuming(file("a -> c; // first\nX c;").output_c()),
        expected
    );
    assert_eq!(assuming(file("a -> c\nN c").output_c()), expected);
    assert_eq!(
        assuming(tlsf("", "ASSUME { b } GUARANTEE { c }")),
        "Assumption b; Assumption a | X[!] a; Guarantee c"
    );
    assert_eq!(
        assuming(tlsf("", "ASSUME {\n b // why\n}")),
        "Assumption b; Assumption a | X[!] a"
    );
    assert_eq!(
        assuming(tlsf("", "GUARANTEE { c } // end")),
        "Guarantee c; Assumption a | X[!] a"
    );
}

#[test]
fn quick_fixes_leave_nothing_to_report() {
    let guarantee = |text| tlsf("", &format!("GUARANTEE {{ {text} }}"));
    for (broken, fix, formulas) in [
        (guarantee("a\n F b"), "Add `;`", "a; F b"),
        (guarantee("a\n (b)"), "Add `;`", "a; b"),
        (guarantee("G(a"), "Add `)`", "G a"),
        (guarantee("a & b"), "Change", "a & b"),
        (guarantee("r_1"), "Change", "r[1]"),
        (guarantee("bell"), "an input", "bell"),
        (guarantee("a -> b U c"), "brackets", "(a -> b) U c"),
        (guarantee("F X c"), "strong", "F X[!] c"),
        (guarantee("G X[!] c"), "weak", "G X c"),
        (guarantee("a;\na;"), "Remove", "a"),
        (
            tlsf("d = a\n e = b", "GUARANTEE { d; e }"),
            "Add `;`",
            "a; b",
        ),
        (tlsf("", "ASSUME { a;\nGUARANTEE { c }"), "Add `}`", "a; c"),
        (
            tlsf("", "// @unobservable a, c\nGUARANTEE { c }"),
            "Remove",
            "c",
        ),
        (file("// @unobservible u\nu"), "Change", "u"),
        (file("i & u & bell"), "an output", "i; u; bell"),
        (file("N o & G X i"), "weak", "X o; G X i"),
    ] {
        let fixed = broken.fixed(fix);
        assert_eq!(
            (fixed.formulas().as_str(), fixed.codes()),
            (formulas, vec![]),
            "{}",
            fixed.text
        );
    }
}

#[test]
fn an_assumption_keeps_names_and_operators_apart() {
    let assuming_first_clause = |file: &File| {
        let specification = file.specification();
        let problem = specification.problem();
        specification.add_assumption(&problem.formulas, problem.clauses[0].formula)
    };
    let quoted = file("\"Go\"").output_c();
    assert_eq!(
        quoted
            .after(&assuming_first_clause(&quoted).unwrap())
            .formulas(),
        "Go; Go"
    );
    assert_eq!(assuming_first_clause(&file("// @inputs G\n[] G")), None);
}
