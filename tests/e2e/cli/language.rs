//! Typed signals, past operators and quantifiers, from the text to the verdict.

use serde_json::json;

use super::{codes, verdict};
use crate::support::{Run, checkout, run, run_with_stdin};

fn checked(text: &str) -> Run {
    run_with_stdin(&["check", "--verify", "--format=json", "-"], text)
}

/// The verdict on `text`, after checking that it is verified and survives each conversion.
fn is_realizable(text: &str, forms: &[&str]) -> bool {
    let report = checked(text).json();
    assert_eq!(report["verified"], true, "{text}\n{report}");
    for form in forms {
        let converted = run_with_stdin(&["convert", "-", "--to", form], text)
            .exits(0)
            .stdout;
        assert_eq!(
            checked(&converted).json()["verdict"],
            report["verdict"],
            "{converted}"
        );
    }
    report["verdict"] == "realizable"
}

fn tlsf(semantics: &str, main: &str) -> String {
    format!("INFO {{ SEMANTICS: {semantics} }} MAIN {{ {main} }}")
}

#[test]
fn a_code_outside_a_range_is_no_move() {
    for semantics in ["Finite,Mealy", "Finite,Moore", "Mealy", "Moore,Strict"] {
        for (sections, expected) in [
            ("GUARANTEE { G (i == 0 || i == 1 || i == 2); }", true),
            ("GUARANTEE { F (o != A && o != B && o != C); }", false),
            (
                "ASSUME { G (o == A || o == B || o == C); } GUARANTEE { false; }",
                false,
            ),
            (
                "INITIALLY { o == A || o == B || o == C; } GUARANTEE { false; }",
                false,
            ),
            ("PRESET { G (i == 0 || i == 1 || i == 2); }", true),
        ] {
            let main = format!("INPUTS {{ i: 0..2; }} OUTPUTS {{ o: {{A, B, C}}; }} {sections}");
            assert_eq!(
                is_realizable(&tlsf(semantics, &main), &["tlsf"]),
                expected,
                "{semantics} {sections}"
            );
        }
    }
}

#[test]
fn the_model_in_the_manual_needs_both_actions() {
    let page = std::fs::read_to_string(checkout().join("docs/values.md")).unwrap();
    let model = page
        .split("```")
        .nth(1)
        .unwrap()
        .strip_prefix("tlsf")
        .unwrap();
    assert!(is_realizable(model, &["tlsf", "ltlf"]));
    assert_eq!(codes(&checked(model).json()), [""; 0]);
    assert!(!is_realizable(
        &model.replace("{ F ", "{ G act == DIM; F "),
        &["tlsf"]
    ));
}

#[test]
fn the_past_of_a_hidden_input_is_hidden() {
    for traces in ["finite", "infinite"] {
        for (formula, expected) in [
            ("G(o <-> Y i) & X[!] true", true),
            ("G(o <-> Y u) & X[!] true", false),
            ("G(i <-> Y u) -> G(o <-> Y Y u) & X[2!] true", true),
            ("G(o <-> (i S (i & Z false))) & X[!] true", false),
            ("G(Y X[!] i <-> i & Y true) & F o", true),
            ("G(o <-> O F i) & X[!] true", false),
        ] {
            let text = format!("// @{traces}\n// @semantics moore\n{formula}");
            assert_eq!(is_realizable(&text, &["tlsf", "ltlf"]), expected, "{text}");
        }
    }
    let report = run(&["check", "--format=json", "-f", "G(o <-> Y i) | F u"]).json();
    assert_eq!(report["hidden"], json!(["u"]));
}

#[test]
fn quantifiers_alternate() {
    for (formula, expected) in [
        (r"\forall a: G(a <-> o)", false),
        (r"\exists a: G(a <-> u) & F o", true),
        (r"\forall a: \exists b: G(a <-> b) & G(i <-> o)", true),
        (r"\exists b: \forall a: G(a <-> b) & G(i <-> o)", false),
        (r"\exists a: G(a <-> X[!] i) & X[!] o", true),
        (
            r"∃ a: ∀ b: ∃ c: G(c <-> (a xor b)) & G(o <-> Y a) & F o",
            true,
        ),
    ] {
        assert_eq!(is_realizable(formula, &["ltlf"]), expected, "{formula}");
    }
    let refused = run(&["convert", "--to=tlsf", "-f", r"\exists a: a U o"]).exits(3);
    assert!(
        refused.stderr.contains(r"TLSF has nothing like `\exists`"),
        "{refused:?}"
    );
    assert_eq!(
        verdict(&["--infinite", "-f", r"\forall a: G(a -> o)"]),
        "realizable"
    );
    let mona = run(&[
        "convert",
        "--to=mona",
        "-f",
        r"\exists a: \forall b: a U (b | o)",
    ])
    .exits(0);
    assert!(
        mona.stdout.find("ex2 s_a:") < mona.stdout.find("all2 s_b:"),
        "{mona:?}"
    );
}

#[test]
fn a_controller_is_listed_in_values() {
    let main = "INPUTS { level: 0..5; wet; } OUTPUTS { pump: {OFF, SLOW, FAST}; }
        GUARANTEE { pump == FAST <-> level < 3 && !wet; pump != SLOW; }";
    let listed = run_with_stdin(&["synth", "-"], &tlsf("Finite,Mealy", main)).exits(0);
    assert!(
        listed
            .stdout
            .contains("if (level=0..2 & wet) | level=3..5: set pump=OFF;"),
        "{listed:?}"
    );
    assert!(
        listed.stdout.contains("otherwise: set pump=FAST;"),
        "{listed:?}"
    );
}
