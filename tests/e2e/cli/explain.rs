//! `explain`: the fields that scripts rely on, and the text around them.

use serde_json::{Value, json};

use crate::support::run;

fn explained(example: &str) -> Value {
    let path = format!("examples/{example}");
    run(&["explain", "--format=json", &path]).exits(0).json()
}

#[test]
fn a_hidden_lock_is_explained_by_a_core_and_a_signal_to_reveal() {
    let report = explained("door.tlsf");
    assert_eq!(report["verdict"], "unrealizable");
    let core = json!([
        {"line": 34, "text": "G (locked -> !push)"},
        {"line": 36, "text": "(bell && !locked) -> F push"},
    ]);
    assert_eq!(report["core"], core);
    assert_eq!(report["reveal"], json!(["locked"]));
    assert_eq!(report["realizable_as_mealy"], false);
    assert_eq!(report["play"][0]["known"], json!({"locked": null}));
}

#[test]
fn moving_too_early_is_told_from_a_conflict() {
    assert_eq!(explained("interlock.ltlf")["realizable_as_mealy"], true);
    let arbiter = explained("arbiter.tlsf");
    assert_eq!(arbiter["core"].as_array().unwrap().len(), 3);
    assert_eq!(arbiter.get("reveal"), Some(&Value::Null));
}

#[test]
fn a_controller_comes_with_its_longest_play() {
    for (example, steps) in [
        ("paper.ltlf", 2),
        ("robot.ltlf", 3),
        ("moving-target.tlsf", 4),
    ] {
        let report = explained(example);
        assert_eq!(report["steps"], steps, "{example}");
        assert_eq!(report["play"].as_array().unwrap().len(), steps);
    }
}

#[test]
fn text_gives_the_verdict_then_the_reason() {
    let text = run(&["explain", "examples/door.tlsf"]).exits(0).stdout;
    let (verdict, reason) = text.split_once('\n').unwrap();
    assert!(verdict.starts_with("examples/door.tlsf: unrealizable"));
    assert!(reason.contains("`locked`"), "{reason}");
}
