//! A slow request keeps nothing else waiting, and an edit or the client can cancel it.

use serde_json::json;

use super::client::Editor;
use super::specifications::{ECHO, example};
use crate::support::Folder;

/// An editor whose outlines do not come until they are [released](release).
fn with_slow_outlines() -> (Editor, Folder) {
    let faults = Folder::with(&[("outline", "")]);
    (Editor::start_with_faults(faults.path()), faults)
}

fn release(faults: &Folder) {
    std::fs::remove_file(faults.path().join("outline")).unwrap();
}

#[test]
fn edits_hovers_and_verdicts_overtake_a_slow_request() {
    let (mut editor, faults) = with_slow_outlines();
    let mut door = editor.open("door.tlsf", &example("door.tlsf"));
    let outline = editor.ask("textDocument/documentSymbol", door.whole());
    assert!(editor.hover(&door, "locked -> !").contains("locked"));
    editor.replace(&mut door, "@unobservable locked", "@unobservable");
    assert_eq!(editor.verdict(&door)["state"], "realizable");
    editor.set_text(&mut door, "");
    editor.catch_up();

    release(&faults);
    let symbols = editor.response(outline)["result"].to_string();
    assert!(symbols.contains("locked"), "it is about its own version");
}

#[test]
fn an_edit_or_the_client_cancels_a_request_about_a_large_text() {
    let (mut editor, _faults) = with_slow_outlines();
    let padding = format!("// {}\n", "x".repeat(200_000));
    let mut echo = editor.open("echo.ltlf", &format!("{ECHO}{padding}"));
    let [cancelled, overtaken] =
        [(); 2].map(|()| editor.ask("textDocument/documentSymbol", echo.whole()));
    editor.notify("$/cancelRequest", json!({"id": cancelled}));
    assert_eq!(editor.response(cancelled)["error"]["code"], -32800);
    editor.replace(&mut echo, "true", "ask");
    assert_eq!(editor.response(overtaken)["error"]["code"], -32801);
    assert_eq!(editor.verdict(&echo)["state"], "unrealizable");
}
