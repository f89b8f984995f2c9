//! Problems about infinite traces.

mod against_spot;

use serde_json::{Value, json};

use super::{ENDLESS, codes};
use crate::support::{Run, run, run_with_stdin};

fn tlsf(semantics: &str, main: &str) -> String {
    format!("INFO {{ SEMANTICS: {semantics} }}\nMAIN {{ {main} }}")
}

fn on(text: &str, args: &[&str]) -> Run {
    run_with_stdin(&[args, &["-"]].concat(), text)
}

/// The report on `text`, whose winner has passed the model checker.
fn verified(text: &str, args: &[&str]) -> Value {
    let check = ["check", "--format=json", "--verify", "--verdict-only"];
    let report = on(text, &[&check, args].concat()).json();
    assert_eq!(report["verified"], true, "{report}");
    report
}

fn is_realizable(text: &str, args: &[&str]) -> bool {
    verified(text, args)["verdict"] == "realizable"
}

const ARBITER: &str = "INPUTS { ask[2]; } OUTPUTS { give[2]; }
    ASSERT { !(give[0] && give[1]); }
    GUARANTEE { &&[0 <= i < 2] G (ask[i] -> F give[i]); }";

#[test]
fn tlsf_without_finite_gets_a_verdict_and_no_warning() {
    let checked = on(&tlsf("Moore", ARBITER), &["check", "--format=json"]);
    let report = checked.exits(0).json();
    assert_eq!(
        [&report["verdict"], &report["traces"]],
        ["realizable", "infinite"]
    );
    assert_eq!(codes(&report), [""; 0]);
    assert_eq!(report.get("steps"), None);
    // A trace that ends can do so with both clients waiting.
    assert!(!is_realizable(&tlsf("Moore", ARBITER), &["--finite"]));
}

#[test]
fn a_directive_or_an_option_asks_for_infinite_traces() {
    for (directive, flags, expected) in [
        ("", &[][..], ["finite", "unrealizable"]),
        ("// @infinite", &[], ["infinite", "realizable"]),
        ("", &["--infinite"], ["infinite", "realizable"]),
        ("// @finite", &["--infinite"], ["infinite", "realizable"]),
        ("// @infinite", &["--finite"], ["finite", "unrealizable"]),
    ] {
        let report = verified(&format!("{directive}\nG F o & G F !o"), flags);
        assert_eq!([&report["traces"], &report["verdict"]], expected);
    }
}

#[test]
fn both_kinds_of_next_mean_the_same() {
    for next in ["X", "X[!]"] {
        let echo = format!("// @infinite\nG (i <-> {next} o)");
        assert!(is_realizable(&echo, &[]));
        assert!(!is_realizable(&format!("// @infinite\n{next} i"), &[]));
    }
}

#[test]
fn under_strict_a_rule_may_not_be_broken_before_the_assumption_is() {
    // By breaking the assertion, the controller makes the assumption fail one step later.
    let main = "INPUTS { i; } OUTPUTS { o; }
        REQUIRE { o -> X i; } ASSUME { F G !i; } ASSERT { !o; } GUARANTEE { G F i; }";
    assert!(is_realizable(&tlsf("Mealy", main), &[]));
    assert!(!is_realizable(&tlsf("Mealy,Strict", main), &[]));
}

#[test]
fn a_hidden_input_need_not_be_chosen_step_by_step() {
    for semantics in ["--semantics=mealy", "--semantics=moore"] {
        let echo = "// @infinite\n// @inputs u\n// @outputs o\nG (u <-> X o)";
        assert!(is_realizable(echo, &[semantics]));
        assert!(!is_realizable(echo, &[semantics, "--unobservable-ins=u"]));
    }
}

/// A lamp must show, late but in the end, a switch that can only be felt through a loose contact.
#[test]
fn a_recurring_assumption_can_make_up_for_hiding() {
    let lamp = |assumption: &str| {
        let main = format!(
            "INPUTS {{ switch; contact; felt; }} OUTPUTS {{ lamp; }}
            REQUIRE {{ switch <-> X switch; contact -> (felt <-> switch); }}
            ASSUME {{ {assumption}; }} GUARANTEE {{ F G (lamp <-> switch); }}"
        );
        is_realizable(&tlsf("Moore", &main), &["--unobservable-ins=switch"])
    };
    assert!(lamp("G F contact"));
    assert!(!lamp("F G !contact"));
}

#[test]
fn a_value_stays_in_its_range() {
    let dial = |values: &str| {
        let main = format!(
            "INPUTS {{ wish: {values}; }} OUTPUTS {{ dial: 0..4; }}
            ASSERT {{ NEXT(dial) - dial <= 1; dial - NEXT(dial) <= 1; }}
            GUARANTEE {{ (F G UNCHANGED(wish)) -> F G (dial == wish); }}"
        );
        is_realizable(&tlsf("Mealy", &main), &[])
    };
    assert!(dial("0..4"));
    assert!(!dial("0..5"));
}

