//! Random command lines through both tools, with Spot checking our controllers.
//!
//! `$LTLF_SPOT` is the folder of Spot's executables, with a Python that has its bindings.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use super::command_lines::CommandLine;
use crate::support::{Folder, Run};

/// Spot's folder, or `None` after saying that the test is skipped.
fn spot(tool: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("LTLF_SPOT").map(PathBuf::from);
    if folder.is_none() {
        let notice = format!("skipped the comparison with Spot's {tool}: $LTLF_SPOT is not set\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    folder
}

fn compare(tool: &str, cases: u64) {
    let Some(spot) = spot(tool) else { return };
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let (first, is_finite) = (setting("LTLF_SEED").unwrap_or(0), tool == "ltlfsynt");
    let (mut controllers, mut statuses) = (Vec::new(), [0; 3]);
    for seed in first..first + cases * setting("LTLF_CASES").unwrap_or(1) {
        let folder = Folder::with(&[]);
        let line = CommandLine::random(&mut Rng::with_seed(seed), &folder, is_finite);
        let mut theirs = Command::new(spot.join(tool));
        theirs
            .current_dir(folder.path())
            .args(line.arguments(&["--realizability"]));
        let theirs = Run::of(&mut theirs, b"");
        statuses[theirs.status as usize] += 1;

        let circuit = [tool, "--aiger", "--terminating"];
        let formats = [
            &[tool][..],
            &circuit[..2 + usize::from(is_finite && seed % 2 == 0)],
        ];
        for format in &formats[..if theirs.status == 0 { 2 } else { 1 }] {
            let arguments = line.arguments(format);
            let ours = folder.run(&arguments);
            let controller = ours.stdout.strip_prefix(&theirs.stdout);
            assert!(
                ours.status == theirs.status && controller.is_some(),
                "LTLF_SEED={seed} fails: {arguments:?}\nSpot: {theirs:?}\nWe: {ours:?}"
            );
            controllers.extend((ours.status == 0).then(|| {
                json!({
                    "arguments": arguments,
                    "formula": line.formula,
                    "finite": is_finite,
                    "moore": line.is_moore,
                    "controller": controller,
                })
            }));
        }
    }
    assert!(
        statuses.iter().all(|&count| count > cases / 50),
        "{statuses:?}"
    );

    let mut python = Command::new(spot.join("python"));
    let script = concat!(include_str!("../turns.py"), include_str!("model_check.py"));
    python.args(["-c", script]);
    let checked = Run::of(&mut python, Value::from(controllers).to_string().as_bytes());
    assert_eq!(checked.exits(0).stdout, "");
}

#[test]
fn ltlfsynt_agrees_with_spot_and_passes_its_model_checker() {
    compare("ltlfsynt", 120);
}

#[test]
fn ltlsynt_agrees_with_spot_and_passes_its_model_checker() {
    compare("ltlsynt", 80);
}
