//! The editing features, each on a file that has an error.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::client::{Editor, File, assert_says};
use crate::support::Folder;

const BROKEN: &str = "// @unobservable jam
INFO { SEMANTICS: Finite,Mealy }
GLOBAL {
  PARAMETERS { n = 1 + 1; }
  DEFINITIONS { différ(a, b) = !(a <-> b); }
}
MAIN {
  INPUTS { coin[n]; jam; }
  OUTPUTS { go; }
  GUARANTEE {
    /* 😀 */ différ(go, coin[0]) U jam;
    G (différ(jam, ;
  }
}
";

fn full_editor() -> Editor {
    let markdown = json!(["markdown"]);
    let capabilities = json!({
        "workspace": {"semanticTokens": {"refreshSupport": true}},
        "textDocument": {
            "completion": {"completionItem": {"snippetSupport": true, "documentationFormat": markdown}},
            "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "foldingRange": {"rangeLimit": 2},
            "rename": {"prepareSupport": true},
        },
    });
    Editor::start_with(json!({"capabilities": capabilities}))
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

fn all(list: &Value) -> &[Value] {
    list.as_array()
        .unwrap_or_else(|| panic!("{list} is no list"))
}

fn completion(editor: &mut Editor, file: &File, label: &str) -> Option<Value> {
    let list = editor.request("textDocument/completion", file.at(";\n  }\n}"));
    all(&list["items"])
        .iter()
        .find(|item| item["label"] == label)
        .cloned()
}

/// Each token as its text, type and modifiers.
fn tokens(editor: &mut Editor, file: &File, method: &str, params: Value) -> Vec<String> {
    let data = editor.request(method, params)["data"].clone();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let legend = &editor.initialized["capabilities"]["semanticTokensProvider"]["legend"];
    let (mut line, mut column) = (0, 0);
    let decode = |token: &[usize]| {
        (line, column) = (
            line + token[0],
            token[1] + if token[0] == 0 { column } else { 0 },
        );
        let at = |column| json!({"line": line, "character": column});
        let text = file.slice(&json!({"start": at(column), "end": at(column + token[2])}));
        let modifiers = all(&legend["tokenModifiers"])
            .iter()
            .enumerate()
            .filter(|(bit, _)| token[4] >> bit & 1 == 1);
        let names = [&legend["tokenTypes"][token[3]]]
            .into_iter()
            .chain(modifiers.map(|(_, name)| name));
        names.fold(text.to_owned(), |text, name| {
            text + " " + name.as_str().unwrap()
        })
    };
    data.chunks(5).map(decode).collect()
}

#[test]
fn a_full_client_gets_snippets_offsets_and_trees() {
    let mut editor = full_editor();
    let file = editor.open("a.tlsf", BROKEN);
    assert_eq!(
        completion(&mut editor, &file, "jam").unwrap()["detail"],
        "hidden input"
    );
    assert_eq!(
        completion(&mut editor, &file, "différ").unwrap()["textEdit"]["newText"],
        "différ(${1:a}, ${2:b})"
    );
    assert_eq!(
        completion(&mut editor, &file, "G").unwrap()["documentation"]["kind"],
        "markdown"
    );
    assert!(completion(&mut editor, &file, "response").is_some());

    let help = editor.request("textDocument/signatureHelp", file.at(";\n  }\n}"));
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(
        help["signatures"][0]["parameters"][1]["label"],
        json!([10, 11])
    );

    let outline = editor.request("textDocument/documentSymbol", file.whole());
    let coin = &outline[2]["children"][0]["children"][0];
    assert_eq!(
        [
            file.slice(&coin["range"]),
            file.slice(&coin["selectionRange"])
        ],
        ["coin[n];", "coin"]
    );

    let folds = editor.request("textDocument/foldingRange", file.whole());
    assert_eq!(
        folds,
        json!([{"startLine": 2, "endLine": 4}, {"startLine": 6, "endLine": 12}])
    );

    let name = editor.request("textDocument/prepareRename", file.at("oin[0]"));
    assert_eq!(file.slice(&name), "coin");
}

#[test]
fn a_bare_client_gets_plain_text_and_lists() {
    let mut editor = Editor::start_with(json!({"capabilities": {}}));
    assert_eq!(editor.initialized["capabilities"]["renameProvider"], true);
    let file = editor.open("a.tlsf", BROKEN);
    assert_eq!(
        completion(&mut editor, &file, "différ").unwrap()["textEdit"]["newText"],
        "différ"
    );
    assert_says(
        &completion(&mut editor, &file, "G").unwrap()["documentation"],
        "finite trace",
    );
    assert_eq!(completion(&mut editor, &file, "response"), None);

    let help = editor.request("textDocument/signatureHelp", file.at(";\n  }\n}"));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "b");
    let outline = editor.request("textDocument/documentSymbol", file.whole());
    assert!(
        all(&outline)
            .iter()
            .any(|symbol| symbol["name"] == "jam" && symbol["containerName"] == "INPUTS")
    );
    assert_eq!(
        editor.hover(&file, "n];"),
        "n = 1 + 1\n\nIts value is:\n\n2"
    );
}

#[test]
fn names_are_found_selected_and_coloured() {
    let mut editor = Editor::start();
    let file = editor.open("a.tlsf", BROKEN);
    let declaration = editor.request("textDocument/definition", file.at("jam\n"));
    assert_eq!(
        file.span(&declaration["range"]).start,
        file.find("jam; }").start
    );
    for (with_declaration, expected) in [(true, 4), (false, 3)] {
        let params = with(
            file.at("jam, "),
            "context",
            json!({"includeDeclaration": with_declaration}),
        );
        assert_eq!(
            all(&editor.request("textDocument/references", params)).len(),
            expected
        );
    }
    let highlights = editor.request("textDocument/documentHighlight", file.at("go,"));
    assert_eq!([&highlights[0]["kind"], &highlights[1]["kind"]], [3, 2]);

    let params = with(
        file.whole(),
        "positions",
        json!([file.at("go,")["position"]]),
    );
    let word = &editor.request("textDocument/selectionRange", params)[0];
    assert_eq!(
        [
            file.slice(&word["range"]),
            file.slice(&word["parent"]["range"])
        ],
        ["go", "différ(go, coin[0])"]
    );

    let line = json!({"start": file.at("/* ")["position"], "end": file.at("G (")["position"]});
    assert_eq!(
        tokens(
            &mut editor,
            &file,
            "textDocument/semanticTokens/range",
            with(file.whole(), "range", line)
        ),
        [
            "différ function",
            "go property output",
            "coin variable input",
            "jam typeParameter hidden"
        ]
    );
    assert!(
        editor
            .hover(&file, "différ(go")
            .contains("!(go <-> coin[0])")
    );
}

#[test]
fn hovers_join_what_the_text_and_the_play_say() {
    let mut editor = Editor::start();
    let file = editor.open("a.ltlf", "F (i -> o) & G (u -> u)");
    editor.explained(&file);
    let on_operator = editor.hover(&file, "F (");
    assert!(
        on_operator.starts_with("**This goal**") && on_operator.contains("**`F a`**: eventually"),
        "{on_operator}"
    );
    let on_signal = editor.hover(&file, "u ->");
    assert!(on_signal.starts_with("**`u`** is hidden."), "{on_signal}");
}

#[test]
fn an_input_is_hidden_and_revealed_and_a_name_declared() {
    let mut editor = Editor::start();
    let mut file = editor.open("a.tlsf", &BROKEN.replace("U jam", "U lamp"));
    for (needle, title) in [
        ("coin[n]", "Hide `coin`"),
        ("jam, ;", "observe `jam`"),
        ("lamp", "`lamp` as an output"),
    ] {
        let position = &file.at(needle)["position"];
        let params = with(
            file.whole(),
            "range",
            json!({"start": position, "end": position}),
        );
        let actions = editor.request("textDocument/codeAction", params);
        let action = all(&actions)
            .iter()
            .find(|action| action["title"].as_str().unwrap().contains(title));
        editor.apply(
            &mut file,
            &action.expect(title)["edit"]["documentChanges"][0]["edits"],
        );
    }
    assert!(
        file.text.starts_with("// @unobservable coin\n") && file.text.contains("{ go; lamp; }"),
        "{}",
        file.text
    );
}

#[test]
fn renaming_and_colours_reach_the_part_file() {
    let folder = Folder::with(&[
        ("a.ltlf", "G (req -> F ack) & (req"),
        ("a.part", ".inputs: REQ\n.outputs: ACK\n"),
    ]);
    let mut editor = full_editor();
    let mut part = editor.open_path(&folder.path().join("a.part"));
    let colours = tokens(
        &mut editor,
        &part,
        "textDocument/semanticTokens/full",
        part.whole(),
    );
    assert_eq!(
        colours,
        [
            "REQ variable declaration input",
            "ACK property declaration output"
        ]
    );

    let mut file = editor.open_path(&folder.path().join("a.ltlf"));
    assert_eq!(
        editor.request("textDocument/definition", file.at("ack"))["uri"],
        part.uri
    );
    let rename = |to: &str| with(part.at("REQ"), "newName", json!(to));
    assert_says(
        &editor.error("textDocument/rename", rename("ack"))["message"],
        "already means",
    );
    let changes = editor.request("textDocument/rename", rename("ask"))["changes"].clone();
    for document in [&mut file, &mut part] {
        let edits = &changes[&document.uri];
        editor.apply(document, edits);
    }
    assert_eq!(
        [&file.text, &part.text],
        ["G (ask -> F ack) & (ask", ".inputs: ask\n.outputs: ACK\n"]
    );
    editor.next_where(|message| message["method"] == "workspace/semanticTokens/refresh");
}

#[test]
fn workspace_symbols_come_from_buffers_and_from_the_disk() {
    let folder = Folder::with(&[
        ("deep/a.tlsf", BROKEN),
        ("b.ltlf", "i_jab"),
        (".git/c.ltlf", "i_jab"),
    ]);
    let root = Url::from_file_path(folder.path()).unwrap();
    let mut editor = Editor::start_with(json!({"capabilities": {}, "rootUri": root}));
    let search = |editor: &mut Editor| {
        let found = editor.request("workspace/symbol", json!({"query": "JA"}));
        all(&found)
            .iter()
            .map(|symbol| symbol["name"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(search(&mut editor), ["jam", "i_jab"]);
    let mut file = editor.open_path(&folder.path().join("b.ltlf"));
    editor.set_text(&mut file, "ja");
    folder.write("deep/a.tlsf", BROKEN.replace("jam", "jammed"));
    assert_eq!(search(&mut editor), ["ja", "jammed"]);

    let event = json!({"added": [], "removed": [{"uri": root, "name": ""}]});
    editor.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": event}),
    );
    assert_eq!(search(&mut editor), ["ja"]);
}

#[test]
fn formatting_waits_until_the_errors_are_gone() {
    let mut editor = Editor::start();
    let mut file = editor.open("a.ltlf", "/* 😀 */G(i->o\r\n\r\n\r\n&F(o)");
    let params = |file: &File| {
        with(
            file.whole(),
            "options",
            json!({"tabSize": 8, "insertSpaces": false}),
        )
    };
    assert_eq!(
        editor.request("textDocument/formatting", params(&file)),
        Value::Null
    );
    editor.replace(&mut file, "->o", "->o)");
    let edits = editor.request("textDocument/formatting", params(&file));
    editor.apply(&mut file, &edits);
    assert_eq!(file.text, "/* 😀 */ G (i -> o)\r\n\r\n  & F (o)\r\n");
    assert_eq!(
        editor.request("textDocument/rangeFormatting", params(&file)),
        json!([])
    );
}
