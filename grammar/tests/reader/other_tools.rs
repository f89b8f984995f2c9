//! Files and habits that come from other tools.

use crate::support::{file, tlsf};

#[test]
fn a_part_file_is_a_stream_of_words() {
    let roles = |part| file("pump <-> leak").part(part).roles();
    for part in [
        ".inputs level .unobservables leak\n.outputs pump\n",
        ".inputs:level .unobservables : leak .outputs: pump",
        "inputs level unobservables leak outputs pump",
        ".inputs\nlevel # seen\n.unobservables\n\n  leak\n.outputs\npump",
        "inputs: level unobservable: leak output: pump",
    ] {
        assert_eq!(roles(part), "level / leak / pump", "{part}");
    }
    assert_eq!(
        roles(".inputs level\n  leak\n.outputs pump"),
        "leak level / - / pump"
    );
    assert_eq!(
        roles(".inputs leak output\ninput1 .outputs pump"),
        "input1 leak output / - / pump"
    );
}

#[test]
fn what_looks_like_a_heading_is_no_signal() {
    for part in [
        ".inputs a .hidden b .outputs c",
        ".inputs a hidden: b .outputs c",
        ".inputs a\nunobservabels b\n.outputs c",
        "b .inputs a .outputs c",
    ] {
        assert_eq!(
            file("a -> c").part(part).codes(),
            ["invalid-part"],
            "{part}"
        );
    }
    let slip = file("a & b -> c").part(".inputs a .unobservabels b .outputs c");
    assert_eq!(slip.fixed("unobservables").roles(), "a / b / c");
}

#[test]
fn a_wrapped_list_can_be_edited() {
    let hidden = file("a & b -> c").part(".outputs c .unobservables a # first\n  b .inputs");
    let fix = hidden.specification().reveal(&hidden.ids(&["b"])).unwrap();
    assert_eq!(hidden.after(&fix).roles(), "b / a / c");
}

#[test]
fn planning_atoms_and_word_operators_have_fixes() {
    for (text, meant) in [
        ("F(at(robot, dock))", "F at_robot_dock"),
        ("F(at-dock)", "F at_dock"),
        ("F at-the-dock & c", "F at_the_dock; c"),
        ("F(on(block-1))", "F on_block_1"),
        ("always (a)", "G a"),
        ("Eventually a", "F a"),
        ("G(a implies c)", "G(a -> c)"),
        ("(a) until (c)", "a U c"),
        ("not a", "!a"),
    ] {
        assert_eq!(file(text).output_c().fixed("Change").formulas(), meant);
    }
    let quoted = file("F(at(robot, dock))").output_c().fixed("quotes");
    assert_eq!(quoted.roles(), "at(robot, dock) / - / c");
    for (text, meant) in [
        ("always (a)", "G a"),
        ("always a", "G a"),
        ("a and (c)", "a & c"),
    ] {
        let file = tlsf("", &format!("GUARANTEE {{ {text} }}"));
        assert_eq!(file.fixed("Change").formulas(), meant);
    }
}

#[test]
fn a_suggestion_prefers_the_same_case() {
    let slip = tlsf("LOCK = a; locked = b;", "GUARANTEE { lockd }");
    assert_eq!(slip.fixed("Change").formulas(), "b");
}

#[test]
fn a_name_stays_text_in_markdown() {
    let analysis = file("F \"a`[x](y)\"").output_c().analysis();
    let hover = ltlf_grammar::editing::hover(&analysis, 4.into()).unwrap();
    assert!(
        hover
            .summary
            .starts_with("**``a`[x](y)``** is an observable input")
    );
}
