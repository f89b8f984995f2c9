//! `@possible` and `@ensures`: marks, errors, and traces for the explorer.

use serde_json::{Value, json};

use super::client::{Editor, File, all_capabilities, assert_says, play};
use super::specifications::{GUESS, endless};

const CLAIMS: &str = "\
// @possible hint == HIGHER && X[!] (hint == LOWER)
// @ensures F (guess == secret)
// @ensures G (guess != 3)
// @possible secret == 1 && hint == HIGHER
";

fn with_claims(editor: &mut Editor) -> File {
    editor.open("guess.tlsf", &format!("{GUESS}{CLAIMS}"))
}

fn of_claims<'a>(status: &'a Value, field: &str) -> Vec<&'a Value> {
    let claims = status["claims"].as_array().unwrap().iter();
    claims.map(|claim| &claim[field]).collect()
}

#[test]
fn each_claim_has_a_mark_and_a_failed_one_an_error() {
    let mut capabilities = all_capabilities();
    capabilities["experimental"] = json!({"ltlfExplorer": true});
    let mut editor = Editor::start_with(json!({"capabilities": capabilities}));
    let mut file = with_claims(&mut editor);
    let status = editor.explained(&file);
    assert_eq!(status["state"], "realizable");
    assert_says(&status["title"], "2 claims fail");
    let states = ["holds", "holds", "fails", "fails"];
    assert_eq!(of_claims(&status, "state"), states);
    assert_eq!(of_claims(&status, "witness"), [true, false, true, false]);
    let errors = editor.coded(&file, "failed-claim");
    assert_eq!(errors.len(), 2);
    assert!(file.slice(&errors[0]["range"]).ends_with("(guess != 3)"));

    let lenses = editor.lenses(&file);
    assert_eq!(lenses[2]["title"], "✓ holds");
    assert_eq!(lenses[3]["title"], "✗ fails · show a counter-example");
    assert_eq!(lenses[3]["arguments"], json!([file.uri, 2]));
    let checked = editor.request("ltlf/check", json!({"uri": file.uri}));
    assert_eq!(checked["claims"], status["claims"]);

    editor.replace(&mut file, "G (guess != 3)", "F (hint == RIGHT)");
    editor.replace(&mut file, "secret == 1 &&", "secret == 2 &&");
    assert_eq!(of_claims(&editor.explained(&file), "state"), ["holds"; 4]);
    assert!(editor.coded(&file, "failed-claim").is_empty());
}

#[test]
fn a_witness_and_a_counter_example_open_as_plays() {
    let mut editor = Editor::start();
    let file = with_claims(&mut editor);
    let witness = play(&mut editor, &file, "trace", json!({"claim": 0}));
    assert_eq!(witness["recorded"], true);
    assert_eq!(witness["steps"][0]["values"]["hint"], "HIGHER");
    assert_eq!(witness["steps"][1]["values"]["hint"], "LOWER");
    let possible = &witness["steps"][1]["knowledge"]["possible"];
    assert_eq!(possible["secret"], json!([2]));

    let counter_example = play(&mut editor, &file, "trace", json!({"claim": 2}));
    let mut steps = counter_example["steps"].as_array().unwrap().iter();
    assert!(steps.any(|step| step["values"]["guess"] == 3));

    for (claim, words) in [(1, "no trace to show"), (4, "no longer has this claim")] {
        let error = editor.error("ltlf/play/trace", json!({"uri": file.uri, "claim": claim}));
        assert_says(&error["message"], words);
    }
}

#[test]
fn a_claim_does_not_wait_for_the_verdict() {
    let mut editor = Editor::start();
    let file = editor.open("coins.tlsf", &format!("{}// @possible false\n", endless()));
    let status = editor.status_where(&file, |s| s["claims"][0]["state"] == "fails");
    assert_eq!(status["state"], "solving");
}

#[test]
fn a_counter_example_on_infinite_traces_is_a_lasso() {
    let mut editor = Editor::start();
    let text = "// @infinite\n// @outputs o\n// @ensures F G o\nG F o\n";
    let file = editor.open("blink.ltlf", text);
    let lasso = play(&mut editor, &file, "trace", json!({"claim": 0}));
    let start = lasso["loop"].as_u64().unwrap() as usize;
    let repeated = &lasso["steps"].as_array().unwrap()[start..];
    for value in [true, false] {
        assert!(repeated.iter().any(|step| step["values"]["o"] == value));
    }
}
