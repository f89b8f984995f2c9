//! The stand-in for Spot's `ltlfsynt`. Verdicts, order and statuses are those of Spot 2.14.1.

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
    for flag in ["--lbt-input", "--lenient", "--csv", "--dot=aig"] {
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
