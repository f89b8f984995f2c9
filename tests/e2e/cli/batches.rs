//! Many problems in one run: `--jobs`, `--shard` and SARIF.

use serde_json::{Value, json};

use crate::support::{Folder, run};

/// The reports on the examples, without the one field that varies.
fn reports(option: &str) -> Vec<Value> {
    let checked = run(&["check", "--format=json", "examples", option]);
    let mut reports = checked.exits(0).json_lines();
    for report in &mut reports {
        report["seconds"].take();
    }
    reports
}

#[test]
fn the_number_of_jobs_does_not_show_in_the_results() {
    let alone = reports("--jobs=1");
    assert_eq!(reports("--jobs=5"), alone);
    assert_eq!(reports("--jobs"), alone);
}

#[test]
fn the_shards_together_are_the_whole_run() {
    let whole = reports("--shard=1/1");
    let shards = ["--shard=1/3", "--shard=2/3", "--shard=3/3"].map(reports);
    assert_eq!(shards.iter().map(Vec::len).sum::<usize>(), whole.len());
    for (index, report) in whole.iter().enumerate() {
        assert_eq!(&shards[index % 3][index / 3], report);
    }
    assert!(reports("--shard=100/100").is_empty());
}

#[test]
fn each_problem_has_its_own_limits() {
    let endless = super::endless_file();
    let folder = Folder::with(&[("a.tlsf", &endless), ("b.ltlf", "F o")]);
    let check = ["check", "--format=json", "--jobs=1", "--timeout=3"];
    let checked = folder.run(&check).exits(3);
    let reports = checked.json_lines();
    assert_eq!(
        [&reports[0]["verdict"], &reports[1]["verdict"]],
        ["unknown", "realizable"]
    );
}

#[test]
fn sarif_lists_what_a_reviewer_should_look_at() {
    let folder = Folder::with(&[
        ("a good.ltlf", "F o"),
        ("b été.ltlf", "F o &\n  & i"),
        ("c.ltlf", "F i"),
        ("d.ltlf", "// @expect unrealizable\nF i"),
        ("e.ltlf", "// @expect unrealizable\nF o"),
    ]);
    let log = folder
        .run(&["check", "--format=sarif", "."])
        .exits(2)
        .json();
    assert_eq!(log["version"], "2.1.0");
    let rules = log["runs"][0]["tool"]["driver"]["rules"]
        .as_array()
        .unwrap();
    let results = log["runs"][0]["results"].as_array().unwrap();
    let summary = |result: &Value| {
        assert!(rules.iter().any(|rule| rule["id"] == result["ruleId"]));
        assert!(result["message"]["text"].is_string());
        let place = &result["locations"][0]["physicalLocation"];
        json!([
            place["artifactLocation"]["uri"],
            result["level"],
            place["region"]["startLine"]
        ])
    };
    let expected = json!([
        ["b%20%C3%A9t%C3%A9.ltlf", "error", 2],
        ["c.ltlf", "error", 1],
        ["e.ltlf", "error", 2],
    ]);
    assert_eq!(results.iter().map(summary).collect::<Value>(), expected);
    assert_eq!(results[1]["ruleId"], "unrealizable");
}
