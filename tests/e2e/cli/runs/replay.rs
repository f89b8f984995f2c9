//! `replay`: outcomes, knowledge, and logs that cannot be used.

use serde_json::{Value, json};

use super::{folder, replayed};
use crate::support::{run, run_with_stdin};

#[test]
fn each_outcome_comes_with_its_step_and_its_lines() {
    let folder = folder();
    for (rows, outcome, step, lines) in [
        ("", "undecided", None, &[][..]),
        ("4,LOW,CALM", "undecided", None, &[12]),
        (
            "4,LOW,CALM\n6,HIGH,CALM\n5,HIT,SURE",
            "satisfied",
            None,
            &[],
        ),
        ("4,LOW,SURE\n6,HIGH,CALM", "violated", Some(1), &[11]),
        (
            "4,LOW,CALM\n6,HIGH,CALM\n5,HIT,CALM\n5,HIT,SURE",
            "violated",
            Some(3),
            &[12],
        ),
        (
            "4,LOW,CALM\n5,HIGH,CALM\n5,HIT,CALM",
            "assumption-broken",
            Some(2),
            &[],
        ),
    ] {
        let replay = replayed(
            &folder,
            "guessing.tlsf",
            &format!("guess,hint,mood\n{rows}"),
        );
        let named: Value = replay["clauses"]
            .as_array()
            .unwrap()
            .iter()
            .map(|c| c["line"].clone())
            .collect();
        assert_eq!(
            json!([replay["outcome"], replay["step"], named]),
            json!([outcome, step, lines]),
            "{rows}"
        );
    }
}

#[test]
fn the_text_says_what_could_be_known() {
    let folder = folder();
    folder.write(
        "run.csv",
        "time;GUESS;Hint;mood\n0,5;4;low;CALM\n\n1,0;6;HIGH;SURE\n",
    );
    insta::assert_snapshot!(folder.run(&["replay", "guessing.tlsf", "run.csv"]).exits(1).stdout, @r"
    step 1: sees hint=LOW; sets guess=4, mood=CALM; can tell secret=5..7
    step 2: sees hint=HIGH; sets guess=6, mood=SURE; can tell secret=5  [violated]

    run.csv: violated in step 2 (row 4)
    From step 2 on, the requirements cannot be met for a hidden history that fits the log. What is required in line 11 has failed.
      line 11: mood == SURE -> guess == secret
    ");
}

fn judged(flags: &[&str], formula: &str, log: &str) -> Value {
    let args = [&["replay", "--format=json", "-f", formula, "-"], flags].concat();
    let replay = run_with_stdin(&args, log).json();
    json!([replay["outcome"], replay["step"]])
}

#[test]
fn a_violation_is_seen_as_soon_as_it_is_certain() {
    let doomed = "G(i -> X G !o) & F(o & !i)";
    assert_eq!(
        judged(&[], doomed, "i,o\n0,0\n1,0\n0,0"),
        json!(["violated", 2])
    );
    let starved = "G(i -> X G !o) & G F o";
    assert_eq!(
        judged(&["--infinite"], starved, "i,o\n0,1\n1,1"),
        json!(["violated", 2])
    );
}

#[test]
fn a_later_step_can_rule_out_the_history_that_was_violated() {
    let formula = "G(u <-> X i) -> G !(u & o) & X[3!] true";
    assert_eq!(
        judged(&["--infinite"], formula, "i,o\n0,1"),
        json!(["violated", 1])
    );
    assert_eq!(
        judged(&["--infinite"], formula, "i,o\n0,1\n0,0"),
        json!(["undecided", null])
    );
}

#[test]
fn the_past_of_the_future_is_not_held_against_a_run() {
    assert_eq!(
        judged(&[], "X[!] Y F o", "o\n0\n0"),
        json!(["undecided", null])
    );
    assert_eq!(
        judged(&[], "G(o -> Y i)", "i,o\n1,0\n0,1\n0,1"),
        json!(["violated", 3])
    );
}

#[test]
fn a_log_that_cannot_be_used_is_named_with_its_row() {
    let folder = folder();
    folder.write("bad.csv", "guess,hint,mood\n4,LOW,CALM\n9,LOW,CALM\n");
    let refused = folder.run(&["replay", "guessing.tlsf", "bad.csv"]).exits(2);
    let message = "bad.csv, row 3: `guess` is `9`; expected a whole number from 1 to 7";
    assert_eq!(refused.stderr, format!("error: {message}\n"));
    let json = folder
        .run(&["replay", "--format=json", "guessing.tlsf", "bad.csv"])
        .json();
    assert_eq!(
        json!([json["outcome"], json["reason"]]),
        json!(["invalid", message])
    );
    let absent = folder
        .run(&["replay", "guessing.tlsf", "absent.csv"])
        .exits(2);
    assert!(
        absent.stderr.contains("cannot read absent.csv"),
        "{absent:?}"
    );
}

#[test]
fn the_play_of_an_explanation_is_a_log() {
    let explained = run(&["explain", "--format=json", "examples/moving-target.tlsf"]).json();
    let steps = explained["play"].as_array().unwrap();
    let log: Vec<String> = steps.iter().map(Value::to_string).collect();
    let args = [
        "replay",
        "--format=json",
        "examples/moving-target.tlsf",
        "-",
    ];
    let replay = run_with_stdin(&args, &log.join("\n")).exits(0).json();
    assert_eq!(replay["outcome"], "satisfied");
    for (theirs, ours) in steps.iter().zip(replay["play"].as_array().unwrap()) {
        assert_eq!(theirs["known"], ours["known"]);
    }
}

/// Long enough for the monitor to forget what it remembers, several times.
#[test]
fn a_long_log_that_never_repeats_is_judged_to_its_last_step() {
    let mut rng = fastrand::Rng::with_seed(0);
    let inputs: Vec<bool> = (0..20_000).map(|_| rng.bool()).collect();
    let output = |at: usize| (at >= 20 && inputs[at - 20]) != (at == 19_990);
    let rows: String = (0..inputs.len())
        .map(|at| format!("{},{}\n", inputs[at], output(at)))
        .collect();
    let formula = "G(i -> X[20] o) & G(!i -> X[20] !o)";
    let judgement = judged(&["--summary"], formula, &format!("i,o\n{rows}"));
    assert_eq!(judgement, json!(["violated", 19_991]));
}
