use insta::assert_snapshot;

use super::{DOOR, MOVING_TARGET, PAPER, Solved};

const WEIGH: &str = include_str!("../../../../examples/weigh.tlsf");
const POND: &str = include_str!("../../../../examples/pond.tlsf");
/// The lines of Markdown that a hover of VS Code shows without scrolling.
const ONE_SCREEN: usize = 12;

#[test]
fn a_target_that_is_missed_in_the_middle_is_at_an_end_and_then_known() {
    let solved = Solved::new(&MOVING_TARGET.replace("n = 4", "n = 3"));
    assert_snapshot!(solved.hover("  fo$0x[n];"));
}

#[test]
fn the_belief_states_of_the_papers_example() {
    assert_snapshot!(Solved::new(PAPER).hover("// @unobs$0ervable"));
}

#[test]
fn a_requirement_shows_the_worlds_in_which_it_fails() {
    assert_snapshot!(Solved::new(DOOR).hover("-> $0F push"));
}

#[test]
fn a_requirement_is_given_as_its_state_and_never_as_a_formula() {
    let hover = Solved::new("o & X[!] X[!] (o2 & X[!] !o2)").hover_at_step("X[!] $0X[!] (o2", 2);
    assert!(
        hover.contains("pending, 2 steps left") && !hover.contains("X[!]"),
        "{hover}"
    );
}

#[test]
fn the_weighings_narrow_down_a_secret_in_its_declared_values() {
    assert_snapshot!(Solved::new(WEIGH).hover("// @unobs$0ervable"));
}

#[test]
fn an_array_with_two_dimensions_is_a_grid() {
    assert_snapshot!(Solved::new(POND).hover("th$0in[2][3]"));
}

#[test]
fn an_unreliable_input_is_shown_beside_what_may_really_be_so() {
    let solved = Solved::new("// @unreliable i\nG(o <-> i)\n// @backup\nF(o2 | i)");
    assert_snapshot!(solved.hover("<-> $0i"));
}

/// Hidden bits that never change, of which the second step gives away the first.
fn frozen_bits(bits: usize) -> Solved {
    Solved::new(&format!(
        "// @unobservable secret
        INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Finite,Mealy TARGET: Mealy }}
        MAIN {{
          INPUTS {{ secret[{bits}]; clue; }}
          OUTPUTS {{ guess; }}
          REQUIRE {{ &&[0 <= k < {bits}] (X[!] true -> (secret[k] <-> X secret[k])); }}
          ASSUME {{ X[!] true -> X (clue <-> secret[0]); }}
          GUARANTEE {{ X[!] (guess <-> secret[0]); }}
        }}"
    ))
}

#[test]
fn thousands_of_worlds_are_counted_and_fit_on_a_screen() {
    let solved = frozen_bits(12);
    let beliefs = solved.hover("@unobs$0ervable");
    assert!(
        beliefs.contains("4,096 possible worlds") && beliefs.contains("2,048 cases"),
        "{beliefs}"
    );
    for place in ["@unobs$0ervable", "{ sec$0ret[12]", "{ $0X[!] (guess"] {
        assert!(solved.hover(place).lines().count() <= ONE_SCREEN);
    }
}

#[test]
fn knowledge_stays_exact_with_a_hundred_hidden_signals() {
    let solved = frozen_bits(100);
    assert!(solved.hover("@unobs$0ervable").contains("`{0}`"));
    let play = &solved.explainer().json()["play"];
    assert!(play[0]["known"]["secret_0"].is_null() && play[1]["known"]["secret_1"].is_null());
    assert_eq!(play[1]["known"]["secret_0"], play[1]["inputs"]["clue"]);
}

#[test]
fn a_long_play_is_shown_around_the_selected_step() {
    let solved = Solved::new("X[40!] o");
    let hover = solved.hover_at_step("] $0o", 20);
    assert!(
        hover.contains("**20** ◀") && hover.contains("in step 20 of 41"),
        "{hover}"
    );
    assert!(hover.lines().count() <= ONE_SCREEN);
}
