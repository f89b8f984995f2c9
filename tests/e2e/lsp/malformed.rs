//! Whatever a client sends, it gets the protocol's answer and the server lives on.

use serde_json::{Value, json};

use super::client::Editor;
use super::specifications::{DOOR, ECHO, endless};

const DOCUMENT_REQUESTS: [&str; 10] = [
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/definition",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/semanticTokens/full",
    "textDocument/hover",
    "textDocument/codeLens",
    "textDocument/codeAction",
    "textDocument/inlayHint",
];

/// A `context` that each of those requests accepts.
fn any_context() -> Value {
    json!({"diagnostics": [], "triggerKind": 1, "isRetrigger": false})
}

fn next_error(editor: &mut Editor) -> (Value, Value) {
    let response = editor.next_where(|message| message.get("error").is_some());
    (response["id"].clone(), response["error"]["code"].clone())
}

#[test]
fn malformed_messages_are_answered() {
    let mut editor = Editor::start();
    for (body, id, code) in [
        ("{not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&"[".repeat(100_000), Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a"}"#, json!("a"), -32600),
        (
            r#"{"jsonrpc": "2.0", "id": "b", "method": 7}"#,
            json!("b"),
            -32600,
        ),
        (
            r#"{"jsonrpc": "1.0", "id": "c", "method": "x"}"#,
            json!("c"),
            -32600,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "d", "method": "x"}"#,
            json!("d"),
            -32601,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "e", "method": "$/x"}"#,
            json!("e"),
            -32601,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "f", "method": "textDocument/hover"}"#,
            json!("f"),
            -32602,
        ),
    ] {
        editor.send(body);
        assert_eq!(next_error(&mut editor), (id, json!(code)), "{body:.80}");
    }
    editor.send_bytes(b"Content-Length: many\r\n\r\n{\"its\": \"body\"}");
    assert_eq!(next_error(&mut editor), (Value::Null, json!(-32700)));
    editor.notify("no/suchNotification", json!({}));
    editor.send(json!({"jsonrpc": "2.0", "id": 99, "result": "to no request"}));

    let echo = editor.open("echo.ltlf", ECHO);
    assert_eq!(editor.verdict(&echo)["state"], "realizable");
}

#[test]
fn the_life_cycle_is_enforced_and_ends_with_the_right_status() {
    let mut editor = Editor::spawn(&mut Editor::command());
    let check = json!({"uri": "untitled:1"});
    assert_eq!(editor.error("ltlf/check", check.clone())["code"], -32002);
    let mut editor = editor.initialize(json!({"capabilities": {}}));
    assert_eq!(
        editor.error("initialize", json!({"capabilities": {}}))["code"],
        -32600
    );
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.error("ltlf/check", check)["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(0));

    let mut editor = Editor::start();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn positions_outside_the_text_are_clamped() {
    let mut editor = Editor::start();
    let mut echo = editor.open("echo.ltlf", ECHO);
    let far = json!({"line": 4_000_000_000_u32, "character": 4_000_000_000_u32});
    let backwards = json!({"start": far, "end": {"line": 3, "character": 999}});
    let mut params = echo.whole();
    (params["position"], params["range"]) = (far, backwards.clone());
    params["context"] = any_context();
    for method in DOCUMENT_REQUESTS {
        editor.request(method, params.clone());
    }
    editor.change(&mut echo, json!({"range": backwards, "text": " F ask"}));
    assert_eq!(editor.verdict(&echo)["state"], "unrealizable");
}

#[test]
fn half_a_surrogate_pair_does_not_lose_the_edit() {
    let mut editor = Editor::start();
    let mut echo = editor.open("echo.ltlf", ECHO);
    echo.version += 1;
    let params = json!({
        "textDocument": {"uri": echo.uri, "version": echo.version},
        "contentChanges": [{"text": format!("// HALF\n{DOOR}")}],
    });
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params});
    editor.send(message.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(editor.verdict(&echo)["state"], "unrealizable");
}

#[test]
fn a_closed_document_has_no_diagnostics_and_no_answers() {
    let mut editor = Editor::start();
    let mut door = editor.open("door.ltlf", DOOR);
    editor.explained(&door);
    editor.close(&door);
    editor.next_where(|message| message["params"]["diagnostics"] == json!([]));
    editor.replace(&mut door, "push", "pull");
    let mut params = door.whole();
    params["position"] = door.position(0);
    params["context"] = any_context();
    for method in DOCUMENT_REQUESTS {
        assert_eq!(editor.request(method, params.clone()), Value::Null);
    }
    assert_eq!(
        editor.error("ltlf/play/get", json!({"uri": door.uri}))["code"],
        -32803
    );
}

#[test]
fn any_uri_is_solved_and_comes_back_as_it_was_spelled() {
    let mut editor = Editor::start();
    for (uri, language) in [
        ("untitled:Untitled-1", "ltlf"),
        ("vscode-vfs://github/a/door.LTLF?ref=1", "plaintext"),
        ("file:///c%3A/door.ltlf", "ltlf"),
        ("file:///my files/porte fermée", ""),
    ] {
        let door = editor.open_uri(uri, language, DOOR);
        assert_eq!(editor.verdict(&door)["state"], "unrealizable", "{uri}");
        assert!(!editor.diagnostics(&door).is_empty(), "{uri}");
    }
}

#[test]
fn a_cancelled_request_says_so() {
    let mut editor = Editor::start();
    let coins = editor.open("coins.tlsf", &endless());
    for method in ["ltlf/check", "ltlf/play/get"] {
        let id = editor.ask(method, json!({"uri": coins.uri}));
        editor.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(editor.response(id)["error"]["code"], -32800);
    }
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_fails_only_its_own_request() {
    let faults = crate::support::Folder::with(&[("code-lens", "")]);
    let mut editor = Editor::start_with_faults(faults.path());
    let mut door = editor.open("door.ltlf", DOOR);
    assert_eq!(
        editor.error("textDocument/codeLens", door.whole())["code"],
        -32603
    );
    editor.set_text(&mut door, ECHO);
    assert_eq!(editor.verdict(&door)["state"], "realizable");
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_in_the_analysis_withdraws_the_verdict_and_loses_no_edit() {
    let faults = crate::support::Folder::with(&[("analysis", "")]);
    let fault = faults.path().join("analysis");
    let mut editor = Editor::start_with_faults(faults.path());
    let mut file = editor.open("door.ltlf", DOOR);
    assert_eq!(editor.verdict(&file)["cause"], "crash");

    std::fs::remove_file(&fault).unwrap();
    editor.replace(&mut file, "bell", "bell ");
    assert_eq!(editor.verdict(&file)["state"], "unrealizable");

    std::fs::write(&fault, "").unwrap();
    editor.set_text(&mut file, ECHO);
    assert_eq!(editor.verdict(&file)["state"], "unknown");
    let diagnostics = editor.diagnostics(&file);
    assert_eq!(diagnostics.len(), 1);
    assert_eq!(diagnostics[0]["code"], "unknown-verdict");

    std::fs::remove_file(&fault).unwrap();
    editor.request("textDocument/codeLens", file.whole());
    editor.next_where(|message| message["params"]["state"] == "realizable");
}
