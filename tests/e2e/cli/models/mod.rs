//! Explanations of models as users write them.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{run, run_with_stdin};

/// The text of `explain`, without the line of the verdict, which has a time.
fn explained(args: &[&str]) -> String {
    let text = run(&[&["explain"], args].concat()).stdout;
    text.split_once("\n\n").unwrap().1.to_owned()
}

fn fields(args: &[&str]) -> Value {
    run(&[&["explain", "--format=json"], args].concat()).json()
}

macro_rules! stories {
    ($($name:ident: $($arg:literal),+;)+) => {$(
        #[test]
        fn $name() {
            assert_snapshot!(explained(&[$($arg),+]));
        }
    )+};
}

stories! {
    three_coins_are_weighed: "examples/weigh.tlsf";
    four_coins_need_a_third_weighing: "examples/weigh.tlsf", "--param=n=4";
    the_ferry_is_a_crossing_short: "examples/ferry.tlsf";
    the_skater_lacks_a_sensor: "examples/pond.tlsf";
    the_skater_listens: "examples/pond.tlsf", "--param=ears=1";
    the_cable_needs_a_third_probe: "tests/models/cable.tlsf";
    the_cistern_needs_two_more_steps: "tests/models/cistern.tlsf";
    the_second_key_is_a_gamble: "tests/models/keys.tlsf";
    the_bridge_is_never_clear: "tests/models/bridge.tlsf";
    the_lift_comes_too_late: "tests/models/lift.tlsf";
    the_seized_pump_is_never_found_out: "tests/models/pumps.tlsf";
    the_mole_dodges_for_ever: "tests/models/mole.tlsf";
    the_lamps_are_lit_in_the_dark: "tests/models/lamps.tlsf";
    the_gauges_only_show_differences: "tests/models/tanks.tlsf";
}

#[test]
fn json_has_the_nearest_bound_and_declared_values() {
    let cable = fields(&["tests/models/cable.tlsf"]);
    let parameter = json!({"name": "k", "from": 2, "to": 3});
    assert_eq!(
        cable["relax"],
        json!([{"line": 14, "from": 2, "to": 3, "parameter": parameter}])
    );
    let fixed = fields(&["tests/models/cable.tlsf", "--param=k=3"]);
    let last = &fixed["play"][3]["values"];
    assert_eq!(fixed["steps"], 4);
    assert!(last["cut"].is_u64() && last["cut"] == last["dig"], "{last}");
}

#[test]
fn json_has_the_loop_and_what_is_put_off() {
    let bridge = fields(&["tests/models/bridge.tlsf"]);
    assert_eq!(bridge["assume"][0], "G F clear");
    let play = bridge["play"].as_array().unwrap();
    let start = bridge["loop_start"].as_u64().unwrap() as usize;
    assert!((play[start - 1..].iter()).all(|step| step["inputs"]["clear"] == false));
    let lapse = &bridge["endless_breach"]["broken"][0];
    assert_eq!(lapse["put_off"]["text"], "green=SOUTH");
}

#[test]
fn moving_second_is_no_fix_if_a_sensor_answers_the_move() {
    let cable = fields(&["tests/models/cable.tlsf"]);
    assert_eq!(cable["realizable_as_mealy"], true);
    assert!(!cable["fixes"].to_string().contains("Mealy"));
}

#[test]
fn an_assumption_that_silences_a_request_is_not_called_fairness() {
    // A request lasts until it is served, so that one which must end can never be made.
    let text = "// @inputs ask\n// @outputs serve\n// @infinite\n\
        G(ask & !serve -> X ask) -> (G !serve & G(ask -> F serve))";
    let report = run_with_stdin(&["explain", "--format=json", "-"], text).json();
    assert_eq!(report["assume"], json!(["G !ask"]));
}

#[test]
fn steps_that_are_left_count_down_one_by_one() {
    let text = explained(&["-f", "X[!] X[!] X[!] true", "--outs=o"]);
    let left = ["3 steps left", "2 steps left", "1 step left"];
    assert_eq!(left.map(|words| text.matches(words).count()), [1; 3]);
}

#[test]
fn coins_are_interchangeable_whatever_their_number() {
    let nine = fields(&["examples/weigh.tlsf", "--param=n=9"]);
    // If coin 0 were told from the others, it would take 85.
    assert!(nine["states"].as_u64().unwrap() < 70, "{}", nine["states"]);
    let last = &nine["play"][2];
    assert!(last["worlds"].as_u64().unwrap() > 1 && last["breach"].is_object());
    assert_eq!(nine["twins"].as_array().map(Vec::len), Some(2));
}

#[test]
fn json_says_what_it_would_take_to_tell_twins_apart() {
    assert_eq!(fields(&["examples/pond.tlsf"])["inseparable"], json!([]));
    let keys = fields(&["tests/models/keys.tlsf"]);
    assert_eq!(keys["inseparable"][0]["line"], 13);
}
