//! Real clients bend the protocol. Only a fault in a field that the server needs is refused.

use serde_json::{Value, json};

use super::client::{Editor, all_capabilities, assert_says};
use super::specifications::{DOOR, ECHO};

#[test]
fn odd_fields_of_the_handshake_spoil_only_themselves() {
    let mut capabilities = all_capabilities();
    let document = &mut capabilities["textDocument"];
    document["publishDiagnostics"]["tagSupport"] = json!({});
    document["hover"]["contentFormat"] = json!(["asciidoc", "markdown"]);
    document["completion"] = json!({"completionItem": {"documentationFormat": ["x", "markdown"]}});
    document["foldingRange"] = json!({"rangeLimit": -1, "lineFoldingOnly": "yes"});
    document["semanticTokens"] = json!([]);
    let mut editor = Editor::start_with(json!({
        "capabilities": capabilities,
        "trace": "compact",
        "processId": "none",
        "rootUri": "",
        "clientInfo": {"version": 3},
        "workspaceFolders": [{"uri": "not a URI"}, {"uri": "file:///nameless"}],
    }));
    let door = editor.open("door.ltlf", DOOR);
    assert_eq!(editor.explained(&door)["state"], "unrealizable");
    assert!(editor.coded(&door, "unrealizable")[0]["relatedInformation"].is_array());
    let hover = editor.request("textDocument/hover", door.at("locked -> !"));
    assert_eq!(hover["contents"]["kind"], "markdown");

    for bare in [json!({}), json!({"capabilities": []}), Value::Null] {
        assert!(Editor::start_with(bare).initialized["capabilities"].is_object());
    }
}

#[test]
fn malformed_optional_fields_change_no_answer() {
    let mut editor = Editor::start();
    let door = editor.open("door.ltlf", DOOR);
    editor.explained(&door);
    let mut plain = door.whole();
    plain["position"] = door.at("locked -> !")["position"].take();
    plain["positions"] = json!([plain["position"]]);
    plain["newName"] = json!("shut");
    plain.as_object_mut().unwrap().remove("context");

    let far = json!({"line": 0, "character": f64::MAX});
    let foreign = json!({"range": {"start": far, "end": far}, "severity": "bad", "code": 1.5});
    let mut bent = plain.clone();
    bent["context"] = json!({
        "diagnostics": [foreign], "only": 7, "triggerKind": "typed", "includeDeclaration": "yes",
    });
    bent["options"] = json!({"tabSize": null, "nested": {}});
    bent["workDoneToken"] = json!([]);
    bent["partialResultToken"] = json!(0.5);
    bent["textDocument"]["version"] = json!("latest");
    bent["range"]["start"] = json!({"line": -1, "character": 0.0});
    bent["range"]["end"]["character"] = json!(f64::MAX);
    let requests = "hover completion signatureHelp definition references documentHighlight \
        prepareRename rename documentSymbol foldingRange selectionRange semanticTokens/full \
        semanticTokens/range formatting rangeFormatting inlayHint codeLens codeAction";
    for request in requests.split(' ') {
        let method = format!("textDocument/{request}");
        let expected = editor.request(&method, plain.clone());
        assert_eq!(editor.request(&method, bent.clone()), expected, "{method}");
    }
}

#[test]
fn an_odd_edit_is_not_lost() {
    let mut editor = Editor::start();
    let uri = "file:///odd.ltlf";
    let opened = json!({"textDocument": {"uri": uri, "text": "a & b"}});
    editor.send(json!({"method": "textDocument/didOpen", "params": opened, "id": null}));
    let end = json!({"line": 0, "character": 1e300});
    let range = json!({"start": {"line": 0, "character": 4.0}, "end": end});
    let change = json!({"range": range, "rangeLength": -1, "text": "c"});
    let document = json!({"uri": uri, "version": null});
    let changed = json!({"textDocument": document, "contentChanges": [change]});
    editor.notify("textDocument/didChange", changed);
    let text = editor.request("ltlf/text", json!({"uri": uri}));
    assert_eq!(text["text"], "a & c");
}

#[test]
fn a_fault_in_an_essential_field_is_named_by_its_path() {
    let mut editor = Editor::start();
    let mut echo = editor.open("echo.ltlf", ECHO);
    let document = json!({"uri": echo.uri});
    for (method, params, complaint) in [
        (
            "textDocument/hover",
            json!({"textDocument": document, "position": {"line": 1}}),
            "`params.position.character` is missing",
        ),
        (
            "textDocument/codeLens",
            json!({"textDocument": {"uri": 7}}),
            "`params.textDocument.uri` must be a URI",
        ),
        (
            "ltlf/play/goto",
            json!({"uri": echo.uri, "path": [{}, {"ask": 1}]}),
            "`params.path[1].ask` must be true or false",
        ),
        (
            "workspace/executeCommand",
            json!({"command": "ltlf.server.export", "arguments": [document]}),
            "`params.arguments[0].format` is missing",
        ),
    ] {
        let error = editor.error(method, params);
        assert_eq!(error, json!({"code": -32602, "message": complaint}));
    }

    // Without its range, this edit would replace the whole text.
    editor.change(&mut echo, json!({"range": {"start": 3}, "text": "!"}));
    let logged = editor.next_where(|message| message["method"] == "window/logMessage");
    let path = "`params.contentChanges[0].range.start`";
    assert_says(&logged["params"]["message"], path);
    assert_eq!(editor.request("ltlf/text", document)["text"], ECHO);
}
