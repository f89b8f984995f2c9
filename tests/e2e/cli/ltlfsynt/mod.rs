//! The stand-ins for Spot's `ltlfsynt` and `ltlsynt`. Verdicts, order and statuses are those of Spot 2.16.

mod against_spot;
mod command_lines;
mod dialect;

use std::process::Command;

use super::ENDLESS;
use crate::support::{EXECUTABLE, Folder, Run, checkout, run, run_with_stdin};

const YES: &str = "REALIZABLE\n";
const NO: &str = "UNREALIZABLE\n";

fn ltlfsynt(args: &[&str]) -> Run {
    run(&[&["ltlfsynt"], args].concat())
}

#[test]
fn the_verdict_comes_first_and_then_only_a_controller() {
    let won = ltlfsynt(&["-f", "G (a <-> b)", "--ins=a", "--outs=b"]).exits(0);
    assert!(won.stdout.starts_with("REALIZABLE\nHOA: v1\n"), "{won:?}");
    assert!(won.stdout.contains("\ncontrollable-AP: "), "{won:?}");
    let lost = ltlfsynt(&["G (a <-> b)", "--ins=a", "--semantics=Moore"]).exits(1);
    assert_eq!([lost.stdout, lost.stderr], [NO, ""]);
}

#[test]
fn flags_choose_the_output() {
    for (flags, start) in [
        (&["--aiger"][..], "REALIZABLE\naag "),
        (&["--aiger=isop+ud", "--hide-status"], "aag "),
        (&["--dot"], "REALIZABLE\ndigraph"),
        (&["--dot=strategy:.", "--hide"], "digraph"),
        (&["--dot=game"], "digraph"),
        (&["--dot", "-H"], "REALIZABLE\nHOA"),
        (&["-dstrategy"], "REALIZABLE\ndigraph"),
        (&["--dot=aig"], "REALIZABLE\ndigraph"),
        (&["--a"], "REALIZABLE\naag "),
        (&["-Hl"], "REALIZABLE\nHOA: v1 name"),
        (&["--usage"], "Stand in"),
    ] {
        let printed = ltlfsynt(&[flags, &["F o"]].concat()).exits(0).stdout;
        assert!(printed.starts_with(start), "{flags:?}: {printed}");
    }
    assert_eq!(ltlfsynt(&["F o", "--realizability"]).stdout, YES);
    assert_eq!(ltlfsynt(&["F o", "-q", "--aiger"]).exits(0).stdout, "");
    assert_eq!(ltlfsynt(&["F i", "-q"]).exits(1).stdout, "");
}

#[test]
fn each_line_is_a_problem_and_arguments_keep_their_order() {
    let folder = Folder::with(&[
        ("two.ltlf", "F o\r\n\r\nF i\r\n"),
        ("two.part", ".outputs i o"),
    ]);
    let args = ["ltlfsynt", "--real", "i", "-F", "two.ltlf", "-f", "o"];
    assert_eq!(
        folder.run(&args).exits(1).stdout,
        [NO, YES, NO, YES].concat()
    );
    let args = ["ltlfsynt", "--real", "-F", "two.ltlf", "--part", "two.part"];
    assert_eq!(folder.run(&args).exits(0).stdout, [YES, YES].concat());

    for args in [&["ltlfsynt", "--real"][..], &["ltlfsynt", "--real", "-"]] {
        assert_eq!(run_with_stdin(args, "o\ni").stdout, [YES, NO].concat());
    }
    let table = "name,formula\n\"a, b\",\"F \"\"o,1\"\"\"\nc,F i\n";
    let column = run_with_stdin(&["ltlfsynt", "--real", "-F", "-/-2"], table);
    assert_eq!(column.stdout, [YES, NO].concat());
}

#[test]
fn a_bad_line_is_located_and_the_others_are_solved() {
    let solved = run_with_stdin(&["ltlfsynt", "--real", "-F", "-"], "F i\n\nF o )\nF o\n");
    assert!(solved.stderr.contains("<stdin>:3:5"), "{solved:?}");
    assert_eq!(solved.exits(2).stdout, [NO, YES].concat());
}

#[test]
fn a_plain_next_is_weak_without_remark() {
    let solved = ltlfsynt(&["X i", "--realizability"]).exits(0);
    assert_eq!([solved.stdout, solved.stderr], [YES, ""]);
}

#[test]
fn inputs_may_be_hidden_and_the_last_list_counts() {
    let copy = ["-q", "-f", "G (a <-> b)", "--outs=b"];
    ltlfsynt(&[&copy[..], &["--ins=a", "--unobservable-ins=a"]].concat()).exits(1);
    ltlfsynt(&[&copy[..], &["--outs=a,b", "--outs=b", "--semantics=moore"]].concat()).exits(1);
}

#[test]
fn a_list_may_spell_a_name_in_capitals() {
    assert_eq!(ltlfsynt(&["F a", "--ins=A"]).exits(1).stdout, NO);
}

