//! From a keystroke to a verdict.

use serde_json::json;

use super::client::{Editor, assert_says};
use super::specifications::{DOOR, ECHO, endless, example};

#[test]
fn the_verdict_follows_the_typing() {
    let mut editor = Editor::start();
    let mut door = editor.open("door.tlsf", &example("door.tlsf"));
    assert_eq!(editor.verdict(&door)["state"], "unrealizable");
    assert!(!editor.coded(&door, "unrealizable").is_empty());
    let lens = editor.lenses(&door).remove(0);
    assert!(lens["title"].as_str().unwrap().starts_with("unrealizable"));

    editor.replace(&mut door, "@unobservable locked", "@unobservable");
    assert_eq!(editor.explained(&door)["state"], "realizable");
    assert!(editor.coded(&door, "unrealizable").is_empty());
    assert_eq!(editor.coded(&door, "unexpected-verdict").len(), 1);
    let fix = editor.action(&door, "xpect");
    editor.apply(&mut door, &fix["edit"]["documentChanges"][0]["edits"]);
    assert_eq!(editor.explained(&door)["expected"], "realizable");

    editor.replace(&mut door, "locked -> !push", "locked -> && push");
    assert_eq!(editor.verdict(&door)["state"], "invalid");
    let errors = editor.coded(&door, "syntax-error");
    assert_eq!(
        door.span(&errors[0]["range"]).start,
        door.find("&& push").start
    );

    editor.replace(&mut door, "&& push", "!push");
    let solvable = door.text.clone();
    editor.set_text(&mut door, &endless());
    editor.under_way(&door);

    editor.set_text(&mut door, &solvable);
    let first = editor.status_where(&door, |_| true);
    assert_eq!(first["state"], "realizable", "the cache answers at once");
    #[cfg(target_os = "linux")]
    super::client::processes::eventually(|| editor.workers().is_empty());
}

#[test]
fn a_comment_neither_solves_again_nor_restarts_the_worker() {
    let mut editor = Editor::start();
    let mut echo = editor.open("echo.ltlf", ECHO);
    let before = editor.explained(&echo);
    editor.edit(&mut echo, 0..0, "// A comment.\n");
    let after = editor.status_where(&echo, |_| true);
    assert_eq!(after["state"], "realizable");
    assert_eq!(after["seconds"], before["seconds"]);

    let mut coins = editor.open("coins.tlsf", &endless());
    let running = editor.under_way(&coins);
    editor.edit(&mut coins, 0..0, "// A comment.\n");
    let still = editor.status_where(&coins, |_| true);
    assert!(still["seconds"].as_f64() >= running["seconds"].as_f64());
}

#[test]
fn an_old_verdict_stays_in_view_and_is_marked() {
    let mut editor = Editor::start();
    editor.configure(json!({"solve": {"trigger": "onSave"}}));
    let mut door = editor.open("door.ltlf", DOOR);
    editor.explained(&door);
    let start = door.find("G (locked").start;
    editor.edit(&mut door, start..start, "F light;\n");
    let status = editor.verdict(&door);
    assert_eq!(status["state"], "unknown");
    assert_eq!(status["previous"], "unrealizable");
    assert_eq!(status["core"], json!([]));
    assert_says(
        &editor.lenses(&door)[0]["title"],
        "out of date: unrealizable",
    );

    assert!(editor.coded(&door, "unrealizable").is_empty());
    let stale = editor.coded(&door, "out-of-date");
    let places: Vec<&str> = stale.iter().map(|d| door.slice(&d["range"])).collect();
    assert!(places.contains(&"G (locked -> !push)"), "{places:?}");
}

#[test]
fn a_large_document_is_diagnosed_before_its_problem_is_looked_at() {
    let mut editor = Editor::start();
    let padding = format!("// {}\n", "x".repeat(200_000));
    let mut door = editor.open("door.ltlf", &format!("{DOOR}{padding}"));
    editor.explained(&door);
    editor.replace(
        &mut door,
        "// @unobservable locked",
        "// Nothing is hidden.",
    );
    editor.next_where(|m| m["params"]["diagnostics"].is_array() && m["params"]["version"] == 2);
    assert_eq!(editor.coded(&door, "out-of-date").len(), 2);
    assert_eq!(editor.verdict(&door)["state"], "realizable");
    assert!(editor.coded(&door, "out-of-date").is_empty());
}

