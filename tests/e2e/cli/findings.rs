//! What `check` does with a finding: `--deny`, `--verdict-only`, `--no-solve`, and the three formats.

use serde_json::{Value, json};

use super::{ENDLESS, codes};
use crate::support::{Folder, run};

/// Realizable only because no trace keeps the assumptions.
const SUSPECT: &str = "INFO { SEMANTICS: Finite,Mealy }
MAIN {
  INPUTS { i; }
  OUTPUTS { o; }
  ASSUME { G i; F !i; }
  GUARANTEE { F (o && !i); }
}";
const CONTRADICTION: &str = "contradictory-assumptions";

fn suspect() -> Folder {
    Folder::with(&[("a.tlsf", SUSPECT), ("b.ltlf", "// @outputs o\nF o")])
}

#[test]
fn a_warning_changes_the_status_only_if_it_is_denied() {
    let denied = format!("--deny=pinned-input,{CONTRADICTION}");
    let allowed = format!("--allow={CONTRADICTION}");
    for (options, status) in [
        (&[][..], 0),
        (&["--deny=pinned-input"], 0),
        (&[&*denied], 1),
        (&["--deny=warnings"], 1),
        (&[&*denied, &*allowed], 0),
        (&["--deny=warnings", "--verdict-only"], 0),
    ] {
        let checked = suspect().run(&[&["check", "a.tlsf"], options].concat());
        assert_eq!(checked.status, status, "{options:?}: {checked:?}");
    }
}

#[test]
fn a_mistyped_code_is_not_denied_in_silence() {
    let refused = run(&["check", "-f", "F o", "--deny=pined-input"]).exits(2);
    assert!(refused.stderr.contains("`pinned-input`"), "{refused:?}");
}

#[test]
fn every_format_says_that_a_win_is_suspect() {
    let folder = suspect();
    let alone = folder.run(&["check", "a.tlsf"]).exits(0);
    assert!(alone.stdout.starts_with("a.tlsf: realizable"), "{alone:?}");
    assert!(alone.stderr.contains(CONTRADICTION), "{alone:?}");
    assert!(
        alone.stderr.ends_with("but the win is suspect\n"),
        "{alone:?}"
    );

    let batch = folder.run(&["check", "a.tlsf", "b.ltlf"]).exits(0);
    assert!(
        batch
            .stdout
            .starts_with("a.tlsf: realizable, but the win is suspect")
    );
    assert!(batch.stderr.contains("2 realizable; 1 suspect win"));

    let reports = folder.run(&["check", "--format=json"]).json_lines();
    assert_eq!(
        [&reports[0]["suspect"], &reports[1]["suspect"]],
        [true, false]
    );
    assert_eq!(codes(&reports[0]), [CONTRADICTION]);

    let log = folder.run(&["check", "--format=sarif"]).json();
    assert_eq!(log["runs"][0]["results"][0]["ruleId"], CONTRADICTION);
}

#[test]
fn without_solving_only_the_text_counts() {
    let endless = run(&[&["check", "--no-solve", "--format=json"], ENDLESS].concat());
    assert_eq!(endless.exits(0).json()["verdict"], "unknown");
    let lost = run(&["check", "--no-solve", "-f", "F i", "--ins=i"]).exits(0);
    assert_eq!(lost.stdout, "<formula>: without errors\n");
    run(&["check", "--no-solve", "-f", "F (i &"]).exits(2);
    let log = suspect().run(&["check", "--no-solve", "--format=sarif"]);
    assert_eq!(log.exits(0).json()["runs"][0]["results"], json!([]));
}

#[test]
fn a_fix_in_json_can_be_applied() {
    let text = "// @inputs request\n// @outputs grant\nG (request -> grnat)";
    let folder = Folder::with(&[("a.ltlf", text)]);
    let report = folder.run(&["check", "--format=json"]).exits(2).json();
    let edit = &report["diagnostics"][0]["fixes"][0]["edits"][0];
    let fields = ["text", "line", "column", "end_line", "end_column"];
    let edit: Value = fields.iter().map(|field| edit[field].clone()).collect();
    assert_eq!(edit, json!(["grant", 3, 15, 3, 20]));
}

#[test]
fn sarif_points_at_the_core() {
    let text = "// @inputs i\n// @outputs o, p\nF p;\nG (i -> !o);\nF o;\n";
    let log = Folder::with(&[("a.ltlf", text)]).run(&["check", "--format=sarif"]);
    let log = log.exits(1).json();
    let result = &log["runs"][0]["results"][0];
    let places = ["locations", "relatedLocations"].map(|key| result[key].as_array().unwrap());
    let line = |place: &Value| place["physicalLocation"]["region"]["startLine"].as_u64();
    let mut lines: Vec<u64> = places.into_iter().flatten().filter_map(line).collect();
    lines.sort_unstable();
    assert_eq!(lines, [4, 5], "{result}");
}

#[test]
fn sarif_takes_no_text_for_a_placeholder_or_a_link() {
    let text = "// @inputs i\n// @outputs o\nF \"{0}[x](1)\"";
    let log = Folder::with(&[("a.ltlf", text)]).run(&["check", "--format=sarif"]);
    let log = log.exits(2).json();
    let message = log["runs"][0]["results"][0]["message"]["text"].as_str();
    assert!(message.unwrap().contains(r"{{0}}\[x\](1)"), "{message:?}");
}
