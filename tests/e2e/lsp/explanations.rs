//! Why a verdict holds, in the editor: squiggles, fixes, hovers and inlay hints.

use serde_json::{Value, json};

use super::client::{Editor, assert_says};
use super::specifications::{DOOR, ECHO, endless, example};

const CORE: [&str; 2] = ["G (locked -> !push)", "!locked -> F push"];

#[test]
fn the_core_is_squiggled_and_linked() {
    let mut editor = Editor::start();
    let mut door = editor.open("door.ltlf", DOOR);
    editor.explained(&door);
    // The cached explanation has to find its lines again.
    editor.edit(&mut door, 0..0, "// Two more\n// lines.\n");
    let status = editor.explained(&door);
    let core = status["core"].as_array().unwrap();
    assert_eq!(core.iter().map(|r| door.slice(r)).collect::<Vec<_>>(), CORE);
    assert_says(&status["summary"], "`locked`");

    let squiggles = editor.diagnostics(&door);
    for (own, other) in [(0, 1), (1, 0)] {
        let squiggle = squiggles.iter().find(|d| d["range"] == core[own]).unwrap();
        let mut related = squiggle["relatedInformation"].as_array().unwrap().iter();
        assert!(related.any(|r| r["location"]["range"] == core[other]));
    }
    let hints = editor.request("textDocument/inlayHint", door.whole());
    let after_semicolon = door.position(door.find("F push;").end);
    assert!(
        hints
            .as_array()
            .unwrap()
            .iter()
            .any(|hint| hint["position"] == after_semicolon)
    );
    let lines: Vec<&Value> = hints
        .as_array()
        .unwrap()
        .iter()
        .map(|h| &h["position"]["line"])
        .collect();
    assert!(
        core.iter()
            .all(|range| lines.contains(&&range["end"]["line"])),
        "{hints}"
    );
}

#[test]
fn each_kind_of_quick_fix_makes_the_file_realizable() {
    let mut editor = Editor::start();
    for (name, words) in [
        ("door.tlsf", "`locked`"),
        ("interlock.ltlf", "Mealy"),
        ("arbiter.tlsf", "ssum"),
    ] {
        let mut file = editor.open(name, &example(name));
        assert_eq!(editor.explained(&file)["state"], "unrealizable");
        let fix = editor.action(&file, words);
        assert_eq!(fix["kind"], "quickfix");
        editor.apply(&mut file, &fix["edit"]["documentChanges"][0]["edits"]);
        assert_eq!(
            editor.verdict(&file)["state"],
            "realizable",
            "{}",
            file.text
        );
    }
}

#[test]
fn what_is_not_needed_is_faded() {
    let mut editor = Editor::start();
    let text = "// @inputs rain\n// @outputs roof\nG rain -> G (rain -> roof)\n";
    let file = editor.open("roof.ltlf", text);
    assert_eq!(editor.explained(&file)["state"], "realizable");
    let mut faded = editor.diagnostics(&file);
    faded.retain(|diagnostic| diagnostic["tags"] == json!([1]));
    let places: Vec<&str> = faded.iter().map(|d| file.slice(&d["range"])).collect();
    assert!(places.contains(&"G rain"), "{places:?}");
}

#[test]
fn a_hover_tells_what_is_known_and_never_waits() {
    let mut editor = Editor::start();
    let mut fox = editor.open("fox.tlsf", &example("moving-target.tlsf"));
    editor.explained(&fox);
    let known = editor.hover(&fox, "fox[n]");
    assert!(
        known.contains("| step |") && known.contains("`fox="),
        "{known}"
    );

    editor.set_text(&mut fox, &endless());
    assert!(!editor.hover(&fox, "heads[n]").contains("| step |"));
}

#[test]
fn the_step_count_is_in_the_status_and_the_lens() {
    let mut editor = Editor::start();
    let echo = editor.open("echo.ltlf", ECHO);
    assert_eq!(editor.explained(&echo)["steps"], 2);
    assert_eq!(
        editor.lenses(&echo)[0]["title"],
        "realizable · at most 2 steps"
    );
}
