//! Public benchmarks and known pitfalls, when the shared folder is there.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use super::verdict;
use crate::support::{Run, command, run, shared};

type Row = HashMap<String, String>;

fn table(path: &Path) -> Vec<Row> {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let mut rows = lines.map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<String> = rows.next().unwrap().collect();
    rows.map(|row| header.iter().cloned().zip(row).collect())
        .collect()
}

/// The rows that took the peer at most `seconds`, or `$LTLF_PEER_SECONDS` if that is set.
fn quick_cases(corpus: &Path, seconds: f64) -> Vec<Row> {
    let bar = std::env::var("LTLF_PEER_SECONDS").map_or(seconds, |text| text.parse().unwrap());
    let mut cases = table(&corpus.join("cases.tsv"));
    cases.retain(|case| case["peer_seconds"].parse().is_ok_and(|s: f64| s <= bar));
    cases
}

/// Checks `file` with the options of `case`, and says what is amiss, if anything is.
fn fault(corpus: &Path, case: &Row, file: &str, option: &str) -> Option<String> {
    let mut check = command(
        corpus,
        &["check", "--format=json", "--timeout=60", file, option],
    );
    let report = Run::of(check.args(case["args"].split_whitespace()), b"").json();
    let is_right = report["verdict"] == case["expected"] && report["verified"] != false;
    (!is_right).then(|| format!("{} is {}: {report}", case["id"], case["expected"]))
}

#[test]
fn quick_rows_get_their_verdict_and_pass_verification() {
    let Some(shared) = shared("the corpus rows") else {
        return;
    };
    let corpus = shared.join("corpus");
    let cases = quick_cases(&corpus, 0.015);
    assert!(!cases.is_empty());
    let check = |case: &Row| fault(&corpus, case, &case["file"], "--verify");
    let faults: Vec<String> = cases.iter().filter_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn belief_games_agree_with_their_tlsf_twins() {
    let Some(shared) = shared("the TLSF twins") else {
        return;
    };
    let corpus = shared.join("corpus");
    let mut twins = 0;
    for case in quick_cases(&corpus, 0.05) {
        let twin = case["file"].replace(".ltlf", ".tlsf");
        if twin.starts_with("belief-games/") && corpus.join(&twin).exists() {
            assert_eq!(fault(&corpus, &case, &twin, "--finite"), None);
            twins += 1;
        }
    }
    assert!(twins > 0);
}

#[test]
fn pitfalls_get_their_verdict_and_the_fewest_steps() {
    let Some(shared) = shared("the pitfalls") else {
        return;
    };
    for row in table(&shared.join("pitfalls.tsv")) {
        for semantics in ["mealy", "moore"] {
            let problem = [
                "-f",
                &row["formula"],
                "--next=weak",
                "--semantics",
                semantics,
            ];
            let mut found = verdict(&problem);
            if found == "realizable" {
                let explained = run(&[&["explain", "--format=json"], &problem[..]].concat());
                found = format!("realizable in {}", explained.json()["steps"]);
            }
            assert_eq!(found, row[semantics], "{semantics}: {}", row["point"]);
        }
    }
}
