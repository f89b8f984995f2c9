//! Spot model-checks the winner's strategy on random formulas with hidden inputs.
//!
//! That proves each verdict without Spot's own synthesis, which can be wrong about these.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Run, run};

/// A signal's first letter gives its role.
const SIGNALS: [&str; 6] = ["i1", "i2", "u1", "u2", "o1", "o2"];

fn any(rng: &mut Rng, depth: u8, is_temporal: bool) -> String {
    if depth == 0 || rng.u8(..4) == 0 {
        return format!("{}{}", ["", "!"][rng.usize(..2)], SIGNALS[rng.usize(..6)]);
    }
    let operators = ["&", "|", "->", "<->", "X", "F", "G", "U", "W", "R"];
    let operator = operators[rng.usize(..if is_temporal { 10 } else { 5 })];
    let mut operand = || any(rng, depth - 1, is_temporal);
    match operator {
        "X" | "F" | "G" => format!("({operator} {})", operand()),
        _ => format!("({} {operator} {})", operand(), operand()),
    }
}

fn clause(rng: &mut Rng) -> String {
    let (a, b) = (any(rng, 1, false), any(rng, 2, false));
    match rng.u8(..6) {
        0 => format!("(G F {b})"),
        1 => format!("(F G {b})"),
        2 => format!("(G ({a} -> F {b}))"),
        3 => format!("(G ({a} -> {b}))"),
        _ => any(rng, 3, true),
    }
}

/// Half of them assume that a visible input tells something about a hidden one.
fn formula(rng: &mut Rng) -> String {
    let mut assumed = clause(rng);
    if rng.bool() {
        assumed += &format!(
            " & G (i1 <-> (u1 {} {}))",
            ["&", "|", "<->"][rng.usize(..3)],
            any(rng, 0, false)
        );
    }
    let join = ["&", "|", "<->"][rng.usize(..3)];
    format!("({assumed}) -> ({} {join} {})", clause(rng), clause(rng))
}

#[test]
fn spot_accepts_controllers_and_counter_strategies() {
    let Some(spot) = std::env::var_os("LTLF_SPOT") else {
        let notice =
            b"skipped Spot's check of strategies on infinite traces: $LTLF_SPOT is not set\n";
        return std::io::stderr().write_all(notice).unwrap();
    };
    let setting = |name| Some(std::env::var(name).ok()?.parse::<u64>().unwrap());
    let (first, count) = (
        setting("LTLF_SEED").unwrap_or(0),
        100 * setting("LTLF_CASES").unwrap_or(1),
    );
    let (mut cases, mut won) = (Vec::new(), 0);
    for seed in first..first + count {
        let rng = &mut Rng::with_seed(seed);
        let (formula, semantics) = (formula(rng), ["mealy", "moore"][rng.usize(..2)]);
        let roles = [
            "--ins=i1,i2,u1,u2",
            "--unobservable-ins=u1,u2",
            "--outs=o1,o2",
        ];
        let synth = ["synth", "--infinite", "--verdict-only", "--format=hoa"];
        let problem = ["--semantics", semantics, "-f", &formula];
        let ours = run(&[&synth[..], &roles, &problem].concat());
        assert!(ours.status < 2, "LTLF_SEED={seed} fails: {ours:?}");
        won += u64::from(ours.status == 0);
        cases.push(json!({
            "seed": seed,
            "formula": formula,
            "moore": semantics == "moore",
            "realizable": ours.status == 0,
            "strategy": ours.stdout,
        }));
    }
    assert!((count / 5..count * 4 / 5).contains(&won), "{won} won");

    let mut python = Command::new(Path::new(&spot).join("python"));
    let script = concat!(include_str!("../turns.py"), include_str!("model_check.py"));
    python.args(["-c", script]);
    let checked = Run::of(&mut python, Value::from(cases).to_string().as_bytes());
    assert_eq!(checked.exits(0).stdout, "");
}
