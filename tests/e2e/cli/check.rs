//! `check`: verdicts, exit statuses, and the options that state a problem.

use serde_json::json;

use super::{ENDLESS, codes, verdict};
use crate::support::{Folder, checkout, run, run_with_stdin};

const INFINITE: &str = r#"INFO { TITLE: "" DESCRIPTION: "" SEMANTICS: Mealy TARGET: Mealy }
MAIN { INPUTS { i; } OUTPUTS { o; } GUARANTEE { G (i <-> o); } }"#;

#[test]
fn the_examples_are_as_they_say_and_draw_no_warning() {
    let checked = run(&["check", "--verify", "--format=json", "examples"]).exits(0);
    let reports = checked.json_lines();
    assert!(reports.len() >= 8);
    for report in reports {
        assert_eq!(report["verified"], true, "{report}");
        assert_eq!(report["diagnostics"], json!([]), "{report}");
    }
}

#[test]
fn json_describes_the_problem() {
    let checked = run(&["check", "--format", "json", "examples/door.tlsf"]);
    let mut report = checked.exits(0).json();
    assert!(report["states"].take().is_u64());
    assert!(report["seconds"].take().is_f64());
    let expected = json!({
        "file": "examples/door.tlsf", "verdict": "unrealizable", "expected": "unrealizable",
        "semantics": "moore", "traces": "finite", "next": "weak",
        "inputs": ["bell"], "hidden": ["locked"], "outputs": ["push"],
        "states": null, "seconds": null, "diagnostics": [],
        "suspect": false, "unsettled": [], "claims": [],
    });
    assert_eq!(report, expected);
}

#[test]
fn text_gives_a_line_per_problem_and_a_total() {
    let checked = run(&["check", "examples/door.tlsf", "-f", "F o", "-f", "F i"]).exits(1);
    let lines = checked.stdout.lines();
    let verdicts: Vec<&str> = lines.map(|l| l.split(" (").next().unwrap()).collect();
    let expected = [
        "examples/door.tlsf: unrealizable, as expected",
        "<formula 1>: realizable",
        "<formula 2>: unrealizable",
    ];
    assert_eq!(verdicts, expected);
    let total = "3 problems: 1 realizable, 2 unrealizable; 1 not as expected";
    assert!(checked.stderr.contains(total), "{checked:?}");
}

#[test]
fn the_status_is_the_first_that_applies() {
    let endless = super::endless_file();
    let folder = Folder::with(&[
        ("endless.tlsf", &endless),
        ("good.ltlf", "F o"),
        ("lost.ltlf", "F i"),
        ("lost-on-purpose.ltlf", "// @expect unrealizable\nF i"),
        ("won-by-mistake.ltlf", "// @expect unrealizable\nF o"),
        ("infinite.tlsf", INFINITE),
        ("broken.ltlf", "F (o &"),
    ]);
    for (files, status) in [
        ("good.ltlf lost-on-purpose.ltlf", 0),
        ("lost.ltlf good.ltlf", 1),
        ("won-by-mistake.ltlf", 1),
        ("infinite.tlsf good.ltlf", 0),
        ("lost.ltlf endless.tlsf good.ltlf", 3),
        ("broken.ltlf endless.tlsf lost.ltlf", 2),
        ("absent.ltlf good.ltlf", 2),
    ] {
        let files: Vec<&str> = files.split(' ').collect();
        let checked =
            folder.run(&[&["check", "--format=json", "--memory=32"], &files[..]].concat());
        assert_eq!(checked.exits(status).json_lines().len(), files.len());
    }
}

#[test]
fn an_error_is_underlined_and_has_its_place_in_json() {
    let folder = Folder::with(&[(
        "a.ltlf",
        "// @inputs i\r\n// @outputs o\r\n/* é */ F (o & typo)",
    )]);
    let text = folder.run(&["check", "a.ltlf"]).exits(2);
    assert!(text.stderr.contains("a.ltlf:3:16"), "{text:?}");
    assert!(text.stderr.contains("F (o & typo)\n"), "{text:?}");
    assert!(text.stderr.contains(" ^^^^"), "{text:?}");

    let report = folder.run(&["check", "--format=json", "a.ltlf"]).json();
    assert_eq!(report["verdict"], "invalid");
    let error = &report["diagnostics"][0];
    assert_eq!(error["severity"], "error");
    assert_eq!([&error["line"], &error["column"]], [3, 16]);
    assert!(error["message"].as_str().unwrap().contains("typo"));
}

#[test]
fn the_file_or_an_option_says_how_long_the_traces_are() {
    let read = |args: &[&str], text: &str| {
        let report =
            run_with_stdin(&[&["check", "--format=json", "-"], args].concat(), text).json();
        json!([report["traces"], report["verdict"]])
    };
    let blink = "// @outputs o\nG F o & G F !o";
    assert_eq!(read(&[], blink), json!(["finite", "unrealizable"]));
    assert_eq!(
        read(&["--infinite"], blink),
        json!(["infinite", "realizable"])
    );
    assert_eq!(read(&[], INFINITE), json!(["infinite", "realizable"]));
    assert_eq!(
        read(&["--finite"], INFINITE),
        json!(["finite", "realizable"])
    );
}

