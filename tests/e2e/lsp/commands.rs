//! Commands, and checking files for a test runner.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::client::{Editor, assert_says};
use super::specifications::{DOOR, ECHO, endless};
use crate::support::Folder;

fn command(name: &str, argument: Value) -> Value {
    json!({"command": format!("ltlf.server.{name}"), "arguments": [argument]})
}

#[test]
fn expanding_and_exporting_agree_with_the_command_line() {
    let folder = Folder::with(&[("echo.ltlf", ECHO)]);
    let mut editor = Editor::start();
    let echo = editor.open_path(&folder.path().join("echo.ltlf"));
    let converted = folder.run(&["convert", "echo.ltlf", "--to", "ltlf"]).stdout;
    assert_eq!(
        editor.execute("ltlf.server.expand", &echo)["text"],
        converted
    );

    let export = command("export", json!({"uri": echo.uri, "format": "hoa"}));
    let exported = editor.request("workspace/executeCommand", export);
    let synthesized = folder
        .run(&["synth", "echo.ltlf", "--format", "hoa"])
        .stdout;
    assert_eq!(
        exported,
        json!({"text": synthesized, "player": "controller"})
    );
}

#[test]
fn a_command_that_cannot_be_carried_out_says_why() {
    let mut editor = Editor::start();
    let broken = editor.open("broken.ltlf", &ECHO.replace("true", "(true"));
    let export = command("export", json!({"uri": broken.uri, "format": "dot"}));
    let error = editor.error("workspace/executeCommand", export);
    assert_eq!(error["code"], -32803);
    assert_says(&error["message"], "line 4");

    let closed = command("solve", json!({"uri": "file:///closed.ltlf"}));
    assert_eq!(
        editor.error("workspace/executeCommand", closed)["code"],
        -32803
    );
    for bad in [command("solve", json!(7)), command("dance", json!({}))] {
        assert_eq!(
            editor.error("workspace/executeCommand", bad)["code"],
            -32602
        );
    }
}

#[test]
fn cancelling_fails_a_request_that_waits_for_the_strategy() {
    let mut editor = Editor::start();
    let coins = editor.open("coins.tlsf", &endless());
    let export = command("export", json!({"uri": coins.uri, "format": "dot"}));
    let waiting = editor.ask("workspace/executeCommand", export);
    editor.execute("ltlf.server.cancel", &coins);
    assert_eq!(editor.verdict(&coins)["cause"], "cancelled");
    assert_says(&editor.response(waiting)["error"]["message"], "cancelled");
}

#[test]
fn files_are_checked_whether_or_not_they_are_open() {
    let expected = format!("// @expect unrealizable\n{DOOR}");
    let folder = Folder::with(&[("door.ltlf", &expected), ("bad.ltlf", "// @outputs o\no &")]);
    let mut editor = Editor::start();
    let check = |editor: &mut Editor, name: &str| {
        let uri = Url::from_file_path(folder.path().join(name)).unwrap();
        editor.request("ltlf/check", json!({"uri": uri}))
    };
    let door = check(&mut editor, "door.ltlf");
    assert_eq!([&door["state"], &door["expected"]], ["unrealizable"; 2]);
    let bad = check(&mut editor, "bad.ltlf");
    assert_eq!(bad["state"], "invalid");
    assert_eq!(bad["range"]["start"]["line"], 1);
    assert_eq!(check(&mut editor, "missing.ltlf")["state"], "invalid");

    let mut open = editor.open_path(&folder.path().join("door.ltlf"));
    editor.set_text(&mut open, ECHO);
    assert_eq!(check(&mut editor, "door.ltlf")["state"], "realizable");
}
