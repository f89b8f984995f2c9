//! What was written for, or stored with, format version 1 still works.
//!
//! Nothing in `format-1` or `client.rs` may change to make a test pass.

mod client;

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

/// Fields whose values are promised. Of the others, only the names and types are.
const EXACT: [&str; 10] = [
    "file",
    "verdict",
    "expected",
    "verified",
    "semantics",
    "next",
    "inputs",
    "hidden",
    "outputs",
    "realizable_as_mealy",
];

/// Fields whose keys are signals, of which another strategy or play may name others.
const BY_SIGNAL: [&str; 6] = ["inputs", "outputs", "set", "when", "known", "history"];

fn run(args: &[&str]) -> Output {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/compatibility/format-1");
    let mut command = Command::new(env!("CARGO_BIN_EXE_ltlf-analyzer"));
    command.current_dir(folder).args(args).output().unwrap()
}

/// Runs of the release, each with its arguments, exit status and JSON.
fn recorded() -> impl Iterator<Item = Value> {
    let lines = include_str!("format-1/recorded.jsonl").lines();
    lines.map(|line| serde_json::from_str(line).unwrap())
}

fn arguments(record: &Value) -> Vec<&str> {
    let all = record["args"].as_array().unwrap();
    all.iter().filter_map(Value::as_str).collect()
}

fn assert_same_shape(then: &Value, now: &Value, path: &str) {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            for (name, old) in then {
                let path = format!("{path}.{name}");
                let new = now.get(name).unwrap_or_else(|| panic!("{path} is gone"));
                if !BY_SIGNAL.contains(&name.as_str()) {
                    assert_same_shape(old, new, &path);
                }
            }
        }
        (Value::Array(then), Value::Array(now)) => {
            if let (Some(old), Some(new)) = (then.first(), now.first()) {
                assert_same_shape(old, new, &format!("{path}[0]"));
            }
        }
        (Value::Null, _) | (_, Value::Null) => {}
        _ => assert_eq!(
            std::mem::discriminant(then),
            std::mem::discriminant(now),
            "{path}: {then} became {now}"
        ),
    }
}

#[test]
fn command_lines_give_the_same_status_and_json() {
    for record in recorded() {
        let args = arguments(&record);
        let output = run(&[&args[..], &["--format=json"]].concat());
        assert_eq!(record["status"], output.status.code().unwrap(), "{args:?}");
        let now: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_same_shape(&record["json"], &now, &args.join(" "));
        for field in EXACT {
            assert_eq!(record["json"][field], now[field], "{field} of {args:?}");
        }
    }
}

#[test]
fn stored_files_expand_to_the_same_problem() {
    let mut compared = 0;
    for record in recorded().filter(|record| record["expanded"].is_string()) {
        let file = arguments(&record)[1];
        let output = run(&["convert", "--to=ltlf", file]);
        // Which names need quotes depends on the keywords, and does not change a meaning.
        let plain = |text: &str| text.replace('"', "");
        let now = plain(&String::from_utf8(output.stdout).unwrap());
        assert_eq!(plain(record["expanded"].as_str().unwrap()), now, "{file}");
        compared += 1;
    }
    assert!(compared >= 8);
}
