use ltlf_synthesis::{Budget, Suspicion, Verdict};
use serde_json::{Value, json};

use super::{COINS, DOOR, PAPER, Solved};

const ARBITER: &str = include_str!("../../../../examples/arbiter.tlsf");
const INTERLOCK: &str = include_str!("../../../../examples/interlock.ltlf");

#[test]
fn the_door_is_explained_as_a_dilemma() {
    let door = Solved::new(DOOR);
    let marked: Vec<&str> = door.marks().into_iter().map(|(_, text)| text).collect();
    assert_eq!(
        marked,
        ["G (locked -> !push)", "(bell && !locked) -> F push"]
    );
    let findings = door.explainer().findings();
    assert_eq!(findings[0].related[0].0, findings[1].span);
    assert_eq!(findings[1].related[0].0, findings[0].span);
    let hint = &findings[0].message;
    assert!(hint.starts_with("Unrealizable: the controller cannot tell whether `locked` holds."));
    assert!(
        hint.contains("`!locked` it sets `push`, and if that is wrong line 34 fails"),
        "{hint}"
    );
    assert!(hint.ends_with("Observing `locked` would make this realizable."));
}

#[test]
fn each_kind_of_failure_is_told_apart() {
    for (text, kind, words) in [
        (
            "G o;\nF !o",
            "contradiction",
            "lines 1 and 2 contradict each other",
        ),
        (
            "G !i ->\nF(i & o)",
            "contradiction",
            "what is assumed in line 1",
        ),
        ("F(i & o)", "forced", "the environment can make line 1 fail"),
        (
            "G(o <-> u)",
            "lacks-information",
            "cannot tell whether `u` holds",
        ),
        (INTERLOCK, "moves-too-early", "before it sees the inputs"),
        (
            "// @semantics moore\nG(o <-> u)",
            "lacks-information-and-moves-too-early",
            "whether `u` holds, and has to set its outputs before",
        ),
        (
            "// @unreliable i\nF o\n// @backup\nG(o <-> i)",
            "lacks-information",
            "whether its reading of `i` is right",
        ),
    ] {
        let json = Solved::new(text).explainer().json();
        assert_eq!(json["failure"], kind, "{text}");
        assert!(
            json["summary"].as_str().unwrap().contains(words),
            "{}",
            json["summary"]
        );
    }
}

#[test]
fn every_fix_that_is_offered_makes_the_text_realizable_with_sound_assumptions() {
    let three_coins = COINS.replace("n = 4", "n = 3");
    for (text, first_title) in [
        (DOOR, "Reveal `locked`"),
        (INTERLOCK, "Switch to Mealy"),
        (
            "// @unreliable i\nF o\n// @backup\nG(o <-> i)",
            "Reveal the real `i`",
        ),
        (
            ARBITER,
            "Assume that `ask[0]` and `ask[1]` never hold together",
        ),
        (&three_coins, "Assume"),
        // With `F i` it would win only by stopping before `i` has come.
        ("F(i & o)", "Assume that `i` always holds"),
        ("G i2 -> G(o <-> u) & F(i | i2)", "Reveal `u`"),
        ("// @semantics moore\nX[!] (o <-> i)", "Switch to Mealy"),
    ] {
        let solved = Solved::new(text);
        let fixes = &solved.explainer().findings()[0].fixes;
        assert!(
            fixes
                .first()
                .is_none_or(|fix| fix.title.starts_with(first_title)),
            "{fixes:?}"
        );
        for fix in fixes {
            let fixed = solved.after(fix).explanation;
            assert_eq!(fixed.verdict, Verdict::Realizable, "{}", fix.title);
            let is_fair = |doubt: &Suspicion| matches!(doubt, Suspicion::StopsAtOnce(_));
            assert!(fixed.suspicions.iter().all(is_fair), "{}", fix.title);
        }
    }
}

#[test]
fn hollow_wins_are_listed_with_their_clauses() {
    for (text, code, clauses) in [
        (
            "(G i & G(i2 | i) & F !i) -> F(o & !o)",
            "contradictory-assumptions",
            json!(["G i", "F !i"]),
        ),
        ("(G i2 & G !o) -> F i", "breaks-assumption", json!(["G !o"])),
        ("G(i -> X o)", "stops-at-once", json!(["G(i -> X o)"])),
    ] {
        let suspicion = &Solved::new(text).explainer().json()["suspicions"][0];
        let listed = suspicion["clauses"].as_array().unwrap().iter();
        assert_eq!(suspicion["code"], code);
        assert_eq!(Value::from_iter(listed.map(|c| c["text"].clone())), clauses);
    }
}

#[test]
fn honest_wins_are_not() {
    for text in [
        PAPER,
        "G(o <-> i)",
        "G(i -> X o) & F(o2 & X[!] o2) & G(o -> X !o | i)",
        // Either assumption could be broken, but the controller has no need to.
        "G(o -> X[!] i) -> F i",
        "(G i & G !o2) -> F(i & o)",
    ] {
        let suspicions = Solved::new(text).explanation.suspicions;
        assert_eq!(suspicions, [], "{text}");
    }
}

#[test]
fn what_is_spare_is_faded() {
    let solved = Solved::new("// @inputs a, b, c\n(G a & F b) -> F(a & (o <-> c))");
    assert_eq!(
        solved.marks(),
        [
            ("unneeded-assumption", "F b"),
            ("hideable-input", "a"),
            ("hideable-input", "b")
        ]
    );
    let findings = solved.explainer().findings();
    assert!(findings.iter().all(|finding| finding.faded));
    assert_eq!(
        solved.after(&findings[1].fixes[0]).explanation.verdict,
        Verdict::Realizable
    );
}

#[test]
fn a_diagnosis_that_is_cut_short_says_so() {
    let solved = Solved::within(ARBITER, &Budget::default().with_work(0));
    let explainer = solved.explainer();
    assert!(explainer.summary().ends_with("may not be minimal."));
    assert!(
        explainer
            .text()
            .contains("A limit ended the diagnosis early")
    );
    assert_eq!(explainer.json()["core_is_minimal"], false);
    assert!(!explainer.json().contains_key("reveal_is_minimal"));
}

#[test]
fn inlay_hints_mark_the_core_the_steps_and_a_selected_step() {
    let labels = |solved: &Solved, selected| -> Vec<String> {
        let hints = solved
            .explainer()
            .inlay_hints(solved.explanation.play.as_ref(), selected);
        hints.into_iter().map(|(_, label)| label).collect()
    };
    assert_eq!(
        labels(&Solved::new(DOOR), usize::MAX),
        ["conflicts with line 36", "conflicts with line 34"]
    );
    let paper = Solved::new(PAPER);
    assert_eq!(labels(&paper, 2), ["stops within 2 steps"]);
    let first = labels(&paper, 1);
    assert!(
        first.contains(&"step 1: pending in 1 of 2 worlds".to_owned()),
        "{first:?}"
    );
}
