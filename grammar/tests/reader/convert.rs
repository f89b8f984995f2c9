//! The printers behind `convert`.

use ltlf_grammar::Next;

use crate::normal_form::provably_equivalent;
use crate::support::{File, file, tlsf};

#[track_caller]
pub(crate) fn assert_round_trips(original: &File) {
    let before = original.specification();
    for text in [before.to_ltlf().unwrap(), before.to_tlsf().unwrap()] {
        let converted = file(text);
        let after = converted.specification();
        assert!(
            provably_equivalent(before.problem(), after.problem()),
            "{}",
            converted.text
        );
        assert_eq!(converted.roles(), original.roles());
        assert_eq!(after.problem().semantics, before.problem().semantics);
        assert_eq!(after.expectation(), before.expectation());
    }
}

#[test]
fn each_format_states_the_whole_problem() {
    let door = file(
        "// @semantics moore\n// @expect unrealizable\n// @outputs push\n// @unobservable lock[0]\nG(bell -> X push) ^ lock[0]\nF(push M N bell)",
    );
    let specification = door.specification();
    assert_eq!(specification.next(), Next::Strong);
    insta::assert_snapshot!(
        [
            specification.to_ltlf().unwrap(),
            specification.to_tlsf().unwrap(),
            specification.to_part()
        ]
        .join("\n")
    );
    assert_round_trips(&door);
}

#[test]
fn sections_goals_and_empty_specifications_survive() {
    assert_round_trips(&tlsf(
        "",
        "INITIALLY { a } PRESET { c } REQUIRE { b } ASSUME { F a } ASSERT { X c } GUARANTEE { F[1:2!] c }",
    ));
    assert_round_trips(&tlsf("", "ASSUME { F a }"));
    assert_round_trips(&tlsf("", ""));
    assert_round_trips(&tlsf("", "// @unobservable r[0]\nGUARANTEE { r[1] }"));
    assert_round_trips(&file("// @unreliable a\nG a -> F c\nF a -> G(a | c)").output_c());
}

#[test]
fn awkward_names_are_quoted_or_changed() {
    let original = file(r#"G("a b" -> "X" U "say \"hi\"") & F(a_b & MAIN & Go & c)"#)
        .with(|o| o.inputs = Some("Go".into()));
    let specification = original.specification();
    assert_eq!(
        file(specification.to_ltlf().unwrap()).roles(),
        original.roles()
    );
    assert_eq!(
        file(&original.text).part(&specification.to_part()).roles(),
        original.roles()
    );
    let converted = file(specification.to_tlsf().unwrap());
    assert_eq!(
        converted.formulas(),
        "G(s1_a_b -> (s_X U say__hi_)); F(a_b & s_MAIN & Go & c)"
    );
}
