//! Generated programs are compiled and run, and their logs are replayed.

use std::io::Write;
use std::process::Command;

use serde_json::json;

use super::{folder, replayed};
use crate::support::{Folder, Run};

/// Plays against the secret in its first argument, and lies in the step in its second. It prints a
/// log, and the status to stderr.
const PYTHON_GUESSING: &str = r#"
import json, sys
from controller import Controller
secret, lie = map(int, sys.argv[1:])
controller, step = Controller(), 0
while controller.status == "running":
    step += 1
    outputs = controller.outputs()
    truth = (outputs["guess"] > secret) - (outputs["guess"] < secret) + 1
    inputs = {"hint": ["LOW", "HIT", "HIGH"][(truth + (step == lie)) % 3]}
    assert controller.step(inputs) == outputs
    print(json.dumps({**inputs, **outputs}))
print(controller.status, end="", file=sys.stderr)
"#;

const C_GUESSING: &str = r#"
#include <stdio.h>
#include <stdlib.h>
#define CONTROLLER_DECLARATIONS_ONLY
#include "controller.c"
int main(int count, char **arguments) {
    const char *statuses[] = {"running", "done", "assumption-broken"};
    const int secret = atoi(arguments[count - 2]), lie = atoi(arguments[count - 1]);
    controller c;
    controller_inputs in = {(controller_hint)3};
    controller_outputs early, out;
    controller_init(&c);
    if (controller_step(&c, &in, &out)) return 1;
    puts("hint,guess,mood");
    for (int step = 1; c.status == CONTROLLER_RUNNING; step++) {
        if (!controller_coming_outputs(&c, &early)) return 1;
        const int truth = (early.guess > secret) - (early.guess < secret) + CONTROLLER_HINT_HIT;
        in.hint = (controller_hint)((truth + (step == lie)) % 3);
        if (!controller_step(&c, &in, &out) || out.guess != early.guess) return 1;
        printf("%s,%d,%s\n", controller_hint_names[in.hint], out.guess, controller_mood_names[out.mood]);
    }
    fputs(statuses[c.status], stderr);
    return 0;
}
"#;