#[test]
fn a_limit_says_which_it_is_and_how_to_raise_it() {
    for (limit, flag) in [("--timeout=0.2", "--timeout"), ("--memory=1", "--memory")] {
        let checked = run(&[&["check", "--format=json", limit], ENDLESS].concat());
        let report = checked.exits(3).json();
        assert_eq!(report["verdict"], "unknown");
        let reason = report["reason"].as_str().unwrap();
        assert!(reason.contains(flag), "{reason}");
    }
}

#[test]
fn stdin_may_hold_either_language() {
    let door = std::fs::read_to_string(checkout().join("examples/door.tlsf")).unwrap();
    for (text, expected) in [(door.as_str(), "unrealizable"), ("F o\n", "realizable")] {
        let checked = run_with_stdin(&["check", "--format=json", "-"], text);
        assert_eq!(checked.exits(0).json()["verdict"], expected);
    }
}

#[test]
fn options_override_directives_which_override_the_part_file() {
    let part = ".inputs: a\n.outputs: b\n.unobservables: a\n";
    let folder = Folder::with(&[
        ("plain.ltlf", "G (a <-> b)"),
        ("plain.part", part),
        (
            "moore.ltlf",
            "// @semantics moore\n// @outputs b\nG (a <-> b)",
        ),
        (
            "swapped.ltlf",
            "// @inputs b\n// @outputs a\nF a & G (b | a)",
        ),
        ("swapped.part", ".inputs: a\n.outputs: b\n"),
        ("visible.txt", "inputs a\noutputs b\n"),
    ]);
    for (args, status) in [
        (&["plain.ltlf"][..], 1),
        (&["plain.ltlf", "--unobservable-ins="], 0),
        (&["plain.ltlf", "--part-file=visible.txt"], 0),
        (&["moore.ltlf"], 1),
        (&["moore.ltlf", "--semantics=mealy"], 0),
        (&["swapped.ltlf"], 0),
        (&["swapped.ltlf", "--part-file=visible.txt"], 1),
        (&["swapped.ltlf", "--ins=a", "--outs=b"], 1),
    ] {
        let checked = folder.run(&[&["check"], args].concat());
        assert_eq!(checked.status, status, "{args:?}: {checked:?}");
    }
}

#[test]
fn lists_take_patterns_buses_and_bits() {
    let roles = |args: &[&str]| {
        let report = run(&[&["check", "--format=json"], args].concat()).json();
        json!([report["inputs"], report["hidden"], report["outputs"]])
    };
    assert_eq!(
        roles(&[
            "-f",
            "aa U (b & c)",
            "--ins=/^a{1,2}$/, b",
            "--unobservable-ins",
            "b"
        ]),
        json!([["aa"], ["b"], ["c"]])
    );
    assert_eq!(roles(&["-f", "F a", "--ins="]), json!([[], [], ["a"]]));
    for bit in ["--unobservable-ins=ask_1", "--unobservable-ins=ask[1]"] {
        assert_eq!(roles(&["examples/arbiter.tlsf", bit])[1], json!(["ask_1"]));
    }
    let bus = roles(&["examples/arbiter.tlsf", "--unobservable-ins=ask"]);
    assert_eq!(bus[1], json!(["ask_0", "ask_1"]));
}

#[test]
fn a_parameter_changes_the_problem() {
    assert_eq!(
        verdict(&["examples/coins.tlsf", "--param", "n=2"]),
        "realizable"
    );
    assert_eq!(
        verdict(&["examples/coins.tlsf", "--param=n=3"]),
        "unrealizable"
    );
    let misspelt = run(&["check", "examples/coins.tlsf", "--param", "m=3"]).exits(2);
    assert!(misspelt.stderr.contains("`m`"), "{misspelt:?}");
}

#[test]
fn a_plain_next_draws_a_warning_only_if_it_decides_the_verdict() {
    let report = |args: &[&str]| run(&[&["check", "--format=json"], args].concat()).json();
    let doubtful = report(&["-f", "X i"]);
    assert_eq!(doubtful["verdict"], "realizable");
    assert!(codes(&doubtful).contains(&"ambiguous-next"), "{doubtful}");

    let decided = report(&["-f", "X i", "--next=strong"]);
    assert_eq!(
        [&decided["verdict"], &decided["next"]],
        ["unrealizable", "strong"]
    );
    for settled in [decided, report(&["-f", "X o"])] {
        assert!(!codes(&settled).contains(&"ambiguous-next"), "{settled}");
    }
}

#[test]
fn every_translation_gives_the_verdicts_of_the_examples() {
    for translation in ["on-the-fly", "restricted", "subset", "projection"] {
        run(&["check", "--translation", translation, "examples"]).exits(0);
    }
}

#[test]
fn a_backup_goal_must_hold_whatever_an_unreliable_input_was() {
    let folder = Folder::with(&[("a.ltlf", "G (i -> o)\nG (o -> i)\n")]);
    folder.run(&["check", "a.ltlf"]).exits(0);
    folder
        .run(&["check", "a.ltlf", "--unreliable-ins=i"])
        .exits(1);
}
