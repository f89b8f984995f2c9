//! `explain` on the public games whose stories are known.

use serde_json::{Value, json};

use crate::support::{run, shared};

fn explained(test: &str, game: &str) -> Option<Value> {
    let file = shared(test)?.join("corpus/belief-games").join(game);
    let reading = ["--finite", "--next=strong", "--format=json"];
    Some(run(&[&["explain", file.to_str().unwrap()], &reading[..]].concat()).json())
}

#[test]
fn a_missed_target_is_at_an_end_and_is_known_one_step_later() {
    let Some(seek) = explained("the story of seek_3", "seek_3.tlsf") else {
        return;
    };
    let [miss, hit] = [0, 1].map(|step| &seek["play"][step]);
    assert_eq!(
        (&seek["steps"], &miss["outputs"]["guess_1"]),
        (&json!(2), &json!(true))
    );
    assert_eq!(
        miss["known"],
        json!({"target_0": null, "target_1": false, "target_2": null})
    );
    assert_eq!(
        hit["known"],
        json!({"target_0": false, "target_1": true, "target_2": false})
    );
}

#[test]
fn three_coins_are_lost_to_unseen_swaps() {
    let Some(coins) = explained("the story of coins_3", "coins_3.tlsf") else {
        return;
    };
    assert_eq!(coins["failure"], "lacks-information");
    assert_eq!(coins["core"][0]["text"], "F &&[0 <= i < n] coin[i]");
    let summary = coins["summary"].as_str().unwrap();
    assert!(summary.contains("using `swap` unseen"), "{summary}");
    // Moving second helps only by breaking an assumption, so it is not the advice.
    assert!(coins["realizable_as_mealy"] == true && !summary.contains("Mealy"));
}
