//! A specification follows its `.part` file, on disk and in a buffer.

use serde_json::json;
use tower_lsp::lsp_types::Url;

use super::client::{Editor, File, assert_says};
use crate::support::Folder;

const COPY: &str = "G (seen <-> shown)\n";
const VISIBLE: &str = ".inputs: seen\n.outputs: shown\n";
const HIDDEN: &str = ".inputs: seen\n.outputs: shown\n.unobservables: seen\n";

#[track_caller]
fn becomes(editor: &mut Editor, file: &File, state: &str) {
    editor.status_where(file, |s| s["state"] == state && s["explaining"] == false);
}

#[test]
fn on_disk_it_may_be_created_changed_and_deleted() {
    let folder = Folder::with(&[("é 1/copy.ltlf", COPY)]);
    let part = folder.path().join("é 1/copy.part");
    let mut editor = Editor::start();
    let copy = editor.open_path(&part.with_extension("ltlf"));
    let report = |editor: &mut Editor, kind: u8| {
        let change = json!({"uri": Url::from_file_path(&part).unwrap(), "type": kind});
        editor.notify(
            "workspace/didChangeWatchedFiles",
            json!({"changes": [change]}),
        );
    };
    becomes(&mut editor, &copy, "invalid");

    folder.write(&part, VISIBLE);
    report(&mut editor, 1);
    becomes(&mut editor, &copy, "realizable");

    let utf16 = format!("\u{feff}{HIDDEN}");
    folder.write(
        &part,
        utf16
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    report(&mut editor, 2);
    becomes(&mut editor, &copy, "unrealizable");

    std::fs::remove_file(&part).unwrap();
    report(&mut editor, 3);
    becomes(&mut editor, &copy, "invalid");
}

#[test]
fn a_change_is_noticed_without_a_file_watcher() {
    let folder = Folder::with(&[("copy.ltlf", COPY), ("copy.part", VISIBLE)]);
    let mut editor = Editor::start_with(json!({"capabilities": {}}));
    let copy = editor.open_path(&folder.path().join("copy.ltlf"));
    becomes(&mut editor, &copy, "realizable");
    folder.write("copy.part", HIDDEN);
    becomes(&mut editor, &copy, "unrealizable");
}

#[test]
fn an_unsaved_buffer_counts_until_it_is_closed() {
    let folder = Folder::with(&[("copy.ltlf", COPY), ("copy.part", VISIBLE)]);
    let mut editor = Editor::start();
    let copy = editor.open_path(&folder.path().join("copy.ltlf"));
    let mut part = editor.open_path(&folder.path().join("copy.part"));
    becomes(&mut editor, &copy, "realizable");

    editor.set_text(&mut part, HIDDEN);
    becomes(&mut editor, &copy, "unrealizable");
    let reveal = &editor.action(&copy, "seen")["edit"]["documentChanges"][0];
    assert_eq!(
        reveal["textDocument"],
        json!({"uri": part.uri, "version": 2})
    );
    editor.apply(&mut part, &reveal["edits"]);
    becomes(&mut editor, &copy, "realizable");

    editor.replace(&mut part, ".outputs", ".outptus");
    becomes(&mut editor, &copy, "invalid");
    let mistake = editor.coded(&copy, "invalid-part").remove(0);
    assert_says(&mistake["message"], "copy.part, line 2");
    assert_eq!(
        mistake["relatedInformation"][0]["location"]["uri"],
        part.uri
    );

    editor.close(&part);
    becomes(&mut editor, &copy, "realizable");
}

#[test]
fn one_that_cannot_be_read_prevents_a_verdict() {
    let folder = Folder::with(&[("io.ltlf", "G (i <-> o)\n"), ("io.part/is-a-folder", "")]);
    let mut editor = Editor::start();
    let file = editor.open_path(&folder.path().join("io.ltlf"));
    assert_eq!(editor.verdict(&file)["state"], "invalid");
    assert_says(&editor.diagnostics(&file)[0]["message"], "io.part");
}