#[test]
fn tlsf_takes_parameters_after_a_slash() {
    ltlfsynt(&["-q", "--tlsf", "examples/coins.tlsf/n=2"]).exits(0);
    ltlfsynt(&["-q", "--tlsf=examples/coins.tlsf/n=3"]).exits(1);
}

#[test]
fn tuning_is_accepted_and_anything_else_is_refused_by_name() {
    for flag in [
        "--decompose=no",
        "--global-equiv=no",
        "--polarity=before-decompose",
        "--one-step=no",
        "--simplify=no",
        "--min=yes",
        "--m=yes",
        "--backprop=nodes",
        "--composition=size",
        "--translation=restricted",
        "--trans=rest",
        "--trans=comp",
        "--trans=full",
        "--trans=dfs",
    ] {
        assert_eq!(ltlfsynt(&["F o", "--real", flag]).exits(0).stdout, YES);
    }
    for flag in ["--lbt-input", "--lenient", "--csv", "--algo"] {
        let refused = ltlfsynt(&["F o", flag]).exits(2);
        assert!(refused.stderr.contains(flag), "{refused:?}");
    }
}

#[test]
fn no_verdict_is_an_error() {
    let late = ltlfsynt(&[&["--timeout=0.2", "--tlsf"], ENDLESS].concat()).exits(2);
    assert_eq!(late.stdout, "");
    assert!(late.stderr.contains("--timeout"), "{late:?}");
}

#[cfg(unix)]
#[test]
fn the_executable_answers_to_the_name() {
    let folder = Folder::with(&[]);
    let link = folder.path().join("ltlfsynt");
    std::os::unix::fs::symlink(EXECUTABLE, &link).unwrap();
    let door = checkout().join("examples/door.tlsf");
    let solved = Run::of(Command::new(link).arg("--tlsf").arg(door), b"");
    assert_eq!(solved.exits(1).stdout, NO);
}

/// The names of the outputs of a circuit.
fn outputs(aiger: &str) -> Vec<&str> {
    let symbols = aiger.lines().filter(|line| line.starts_with('o'));
    symbols
        .map(|line| line.split_once(' ').unwrap().1)
        .collect()
}

#[test]
fn a_circuit_has_spots_outputs_on_request() {
    for (flags, expected) in [
        (&[][..], &["o", "unused", "__SigAlive__", "stop"][..]),
        (&["--terminating"], &["__SigAlive__", "o"]),
        (&["--non-term", "--term=up"], &["up", "o"]),
        (&["--terminating", "--non-terminating"], &["o"]),
    ] {
        let problem = ["--aiger", "--outs=o,unused", "-f", "X[!] (i <-> o)"];
        let solved = ltlfsynt(&[flags, &problem].concat()).exits(0);
        assert_eq!(outputs(&solved.stdout), expected);
    }
}

#[test]
fn the_last_step_is_a_self_loop() {
    let hoa = ltlfsynt(&["!o & X[!] o"]).exits(0).stdout;
    assert!(
        hoa.ends_with("State: 0\n[!0] 1\nState: 1\n[0] 1\n--END--\n"),
        "{hoa}"
    );
}

#[test]
fn ltlsynt_is_about_infinite_traces() {
    let ltlsynt = |args: &[&str]| run(&[&["ltlsynt"], args].concat());
    ltlfsynt(&["-q", "X i"]).exits(0);
    ltlsynt(&["-q", "-f", "X i", "--algo=sd", "-x", "tls-impl=1"]).exits(1);
    let solved = ltlsynt(&["--aiger", "--outs=o,unused", "-f", "GFi <-> GFo"]).exits(0);
    assert_eq!(outputs(&solved.stdout), ["o"]);
}

#[test]
fn each_tool_refuses_tlsf_about_the_others_traces() {
    let tlsf = |semantics| {
        format!("INFO {{ SEMANTICS: {semantics} }} MAIN {{ INPUTS {{ i; }} GUARANTEE {{ X i; }} }}")
    };
    let folder = Folder::with(&[
        ("f.tlsf", &tlsf("Finite,Mealy")),
        ("i.tlsf", &tlsf("Mealy")),
    ]);
    for (tool, file, flag, status) in [
        ("ltlfsynt", "i.tlsf", "--finite", 0),
        ("ltlsynt", "f.tlsf", "--infinite", 1),
    ] {
        let refused = folder.run(&[tool, "--tlsf", file]).exits(2);
        assert!(refused.stderr.contains(flag), "{refused:?}");
        folder.run(&[tool, "--tlsf", file, flag]).exits(status);
    }
}

#[test]
fn target_decides_the_turn_order() {
    let tlsf = "INFO { SEMANTICS: Finite,Mealy TARGET: Moore }
                MAIN { INPUTS { i; } OUTPUTS { o; } GUARANTEE { i <-> o; } }";
    let folder = Folder::with(&[("t.tlsf", tlsf)]);
    folder.run(&["ltlfsynt", "--tlsf=t.tlsf"]).exits(1);
    folder
        .run(&["ltlfsynt", "--tlsf=t.tlsf", "--semantics=mealy"])
        .exits(0);
}
