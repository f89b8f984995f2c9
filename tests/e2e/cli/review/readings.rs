//! Texts that another tool would give the opposite verdict.

use super::applied;
use crate::cli::codes;
use crate::support::Folder;

#[test]
fn one_fix_writes_down_our_reading_and_one_the_other() {
    let settled = "// @semantics mealy\n// @next weak\n// @outputs o\n";
    for (name, text, code) in [
        ("a.ltlf", "G(i <-> o)".to_owned(), "ambiguous-turn-order"),
        ("a.ltlf", "F(o & X i)".to_owned(), "ambiguous-next"),
        ("a.ltl", "G F o & G F !o".to_owned(), "ambiguous-traces"),
        (
            "a.ltlf",
            format!("{settled}G !end & F o"),
            "keyword-as-signal",
        ),
        (
            "a.ltlf",
            format!("{settled}F(LAST & o)"),
            "keyword-as-signal",
        ),
        (
            "a.ltlf",
            format!("{settled}!o & (o -> i <-> j)"),
            "surprising-precedence",
        ),
        (
            "a.ltlf",
            format!("{settled}Req -> FReq & o"),
            "glued-operator",
        ),
    ] {
        let check = |text: &str| {
            Folder::with(&[(name, text)])
                .run(&["check", "--format=json", name])
                .json()
        };
        let report = check(&text);
        assert_eq!(codes(&report), [code], "{text}");
        assert_eq!(report["diagnostics"][0]["severity"], "warning");
        for (at, keeps_verdict) in [(0, true), (1, false)] {
            let settled = applied(&text, &report["diagnostics"][0]["fixes"][at]);
            let after = check(&settled);
            assert_eq!(
                after["verdict"] == report["verdict"],
                keeps_verdict,
                "{settled}"
            );
            assert!(
                after["verdict"] != "invalid" && !codes(&after).contains(&code),
                "{settled}\n{after}"
            );
        }
    }
}

#[test]
fn a_reading_that_changes_nothing_is_not_mentioned() {
    let folder = Folder::with(&[(
        "a.ltl",
        "// @outputs o\nF o | end | (i U i U o) | FReq | Req",
    )]);
    let report = folder
        .run(&["check", "--format=json", "a.ltl"])
        .exits(0)
        .json();
    let diagnostics = report["diagnostics"].as_array().unwrap();
    assert!(
        diagnostics.iter().all(|d| d["severity"] == "hint"),
        "{report}"
    );
}
