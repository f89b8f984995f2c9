//! `convert`: other forms of the same problem.

use std::fs;

use serde_json::{Value, json};

use super::ENDLESS;
use crate::support::{Folder, Run, checkout, run, run_with_stdin};

fn problem(checked: Run) -> Value {
    let report = checked.json();
    let mut signals = ["inputs", "hidden", "outputs"].map(|role| report[role].clone());
    for names in &mut signals {
        let names = names.as_array_mut().unwrap();
        // Converting gives a name to what a past operator remembers.
        names.retain(|name| !name.as_str().unwrap().starts_with("past"));
        names.sort_by_key(Value::to_string);
    }
    json!([
        checked.status,
        report["verdict"],
        report["semantics"],
        signals
    ])
}

#[test]
fn converting_keeps_the_verdict_and_the_roles() {
    for entry in fs::read_dir(checkout().join("examples")).unwrap() {
        let path = entry.unwrap().path();
        let path = path.to_str().unwrap();
        if !path.ends_with(".ltlf") && !path.ends_with(".tlsf") {
            continue;
        }
        let original = problem(run(&["check", "--format=json", path]));
        for language in ["ltlf", "tlsf"] {
            let text = run(&["convert", path, "--to", language]).exits(0).stdout;
            let converted = run_with_stdin(&["check", "--format=json", "-"], &text);
            assert_eq!(
                problem(converted),
                original,
                "{path} as {language}:\n{text}"
            );
        }
    }
}

#[test]
fn a_written_part_file_gives_the_same_roles() {
    let formula = ["-f", "G (a <-> b) & F c"];
    let roles = ["--ins=a", "--outs=b", "--unobservable-ins=c"];
    let part = run(&[&["convert", "--to=part"], &formula[..], &roles].concat()).exits(0);
    let folder = Folder::with(&[("a.ltlf", formula[1]), ("a.part", &part.stdout)]);
    let expected = json!([1, "unrealizable", "mealy", [["a"], ["c"], ["b"]]]);
    assert_eq!(
        problem(folder.run(&["check", "--format=json", "a.ltlf"])),
        expected
    );
}

#[test]
fn infinite_traces_can_be_expanded_but_have_no_finite_automaton() {
    let text = fs::read_to_string(checkout().join("examples/door.tlsf")).unwrap();
    let infinite = text.replace("Finite,", "");
    let expanded = run_with_stdin(&["convert", "-", "--to=ltlf"], &infinite).exits(0);
    assert!(expanded.stdout.contains("push"));
    for form in ["dot", "mona"] {
        let refused = run_with_stdin(&["convert", "-", "--to", form], &infinite).exits(3);
        assert_eq!(refused.stdout, "");
        let converted = run_with_stdin(&["convert", "-", "--to", form], &text).exits(0);
        assert!(converted.stdout.to_lowercase().contains("push"));
    }
}

#[test]
fn a_failure_leaves_stdout_empty() {
    let late = run(&[&["convert", "--to=dot", "--timeout=0.2"], ENDLESS].concat());
    assert_eq!(late.exits(3).stdout, "");
    assert_eq!(
        run(&["convert", "--to=tlsf", "-f", "F ("]).exits(2).stdout,
        ""
    );
}
