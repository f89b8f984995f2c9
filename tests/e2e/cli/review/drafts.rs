//! The first drafts in `tests/drafts`. Each folder is named for what its files draw.

use std::fs;

use serde_json::{Value, json};

use super::applied;
use crate::cli::codes;
use crate::support::{checkout, run, run_with_stdin, shared};

fn reports(folder: &str) -> Vec<Value> {
    run(&["check", "--format=json", &format!("tests/drafts/{folder}")]).json_lines()
}

#[test]
fn sound_models_draw_nothing() {
    for report in reports("sound") {
        assert_eq!(report["verdict"], "realizable", "{report}");
        assert_eq!(
            (&report["diagnostics"], &report["unsettled"]),
            (&json!([]), &json!([])),
            "{report}"
        );
    }
}

#[test]
fn each_draft_draws_its_code_and_its_fix_cures_it() {
    for (code, has_fix) in [
        ("pinned-input", true),
        ("wins-by-stopping", true),
        ("pending-at-stop", true),
        ("lucky-guess", true),
        ("contradictory-assumptions", false),
        ("breaks-assumption", false),
        ("stops-at-once", false),
    ] {
        for report in reports(code) {
            assert_eq!(report["suspect"], code != "lucky-guess", "{report}");
            let position = codes(&report).iter().position(|found| *found == code);
            let finding = &report["diagnostics"][position.unwrap_or_else(|| panic!("{report}"))];
            let Some(fix) = finding["fixes"].get(0) else {
                // Infinite traces have no end to blame, so there is no one operator to rewrite.
                assert!(!has_fix || report["traces"] == "infinite", "{report}");
                continue;
            };
            let text =
                fs::read_to_string(checkout().join(report["file"].as_str().unwrap())).unwrap();
            let mended = applied(&text, fix);
            let after = run_with_stdin(&["check", "--format=json", "-"], &mended).json();
            let is_lost = fix["title"]
                .as_str()
                .unwrap()
                .contains("no controller exists");
            assert_eq!(
                after["verdict"],
                if is_lost {
                    "unrealizable"
                } else {
                    "realizable"
                },
                "{mended}"
            );
            assert!(
                after["suspect"] == false && !codes(&after).contains(&code),
                "{mended}\n{after}"
            );
        }
    }
}

#[test]
fn a_finding_says_what_is_wrong_at_the_operator() {
    let files = [
        "pinned-input/safe.ltlf",
        "wins-by-stopping/reply.tlsf",
        "pending-at-stop/checkout.tlsf",
        "lucky-guess/card.ltlf",
    ];
    let said = files.map(|file| {
        run(&["check", &format!("tests/drafts/{file}")])
            .exits(0)
            .stderr
    });
    insta::assert_snapshot!(said.join("\n"));
}

#[test]
fn the_public_traps_draw_their_codes() {
    let Some(shared) = shared("the traps") else {
        return;
    };
    let table = fs::read_to_string(shared.join("traps/cases.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let file = shared.join("traps").join(cells[0]);
        let mut args = vec!["check", "--format=json", file.to_str().unwrap()];
        args.extend(cells[1].split_whitespace());
        assert!(codes(&run(&args).json()).contains(&cells[2]), "{row}");
    }
}
