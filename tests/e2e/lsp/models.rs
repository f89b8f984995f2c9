//! The explorer's requests on models: values, secrets, legal moves and lassos.

use serde_json::{Value, json};

use super::client::{Editor, assert_says, play};
use super::specifications::{DOOR, GUESS, example};

/// The bits that give the quantity `name` this `value`.
fn bits(play: &Value, name: &str, value: Value) -> Value {
    let mut quantities = play["quantities"].as_array().unwrap().iter();
    let quantity = quantities.find(|q| q["name"] == name).unwrap();
    let mut choices = quantity["choices"].as_array().unwrap().iter();
    choices.find(|choice| choice["value"] == value).unwrap()["bits"].clone()
}

#[test]
fn the_controller_finds_each_secret_that_the_user_picks() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", GUESS);
    let empty = play(&mut editor, &file, "start", json!({}));
    assert_eq!(empty["initial"]["possible"]["secret"], json!([1, 2, 3]));
    for number in 1..=3 {
        let secret = bits(&empty, "secret", json!(number));
        let found = play(&mut editor, &file, "start", json!({"secret": secret}));
        let last = found["steps"].as_array().unwrap().last().unwrap();
        assert_eq!(last["values"], json!({"hint": "RIGHT", "guess": number}));
        assert_eq!(last["knowledge"]["possible"]["secret"], json!([number]));
    }

    let door = editor.open("door.ltlf", DOOR);
    let secret = json!({"uri": door.uri, "secret": {"locked": true}});
    let error = editor.error("ltlf/play/start", secret);
    assert_says(&error["message"], "unrealizable");
}

#[test]
fn a_belief_hover_starts_with_what_the_controller_knows() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", GUESS);
    editor.explained(&file);
    for place in ["unobservable", "secret\n", "secret: ", "MAIN"] {
        let hover = editor.hover(&file, place);
        let first_line = hover.lines().next().unwrap();
        assert!(first_line.contains("What the controller knows"), "{hover}");
    }
}

#[test]
fn outputs_that_make_no_difference_are_named() {
    let mut editor = Editor::start();
    let file = editor.open("weigh.tlsf", &example("weigh.tlsf"));
    let steps = play(&mut editor, &file, "get", json!({}))["steps"].take();
    assert_eq!(steps[0]["idle"], json!(["suspect", "verdict"]));
    assert!(!steps[2]["idle"].to_string().contains("suspect"));
}

#[test]
fn the_best_try_is_breached_from_the_step_that_misses_the_deadline() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", &GUESS.replace("1..3", "1..4"));
    let steps = play(&mut editor, &file, "get", json!({}))["steps"].take();
    let breached = [0, 1].map(|at| &steps[at]["belief"]["breached"]);
    assert_eq!(breached, [false, true]);
}

#[test]
fn an_illegal_move_names_the_assumption_that_it_breaks() {
    let mut editor = Editor::start();
    let file = editor.open("guess.tlsf", GUESS);
    let empty = play(&mut editor, &file, "start", json!({}));
    let lower = bits(&empty, "hint", json!("LOWER"));
    let again = json!({"path": [lower], "values": lower});
    let options = play(&mut editor, &file, "options", again);
    let right = bits(&empty, "hint", json!("RIGHT"));
    assert_eq!(options["usable"]["hint"], json!([right]));
    assert_eq!(options["legal"][0]["values"], json!({"hint": "RIGHT"}));
    let broken = options["broken"].as_array().unwrap().iter();
    let broken: Vec<&str> = broken.map(|quote| file.slice(&quote["range"])).collect();
    assert!(
        broken.contains(&"hint == LOWER <-> secret < guess"),
        "{broken:?}"
    );
}

#[test]
fn a_file_about_infinite_traces_has_a_core_a_lasso_and_an_assumption_as_a_fix() {
    let text = "\
INFO { SEMANTICS: Mealy }
MAIN {
  INPUTS { free; }
  OUTPUTS { send; light; }
  ASSERT { send -> free; light; }
  GUARANTEE { G F send; }
}
";
    let mut editor = Editor::start();
    let mut file = editor.open("sender.tlsf", text);
    let status = editor.explained(&file);
    assert_eq!(
        [&status["state"], &status["traces"]],
        ["unrealizable", "infinite"]
    );
    let core = status["core"].as_array().unwrap().iter();
    let core: Vec<&str> = core.map(|range| file.slice(range)).collect();
    assert_eq!(core, ["send -> free", "G F send"]);

    let lasso = play(&mut editor, &file, "get", json!({}));
    let start = lasso["loop"].as_u64().unwrap() as usize;
    let repeated = &lasso["steps"].as_array().unwrap()[start..];
    let idle = json!({"free": false, "send": false, "light": true});
    assert!(!repeated.is_empty() && repeated.iter().all(|step| step["values"] == idle));
    assert_says(&lasso["loopText"], "send");

    editor.fix(&mut file, "G F free");
    assert_eq!(editor.explained(&file)["state"], "realizable");
}
