//! Settings, however they arrive, take effect at once.

use serde_json::json;

use super::client::{Editor, all_capabilities, assert_says};
use super::specifications::{DOOR, ECHO, endless};

#[test]
fn on_request_solves_nothing_unasked() {
    let mut editor = Editor::start_with(json!({"capabilities": all_capabilities()}));
    // The document is opened before the server has had its answer about the settings.
    editor.configuration = json!({"solve": {"trigger": "onRequest"}});
    let door = editor.open("door.ltlf", DOOR);
    assert_eq!(editor.status_where(&door, |_| true)["cause"], "waiting");

    let solve = editor.lenses(&door).remove(1);
    editor.request("workspace/executeCommand", solve);
    editor.status_where(&door, |status| status["state"] == "unrealizable");
}

#[test]
fn on_save_waits_for_the_save() {
    let options = json!({"ltlf": {"solve": {"trigger": "onSave"}}});
    let params = json!({"capabilities": {}, "initializationOptions": options});
    let mut editor = Editor::start_with(params);
    let mut echo = editor.open("echo.ltlf", ECHO);
    assert_eq!(editor.verdict(&echo)["state"], "realizable");
    editor.replace(&mut echo, "true", "ask");
    assert_eq!(editor.verdict(&echo)["cause"], "waiting");
    editor.notify("textDocument/didSave", echo.whole());
    editor.status_where(&echo, |status| status["state"] == "unrealizable");
}

#[test]
fn a_lower_time_limit_applies_to_the_running_job() {
    let mut editor = Editor::start();
    editor.configure(json!({"solve": {"timeout": 100_000}}));
    let coins = editor.open("coins.tlsf", &endless());
    editor.status_where(&coins, |status| status["state"] == "solving");
    editor.configure(json!({"solve": {"timeout": 0.05}}));
    let status = editor.verdict(&coins);
    assert_eq!(status["cause"], "time");
    assert_says(&status["reason"], "0.05 s");
    assert_says(
        &editor.coded(&coins, "unknown-verdict")[0]["message"],
        "ltlf.solve.timeout",
    );

    editor.execute("ltlf.server.solveLonger", &coins);
    editor.status_where(&coins, |status| status["state"] == "solving");
    assert_says(&editor.verdict(&coins)["reason"], "0.5 s");
}

#[test]
fn pushed_settings_turn_a_warning_off_and_bad_ones_are_reported() {
    let mut editor = Editor::start_with(json!({"capabilities": {}}));
    let echo = editor.open("echo.ltlf", &ECHO.replace("inputs ask", "inputs ask, idle"));
    editor.explained(&echo);
    assert_eq!(editor.coded(&echo, "unused-signal").len(), 1);

    let ltlf = json!({"diagnostics": {"allow": ["unused-signal"]}, "solve": {"memory": "lots"}});
    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"ltlf": ltlf}}),
    );
    let complaint = editor.next_where(|m| m["method"] == "window/showMessage");
    assert_says(&complaint["params"]["message"], "ltlf.solve.memory");
    editor.next_where(|m| m["method"] == "textDocument/publishDiagnostics");
    assert!(editor.coded(&echo, "unused-signal").is_empty());
}
