//! Help, version, completions and bad usage.

use crate::support::run;

#[test]
fn version_names_the_release() {
    let expected = format!("ltlf-analyzer {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--version"]).exits(0).stdout, expected);
}

#[test]
fn completions_exist_for_the_usual_shells() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&["completions", shell]).exits(0).stdout;
        assert!(script.contains("ltlf-analyzer"), "{shell}");
    }
}

#[test]
fn bad_usage_is_refused_by_name() {
    for (args, culprit) in [
        (&["verify"][..], "verify"),
        (&["check", "--format=xml"], "xml"),
        (&["check", "--semantics=fast"], "fast"),
        (&["check", "--timeout=-1"], "--timeout"),
        (&["check", "--timeout=NaN"], "--timeout"),
        (&["check", "--memory=0"], "--memory"),
        (&["check", "--jobs=0"], "--jobs"),
        (&["check", "--shard=3/2"], "--shard"),
        (&["check", "--param", "n"], "--param"),
        (&["synth"], "PATH"),
        (&["synth", "a.ltlf", "-f", "o"], "--formula"),
        (&["convert", "-f", "o"], "--to"),
    ] {
        let refused = run(args).exits(2);
        assert!(refused.stderr.contains(culprit), "{refused:?}");
        assert_eq!(refused.stdout, "");
    }
}

#[test]
fn the_last_of_a_repeated_option_counts() {
    let check = ["check", "-f", "G (i <-> o)", "--semantics=moore"];
    run(&check).exits(1);
    run(&[&check[..], &["--semantics=mealy"]].concat()).exits(0);
}

#[test]
fn every_subcommand_that_reads_a_problem_takes_every_option() {
    let options = "-f o --ins= --outs=o --unobservable-ins= --unreliable-ins= --semantics=moore \
                   --next=strong --finite --timeout=1e300 --memory=99999999999999 \
                   --translation=subset --verify --jobs=2 --shard=1/2";
    for subcommand in ["check", "synth", "explain", "convert --to=ltlf", "ltlfsynt"] {
        let args: Vec<&str> = subcommand.split(' ').chain(options.split(' ')).collect();
        assert_ne!(run(&args).exits(0).stdout, "");
    }
}
