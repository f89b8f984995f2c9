//! Taking the controller away as a program, and bringing a run back as a log.

use serde_json::json;

use super::client::{Editor, assert_says, play};
use super::specifications::{DOOR, GUESS};
use crate::support::Folder;

#[test]
fn programs_are_those_of_the_command_line_and_need_a_controller() {
    let folder = Folder::with(&[("guess.tlsf", GUESS)]);
    let mut editor = Editor::start();
    let guess = editor.open_path(&folder.path().join("guess.tlsf"));
    let door = editor.open("door.ltlf", DOOR);
    for format in ["python", "c"] {
        let export = |uri: &str| {
            let argument = json!({"uri": uri, "format": format});
            json!({"command": "ltlf.server.export", "arguments": [argument]})
        };
        let program = editor.request("workspace/executeCommand", export(&guess.uri));
        let synthesized = folder.run(&["synth", "guess.tlsf", "--format", format]);
        assert_eq!(program["text"], synthesized.stdout);
        let refusal = editor.error("workspace/executeCommand", export(&door.uri));
        assert_says(&refusal["message"], "only a controller");
    }
}

#[test]
fn a_saved_play_opens_as_a_log() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", GUESS);
    let telling = play(&mut editor, &file, "get", json!({}));
    let log = editor.execute("ltlf.server.log", &file)["text"].take();
    assert_says(&log, "step,hint,guess\n1,");
    let opened = play(&mut editor, &file, "trace", json!({"log": log}));
    assert_eq!(opened["steps"].as_array().unwrap().len(), 2);
    for step in 0..2 {
        for field in ["values", "knowledge"] {
            assert_eq!(opened["steps"][step][field], telling["steps"][step][field]);
        }
    }
    assert_says(&opened["note"], "the specification holds");
    assert_eq!(play(&mut editor, &file, "get", json!({})), telling);
}

#[test]
fn a_log_is_judged_whole_and_shown_at_the_step_that_decides() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", GUESS);
    let lie = "Guess;Hint\n2;LOWER\n2;HIGHER\n1;RIGHT\n";
    let opened = play(&mut editor, &file, "trace", json!({"log": lie}));
    assert_eq!(opened["selected"], 2);
    assert_eq!(opened["steps"][1]["knowledge"]["count"], 0);
    assert_says(&opened["note"], "assumptions");

    let long = format!("guess,hint\n{}2,LOWER\n", "2,RIGHT\n".repeat(149));
    let opened = play(&mut editor, &file, "trace", json!({"log": long}));
    assert_says(&opened["note"], "step 150");
    assert_says(&opened["note"], "The first 100 of 150 steps");

    let bad = json!({"uri": file.uri, "log": "guess,hint\n2,WARM\n", "name": "run.csv"});
    let error = editor.error("ltlf/play/trace", bad);
    assert_says(&error["message"], "run.csv, row 2");
    assert_says(&error["message"], "WARM");
}