#[test]
fn long_work_shows_progress_that_can_be_cancelled() {
    let mut editor = Editor::start();
    let coins = editor.open("coins.tlsf", &endless());
    let begin = editor.next_where(|m| m["params"]["value"]["kind"] == "begin");
    let token = &begin["params"]["token"];
    assert_eq!(
        editor.received("window/workDoneProgress/create")[0]["token"],
        *token
    );
    assert_eq!(begin["params"]["value"]["title"], "Solving coins.tlsf");
    editor.next_where(|m| m["params"]["value"]["kind"] == "report");

    editor.notify("window/workDoneProgress/cancel", json!({"token": token}));
    editor.next_where(|m| m["params"]["value"]["kind"] == "end");
    assert_eq!(editor.verdict(&coins)["cause"], "cancelled");
}

#[test]
fn a_plain_next_is_questioned_only_if_it_decides_the_verdict() {
    let mut editor = Editor::start();
    let mut file = editor.open("next.ltlf", "// @outputs o\nX (o & !o)\n");
    assert_eq!(editor.verdict(&file)["state"], "realizable");
    while editor.coded(&file, "ambiguous-next").is_empty() {
        editor.next_where(|m| m["method"] == "textDocument/publishDiagnostics");
    }
    let fix = editor.action(&file, "strong");
    editor.apply(&mut file, &fix["edit"]["documentChanges"][0]["edits"]);
    assert_eq!(editor.explained(&file)["state"], "unrealizable");
    assert!(editor.coded(&file, "ambiguous-next").is_empty());
}

#[test]
fn the_verdict_is_about_the_traces_that_the_file_names() {
    let mut editor = Editor::start();
    let mut file = editor.open("blink.ltlf", "// @outputs o\nG F o & G F !o\n");
    let finite = editor.verdict(&file);
    assert_eq!(
        [&finite["state"], &finite["traces"]],
        ["unrealizable", "finite"]
    );
    editor.edit(&mut file, 0..0, "// @infinite\n");
    let infinite = editor.explained(&file);
    assert_eq!(
        [&infinite["state"], &infinite["traces"]],
        ["realizable", "infinite"]
    );
    assert_eq!(infinite.get("steps"), None);
    assert_eq!(
        editor.request("ltlf/check", json!({"uri": file.uri}))["state"],
        "realizable"
    );
}

#[test]
fn a_previous_strategy_that_still_wins_saves_the_search() {
    let mut editor = Editor::start();
    let mut coins = editor.open("coins.tlsf", &example("coins.tlsf"));
    assert_ne!(editor.explained(&coins)["states"], 0);
    editor.replace(&mut coins, "F bell;", "F (bell || turn[0]);");
    let status = editor.verdict(&coins);
    assert_eq!(
        (&status["state"], &status["states"]),
        (&json!("realizable"), &json!(0))
    );
}

#[test]
fn the_previous_strategy_never_changes_a_result() {
    let export = |editor: &mut Editor, uri: &str| {
        let argument = json!({"uri": uri, "format": "json"});
        let params = json!({"command": "ltlf.server.export", "arguments": [argument]});
        editor.request("workspace/executeCommand", params)
    };
    let mut editor = Editor::start();
    let mut file = editor.open("echo.ltlf", ECHO);
    // The first edit leaves the strategy winning but needlessly slow; the others defeat it.
    for (old, new, verdict) in [
        (
            "ask <-> X[!] answer;\nX[!] true",
            "F (answer | !answer | ask)",
            "realizable",
        ),
        (
            "F (answer | !answer | ask)",
            "G (ask <-> answer)",
            "realizable",
        ),
        (
            "// @outputs",
            "// @semantics moore\n// @outputs",
            "unrealizable",
        ),
        ("inputs ask\n", "outputs ask\n", "realizable"),
    ] {
        editor.explained(&file);
        editor.replace(&mut file, old, new);
        assert_eq!(editor.verdict(&file)["state"], verdict, "{}", file.text);
        let mut fresh = Editor::start();
        fresh.open("echo.ltlf", &file.text);
        assert_eq!(
            export(&mut editor, &file.uri),
            export(&mut fresh, &file.uri)
        );
    }
}