/// Its automaton would have a state for each set of clients that have asked.
#[test]
fn past_operators_cost_no_more_than_latches() {
    let service = |since: &str| {
        let main = format!(
            "INPUTS {{ ask[24]; }} OUTPUTS {{ give[24]; }}
            ASSERT {{ &&[0 <= i < 24] (give[i] -> Y (!give[i] S ask[i])); }}
            GUARANTEE {{ &&[0 <= i < 24] G (ask[i] -> {since} give[i]); }}"
        );
        is_realizable(&tlsf("Mealy", &main), &["--memory=256"])
    };
    assert!(service("X"));
    assert!(!service(""));
}

/// One rule about a hidden input must not cost the others their latches.
#[test]
fn rules_about_visible_signals_stay_cheap_beside_a_hidden_one() {
    let main = "INPUTS { a[24]; fault; alarm; } OUTPUTS { b[24]; halt; }
        REQUIRE { fault -> X alarm; &&[0 <= i < 24] (a[i] -> X !a[i]); }
        ASSERT { fault -> X X halt; &&[0 <= i < 24] (a[i] <-> X b[i]); }";
    let flags = ["--unobservable-ins=fault", "--memory=256"];
    assert!(is_realizable(&tlsf("Moore", main), &flags));
}

#[test]
fn a_controller_keeps_no_track_of_hidden_inputs_that_do_not_matter() {
    let main = "INPUTS { at: 0..15; beep; } OUTPUTS { lamp; }
        REQUIRE { NEXT(at) == (at + 1) % 16 || NEXT(at) == (3 * at) % 16; beep <-> at < 5; }
        ASSERT { lamp <-> beep; }";
    let synth = [
        "synth",
        "--format=json",
        "--verdict-only",
        "--unobservable-ins=at",
    ];
    let report = on(&tlsf("Mealy", main), &synth).exits(0).json();
    assert_eq!(report["controller"]["states"].as_array().unwrap().len(), 1);
}

#[test]
fn a_controller_goes_on_for_ever_in_every_format() {
    let arbiter = tlsf("Moore", ARBITER);
    let synth = |format| {
        let args = ["synth", "--verify", "--verdict-only", "--format", format];
        on(&arbiter, &args).exits(0)
    };
    for (format, start) in [
        ("text", "state 0 (start)"),
        ("dot", "digraph"),
        ("hoa", "HOA"),
        ("aiger", "aag "),
    ] {
        let printed = synth(format).stdout;
        assert!(printed.contains(start), "{printed}");
        assert!(!printed.contains("stop"), "{printed}");
    }
    for format in ["python", "c"] {
        assert!(synth(format).stdout.contains("give"));
    }
    let report = synth("json").json();
    let states = report["controller"]["states"].as_array().unwrap();
    assert!(states.len() >= 2);
    for edge in states.iter().flat_map(|s| s["edges"].as_array().unwrap()) {
        assert!(edge["to"].as_u64().unwrap() < states.len() as u64);
        assert_ne!(edge["set"], json!({"give_0": true, "give_1": true}));
    }
}

#[test]
fn a_limit_gives_unknown_with_its_reason() {
    for (limit, flag) in [("--timeout=0.2", "--timeout"), ("--memory=1", "--memory")] {
        let check = ["check", "--format=json", "--infinite", limit];
        let report = run(&[&check, ENDLESS].concat()).exits(3).json();
        assert_eq!(
            [&report["verdict"], &report["traces"]],
            ["unknown", "infinite"]
        );
        assert!(
            report["reason"].as_str().unwrap().contains(flag),
            "{report}"
        );
    }
}

#[test]
fn exists_is_refused() {
    let refused = on("// @infinite\n\\exists p: G (p <-> o)", &["check"]).exits(2);
    assert!(refused.stderr.contains("finite traces"), "{refused:?}");
    assert!(!is_realizable("// @infinite\n\\forall p: F (p <-> o)", &[]));
}

#[test]
fn the_stand_in_for_ltlsynt_takes_hidden_inputs() {
    let ltlsynt = |flags: &[&str]| {
        let problem = [
            "ltlsynt",
            "--outs=o",
            "-f",
            "G (u <-> X o)",
            "--realizability",
        ];
        run(&[&problem, flags].concat())
    };
    assert_eq!(ltlsynt(&[]).exits(0).stdout, "REALIZABLE\n");
    let hidden = ltlsynt(&["--unobservable-ins=u"]);
    assert_eq!(hidden.exits(1).stdout, "UNREALIZABLE\n");
}
