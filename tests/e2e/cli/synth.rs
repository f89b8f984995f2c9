//! `synth`: the winner's strategy, and nothing else on stdout that would spoil a pipe.

use serde_json::{Value, json};

use super::ENDLESS;
use crate::support::run;

fn edge_for<'a>(state: &'a Value, signal: &str, value: bool) -> &'a Value {
    let edges = state["edges"].as_array().unwrap().iter();
    let fitting: Vec<&Value> = edges.filter(|e| e["when"][signal] != !value).collect();
    assert_eq!(fitting.len(), 1, "{state}");
    fitting[0]
}

#[test]
fn json_adds_the_controller() {
    let synthesized = run(&["synth", "--format=json", "--verify", "-f", "G (i <-> o)"]);
    let report = synthesized.exits(0).json();
    assert_eq!(report["verdict"], "realizable");
    assert_eq!(report["verified"], true);
    assert_eq!(report.get("counter_strategy"), None);
    assert_eq!(report["controller"]["initial"], 0);
    for value in [false, true] {
        let expected = json!({"when": {"i": value}, "set": {"o": value}, "to": "stop"});
        assert_eq!(
            edge_for(&report["controller"]["states"][0], "i", value),
            &expected
        );
    }
}

#[test]
fn json_adds_the_counter_strategy() {
    let synthesized = run(&[
        "synth",
        "--format=json",
        "--semantics=moore",
        "-f",
        "G (i <-> o)",
    ]);
    let report = synthesized.exits(1).json();
    assert_eq!(report.get("controller"), None);
    assert_eq!(report.get("verified"), None);
    for value in [false, true] {
        let edge = edge_for(&report["counter_strategy"]["states"][0], "o", value);
        assert_eq!(edge["set"], json!({"i": !value}));
        assert!(edge["to"].is_u64());
    }
}

#[test]
fn an_export_is_all_that_stdout_holds() {
    for (format, start) in [("dot", "digraph"), ("hoa", "HOA: v1"), ("aiger", "aag ")] {
        for (file, verdict) in [
            ("robot.ltlf", ": realizable"),
            ("door.tlsf", ": unrealizable"),
        ] {
            let path = format!("examples/{file}");
            let synthesized = run(&["synth", "--format", format, &path]).exits(0);
            assert!(synthesized.stdout.starts_with(start), "{synthesized:?}");
            assert!(synthesized.stderr.contains(verdict), "{synthesized:?}");
        }
    }
}

#[test]
fn text_starts_with_the_verdict_and_uses_the_names_of_the_file() {
    let text = run(&["synth", "examples/moving-target.tlsf"])
        .exits(0)
        .stdout;
    assert!(
        text.starts_with("examples/moving-target.tlsf: realizable"),
        "{text}"
    );
    assert!(text.contains("look[1]"), "{text}");
}

#[test]
fn without_a_verdict_there_is_no_strategy() {
    let late = run(&[&["synth", "--format=aiger", "--timeout=0.2"], ENDLESS].concat()).exits(3);
    assert_eq!(late.stdout, "");
    assert!(late.stderr.contains("--timeout"), "{late:?}");

    let broken = run(&["synth", "--format=json", "--verify", "-f", "F ("])
        .exits(2)
        .json();
    assert_eq!(broken["verdict"], "invalid");
    assert_eq!(broken["verified"], false);
    assert_eq!(broken.get("controller"), None);
}
