//! Workers fail without taking the server along, and never outlive it.

use std::process::Command;

use serde_json::{Value, json};

use super::client::processes::{eventually, is_running};
use super::client::{Editor, File, assert_says};
use super::specifications::{ECHO, endless, example};

/// A document that is being solved, and the worker that does it.
fn busy(editor: &mut Editor) -> (File, u32) {
    let coins = editor.open("coins.tlsf", &endless());
    editor.under_way(&coins);
    (coins, editor.workers()[0])
}

fn signal(name: &str, pid: u32) {
    let kill = Command::new("sh")
        .args(["-c", &format!("kill -{name} {pid}")])
        .status();
    assert!(kill.unwrap().success());
}

#[track_caller]
fn assert_unknown_then_recovers(editor: &mut Editor, file: &mut File, cause: &str, words: &str) {
    let status = editor.verdict(file);
    assert_eq!([&status["state"], &status["cause"]], ["unknown", cause]);
    assert_says(&status["reason"], words);
    editor.set_text(file, &example("door.tlsf"));
    assert_eq!(editor.verdict(file)["state"], "unrealizable");
}

#[test]
fn a_killed_worker_gives_unknown() {
    let mut editor = Editor::start();
    let (mut coins, worker) = busy(&mut editor);
    signal("KILL", worker);
    assert_unknown_then_recovers(&mut editor, &mut coins, "crash", "SIGKILL");
}

#[test]
fn a_worker_that_hangs_is_killed_at_the_time_limit() {
    let mut editor = Editor::start();
    editor.configure(json!({"solve": {"timeout": 3}}));
    let (mut coins, worker) = busy(&mut editor);
    signal("STOP", worker);
    assert_unknown_then_recovers(&mut editor, &mut coins, "time", "ltlf.solve.timeout");
    eventually(|| !is_running(worker));
}

#[test]
fn a_worker_out_of_memory_gives_unknown() {
    let mut editor = Editor::start();
    editor.configure(json!({"solve": {"memory": 4, "timeout": 1000}}));
    let mut coins = editor.open("coins.tlsf", &endless());
    assert_unknown_then_recovers(&mut editor, &mut coins, "memory", "4 MiB");
}

#[test]
#[cfg(debug_assertions)]
fn a_worker_that_panics_gives_unknown() {
    let faults = crate::support::Folder::with(&[("worker", "")]);
    let mut editor = Editor::start_with_faults(faults.path());
    let mut echo = editor.open("echo.ltlf", ECHO);
    let status = editor.verdict(&echo);
    assert_eq!([&status["state"], &status["cause"]], ["unknown", "crash"]);
    assert_says(&status["reason"], "panicked");

    std::fs::remove_file(faults.path().join("worker")).unwrap();
    editor.edit(&mut echo, 0..0, "// The same problem.\n");
    assert_eq!(editor.verdict(&echo)["state"], "realizable");
}

#[test]
fn no_worker_outlives_its_purpose() {
    let endings: [fn(&mut Editor, &File); 5] = [
        |editor, file| editor.close(file),
        |editor, _| _ = editor.request("shutdown", Value::Null),
        |editor, _| editor.notify("exit", Value::Null),
        |editor, _| editor.server.kill().unwrap(),
        // This is what the server sees when the editor is killed.
        |editor, _| drop(editor.server.stdin.take()),
    ];
    for end in endings {
        let mut editor = Editor::start();
        editor.configure(json!({"solve": {"timeout": 100_000}}));
        let (coins, worker) = busy(&mut editor);
        end(&mut editor, &coins);
        eventually(|| !is_running(worker));
    }
}

#[test]
fn the_server_leaves_with_the_editors_process() {
    let mut process = Command::new("sleep").arg("300").spawn().unwrap();
    let mut editor = Editor::start_with(json!({"capabilities": {}, "processId": process.id()}));
    let (_, worker) = busy(&mut editor);
    process.kill().unwrap();
    process.wait().unwrap();
    assert_eq!(editor.exit_status(), Some(1));
    eventually(|| !is_running(worker));
}

#[test]
fn the_server_leaves_with_the_process_that_its_command_line_names() {
    let mut process = Command::new("sleep").arg("300").spawn().unwrap();
    let argument = format!("--clientProcessId={}", process.id());
    let editor = Editor::spawn(Editor::command().arg(argument));
    let mut editor = editor.initialize(json!({"capabilities": {}}));
    process.kill().unwrap();
    process.wait().unwrap();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn the_document_being_edited_goes_first() {
    let mut editor = Editor::start();
    editor.configure(json!({"solve": {"timeout": 100_000}}));
    let mut echo = editor.open("echo.ltlf", ECHO);
    editor.explained(&echo);
    let endless: Vec<File> = (0..6)
        .map(|n| editor.open(&format!("{n}.tlsf"), &endless()))
        .collect();
    editor.under_way(&endless[5]);
    editor.replace(&mut echo, "true", "ask");
    assert_eq!(editor.verdict(&echo)["state"], "unrealizable");
}
