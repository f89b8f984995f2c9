//! What solving variants of the text adds to a verdict: suspicions, other readings, nearest bounds.

use serde_json::json;

use super::client::{Editor, assert_says};
use super::specifications::GUESS;

/// The weak next is true in the last step, so `!X dry` is false there, and `dry` is pinned.
const PINNED: &str = "\
// @unobservable dry
INFO { SEMANTICS: Finite,Moore }
MAIN {
  INPUTS { dry; }
  OUTPUTS { water; }
  REQUIRE { dry <-> X dry; }
  GUARANTEE { water <-> dry; }
}
";

#[test]
fn a_suspect_win_is_marked_until_its_fix_is_applied() {
    let mut editor = Editor::start();
    let mut file = editor.open("pinned.tlsf", PINNED);
    let status = editor.explained(&file);
    assert_eq!(status["state"], "realizable");
    assert_says(&editor.lenses(&file)[0]["title"], "the win is suspect");
    let warning = editor.coded(&file, "pinned-input").remove(0);
    assert_eq!(status["suspect"], json!([warning["message"]]));
    assert!(file.slice(&warning["range"]).starts_with('X'));
    let checked = editor.request("ltlf/check", json!({"uri": file.uri}));
    assert_eq!(checked["suspect"], status["suspect"]);

    let mut there = file.whole();
    there["range"] = warning["range"].clone();
    let actions = editor.request("textDocument/codeAction", there);
    let mut actions = actions.as_array().unwrap().iter();
    let cure = actions.find(|action| action["diagnostics"][0]["code"] == "pinned-input");
    let edits = &cure.unwrap()["edit"]["documentChanges"][0]["edits"];
    editor.apply(&mut file, edits);
    let cured = editor.explained(&file);
    assert_eq!(cured["state"], "unrealizable");
    assert_eq!(cured.get("suspect"), None);
}

#[test]
fn a_suspicion_that_is_allowed_leaves_the_win_alone() {
    let mut editor = Editor::start();
    let file = editor.open("pinned.tlsf", &format!("// @allow pinned-input\n{PINNED}"));
    assert_eq!(editor.explained(&file).get("suspect"), None);
    assert!(editor.coded(&file, "pinned-input").is_empty());
}

#[test]
fn a_sound_model_draws_no_diagnostic() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", GUESS);
    let status = editor.explained(&file);
    assert_eq!(status["title"], "realizable · at most 2 steps");
    assert_eq!(json!(editor.diagnostics(&file)), json!([]));
}

#[test]
fn a_turn_order_that_decides_the_verdict_is_questioned() {
    let mut editor = Editor::start();
    let mut file = editor.open("copy.ltlf", "// @inputs a\n// @outputs b\na <-> b\n");
    editor.explained(&file);
    assert_eq!(editor.coded(&file, "ambiguous-turn-order").len(), 1);
    editor.edit(&mut file, 0..0, "// @semantics moore\n");
    assert_eq!(editor.explained(&file)["state"], "unrealizable");
    assert!(editor.coded(&file, "ambiguous-turn-order").is_empty());
}

#[test]
fn the_nearest_bound_is_an_edit_to_the_parameter_and_to_the_expectation() {
    let mut editor = Editor::start();
    let hurried = GUESS.replace("tries = 2", "tries = 1");
    let mut file = editor.open("guess.tlsf", &format!("// @expect unrealizable\n{hurried}"));
    assert_eq!(editor.explained(&file)["state"], "unrealizable");
    editor.fix(&mut file, "tries");
    assert!(file.text.ends_with(GUESS), "{}", file.text);
    let status = editor.explained(&file);
    assert_eq!([&status["state"], &status["expected"]], ["realizable"; 2]);
}
