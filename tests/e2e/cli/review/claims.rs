//! `@possible` and `@ensures`.

use serde_json::{Value, json};

use crate::cli::codes;
use crate::support::{Run, run_with_stdin};

fn checked(traces: &str, claims: &str, options: &[&str]) -> Run {
    let text = format!(
        "INFO {{ SEMANTICS: {traces}Mealy }}
MAIN {{
  INPUTS {{ level: 0..2; }} OUTPUTS {{ pump: {{OFF, ON}}; }}
  INITIALLY {{ level == 0; }}
  REQUIRE {{ NEXT(level) <= level + 1; }}
  ASSERT {{ level == 2 -> pump == ON; }}
}}
{claims}"
    );
    run_with_stdin(&[&["check", "-"], options].concat(), &text)
}

fn answers(report: &Value) -> Vec<&Value> {
    let claims = report["claims"].as_array().unwrap().iter();
    claims.map(|claim| &claim["holds"]).collect()
}

#[test]
fn claims_that_hold_pass_with_their_witness() {
    for traces in ["Finite,", ""] {
        let claims =
            "// @possible F level == 2\n// @ensures G (level == 2 -> pump == ON && O level == 1)";
        let report = checked(traces, claims, &["--format=json"]).exits(0).json();
        assert_eq!(answers(&report), [true, true]);
        let witness = report["claims"][0]["trace"].as_array().unwrap();
        assert!(
            witness[0]["level"] == 0 && witness.iter().any(|step| step["level"] == 2),
            "{report}"
        );
        assert_eq!(
            report["claims"][0]["loop_start"].is_u64(),
            traces.is_empty()
        );
    }
}

#[test]
fn a_claim_that_fails_is_an_error_beside_the_verdict() {
    for traces in ["Finite,", ""] {
        let claims = "// @possible X[!] level == 2\n// @ensures G (pump == ON -> level > 0)";
        let report = checked(traces, claims, &["--format=json"]).exits(1).json();
        assert_eq!(report["verdict"], "realizable");
        assert_eq!(answers(&report), [false, false]);
        assert_eq!(codes(&report), ["failed-claim"; 2]);
        let refutation = report["claims"][1]["trace"].as_array().unwrap();
        assert!(
            refutation.contains(&json!({"level": 0, "pump": "ON"})),
            "{report}"
        );
        let text = checked(traces, claims, &[]).exits(1).stderr;
        assert!(
            text.contains("what is assumed in lines 4 and 5") && text.contains("step 1: "),
            "{text}"
        );
        checked(traces, claims, &["--no-solve"]).exits(0);
    }
}

#[test]
fn a_claim_is_checked_even_without_a_verdict() {
    let text = format!("// @possible bell && !bell\n{}", crate::cli::endless_file());
    let report = run_with_stdin(&["check", "--format=json", "--timeout=3", "-"], &text)
        .exits(3)
        .json();
    assert_eq!(report["verdict"], "unknown");
    assert_ne!(answers(&report), [true]);
}