/// Whether `tool` runs. If not, says that a test is skipped.
fn has(tool: &str) -> bool {
    let runs = Command::new(tool)
        .arg("--version")
        .output()
        .is_ok_and(|run| run.status.success());
    if !runs {
        let notice = format!("skipped: a test of generated programs needs `{tool}`\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    runs
}

/// Synthesizes the program in `language`, and gives the command that runs `driver` on it.
fn built(
    folder: &Folder,
    specification: &str,
    language: &str,
    driver: &str,
) -> Option<Vec<String>> {
    let program = folder
        .run(&["synth", "--format", language, specification])
        .exits(0);
    assert!(
        program.stdout.is_ascii() && !program.stderr.contains("intricate"),
        "{program:?}"
    );
    if language == "python" {
        folder.write("controller.py", program.stdout);
        return has("python3").then(|| {
            ["python3", "-B", "-S", "-c", driver]
                .map(String::from)
                .into()
        });
    }
    folder.write("controller.c", program.stdout);
    folder.write("main.c", driver);
    let flags = "cc -std=c99 -pedantic -Wall -Wextra -Wshadow -Werror -o main main.c controller.c";
    has("cc").then(|| {
        execute(folder, flags.split(' ')).exits(0);
        vec![folder.path().join("main").display().to_string()]
    })
}

fn execute(folder: &Folder, words: impl IntoIterator<Item = impl AsRef<std::ffi::OsStr>>) -> Run {
    let mut words = words.into_iter();
    let mut command = Command::new(words.next().unwrap());
    Run::of(command.args(words).current_dir(folder.path()), b"")
}

#[test]
fn programs_find_every_secret_and_notice_the_lies_that_replay_does() {
    let folder = folder();
    for (language, driver) in [("python", PYTHON_GUESSING), ("c", C_GUESSING)] {
        let Some(command) = built(&folder, "guessing.tlsf", language, driver) else {
            continue;
        };
        let mut noticed = 0;
        for (secret, lie) in (1..=7).flat_map(|secret| [(secret, 0), (secret, 1 + secret % 3)]) {
            let numbers = [secret, lie].map(|number| number.to_string());
            let run = execute(&folder, command.iter().chain(&numbers)).exits(0);
            let replay = replayed(&folder, "guessing.tlsf", &run.stdout);
            let last = replay["play"].as_array().unwrap().last().unwrap();
            if lie == 0 {
                let expected =
                    json!({"hint": "HIT", "guess": secret, "mood": "SURE", "secret": secret});
                assert_eq!((run.stderr.as_str(), &last["values"]), ("done", &expected));
            }
            if run.stderr == "done" {
                assert_eq!(replay["outcome"], "satisfied", "{run:?}");
            } else {
                assert_eq!(replay["outcome"], run.stderr, "{run:?}");
                assert_eq!(replay["step"], replay["steps"], "{run:?}");
                noticed += 1;
            }
        }
        assert!(noticed > 0);
    }
}

#[test]
fn on_infinite_traces_a_program_runs_until_an_assumption_breaks() {
    let python = r#"
from controller import Controller
controller = Controller()
print("ask,grant")
for ask in [1, 0, 0, 1, 0, 1, 1]:
    assert controller.status == "running"
    print(ask, controller.step({"ask": bool(ask)})["grant"], sep=",")
assert controller.status == "assumption-broken"
"#;
    let c = r#"
#include <stdio.h>
#define CONTROLLER_DECLARATIONS_ONLY
#include "controller.c"
int main(void) {
    controller c;
    controller_init(&c);
    puts("ask,grant");
    for (const char *ask = "1001011"; *ask; ask++) {
        controller_inputs in = {*ask == '1'};
        controller_outputs out;
        if (c.status != CONTROLLER_RUNNING || !controller_step(&c, &in, &out)) return 1;
        printf("%d,%d\n", in.ask, out.grant);
    }
    return c.status != CONTROLLER_ASSUMPTION_BROKEN;
}
"#;
    let folder = folder();
    for (language, driver) in [("python", python), ("c", c)] {
        if let Some(command) = built(&folder, "echo.ltlf", language, driver) {
            let replay = replayed(
                &folder,
                "echo.ltlf",
                &execute(&folder, command).exits(0).stdout,
            );
            assert_eq!(replay["play"][5]["outcome"], "undecided");
            assert_eq!(
                (&replay["outcome"], &replay["step"]),
                (&json!("assumption-broken"), &json!(7))
            );
        }
    }
}

/// Any probe may be asked in any order, so there are 2^14 beliefs, and the monitor must follow the
/// 14 places one by one.
#[test]
fn a_monitor_stays_small_where_beliefs_are_many() {
    let specification = "// @unobservable place
        INFO { SEMANTICS: Mealy }
        MAIN { INPUTS { place: 0..13; probe: 0..13; beep; } OUTPUTS { lamp; }
               REQUIRE { UNCHANGED(place); beep <-> probe == place; } ASSERT { lamp <-> beep; } }";
    let python = r#"
import os
from controller import Controller
controller = Controller()
for probe in [3, 1, 4, 1, 5, 9, 2, 6, 13, 12, 11, 10, 0, 7]:
    assert controller.step({"probe": probe, "beep": False}) == {"lamp": False}
    assert controller.status == "running"
controller.step({"probe": 8, "beep": False})
assert controller.status == "assumption-broken"
assert os.path.getsize("controller.py") < 20_000
"#;
    let folder = Folder::with(&[("probe.tlsf", specification)]);
    if let Some(command) = built(&folder, "probe.tlsf", "python", python) {
        execute(&folder, command).exits(0);
    }
}

#[test]
fn any_name_gives_valid_code_and_stays_text() {
    let specification = r#"// @inputs "class", "a b", a_b, "\"\"\"\\", "1st"
        // @outputs "int", "*/ ??/", "é$latches$", stdin, "_Bool"
        G("class" <-> "int") & G("a b" <-> "*/ ??/") & G(a_b <-> "é$latches$")
        G("\"\"\"\\" <-> stdin) & G("1st" <-> "_Bool")"#;
    let python = r#"
from controller import Controller
pairs = {"class": "int", "a b": "*/ ??/", "a_b": "\xe9$latches$", '"""\\': "stdin", "1st": "_Bool"}
for raised, answer in pairs.items():
    controller = Controller()
    for wrong in [{}, {name: "yes" for name in pairs}]:
        try:
            controller.step(wrong)
            raise AssertionError
        except ValueError as error:
            assert "class" in str(error)
    outputs = controller.step({name: name == raised for name in pairs})
    assert outputs == {name: name == answer for name in pairs.values()}
"#;
    let c = r#"
#include <stdio.h>
#define CONTROLLER_DECLARATIONS_ONLY
#include "controller.c"
int main(void) {
    controller c;
    controller_inputs in = {.class_ = true, .s1st = true};
    controller_outputs out;
    controller_init(&c);
    return !(controller_step(&c, &in, &out) && out.int_ && out.s_Bool && !out.stdin_);
}
"#;
    let folder = Folder::with(&[("names.ltlf", specification)]);
    for (language, driver) in [("python", python), ("c", c)] {
        if let Some(command) = built(&folder, "names.ltlf", language, driver) {
            execute(&folder, command).exits(0);
        }
    }
}

#[test]
fn only_a_controller_becomes_a_program() {
    let lost = folder().run(&["synth", "--format=c", "-f", "F i"]).exits(1);
    assert_eq!(lost.stdout, "");
    assert!(lost.stderr.contains("only a controller"), "{lost:?}");
}
