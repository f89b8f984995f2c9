//! The server sends only what the client has said it can take.

use serde_json::{Value, json};

use super::client::{Editor, all_capabilities};
use super::specifications::{DOOR, endless};

#[test]
fn a_bare_client_gets_only_the_basics() {
    let mut editor = Editor::start_with(json!({"capabilities": {}}));
    let coins = editor.open("coins.tlsf", &endless());
    editor.under_way(&coins);
    editor.close(&coins);
    let door = editor.open(
        "door.ltlf",
        &DOOR.replace("inputs bell", "inputs idle, bell"),
    );
    editor.explained(&door);
    for diagnostic in editor.diagnostics(&door) {
        assert_eq!(diagnostic.get("relatedInformation"), None);
        assert_eq!(diagnostic.get("tags"), None);
    }
    let hover = editor.request("textDocument/hover", door.at("locked -> !"));
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert_eq!(
        editor.request("textDocument/codeAction", door.whole()),
        json!([])
    );
    assert_eq!(editor.lenses(&door)[0]["command"], "ltlf.server.solve");

    for method in editor.log.iter().filter_map(|m| m["method"].as_str()) {
        assert!(
            ["ltlf/status", "textDocument/publishDiagnostics"].contains(&method),
            "{method}"
        );
    }
}

#[test]
fn without_action_literals_a_command_applies_the_fix() {
    let mut editor =
        Editor::start_with(json!({"capabilities": {"workspace": {"applyEdit": true}}}));
    let mut door = editor.open("door.ltlf", DOOR);
    editor.explained(&door);
    let command = editor.action(&door, "`locked`");
    editor.request("workspace/executeCommand", command);
    let edits = editor.received("workspace/applyEdit")[0]["edit"]["changes"][&door.uri].clone();
    editor.apply(&mut door, &edits);
    assert_eq!(editor.verdict(&door)["state"], "realizable");
}

#[test]
fn a_full_client_is_asked_to_refresh_and_gets_its_explorer() {
    let mut capabilities = all_capabilities();
    capabilities["experimental"] = json!({"ltlfExplorer": true});
    let mut editor = Editor::start_with(json!({"capabilities": capabilities}));
    let door = editor.open("door.ltlf", DOOR);
    editor.explained(&door);
    let lens = editor.lenses(&door).remove(0);
    assert_eq!(lens["command"], "ltlf.explore");
    assert_eq!(lens["arguments"], json!([door.uri]));
    assert!(
        editor
            .hover(&door, "locked -> !")
            .contains("(command:ltlf.explore?")
    );
    for method in ["workspace/codeLens/refresh", "workspace/inlayHint/refresh"] {
        let request = editor.log.iter().find(|m| m["method"] == method).unwrap();
        assert_eq!(request.get("params"), None);
    }
    assert_eq!(editor.received("client/registerCapability").len(), 1);
}

#[test]
fn columns_follow_the_negotiated_encoding() {
    let text = "\u{feff}/* é😀 */ o & ) o\n";
    let cases = [
        (Value::Null, 15),
        (json!(["utf-8", "utf-16"]), 20),
        (json!(["x", "utf-32"]), 14),
    ];
    for (offered, column) in cases {
        let capabilities = json!({"general": {"positionEncodings": offered}});
        let mut editor = Editor::start_with(json!({"capabilities": capabilities}));
        let mut file = editor.open("wide.ltlf", text);
        assert_eq!(editor.verdict(&file)["state"], "invalid");
        let at = |character: i32| json!({"line": 0, "character": character});
        let bracket = json!({"start": at(column), "end": at(column + 1)});
        assert_eq!(editor.diagnostics(&file)[0]["range"], bracket, "{offered}");
        editor.change(&mut file, json!({"range": bracket, "text": "F"}));
        assert_eq!(editor.verdict(&file)["state"], "realizable");
    }
}
