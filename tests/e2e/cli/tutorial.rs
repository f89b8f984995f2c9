//! Follows `docs/tutorial.md`: saves its files, makes its edits, and runs its commands.

use std::fs;
use std::process::Command;

use crate::support::{Folder, Run, checkout, command};

/// Runs a line such as `ltlf-analyzer check a > b`, and returns all that it printed.
fn execute(folder: &Folder, line: &str) -> String {
    let (words, target) = line
        .split_once(" > ")
        .map_or((line, None), |(a, b)| (a, Some(b)));
    let words: Vec<&str> = words.split(' ').collect();
    let mut program = match words[0] {
        "ltlf-analyzer" => command(folder.path(), &words[1..]),
        _ => Command::new(words[0]),
    };
    if words[0] != "ltlf-analyzer" {
        program.args(&words[1..]).current_dir(folder.path());
    }
    let run = Run::of(&mut program, b"");
    assert!(
        run.status < 2 && (target.is_none() || run.status == 0),
        "{line}: {run:?}"
    );
    target.inspect(|name| folder.write(name, &run.stdout));
    run.stdout + &run.stderr
}

#[test]
fn the_tutorial_is_true() {
    let page = fs::read_to_string(checkout().join("docs/tutorial.md")).unwrap();
    let (folder, mut commands) = (Folder::with(&[]), 0);
    for block in page.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        let side = |sign| {
            String::from_iter(
                body.split_inclusive('\n')
                    .filter_map(|l| l.strip_prefix(sign)),
            )
        };
        match language {
            "tlsf" => folder.write("fuse.tlsf", body),
            "python" => folder.write("bench.py", body),
            "diff" => {
                let text = fs::read_to_string(folder.path().join("fuse.tlsf")).unwrap();
                assert!(text.contains(&side('-')), "{body}");
                folder.write("fuse.tlsf", text.replace(&side('-'), &side('+')));
            }
            _ => {
                for session in body.split("$ ").skip(1) {
                    let (line, shown) = session.split_once('\n').unwrap();
                    let printed = execute(&folder, line);
                    let mut rest = printed.as_str();
                    for piece in shown.split(['…', '\n']).map(str::trim) {
                        let found = rest.split_once(piece);
                        rest = found
                            .unwrap_or_else(|| panic!("{line}: no `{piece}` in\n{printed}"))
                            .1;
                    }
                    commands += 1;
                }
            }
        }
    }
    assert_eq!(commands, 6);
}
