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

#[test]
fn the_end_of_a_trace_is_marked_as_asked() {
    let synth = |flags: &[&str]| {
        run(&[&["synth", "-f", "X[!] o"], flags].concat())
            .exits(0)
            .stdout
    };
    assert!(synth(&["--format=hoa"]).contains("State: 2 \"stop\""));
    assert!(synth(&["--format=hoa", "--termination=alive"]).ends_with("[0] 1\n--END--\n"));
    assert!(synth(&["--format=aiger"]).contains("\no0 o\no1 stop\nc\n"));
    let alive = synth(&["--format=aiger", "--termination=alive"]);
    assert!(alive.contains("\no0 __SigAlive__\no1 o\nc\n"), "{alive}");
}

#[test]
fn nothing_stops_on_infinite_traces() {
    for (formula, status) in [("G F i <-> G F o", 0), ("G (o <-> X i)", 1)] {
        for format in ["text", "json", "dot", "hoa", "aiger"] {
            let args = [
                "synth",
                "--infinite",
                "--verify",
                "--format",
                format,
                "-f",
                formula,
            ];
            let printed = run(&args).exits(status).stdout;
            assert!(printed.len() > 40 && !printed.contains("stop"), "{printed}");
        }
    }
}

#[test]
fn the_shortest_controller_says_that_it_is() {
    let formula = "X[3!] o | (i -> X[!] o) & (!i -> X[!] !o)";
    let report = run(&["synth", "--format=json", "--shortest", "-f", formula])
        .exits(0)
        .json();
    assert_eq!(
        (&report["steps"], &report["steps_is_minimal"]),
        (&json!(2), &json!(true))
    );
}

#[test]
fn a_wide_controller_is_a_small_circuit_and_too_long_a_list() {
    let copies = (0..32).map(|bit| format!("G (i{bit} -> X o{bit}) & G (!i{bit} -> X !o{bit})"));
    let formula = format!("{} & X[3!] true", copies.collect::<Vec<_>>().join(" & "));
    let synth = |format| run(&["synth", "--next=weak", "--format", format, "-f", &formula]);
    for format in ["aiger", "python", "c"] {
        assert!(synth(format).exits(0).stdout.len() < 100_000);
    }
    let refused = synth("hoa").exits(3);
    assert!(refused.stderr.contains("too large to list"), "{refused:?}");
}
